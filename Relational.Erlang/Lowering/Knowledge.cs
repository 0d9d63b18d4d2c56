using System.Collections.Immutable;
using System.Numerics;
using Relational.Language;
using static Relational.Erlang.Forms;

namespace Relational.Erlang;

/// <summary>Gives the code that follows, on a path where this is known.</summary>
internal delegate Expression Onward(Knowledge known);

/// <summary>The same, given one value.</summary>
internal delegate Expression WithValue(Expression value, Knowledge known);

/// <summary>The same, given several.</summary>
internal delegate Expression WithParts(Expression[] parts, Knowledge known);

/// <summary>
/// What the tests on the way to some code have shown. Each of its tests emits a match on one variable, unless the
/// answer is known already. The code under a test uses the parts of the value, so the automata see what was tested.
/// A value is made of variables, numerals, tags, pairs and the unit.
/// </summary>
internal sealed record Knowledge(
    ImmutableDictionary<LocalVariable, Expression> Shapes,
    ImmutableHashSet<(LocalVariable Variable, object Head)> Excluded
)
{
    /// <summary>As in <see cref="LayoutStyle.Sharp"/>.</summary>
    public bool SpellsBounds { get; init; }

    private ImmutableDictionary<LocalVariable, (BigInteger? Low, BigInteger? High)> Ranges { get; init; } = [];

    /// <summary>The value, with its outermost form if that is known.</summary>
    public Expression Head(Expression value) =>
        value is Expression.Local(var variable) && Shapes.TryGetValue(variable, out var shape) ? shape : value;

    /// <summary>The value, with all that is known of it.</summary>
    public Expression Resolve(Expression value) =>
        Head(value) switch
        {
            Expression.Tag(var name, var body) => new Expression.Tag(name, Resolve(body)),
            Expression.Pair(var left, var right) => new Expression.Pair(Resolve(left), Resolve(right)),
            var other => other,
        };

    public Expression[] Resolve(IEnumerable<Expression> values) => [.. values.Select(Resolve)];

    /// <summary>The number in a value that is known to be an integer.</summary>
    public Expression? IntegerIn(Expression value) =>
        Head(value) is Expression.Tag(Tags.Integer, var number) ? Head(number) : null;

    public BigInteger? ConstantIn(Expression value) => (IntegerIn(value) as Expression.Numeral)?.Value;

    /// <summary>Takes apart what <see cref="Pack"/> made.</summary>
    public Expression Unpack(Expression value, int count, WithParts next)
    {
        if (count <= 1)
        {
            return next(count == 0 ? [] : [value], this);
        }

        if (Head(value) is Expression.Pair(var first, var others))
        {
            return Unpack(others, count - 1, (rest, known) => next([first, .. rest], known));
        }

        var parts = Fresh(count);
        return Match(value, new MatchArm(Binding(parts), next(Uses(parts), Learning(value, Pack(Uses(parts))))));
    }

    /// <summary>Tests for a tag around some values.</summary>
    public Expression IfTag(Expression value, string tag, int count, WithParts yes, Onward no)
    {
        value = Head(value);
        if (value is not Expression.Local(var variable))
        {
            return value is Expression.Tag(var name, var body) && name == tag ? Unpack(body, count, yes) : no(this);
        }

        if (Excluded.Contains((variable, tag)))
        {
            return no(this);
        }

        var arm = Arm(tag, count, parts => yes(parts, Learning(value, Tag(tag, parts))));
        return Choose(variable, arm, no(this with { Excluded = Excluded.Add((variable, tag)) }));
    }

    public Expression IfTag(Expression value, string tag, WithValue yes, Onward no) =>
        IfTag(value, tag, 1, (parts, known) => yes(parts[0], known), no);

    public Expression IfAtom(Expression value, string name, Onward yes, Onward no) =>
        Tags.IsBoolean(name)
            ? IfTag(value, name, 0, (_, then) => yes(then), no)
            : IfTag(
                value,
                Tags.Atom,
                (inner, known) => known.IfTag(inner, Tags.OfAtom(name), 0, (_, then) => yes(then), no),
                no
            );

    public Expression IfInteger(Expression value, WithValue yes, Onward no) => IfTag(value, Tags.Integer, yes, no);

    /// <summary>Tests a bare number against a constant.</summary>
    public Expression IfNumber(Expression number, BigInteger constant, Onward yes, Onward no)
    {
        number = Head(number);
        if (number is not Expression.Local(var variable))
        {
            return ((Expression.Numeral)number).Value == constant ? yes(this) : no(this);
        }

        var (low, high) = Ranges.GetValueOrDefault(variable);
        if (Excluded.Contains((variable, constant)) || constant < low || constant > high)
        {
            return no(this);
        }

        var arm = new MatchArm(new CorePattern.Numeral(constant), yes(Learning(number, Numeral(constant))));
        return Choose(variable, arm, no(this with { Excluded = Excluded.Add((variable, constant)) }));
    }

    /// <summary>Tests whether one bare number is less than another.</summary>
    public Expression IfLess(Expression left, Expression right, Onward yes, Onward no)
    {
        return (Head(left), Head(right)) switch
        {
            (Expression.Numeral(var first), Expression.Numeral(var second)) => first < second ? yes(this) : no(this),
            (Expression.Local number, Expression.Numeral(var bound)) => IfBelow(number, bound, yes, no),
            (Expression.Numeral(var bound), Expression.Local number) => IfBelow(number, bound + 1, no, yes),
            _ => If(PrimitiveKind.Less, left, right, yes, no),
        };
    }

    /// <summary>Branches on a comparison of the core language.</summary>
    public Expression If(PrimitiveKind comparison, Expression left, Expression right, Onward yes, Onward no)
    {
        Expression Compare(PrimitiveKind kind) =>
            new Expression.Operation(new Primitive(kind), Resolve(left), Resolve(right));
        return (yes(this), no(this)) switch
        {
            (Expression.Tag(Notation.True, _), Expression.Tag(Notation.False, _)) => Compare(comparison),
            (Expression.Tag(Notation.False, _), Expression.Tag(Notation.True, _))
                when comparison == PrimitiveKind.Less => Compare(PrimitiveKind.GreaterOrEqual),
            var (taken, other) => Match(
                Compare(comparison),
                Arm(Notation.True, 0, _ => taken),
                Arm(Notation.False, 0, _ => other)
            ),
        };
    }

    /// <summary>Works out a sum, a product or the like of bare numbers. The divisor is not zero.</summary>
    public Expression Calculate(
        PrimitiveKind kind,
        Expression left,
        Expression right,
        Func<Expression, Expression> next
    )
    {
        var primitive = new Primitive(kind);
        return (Head(left), kind, Head(right)) switch
        {
            (Expression.Numeral(var first), _, Expression.Numeral(var second)) => next(
                Numeral(primitive.Calculate(first, second)!.Value)
            ),
            (Expression.Numeral { Value.IsZero: true }, PrimitiveKind.Add, var other) => next(other),
            (var other, PrimitiveKind.Add or PrimitiveKind.Subtract, Expression.Numeral { Value.IsZero: true }) => next(
                other
            ),
            (var other, PrimitiveKind.Multiply, Expression.Numeral { Value.IsOne: true }) => next(other),
            var (first, _, second) => Let(new Expression.Operation(primitive, first, second), next),
        };
    }

    // Tests of one variable in a row become one match, and a last arm that is stuck is left out.
    private static Expression Choose(LocalVariable variable, MatchArm arm, Expression otherwise)
    {
        var subject = new Expression.Local(variable);
        if (ReferenceEquals(otherwise, Stuck))
        {
            return ReferenceEquals(arm.Body, Stuck) ? Stuck : Match(subject, arm);
        }

        return otherwise is Expression.Match(Expression.Local(var same), var arms) && same == variable
            ? Match(subject, [arm, .. arms])
            : Match(subject, arm, new MatchArm(new CorePattern.Wildcard(), otherwise));
    }

    private static CorePattern AtLeast(BigInteger least) =>
        least.IsZero ? new CorePattern.Wildcard() : new CorePattern.Tag(Notation.Succ, AtLeast(least - 1));

    private Expression IfBelow(Expression.Local number, BigInteger bound, Onward yes, Onward no)
    {
        var (low, high) = Ranges.GetValueOrDefault(number.Variable);
        if (high < bound || low >= bound)
        {
            return high < bound ? yes(this) : no(this);
        }

        Expression Below(Knowledge _) => yes(this with { Ranges = Ranges.SetItem(number.Variable, (low, bound - 1)) });
        Expression Above(Knowledge _) => no(this with { Ranges = Ranges.SetItem(number.Variable, (bound, high)) });
        if (!SpellsBounds || BigInteger.Abs(bound) > Budgets.SpelledNumber)
        {
            return If(PrimitiveKind.Less, number, Numeral(bound), Below, Above);
        }

        var anything = new CorePattern.Wildcard();
        return bound > 0
            ? Match(number, new MatchArm(AtLeast(bound), Above(this)), new MatchArm(anything, Below(this)))
            : Match(
                number,
                new MatchArm(new CorePattern.Tag(Notation.Negative, AtLeast(1 - bound)), Below(this)),
                new MatchArm(anything, Above(this))
            );
    }

    private Knowledge Learning(Expression value, Expression shape) =>
        value is Expression.Local(var variable) ? this with { Shapes = Shapes.SetItem(variable, shape) } : this;
}
