using System.Collections.Immutable;
using Relational.Syntax;

namespace Relational.Language;

/// <summary>The functions that every program may call. They are ordinary code, built when first needed.</summary>
internal static class Prelude
{
    /// <summary><c>$ &lt;true&gt; @ =&gt; @</c></summary>
    public static Global Assert { get; } = new Member("assert", BuildAssert);

    /// <summary>Stuck on every argument. A path that calls it is meant to be outside its function's domain.</summary>
    public static Global Unreachable { get; } = new Member("unreachable", BuildUnreachable);

    /// <summary>Stops the run on purpose.</summary>
    public static Global Fail { get; } = new Member("fail", BuildFail);

    /// <summary>Puts the items of a list before any value.</summary>
    public static Global Append { get; } = new Member("append", BuildAppend);

    /// <summary><c>++</c>: joins two texts, and otherwise appends.</summary>
    public static Global Join { get; } = new Member("join", BuildJoin);

    public static ImmutableArray<Global> Members { get; } = [Assert, Unreachable, Fail, Append, Join];

    /// <summary>The member whose code is said to be in a file; null for a real file.</summary>
    public static Global? Owning(SourceText? source) => source is { Text: "" }
        ? Members.FirstOrDefault(member => member.Source == source)
        : null;

    private static Expression.Function BuildAssert() =>
        new([new(new CorePattern.Tag(Notation.True, new CorePattern.Unit()), new Expression.Unit())]);

    private static Expression.Function BuildUnreachable()
    {
        var never = new Expression.Tag(Notation.False, new Expression.Unit());
        return new([new(new CorePattern.Wildcard(), new Expression.Unit()) { Guard = never }]);
    }

    private static Expression.Function BuildFail()
    {
        var reason = new LocalVariable("reason");
        return new([new(Bind(reason), new Expression.Stop(Use(reason)))]);
    }

    private static Expression.Loop BuildAppend()
    {
        LocalVariable self = new("append"), last = new("ys"), head = new("x"), tail = new("xs"), other = new("ys");
        var cell = new CorePattern.Tag(Notation.Cons, new CorePattern.Pair(Bind(head), Bind(tail)));
        var rest = new Expression.Call(Use(self), new Expression.Pair(Use(tail), Use(other)));
        var function = new Expression.Function(
        [
            new(new CorePattern.Pair(new CorePattern.List([]), Bind(last)), Use(last)),
            new(
                new CorePattern.Pair(cell, Bind(other)),
                new Expression.Tag(Notation.Cons, new Expression.Pair(Use(head), rest))),
        ]);
        return new(new Expression.Function([new(Bind(self), function)]));
    }

    private static Expression.Function BuildJoin()
    {
        LocalVariable first = new("s"), second = new("t"), list = new("xs"), rest = new("ys");
        var texts = new CorePattern.Pair(
            new CorePattern.Tag(Notation.Text, Bind(first)), new CorePattern.Tag(Notation.Text, Bind(second)));
        return new(
        [
            new(texts, new Expression.Tag(Notation.Text, Appended(first, second))),
            new(new CorePattern.Pair(Bind(list), Bind(rest)), Appended(list, rest)),
        ]);

        static Expression.Call Appended(LocalVariable left, LocalVariable right) =>
            new(new Expression.Reference(Append), new Expression.Pair(Use(left), Use(right)));
    }

    private static CorePattern.Bind Bind(LocalVariable variable) => new(variable);

    private static Expression.Local Use(LocalVariable variable) => new(variable);

    private sealed class Member(string name, Func<Expression> build) : Global(name, new($"<{name}>", ""), default)
    {
        private Expression? _body;

        public override Expression Body => LazyInitializer.EnsureInitialized(ref _body, build);

        public override CoreType? DeclaredType => null;
    }
}
