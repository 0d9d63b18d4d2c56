using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Cli.Formatting;

/// <summary>The few ways in which any form breaks: a body, a list in brackets, and a chain of operators.</summary>
internal sealed class BreakPlacer(TokenRow row)
{
    public Openings Openings { get; } = new(row);

    /// <summary>A body after a sign or keyword, such as <c>=</c>, <c>=&gt;</c> or <c>then</c>.</summary>
    public void Body(int anchor, SyntaxNode body) => Body(anchor, row.Before(body) + 1, body);

    public void Body(int anchor, int start, SyntaxNode body) =>
        row.Breaks[start] = new HangingBreak(anchor, row.Last(body), Openings.Of(body))
        {
            PrefersOpening = body is FunctionExpr or LoopExpr,
        };

    /// <summary>
    /// Items with commas between them. They move together to the line after the opener, and if they do not fit there
    /// each takes a line. The closer follows the last item.
    /// </summary>
    /// <param name="items">Of a field, only its value.</param>
    /// <param name="opening">Of the last item, if that may stay on the opener's line.</param>
    public void Items(int opener, IReadOnlyList<SyntaxNode> items, int closer, Opener? opening = null)
    {
        if (items.Count == 0)
        {
            return;
        }

        // A long table of numbers or names fills its lines.
        var fills = items.All(item => item is NumeralExpr or IntegerExpr or NameExpr or TextExpr)
            && row.KindAt(opener) == TokenKind.OpenBracket;
        row.Breaks[opener + 1] = new HangingBreak(opener, closer, opening) { PrefersOpening = true };
        foreach (var (item, next) in items.Zip(items.Skip(1)))
        {
            var start = row.After(item) + 1;
            row.Breaks[start] = fills
                ? new SoftBreak(opener, 1, start, row.Last(next))
                : new SoftBreak(opener, 1, opener + 1, opening?.End ?? closer);
        }
    }

    /// <summary>Operands with a break before each operator. If one is taken, all are.</summary>
    public void Chain(SyntaxNode whole, IReadOnlyList<SyntaxNode> operands, Opener? opening = null)
    {
        var first = row.First(whole);
        foreach (var operand in operands.SkipLast(1))
        {
            row.Breaks[row.After(operand)] = new SoftBreak(first, 1, first, opening?.End ?? row.Last(whole));
        }
    }

    /// <summary>A break that is taken only if the tokens from it to the end of a node do not fit.</summary>
    public void Fill(int anchor, int start, SyntaxNode last) =>
        row.Breaks[start] = new SoftBreak(anchor, 1, start, row.Last(last));

    /// <summary>The operands of a chain that nests to the right with no parentheses.</summary>
    public List<SyntaxNode> RightOperands(SyntaxNode chain, Func<SyntaxNode, bool> continues)
    {
        List<SyntaxNode> operands = [];
        do
        {
            operands.Add(chain.Children().First());
            chain = chain.Children().Last();
        }
        while (continues(chain) && !row.IsParenthesised(chain));
        return [.. operands, chain];
    }

    /// <summary>The operands of a chain that nests to the left with no parentheses.</summary>
    public List<SyntaxNode> LeftOperands(SyntaxNode chain, Func<SyntaxNode, bool> continues)
    {
        Stack<SyntaxNode> operands = [];
        do
        {
            operands.Push(chain.Children().MaxBy(child => child.Span.Start)!);
            chain = chain.Children().MinBy(child => child.Span.Start)!;
        }
        while (continues(chain) && !row.IsParenthesised(chain));
        return [chain, .. operands];
    }
}
