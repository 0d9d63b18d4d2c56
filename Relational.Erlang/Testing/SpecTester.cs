using System.Collections.Immutable;
using System.Numerics;

namespace Relational.Erlang;

/// <summary>The two things that a spec claims.</summary>
internal enum SpecClaim
{
    Result,
    Safety,
}

/// <summary>A call that has been run on the VM, and breaks a claim.</summary>
/// <param name="Clause">The clause of the spec that takes its arguments.</param>
/// <param name="BreaksOpacity">It holds a value of an opaque type that no export was seen to build.</param>
internal sealed record BreakingCall(ErlangTerm.Call Call, CallEnd End, SpecClause Clause, bool BreaksOpacity);

/// <summary>Looks for calls that break one function's spec.</summary>
/// <param name="instances">
/// The clauses of the spec, once for each choice of types for its variables. A result is judged within one choice.
/// </param>
/// <param name="isProperty">Only <c>false</c> is a wrong result, since PropEr gives a meaning to others.</param>
internal sealed class SpecTester(
    FunctionId function,
    IReadOnlyList<ImmutableArray<SpecClause>> instances,
    CodeHints hints,
    Sandbox sandbox,
    OpaqueValues opaque,
    bool isProperty
)
{
    private const int LargestSize = 12;
    private const int SmallerCallsAtOnce = 120;

    private readonly TermGenerator generator = new(hints, opaque);
    private readonly HashSet<(int, ErlangTerm.Call)> tried = [];

    public Dictionary<SpecClaim, BreakingCall> Found { get; } = [];

    /// <summary>The calls that have run to their end.</summary>
    public int Runs { get; private set; }

    /// <summary>Tries about this many new calls, small ones first, and then a few with extreme numbers.</summary>
    public void Try(int count)
    {
        if (!sandbox.CanRun(function))
        {
            return;
        }

        (generator.IsExtreme, generator.KeepsInvariants) = (false, false);
        TryBatch(count);
        if (Found.Values.Any(found => found.BreaksOpacity))
        {
            generator.KeepsInvariants = true;
            TryBatch(count);
        }

        (generator.IsExtreme, generator.KeepsInvariants) = (true, false);
        TryBatch(count / 5);
    }

    /// <summary>Tries those of some calls that the spec allows.</summary>
    public void Try(IEnumerable<ImmutableArray<ErlangTerm>> suspects) =>
        Run([
            .. from arguments in suspects
            where
                sandbox.CanRun(function)
                && !arguments.Any(argument => argument.Descendants().Any(part => part is ErlangTerm.Fun))
            from clause in instances[0]
                .Where(clause => TypeMembership.Surely.HoldAll(clause.Parameters, arguments))
                .Take(1)
            select new Trial(new ErlangTerm.Call(function.Module, function.Name, arguments), clause, instances[0]),
        ]);

    private static int Weight(ErlangTerm term) =>
        term.Descendants()
            .Sum(part =>
                part switch
                {
                    ErlangTerm.Integer(var number) => 2
                        + (int)BigInteger.Min(BigInteger.Abs(number), 8 + number.GetBitLength())
                        + (number.Sign < 0 ? 1 : 0),
                    ErlangTerm.Atom(var name) => name == "a" ? 3 : 4,
                    ErlangTerm.Float(var number) => number is 0 or 1 ? 6 : 8,
                    ErlangTerm.Bits bits => 5 + bits.Size + bits.Bytes.Count(code => code != 0),
                    ErlangTerm.Fun or ErlangTerm.Handle or ErlangTerm.Map => 8,
                    _ => 4,
                }
            );

    private static IEnumerable<ErlangTerm> Simpler(ErlangTerm term)
    {
        IEnumerable<ErlangTerm> own = term switch
        {
            ErlangTerm.Integer(var number) =>
            [
                new ErlangTerm.Integer(number / 2),
                new ErlangTerm.Integer(number.Sign * BigInteger.Pow(10, (int)number.GetBitLength() / 7)),
                new ErlangTerm.Integer(number - number.Sign),
                new ErlangTerm.Integer(-number),
            ],
            ErlangTerm.Float => [new ErlangTerm.Float(1)],
            ErlangTerm.List list => list.Items.Select(
                (_, place) => ErlangTerm.Prepend(list.Items.RemoveAt(place), list.Tail ?? ErlangTerm.Nil)
            ),
            ErlangTerm.Tuple tuple => tuple.Items.Select(
                (_, place) => new ErlangTerm.Tuple(tuple.Items.RemoveAt(place))
            ),
            ErlangTerm.Map map => map.Entries.Select((_, place) => new ErlangTerm.Map(map.Entries.RemoveAt(place))),
            ErlangTerm.Bits { Unused: 0 } bits => bits.Bytes.Select(
                (_, place) => new ErlangTerm.Bits(bits.Bytes.RemoveAt(place))
            ),
            ErlangTerm.Fun { Rule: { Tag: "constant" or "choice" } rule } fun => rule.Items[1..]
                .Concat(Simpler(rule.Items[^1]))
                .Select(result => fun with { Rule = ErlangTerm.Tagged("constant", result) }),
            _ => [],
        };
        ErlangTerm[] least =
        [
            new ErlangTerm.Integer(0),
            new ErlangTerm.Integer(1),
            new ErlangTerm.Atom("a"),
            ErlangTerm.Nil,
        ];
        return term is ErlangTerm.Fun
            ? [.. least, .. own]
            : least.Concat(term.Parts()).Concat(own).Concat(WithASimplerPart(term));
    }

    private static IEnumerable<ErlangTerm> WithASimplerPart(ErlangTerm term) =>
        term.Parts()
            .SelectMany(
                (part, place) => Simpler(part).Select(smaller => term.WithParts(term.Parts().SetItem(place, smaller)))
            );

    private void TryBatch(int count)
    {
        var batch = new List<Trial>();
        for (var number = 0; number < count; number++)
        {
            var instance = generator.Below(instances.Count);
            var clause = instances[instance][generator.Below(instances[instance].Length)];
            if (
                generator.Arguments(clause.Parameters, LargestSize * number / count) is { } arguments
                && new ErlangTerm.Call(function.Module, function.Name, arguments) is var call
                && tried.Add((instance, call))
            )
            {
                batch.Add(new Trial(call, clause, instances[instance]));
            }
        }

        Run(batch);
    }

    private void Run(List<Trial> batch)
    {
        var ends = sandbox.Run(batch.Select(trial => trial.Call));
        Runs += ends.Count(end => end is not CallEnd.Abandoned);
        foreach (var broken in batch.Zip(ends).GroupBy(run => ClaimBrokenBy(run.First, run.Second), run => run.First))
        {
            if (broken.Key is { } claim && Found.GetValueOrDefault(claim) is null or { BreaksOpacity: true })
            {
                Confirm(claim, Shrink(claim, broken.MinBy(trial => (AsCalls(trial) is null, Weight(trial.Call)))!));
            }
        }
    }

    // What is reported is the very call that was last run.
    private void Confirm(SpecClaim claim, Trial trial)
    {
        var built = AsCalls(trial);
        var call = trial.Call with { Arguments = built ?? trial.Call.Arguments };
        if (
            (built is not null || !Found.ContainsKey(claim))
            && sandbox.Run([call]) is [var end]
            && ClaimBrokenBy(trial, end) == claim
        )
        {
            Found[claim] = new BreakingCall(call, end, trial.Clause, BreaksOpacity: built is null);
        }
    }

    private ImmutableArray<ErlangTerm>? AsCalls(Trial trial) =>
        opaque.AsCalls(trial.Clause.Parameters, trial.Call.Arguments);

    private SpecClaim? ClaimBrokenBy(Trial trial, CallEnd end)
    {
        bool Allows(SpecClause clause, ErlangTerm value) =>
            TypeMembership.Possibly.Holds(clause.Result, value)
            && TypeMembership.Possibly.HoldAll(clause.Parameters, trial.Call.Arguments);
        return end switch
        {
            CallEnd.Raised { IsCrash: true } => SpecClaim.Safety,
            CallEnd.Returned(var value) when isProperty => value == ErlangTerm.Of(false) ? SpecClaim.Result : null,
            CallEnd.Returned(var value) when !trial.Clauses.Any(clause => Allows(clause, value)) => SpecClaim.Result,
            _ => null,
        };
    }

    private Trial Shrink(SpecClaim claim, Trial trial)
    {
        for (var round = 0; round < Budgets.ShrinkingRounds; round++)
        {
            var (weight, isBuilt) = (Weight(trial.Call), AsCalls(trial) is not null);
            var smaller = WithASimplerPart(trial.Call)
                .Take(20 * SmallerCallsAtOnce)
                .Distinct()
                .Select(call => (Trial: trial with { Call = (ErlangTerm.Call)call }, Weight: Weight(call)))
                .Where(each => each.Weight < weight)
                .OrderBy(each => each.Weight)
                .Select(each => each.Trial)
                .Where(other =>
                    TypeMembership.Surely.HoldAll(other.Clause.Parameters, other.Call.Arguments)
                    && (!isBuilt || AsCalls(other) is not null)
                )
                .Take(SmallerCallsAtOnce)
                .ToList();
            var runs = smaller.Zip(sandbox.Run(smaller.Select(other => other.Call)));
            if (runs.FirstOrDefault(run => ClaimBrokenBy(run.First, run.Second) == claim).First is not { } next)
            {
                break;
            }

            trial = next;
        }

        return trial;
    }

    private sealed record Trial(ErlangTerm.Call Call, SpecClause Clause, ImmutableArray<SpecClause> Clauses);
}
