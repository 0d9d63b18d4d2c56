using Relational.Diagnostics;

namespace Relational.Syntax;

/// <summary>The bounds on a source file. Later phases recurse over syntax, and rely on them.</summary>
internal static class Limits
{
    public const int FileBytes = 32 << 20;
    public const int Nesting = 10_000;
    public const int Digits = 10_000;

    /// <summary>The largest number that is ever spelled out as nested tags.</summary>
    public const int Numeral = 10_000;

    public const string FileMessage = "the file is larger than the limit of 32 MB";
    public const string NestingMessage = "this is nested deeper than the limit of 10,000 levels";
    public const string DigitsMessage = "this numeral is longer than the limit of 10,000 digits";

    /// <summary>Reports the first node that lies too deep. It uses no recursion, so any tree is safe.</summary>
    public static Diagnostic? CheckNesting(SyntaxNode root, SourceText source)
    {
        var pending = new Stack<(SyntaxNode Node, int Depth)>([(root, root is Declaration ? -1 : 0)]);
        while (pending.TryPop(out var next))
        {
            if (next.Depth > Nesting)
            {
                return Diagnostic.Error(DiagnosticCodes.OverLimit, NestingMessage, source, next.Node.Span) with
                {
                    Notes = ["give some of the inner parts names of their own at the top of the file"],
                };
            }

            foreach (var child in next.Node.Children())
            {
                pending.Push((child, next.Depth + (SharesLevel(next.Node, child) ? 0 : 1)));
            }
        }

        return null;
    }

    /// <summary>A reader sees one level in <c>&lt;cons&gt;(a, b)</c>, <c>f(a, b)</c> and <c>$ p =&gt; e</c>.</summary>
    private static bool SharesLevel(SyntaxNode parent, SyntaxNode child) => (parent, child) is
        (TagExpr or CallExpr, PairExpr) or (TagPattern, PairPattern) or (TagType, PairType)
        or (_, FunctionPath or Constraint or TypePart or RecursiveFunction) or (RecursiveFunction, FunctionExpr);
}
