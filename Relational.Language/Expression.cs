using System.Collections.Immutable;
using System.Diagnostics;
using System.Numerics;
using Relational.Syntax;

namespace Relational.Language;

/// <summary>A name that a pattern binds. Two are the same only if they are the same object.</summary>
internal sealed class LocalVariable(string name, TextSpan span = default)
{
    public string Name { get; } = name;

    public TextSpan Span { get; } = span;
}

/// <summary>One field of a record expression, pattern or type.</summary>
internal readonly record struct Labelled<T>(string Label, T Value);

/// <summary>One case of a function or a match. The first whose pattern matches is taken.</summary>
/// <param name="Path">Where it stands, if it was written as a path or a branch. A <c>let</c> is neither.</param>
internal sealed record MatchArm(CorePattern Pattern, Expression Body, TextSpan? Path = null)
{
    /// <summary>It sees the pattern's variables, and must give a Boolean. If false, the next arm is tried.</summary>
    public Expression? Guard { get; init; }

    public Expression[] Parts() => Guard is null ? [Body] : [Guard, Body];
}

/// <summary>
/// An expression of the core language, which every front end lowers to. It runs by value, from left to right. Passes
/// recurse over it, so numerals and lists stay flat: spelled out, they would be far deeper than their text.
/// </summary>
internal abstract record Expression
{
    private Expression() { }

    /// <summary>Where it stands in the source of its <see cref="Global"/>.</summary>
    public TextSpan Span { get; init; }

    /// <summary>It and all the expressions inside it, each before its parts, from left to right.</summary>
    public IEnumerable<Expression> Descendants()
    {
        var pending = new Stack<Expression>([this]);
        while (pending.TryPop(out var next))
        {
            yield return next;
            var parts = next.Parts();
            for (var index = parts.Length - 1; index >= 0; index--)
            {
                pending.Push(parts[index]);
            }
        }
    }

    /// <summary>The local variables that are used anywhere in it, with repeats.</summary>
    public IEnumerable<LocalVariable> LocalsUsed() => Descendants().OfType<Local>().Select(use => use.Variable);

    /// <summary>The expressions that are directly inside it.</summary>
    public Expression[] Parts() => this switch
    {
        Local or Reference or Unit or Numeral => [],
        Tag tag => [tag.Body],
        Pair pair => [pair.Left, pair.Right],
        List list => [.. list.Items],
        Record record => [.. record.Fields.Select(field => field.Value)],
        Projection projection => [projection.Subject],
        Function function => [.. function.Arms.SelectMany(arm => arm.Parts())],
        Call call => [call.Callee, call.Argument],
        Match match => [match.Subject, .. match.Arms.SelectMany(arm => arm.Parts())],
        Loop loop => [loop.Body],
        Annotated annotated => [annotated.Body, .. annotated.Conditions.Select(condition => condition.Test)],
        Operation operation => [operation.Left, operation.Right],
        Stop stop => [stop.Reason],
        _ => throw new UnreachableException(),
    };

    public sealed record Local(LocalVariable Variable) : Expression;

    public sealed record Reference(Global Target) : Expression;

    public sealed record Unit : Expression;

    /// <summary>Any integer.</summary>
    public sealed record Numeral(BigInteger Value) : Expression;

    public sealed record Tag(string Name, Expression Body) : Expression;

    public sealed record Pair(Expression Left, Expression Right) : Expression;

    public sealed record List(ImmutableArray<Expression> Items) : Expression;

    public sealed record Record(ImmutableArray<Labelled<Expression>> Fields) : Expression;

    public sealed record Projection(Expression Subject, string Label) : Expression;

    /// <summary>It has at least one arm.</summary>
    public sealed record Function(ImmutableArray<MatchArm> Arms) : Expression;

    public sealed record Call(Expression Callee, Expression Argument) : Expression;

    /// <summary>A <c>let</c>, an <c>if</c>, or a call of a function written in place. It has one arm or more.</summary>
    public sealed record Match(Expression Subject, ImmutableArray<MatchArm> Arms) : Expression
    {
        /// <summary>What a message points at when no arm matches.</summary>
        public TextSpan StuckSpan { get; init; }

        /// <summary>Where that message says that the patterns are.</summary>
        public TextSpan ArmsSpan { get; init; }
    }

    public sealed record Loop(Expression Body) : Expression;

    /// <summary>It runs as its body does. The checker demands the type of the value, and forgets all else.</summary>
    public sealed record Annotated(Expression Body, CoreType Type) : Expression
    {
        /// <summary>All those inside the type. They may mention the local variables that are in scope here.</summary>
        public ImmutableArray<CoreCondition> Conditions { get; init; } = [];
    }

    public sealed record Operation(Primitive Primitive, Expression Left, Expression Right) : Expression;

    /// <summary>Evaluates its reason, and ends the run on purpose. That is not being stuck.</summary>
    public sealed record Stop(Expression Reason) : Expression;
}
