using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Language;
using Relational.Types;

namespace Relational.Describing.Worlds;

/// <summary>
/// One way through a function, with what its matches showed put into its patterns. A pattern is a type made of
/// variables, <c>TOP</c>, data and differences; everything else is a value over the variables and the captures.
/// The result of a way that ends in <c>fail</c> is <c>BOT</c>.
/// </summary>
/// <param name="Variables">Those that a pattern binds and a value uses, in the order in which they are bound.</param>
internal sealed record FunctionWorld(
    ImmutableArray<(Term Variable, string Name)> Variables, Term Input, ImmutableArray<WorldStep> Steps, Term Result)
{
    /// <summary>Every value that it mentions.</summary>
    public IEnumerable<Term> Values => Steps.SelectMany(step => step.Values).Append(Result);

    /// <summary>
    /// The results of operators that need no variable: each is used once, and in its own notation. An update is a type,
    /// and the other operators are written in conditions.
    /// </summary>
    public HashSet<Term> PassingResults()
    {
        if (!Steps.Any(step => step.Operator is not null))
        {
            return [];
        }

        var uses = TermCounts.InData(Values, Contents.Variable);
        var operands = Steps.Where(step => step.Operator is not null && !step.IsUpdate).Select(step => step.Value);
        var inConditions = TermCounts.InData(operands, Contents.Variable);
        return
        [
            .. from step in Steps
               where step.Operator is not null && step.Pattern.Kind == Kind.TypeVariable
               where uses.GetValueOrDefault(step.Pattern) == 1
                   && inConditions.ContainsKey(step.Pattern) != step.IsUpdate
               select step.Pattern,
        ];
    }
}

/// <summary>
/// The call of <paramref name="Callee"/> on the value matches the pattern or, with no callee, the value does.
/// </summary>
internal readonly record struct WorldStep(Term? Callee, Term Value, Term Pattern)
{
    public Primitive? Operator => Callee?.AsOperator();

    public bool IsUpdate => Operator?.Kind == PrimitiveKind.SetField;

    /// <summary>It is an update that is made only to show that its subject is a record.</summary>
    public bool IsRecordTest { get; init; }

    public IEnumerable<Term> Values => Callee is null || Operator is not null ? [Value] : [Callee, Value];
}

/// <summary>All the worlds of a closure, in the order of its paths.</summary>
/// <param name="Captures">The values that stand for the closure's arguments.</param>
/// <param name="Texts">The function itself, and the local ones whose paths were merged into its own.</param>
internal sealed record FunctionWorlds(
    Term[] Captures, IReadOnlyList<FunctionWorld> Worlds, IReadOnlySet<Function> Texts)
{
    /// <summary>How often each function would be written out: once, or (as 2) more often.</summary>
    public Dictionary<Function, int> Uses() => TermCounts.OfFunctions(Worlds.SelectMany(world => world.Values));
}
