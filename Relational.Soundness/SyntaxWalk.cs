using Relational.Syntax;

namespace Relational.Soundness;

internal static class SyntaxWalk
{
    /// <summary>The node and all that is inside it, each before its own parts.</summary>
    public static IEnumerable<SyntaxNode> Descendants(this SyntaxNode root)
    {
        var pending = new Stack<SyntaxNode>([root]);
        while (pending.TryPop(out var node))
        {
            yield return node;
            foreach (var child in node.Children().Reverse())
            {
                pending.Push(child);
            }
        }
    }

    /// <summary>The declarations and the final expression.</summary>
    public static IEnumerable<SyntaxNode> Parts(this ModuleSyntax module) =>
        module.Declarations.Append<SyntaxNode?>(module.Result).OfType<SyntaxNode>();

    public static string Slice(this string text, TextSpan span) => text[span.Start..span.End];

    public static string Splice(this string text, TextSpan span, string replacement) =>
        text[..span.Start] + replacement + text[span.End..];
}
