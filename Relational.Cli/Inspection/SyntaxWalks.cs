using Relational.Syntax;

namespace Relational.Cli.Inspection;

internal static class SyntaxWalks
{
    /// <summary>The declarations of a file, and then its final expression.</summary>
    public static IEnumerable<SyntaxNode> Items(this ModuleSyntax module) =>
        module.Declarations.Append<SyntaxNode?>(module.Result).OfType<SyntaxNode>();

    /// <summary>
    /// A node and all that is inside it, parents first. It keeps its own stack, so any thread may call it.
    /// </summary>
    public static IEnumerable<SyntaxNode> Descendants(this SyntaxNode root)
    {
        Stack<SyntaxNode> pending = new([root]);
        while (pending.TryPop(out var node))
        {
            yield return node;
            foreach (var child in node.Children().Reverse())
            {
                pending.Push(child);
            }
        }
    }
}
