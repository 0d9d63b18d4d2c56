using Relational.Cli.Inspection;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>The syntax around one offset of a module, and the names that are visible there.</summary>
internal sealed class Surroundings
{
    public Surroundings(BoundModule module, int offset)
    {
        // The later functions of a broken `let rec` are kept as declarations with no text.
        Item = module.Syntax.Items()
            .LastOrDefault(item => item.Span.Start <= offset && item.Span.End > item.Span.Start);
        Names = new TopLevel(module).ScopeOf(Item);
        Innermost = Item;
        while (Innermost is not null && PartAt(Innermost, offset) is ({ } part, { } names))
        {
            Innermost = part;
            Names = names;
        }
    }

    /// <summary>The last declaration, or final expression, that starts at or before the offset.</summary>
    public SyntaxNode? Item { get; }

    public SyntaxNode? Innermost { get; }

    public NameScope Names { get; }

    /// <summary>A cursor just after a name still counts as on it.</summary>
    public static bool Covers(TextSpan span, int offset) => span.Start <= offset && offset <= span.End;

    private (SyntaxNode?, NameScope?) PartAt(SyntaxNode node, int offset) =>
        Names.PartsOf(node).LastOrDefault(part => Covers(part.Node.Span, offset));
}
