using System.Collections.Immutable;
using Relational.Cli.Inspection;
using Relational.Diagnostics;
using Relational.Modules;
using Relational.Parsing;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Cli.Formatting;

/// <summary>Lays out a file in the one style. It needs only the syntax, so names may be unbound.</summary>
internal static class SourceFormatter
{
    public const int Width = 120;

    /// <summary>The new text, with the line ends of the old; or null, and the errors that prevent it.</summary>
    public static (string? Text, ImmutableArray<Diagnostic> Errors) Format(SourceText source, int width = Width) =>
        LargeStack.Run<(string?, ImmutableArray<Diagnostic>)>(() =>
        {
            var parsed = SourceParser.ParseModule(source);
            if (parsed.HasErrors)
            {
                return (null, [.. parsed.Diagnostics.Errors()]);
            }

            var row = new TokenRow(parsed.Value);
            new FormatStyle(row).Apply(parsed.Value);
            var text = source.WithOwnLineEnds(PageWriter.Write(row, width));
            if (text == source.Text || Means(text, parsed.Value))
            {
                return (text, []);
            }

            const string Message = "formatting would change the program, so the file is left as it is";
            return (null, [Diagnostic.Error(DiagnosticCodes.InternalError, Message, source, default)]);
        });

    /// <summary>The result replaces the user's only copy, so it is read back first.</summary>
    private static bool Means(string text, ModuleSyntax module) =>
        SourceParser.ParseModule(new SourceText("", text)) is { HasErrors: false } again
        && again.Value.Items().Select(Printed).SequenceEqual(module.Items().Select(Printed));

    private static string Printed(SyntaxNode item) => SyntaxPrinter.Print(item);
}
