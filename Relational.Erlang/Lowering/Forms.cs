using System.Collections.Immutable;
using System.Numerics;
using Relational.Language;

namespace Relational.Erlang;

/// <summary>Builds expressions of the core language.</summary>
internal static class Forms
{
    public static Expression Unit { get; } = new Expression.Unit();

    public static Expression Nil { get; } = Tag(Notation.Nil);

    /// <summary>A runtime error that nothing catches. It is known by identity.</summary>
    public static Expression Stuck { get; } =
        new Expression.Match(Unit, [new MatchArm(new CorePattern.Tag(Tags.Crash, new CorePattern.Wildcard()), Unit)]);

    /// <summary>Any other exception that nothing catches.</summary>
    public static Expression Stop { get; } = new Expression.Stop(Unit);

    public static Expression Numeral(BigInteger number) => new Expression.Numeral(number);

    public static Expression Tag(string name, params IReadOnlyList<Expression> parts) =>
        new Expression.Tag(name, Pack(parts));

    public static Expression Integer(Expression number) => Tag(Tags.Integer, number);

    public static Expression Atom(string name) =>
        Tags.IsBoolean(name) ? Tag(name) : Tag(Tags.Atom, Tag(Tags.OfAtom(name)));

    public static Expression Boolean(bool truth) => Atom(Notation.Truth(truth));

    public static Expression Cons(Expression head, Expression tail) => Tag(Notation.Cons, head, tail);

    public static Expression List(IEnumerable<Expression> items, Expression? tail = null) =>
        items.Reverse().Aggregate(tail ?? Nil, (rest, item) => Cons(item, rest));

    /// <summary>Any number of values as one: the unit, the value itself, or nested pairs.</summary>
    public static Expression Pack(params IReadOnlyList<Expression> parts) =>
        Nest(parts, Unit, (left, right) => new Expression.Pair(left, right));

    public static CorePattern Binding(IEnumerable<LocalVariable> variables) =>
        Nest<CorePattern>(
            [.. variables.Select(variable => new CorePattern.Bind(variable))],
            new CorePattern.Unit(),
            (left, right) => new CorePattern.Pair(left, right)
        );

    public static T Nest<T>(IReadOnlyList<T> parts, T unit, Func<T, T, T> pair) =>
        parts.Count == 0 ? unit : parts.Reverse().Aggregate((rest, part) => pair(part, rest));

    public static LocalVariable[] Fresh(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new LocalVariable("x"))];

    public static Expression[] Uses(IEnumerable<LocalVariable> variables) =>
        [.. variables.Select(variable => new Expression.Local(variable))];

    public static Expression Let(LocalVariable variable, Expression value, Expression body)
    {
        // The kernel makes a function of a choice that has code after it. The automata narrow that function's
        // parameter, so the arms must use the parameter, and not the variable that was passed for it.
        if (value is Expression.Match(Expression.Local subject, { Length: > 1 }))
        {
            value = Call(new Expression.Function([new MatchArm(new CorePattern.Bind(subject.Variable), value)]), subject);
        }

        return new Expression.Match(value, [new MatchArm(new CorePattern.Bind(variable), body)]);
    }

    public static Expression Let(Expression value, Func<Expression, Expression> body)
    {
        var variable = new LocalVariable("x");
        var rest = body(new Expression.Local(variable));
        return rest is Expression.Local(var last) && last == variable ? value : Let(variable, value, rest);
    }

    public static Expression.Function Function(int parameters, Func<Expression[], Expression> body)
    {
        var variables = Fresh(parameters);
        return new Expression.Function([new MatchArm(Binding(variables), body(Uses(variables)))]);
    }

    public static Expression Call(Expression callee, params IReadOnlyList<Expression> arguments) =>
        new Expression.Call(callee, Pack(arguments));

    /// <summary>An arm for a tag around some values.</summary>
    public static MatchArm Arm(string tag, int parts, Func<Expression[], Expression> body)
    {
        var variables = Fresh(parts);
        return new MatchArm(new CorePattern.Tag(tag, Binding(variables)), body(Uses(variables)));
    }

    public static Expression Match(Expression subject, params ImmutableArray<MatchArm> arms) =>
        new Expression.Match(subject, arms);

    /// <summary>Functions that may call one another, as a body in which each has its variable.</summary>
    public static Expression Recursive(IReadOnlyList<(LocalVariable Variable, Expression.Function Function)> members)
    {
        if (members is [var (only, function)])
        {
            return new Expression.Loop(new Expression.Function([new MatchArm(new CorePattern.Bind(only), function)]));
        }

        var self = new LocalVariable("group");
        Expression Member(int place) =>
            new Expression.Projection(new Expression.Local(self), LabelOf(members[place].Variable, place));
        var fields = members.Select(
            (member, place) =>
                new Labelled<Expression>(
                    LabelOf(member.Variable, place),
                    Within(member.Function, members.Select((other, at) => (other.Variable, Member(at))))
                )
        );
        return new Expression.Loop(
            new Expression.Function([new MatchArm(new CorePattern.Bind(self), new Expression.Record([.. fields]))])
        );
    }

    /// <summary>One of the functions of what <see cref="Recursive"/> made.</summary>
    public static Expression MemberOf(Expression group, LocalVariable variable, int place, int count) =>
        count == 1 ? group : new Expression.Projection(group, LabelOf(variable, place));

    /// <summary>The function, with some variables defined at the start of its one arm.</summary>
    public static Expression.Function Within(
        Expression.Function function,
        IEnumerable<(LocalVariable Variable, Expression Value)> definitions
    )
    {
        var arm = function.Arms.Single();
        return new([
            arm with
            {
                Body = definitions.Aggregate(arm.Body, (body, each) => Let(each.Variable, each.Value, body)),
            },
        ]);
    }

    private static string LabelOf(LocalVariable variable, int place) => $"{variable.Name} {place}";
}
