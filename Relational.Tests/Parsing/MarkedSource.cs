using Relational.Diagnostics;
using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Tests.Parsing;

/// <summary>Test programs in which «these marks» surround the place of each expected diagnostic.</summary>
internal static class MarkedSource
{
    public static SourceText Source(string text) => new("test.rel", text.Replace("«", "").Replace("»", ""));

    public static ModuleSyntax Module(string text) => SourceParser.ParseModule(Source(text)).Value;

    public static BoundModule Bind(string text) => Binder.Bind(Module(text));

    public static TypeExpr Type(string text) => Clean(SourceParser.ParseType(Source(text)));

    public static Expr Expression(string text) => Clean(SourceParser.ParseExpression(Source(text)));

    /// <summary>Parses and binds, and checks that the diagnostics are at the marks and have the given codes.</summary>
    public static List<Diagnostic> AssertDiagnostics(string marked, params string[] codes)
    {
        var parsed = SourceParser.ParseModule(Source(marked));
        var diagnostics =
            parsed.Diagnostics.AddRange(Binder.Bind(parsed.Value).Diagnostics).OrderBy(d => d.Span.Start).ToList();
        var text = parsed.Value.Source.Text;
        foreach (var (start, end) in diagnostics.Select(diagnostic => diagnostic.Span).Reverse())
        {
            text = text.Insert(end, "»").Insert(start, "«");
        }

        Assert.Equal(marked, text);
        Assert.Equal(codes, diagnostics.Select(diagnostic => diagnostic.Code));
        return diagnostics;
    }

    public static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static T Clean<T>(Parsed<T?> parsed)
    {
        Assert.Empty(parsed.Diagnostics);
        return parsed.Value!;
    }
}
