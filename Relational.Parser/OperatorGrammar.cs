using Relational.Syntax;
using Sprache;
using static Relational.Parsing.Combinators;
using static Relational.Parsing.Terminals;

namespace Relational.Parsing;

/// <summary>
/// The rules from <c>or</c> to <c>product</c>, by precedence climbing: an operand that no operator follows is looked at
/// once, and not once for each level.
/// </summary>
internal static class OperatorGrammar
{
    /// <summary>The rule of one level, which takes in the operators of all tighter ones.</summary>
    public static Parser<Expr> From(OperatorLevel loosest, Parser<Expr> unary)
    {
        var rules = new Parser<Expr>[(int)OperatorLevel.Product + 2];
        rules[^1] = unary;
        var suffixes = new Parser<Suffix>[rules.Length - 1];
        for (var level = OperatorLevel.Product; level >= loosest; level--)
        {
            var least = level;
            rules[(int)level] = unary.Suffixed(
                at => OperatorOf(at.Kind)?.Level() >= least,
                input => suffixes[(int)OperatorOf(((TokenInput)input).Kind)!.Value.Level()](input),
                (left, suffix) => new BinaryExpr(suffix.Operator, left, suffix.Right));

            // Only `::` groups to the right.
            var right = level == OperatorLevel.Cons ? Nested(rules[(int)level]) : rules[(int)level + 1];
            suffixes[(int)level] = SuffixOf(level == OperatorLevel.Compare ? Unchained(right) : right);
        }

        return rules[(int)loosest];
    }

    private static Parser<Suffix> SuffixOf(Parser<Expr> operand) =>
        from symbol in AnyToken
        from right in operand
        select new Suffix(OperatorOf(symbol.Kind)!.Value, right);

    private static Parser<Expr> Unchained(Parser<Expr> operand)
    {
        var end = When(
            at => OperatorOf(at.Kind)?.Level() == OperatorLevel.Compare,
            input => Failures.Refused<bool>(
                input, "comparisons do not chain", "write `a < b && b < c`, or put one comparison in parentheses"),
            Nothing(true));
        return from right in operand from isEnd in end select right;
    }

    private static BinaryOperator? OperatorOf(TokenKind kind) => kind switch
    {
        TokenKind.Plus => BinaryOperator.Add,
        TokenKind.Minus => BinaryOperator.Subtract,
        TokenKind.Star => BinaryOperator.Multiply,
        TokenKind.Slash => BinaryOperator.Divide,
        TokenKind.Percent => BinaryOperator.Remainder,
        TokenKind.DoubleEqual => BinaryOperator.Equal,
        TokenKind.NotEqual => BinaryOperator.NotEqual,
        TokenKind.Less => BinaryOperator.Less,
        TokenKind.LessOrEqual => BinaryOperator.LessOrEqual,
        TokenKind.Greater => BinaryOperator.Greater,
        TokenKind.GreaterOrEqual => BinaryOperator.GreaterOrEqual,
        TokenKind.DoubleAmpersand => BinaryOperator.And,
        TokenKind.DoubleBar => BinaryOperator.Or,
        TokenKind.DoublePlus => BinaryOperator.Join,
        TokenKind.DoubleColon => BinaryOperator.Cons,
        _ => null,
    };

    private sealed record Suffix(BinaryOperator Operator, Expr Right);
}
