using System.Collections.Immutable;
using System.Diagnostics;
using System.Numerics;
using Relational.Syntax;

namespace Relational.Language;

/// <summary>A pattern of the core language. It binds each of its variables once.</summary>
internal abstract record CorePattern
{
    private CorePattern() { }

    public TextSpan Span { get; init; }

    /// <summary>The patterns that are directly inside it.</summary>
    public ImmutableArray<CorePattern> Parts() => this switch
    {
        Bind or Wildcard or Unit or Numeral => [],
        Tag tag => [tag.Body],
        Pair pair => [pair.Left, pair.Right],
        List list => list.Items,
        Record record => [.. record.Fields.Select(field => field.Value)],
        Or either => either.Alternatives,
        As named => [named.Body],
        _ => throw new UnreachableException(),
    };

    /// <summary>The variables that it binds, once for each alternative.</summary>
    public IEnumerable<LocalVariable> Variables() => this switch
    {
        Bind bind => [bind.Variable],
        As named => named.Body.Variables().Append(named.Variable),
        _ => Parts().SelectMany(part => part.Variables()),
    };

    public sealed record Bind(LocalVariable Variable) : CorePattern;

    public sealed record Wildcard : CorePattern;

    public sealed record Unit : CorePattern;

    /// <summary>Any integer.</summary>
    public sealed record Numeral(BigInteger Value) : CorePattern;

    public sealed record Tag(string Name, CorePattern Body) : CorePattern;

    public sealed record Pair(CorePattern Left, CorePattern Right) : CorePattern;

    public sealed record List(ImmutableArray<CorePattern> Items) : CorePattern;

    /// <summary>Matches any record that has these fields, of which there is at least one.</summary>
    public sealed record Record(ImmutableArray<Labelled<CorePattern>> Fields) : CorePattern;

    /// <summary>Each alternative binds the same variables, and the first that matches gives their values.</summary>
    public sealed record Or(ImmutableArray<CorePattern> Alternatives) : CorePattern;

    /// <summary>Matches as its body does, and names the whole.</summary>
    public sealed record As(CorePattern Body, LocalVariable Variable) : CorePattern;
}
