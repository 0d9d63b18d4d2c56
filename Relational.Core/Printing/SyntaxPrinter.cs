using Relational.Syntax;

namespace Relational.Printing;

/// <summary>Prints syntax as text that parses back, with no warning, to the same tree up to sugar.</summary>
public static class SyntaxPrinter
{
    /// <summary>The columns that text for people is laid out in.</summary>
    internal const int PageWidth = 100;

    /// <summary>Prints a type, expression, pattern, constraint or declaration on one line.</summary>
    /// <param name="node">What to print.</param>
    /// <param name="plain">Write the paper's tags in place of numerals and list brackets.</param>
    public static string Print(SyntaxNode node, bool plain = false) => Write(node, plain, "").OneLine();

    /// <summary>Prints a node, breaking lines where it would be wider than the page.</summary>
    /// <param name="node">What to print.</param>
    /// <param name="plain">Write the paper's tags in place of numerals and list brackets.</param>
    /// <param name="prefix">Text that starts the first line, such as <c>name : </c>.</param>
    /// <param name="width">The columns of the page.</param>
    public static string Layout(SyntaxNode node, bool plain = false, string prefix = "", int width = PageWidth) =>
        Write(node, plain, prefix).Lines(width);

    /// <summary>Prints a file, each declaration starting a line. Comments are not kept.</summary>
    /// <param name="module">What to print.</param>
    /// <param name="plain">Write the paper's tags in place of numerals and list brackets.</param>
    /// <param name="width">The columns of the page.</param>
    public static string Print(ModuleSyntax module, bool plain = false, int width = PageWidth) => LargeStack.Run(() =>
    {
        var lines = module.Declarations.Select(declaration => declaration is BrokenDeclaration { Span: var span }
            ? module.Source.Text[span.Start..span.End]
            : Layout(declaration, plain, "", width));
        if (module.Result is { } result)
        {
            // At the top of a file, `let name` would start a declaration.
            var (open, close) = result is LetExpr or LetRecExpr ? ("(", ")") : ("", "");
            lines =
                lines.Append(Layout(result, plain, (module.Declarations.IsEmpty ? "" : "in ") + open, width) + close);
        }

        return string.Concat(lines.Select(line => line + "\n"));
    });

    private static SyntaxLayout Write(SyntaxNode node, bool plain, string prefix) => LargeStack.Run(() =>
    {
        var layout = new SyntaxLayout();
        layout.Text(prefix);
        new SyntaxWriter(layout, plain).Write(node);
        return layout;
    });
}
