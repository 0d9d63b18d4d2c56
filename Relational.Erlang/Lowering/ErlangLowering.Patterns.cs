using Relational.Language;
using static Relational.Erlang.Forms;

namespace Relational.Erlang;

// Patterns, and the equality that they share with =:=.
internal sealed partial class ErlangLowering
{
    private delegate Expression Matched(Context context, Knowledge known);

    private static CorePattern? PatternOf(Expression value) =>
        value switch
        {
            Expression.Unit => new CorePattern.Unit(),
            Expression.Numeral number => new CorePattern.Numeral(number.Value),
            Expression.Tag(var name, var body) when PatternOf(body) is { } inner => new CorePattern.Tag(name, inner),
            Expression.Pair(var left, var right) when PatternOf(left) is { } first && PatternOf(right) is { } second =>
                new CorePattern.Pair(first, second),
            _ => null,
        };

    /// <summary>
    /// Tests with <c>=:=</c>. Where a pattern can say it, one does, since the automata learn from patterns.
    /// </summary>
    private static Expression IfSame(Expression left, Expression right, Knowledge known, Onward yes, Onward no)
    {
        (left, right) = (known.Resolve(left), known.Resolve(right));
        if (PatternOf(left) is not null || (right is Expression.Local && left is not Expression.Local))
        {
            (left, right) = (right, left);
        }

        switch (left, right)
        {
            case (
                _,
                Expression.Tag
                (
                    Tags.Bits,
                    Expression.Pair
                    (
                        Expression.Numeral { Value.IsZero: true },
                        Expression.Pair
                        (Expression.Numeral { Value.IsZero: true }, _)
                    )
                )
            ):
                return known.IfTag(left, Tags.Bits, 3, (parts, then) => IfEmpty(parts, then, yes, no), no);
            case (_, Expression.Tag(Tags.Integer, var number)):
                return known.IfInteger(
                    left,
                    (other, then) =>
                        number is Expression.Numeral constant
                            ? then.IfNumber(other, constant.Value, yes, no)
                            : then.If(PrimitiveKind.Equal, other, number, yes, no),
                    no
                );
            case (_, Expression.Tag) when TupleLayout.AtomIn(right, known) is { } name:
                return known.IfAtom(left, name, yes, no);
            case (_, Expression.Tag(Notation.Nil, _)):
                return known.IfTag(left, Notation.Nil, 0, (_, then) => yes(then), no);
            case (Expression.Tag(var first, _), Expression.Tag(var second, _)) when first != second:
                return no(known);
            case (_, _) when PatternOf(right) is { } pattern:
                return Match(
                    left,
                    new MatchArm(pattern, yes(known)),
                    new MatchArm(new CorePattern.Wildcard(), no(known))
                );
            default:
                return known.If(PrimitiveKind.Same, left, right, yes, no);
        }
    }

    private Expression MatchAll(
        IReadOnlyList<CoreErlang> patterns,
        Expression[] values,
        Context context,
        Knowledge known,
        Onward no,
        Matched yes
    )
    {
        Expression From(int place, Context inner, Knowledge now) =>
            place == patterns.Count
                ? yes(inner, now)
                : MatchOne(patterns[place], values[place], inner, now, no, (bound, then) =>
                    From(place + 1, bound, then)
                );
        return From(0, context, known);
    }

    private Expression MatchOne(
        CoreErlang pattern,
        Expression value,
        Context context,
        Knowledge known,
        Onward no,
        Matched yes
    )
    {
        program.Spend();
        WithParts Against(IReadOnlyList<CoreErlang> patterns) =>
            (parts, then) => MatchAll(patterns, parts, context, then, no, yes);
        switch (pattern)
        {
            case CoreErlang.Variable variable:
                return yes(context.Binding([variable.Name], [value]), known);
            case CoreErlang.Alias alias:
                return MatchOne(alias.Pattern, value, context.Binding([alias.Name.Name], [value]), known, no, yes);
            case CoreErlang.Cons cons:
                return known.IfTag(value, Notation.Cons, 2, Against([cons.Head, cons.Tail]), no);
            case CoreErlang.Tuple(var items):
                var lead = items is [CoreErlang.Literal(ErlangTerm.Atom first), ..] ? first.Name : null;
                return tuples.IfSize(value, items.Length, lead, known, Against(items), no);
            case CoreErlang.Literal(ErlangTerm.Tuple tuple):
                return MatchOne(
                    new CoreErlang.Tuple([.. tuple.Items.Select(item => new CoreErlang.Literal(item))]),
                    value,
                    context,
                    known,
                    no,
                    yes
                );
            case CoreErlang.Literal(ErlangTerm.Map { Entries.IsEmpty: true }):
                return IfMap(value, known, (_, then) => yes(context, then), no);
            case CoreErlang.Literal literal:
                return LowerLiteral(literal.Value, context, known, (constant, then) =>
                    IfSame(value, constant, then, now => yes(context, now), no)
                );
            case CoreErlang.Map map:
                return IfMap(
                    value,
                    known,
                    (parts, then) => MatchEntries(map.Entries, parts, context, then, no, yes),
                    no
                );
            case CoreErlang.Binary binary:
                return known.IfTag(
                    value,
                    Tags.Bits,
                    3,
                    (parts, then) => MatchSegments(binary.Segments, parts, context, then, no, yes),
                    no
                );
            default:
                // Its variables are not known, so nothing after it can be lowered.
                throw new NotSupportedException($"a pattern of a later OTP, in {owner}");
        }
    }
}
