using System.Collections.Immutable;
using Relational.Kernel;

namespace Relational.Describing.Worlds;

/// <summary>
/// One way through a function, with what its matches showed put into its patterns. A pattern is a type made of
/// variables, <c>TOP</c>, data and differences; everything else is a value over the variables and the captures.
/// </summary>
/// <param name="Variables">Those that a pattern binds and a value uses, in the order in which they are bound.</param>
internal sealed record FunctionWorld(
    ImmutableArray<(Term Variable, string Name)> Variables, Term Input, ImmutableArray<WorldStep> Steps, Term Result)
{
    /// <summary>Every value that it mentions.</summary>
    public IEnumerable<Term> Values => Steps.SelectMany(step => step.Values).Append(Result);
}

/// <summary>
/// The call of <paramref name="Callee"/> on the value matches the pattern or, with no callee, the value does.
/// </summary>
internal readonly record struct WorldStep(Term? Callee, Term Value, Term Pattern)
{
    public IEnumerable<Term> Values => Callee is null ? [Value] : [Callee, Value];
}

/// <summary>All the worlds of a closure, in the order of its paths.</summary>
/// <param name="Captures">The values that stand for the closure's arguments.</param>
/// <param name="Texts">The function itself, and the local ones whose paths were merged into its own.</param>
internal sealed record FunctionWorlds(Term[] Captures, IReadOnlyList<FunctionWorld> Worlds, IReadOnlySet<Function> Texts)
{
    /// <summary>How often each function would be written out: once, or (as 2) more often.</summary>
    public Dictionary<Function, int> Uses() => Occurrences.OfFunctions(Worlds.SelectMany(world => world.Values));
}
