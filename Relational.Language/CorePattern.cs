using System.Collections.Immutable;
using System.Numerics;
using Relational.Syntax;

namespace Relational.Language;

/// <summary>A pattern of the core language. It binds each of its variables once.</summary>
internal abstract record CorePattern
{
    private CorePattern() { }

    public TextSpan Span { get; init; }

    public sealed record Bind(LocalVariable Variable) : CorePattern;

    public sealed record Wildcard : CorePattern;

    public sealed record Unit : CorePattern;

    public sealed record Numeral(BigInteger Value) : CorePattern;

    public sealed record Tag(string Name, CorePattern Body) : CorePattern;

    public sealed record Pair(CorePattern Left, CorePattern Right) : CorePattern;

    public sealed record List(ImmutableArray<CorePattern> Items) : CorePattern;

    /// <summary>Matches any record that has these fields, of which there is at least one.</summary>
    public sealed record Record(ImmutableArray<Labelled<CorePattern>> Fields) : CorePattern;
}
