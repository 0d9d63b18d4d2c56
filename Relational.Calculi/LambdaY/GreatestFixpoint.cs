using System.Collections.Immutable;
using System.Numerics;
using Relational.Calculi.Intersection;

namespace Relational.Calculi.LambdaY;

/// <summary>
/// The meaning of <c>Y f</c>. Rule (Y) gives it every type <c>T</c> such that <c>f : T -> T</c>, so it is the greatest
/// fixed point of <c>f</c>. Rather than try every <c>T</c>, this keeps a table of just the calls that are reached,
/// starts each at all the names, and strikes names out until <c>f</c> keeps the table. That ends, since there are
/// finitely many calls and names, and the table that is left is the rule's <c>T</c>.
/// </summary>
internal sealed class GreatestFixpoint
{
    private readonly Denotation function;
    private readonly Meter budget;
    private readonly List<Lattice> parameters = [];
    private readonly NameLattice results;

    // A call is the codes of its arguments, end to end. Its entry never falls below the true fixed point.
    private readonly OrderedDictionary<BigInteger, (ImmutableList<BigInteger> Arguments, BigInteger Names)> table = [];

    public GreatestFixpoint(SimpleType type, Denotation function, IReadOnlyList<Constructed> names, Meter budget)
    {
        this.function = function;
        this.budget = budget;
        results = new NameLattice(names, budget);
        for (; type is { Domain: { } domain, Result: { } result }; type = result)
        {
            parameters.Add(Lattice.Of(domain, names, budget));
        }
    }

    public Denotation Denotation => Curry([], Solve);

    /// <summary>A type <c>T</c> with <c>f : T -> T</c> that covers every call made so far.</summary>
    public IscType Invariant => IscType.MeetOf(
        table.Values.Where(call => !call.Names.IsZero).Select(call => Enumerable.Range(0, parameters.Count).Reverse()
            .Aggregate(
                results.ToType(call.Names),
                (type, i) => IscType.Arrow(parameters[i].ToType(call.Arguments[i]), type))));

    private BigInteger AllNames => (BigInteger.One << results.Width) - 1;

    private Denotation Curry(ImmutableList<BigInteger> arguments, Func<ImmutableList<BigInteger>, BigInteger> call) =>
        arguments.Count == parameters.Count
            ? new Denotation(call(arguments))
            : new Denotation(argument => Curry(arguments.Add(parameters[arguments.Count].Encode(argument)), call));

    private BigInteger KeyOf(ImmutableList<BigInteger> arguments)
    {
        budget.Spend(1 + arguments.Count);
        return arguments.Zip(parameters)
            .Aggregate(BigInteger.Zero, (key, next) => (key << next.Second.Width) | next.First);
    }

    private BigInteger Solve(ImmutableList<BigInteger> arguments)
    {
        var key = KeyOf(arguments);
        for (var changed = table.TryAdd(key, (arguments, AllNames)); changed;)
        {
            changed = Weaken();
        }

        return table[key].Names;
    }

    /// <summary>
    /// One round: applies <c>f</c> to the table as it stands. True if the table has changed or grown.
    /// </summary>
    private bool Weaken()
    {
        var before = table.ToArray();
        var self = Curry([], Assumed);
        var unrolled = function.Apply(self);
        var changed = false;

        // The table grows as the round goes, with each call that is new.
        for (var i = 0; i < table.Count; i++)
        {
            var (key, (arguments, names)) = table.GetAt(i);
            var result =
                arguments.Zip(parameters).Aggregate(unrolled, (f, next) => f.Apply(next.Second.Decode(next.First)));
            var kept = result.Names & Assumed(arguments);
            changed |= kept != names;
            table[key] = (arguments, kept);
        }

        return changed || table.Count > before.Length;

        // A call gives no more than any call with stronger arguments; reading it so keeps the table monotone.
        BigInteger Assumed(ImmutableList<BigInteger> arguments)
        {
            var key = KeyOf(arguments);
            budget.Spend(before.Length);
            table.TryAdd(key, (arguments, AllNames));
            return before.Where(call => Lattice.Includes(call.Key, key))
                .Aggregate(AllNames, (all, call) => all & call.Value.Names);
        }
    }
}
