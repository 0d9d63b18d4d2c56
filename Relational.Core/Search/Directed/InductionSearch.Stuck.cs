using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>What the directed search tries at a goal where no step is sure to be right.</summary>
internal sealed partial class InductionSearch
{
    private Solved? Unstick(World world, Branch branch, Hypotheses hypotheses, List<Instance> instances)
    {
        var next = branch.AfterForcedStep;
        var withWitnesses = hypotheses.All.Where(each =>
            each.Goal.Claims is not [var claim] || claim.Has(Contents.Open)
        );
        if (
            branch.Course!.Uses > 0
            && new Hypotheses(world, branch.Above, [.. withWitnesses])
                .FindUseful()
                .RemoveAll(citation => branch.Course.Used.Contains(KeyOf(citation)))
                is [_, ..] related
        )
        {
            return UseAll(world, next, related);
        }

        if (
            new Rewriter(world, hypotheses, Order).Descend() is { } descent
            && branch.Stage == Stage.Fresh
            && descent.Rewritings.Any(each => Instances.IsShuffle(engine, each.Citation.Lemma!.Statement.Claims[0]))
            && Sharing(() => Take(world, descent, next with { Stage = Stage.Simplified })) is { } rewritten
        )
        {
            return rewritten;
        }

        var samples = new Lazy<List<Example>>(() => [.. examples.For(world.Goal, Budgets.Examples / 2)]);
        bool IsLikely(Bound claim) => samples.Value.TrueForAll(example => example.Check(claim) != Truth.No);
        var wanted = instances
            .Where(each =>
                branch.Course.Cuts > 0 && each.Missing.Length <= Budgets.Premises && each.Missing.All(IsLikely)
            )
            .ToList();
        var plain = next with { Layers = 0 };
        if (
            SupplyPremises(
                world,
                next,
                wanted.FindAll(each => each.Citation.Lemma is null || each.IsOwnClaim),
                layers: 0,
                out var solved
            )
        )
        {
            return solved;
        }

        solved =
            Sharing(() => Destruct(world, plain), Budgets.LocalSteps)
            ?? new Rewriter(world, hypotheses, Order)
                .Variants()
                .Select(variant => Take(world, variant, plain with { Forced = 0 }))
                .FirstOrDefault(found => found is not null);
        if (
            solved is not null
            || branch.Layers == 0
            || !world.Goal.Claims.All(claim => claim.Has(Contents.Open) || IsLikely(claim))
        )
        {
            return solved;
        }

        // Cases that were taken before any induction are goals of their own.
        if (branch.Hypotheses.IsEmpty && UseFirst(world, next, [strengthener.WithNeededFacts(world)]) is { } whole)
        {
            return whole;
        }

        if (
            SupplyPremises(world, next, wanted.FindAll(each => each.Citation.Lemma is null), branch.Layers, out solved)
            || UseSummary(world, next, out solved)
        )
        {
            return solved;
        }

        var spirals = new List<Conjecture>();
        bool IsDeferred(Conjecture conjecture)
        {
            spirals.AddRange(IsSpiral(conjecture, branch) ? [conjecture] : []);
            return spirals.Contains(conjecture);
        }

        solved =
            TakeWitnesses(world, branch)
            ?? EquateArguments(world, next, IsLikely)
            ?? UseFirst(world, next, strengthener.Abstractions(world).Where(conjecture => !IsDeferred(conjecture)));
        if (
            solved is not null
            || SupplyPremises(
                world,
                next,
                wanted.FindAll(each => each.Citation.Lemma is not null),
                branch.Layers,
                out solved
            )
        )
        {
            return solved;
        }

        NoteImpasse(branch.HasUsedHypothesis ? world.Goal : null);
        return (
                branch.Splits < Budgets.DirectedSplits
                    ? null
                    : Destruct(world, next with { Layers = Math.Min(branch.Layers, 2) })
            ) ?? UseFirst(world, next with { Layers = Math.Min(branch.Layers, 1) }, spirals);
    }

    // Splits that are no induction: they show the first form of a value, so that what waits for it can go on.
    private Solved? Destruct(World world, Branch branch) =>
        branch.Splits == 0
            ? null
            : Alternatives(world)
                .Concat(new CaseSplits(world) { IsNarrow = true }.Shallow())
                .Select(step =>
                    Sharing(() => Take(world, step, branch with { Splits = branch.Splits - 1, Focus = null }))
                )
                .FirstOrDefault(solved => solved is not null);

    /// <summary>
    /// True if the premises of one of the instances were proved; the search has then gone on from there.
    /// </summary>
    private bool SupplyPremises(World world, Branch branch, List<Instance> instances, int layers, out Solved? solved)
    {
        var isProved = false;
        solved = null;
        foreach (
            var missing in instances.Select(each => each.Missing).Take(Budgets.Instances).TakeWhile(_ => !isProved)
        )
        {
            solved = AfterCuts(
                world,
                branch,
                missing,
                layers,
                (last, below) =>
                {
                    isProved = true;
                    return Solve(last.Goal, below);
                }
            );
        }

        return isProved;
    }

    private Solved? AfterCuts(
        World world,
        Branch branch,
        ImmutableArray<Bound> claims,
        int layers,
        Func<World, Branch, Solved?> finish
    )
    {
        if (claims.IsEmpty)
        {
            return finish(world, branch);
        }

        var claim = claims[0].Map(world.Recall);
        var key = terms.Pair(claim.Lower, claim.Upper);
        if (branch.Course!.Used.Contains(key) || world.Goal.Claims.Contains(claim))
        {
            return null;
        }

        var course = branch.Course with { Used = branch.Course.Used.Add(key) };
        var aside = course with { Cuts = course.Cuts - 1, Uses = Budgets.DirectedUses };
        return Take(
            world,
            new Step.Cut(claim),
            branch with
            {
                Course = course,
            },
            solve: (child, goal, below) =>
            {
                if (child == 0)
                {
                    var own = below with { Layers = layers, Focus = null, Course = aside };
                    return Sharing(() => Solve(goal, own), layers == 0 ? Budgets.LocalSteps : long.MaxValue);
                }

                return World.Of(engine, goal) is { } rest
                    ? AfterCuts(rest, below, claims[1..], layers, finish)
                    : Solved.AtOnce;
            }
        );
    }

    // Two calls of one function are equal if their arguments are.
    private Solved? EquateArguments(World world, Branch branch, Func<Bound, bool> isLikely)
    {
        IEnumerable<Bound> Differences(Bound pair) =>
            pair.Lower == pair.Upper ? []
            : pair.Lower.Head == pair.Upper.Head
            && Bound.Between(pair.Lower, pair.Upper).All(isLikely)
            && (pair.Lower.Kind != Kind.Call || pair.Lower[0].Head == pair.Upper[0].Head)
                ? Bound.Between(pair.Lower, pair.Upper).SelectMany(Differences)
            : [pair];

        if (
            branch.Course!.Cuts == 0
            || Citing.EquationOf(world.Goal) is not { } equation
            || equation.Lower.Callee is null
            || equation.Lower.Callee != equation.Upper.Callee
        )
        {
            return null;
        }

        ImmutableArray<Bound> parts = [.. Differences(equation)];
        return parts.Contains(equation)
            ? null
            : AfterCuts(world, branch, parts, branch.Layers, (last, below) => Take(last, new Step.Derive(), below));
    }

    /// <summary>Ends the branch by the first of the conjectures that can be proved, along with its premises.</summary>
    private Solved? UseFirst(World world, Branch branch, IEnumerable<Conjecture> conjectures)
    {
        foreach (var conjecture in conjectures.DistinctBy(each => each.Key))
        {
            if (
                IsArithmeticAlone(conjecture.Statement)
                || Instances.MissingFor(world, conjecture.Statement, conjecture.Instance) is not { } missing
                || (branch.Course!.Cuts == 0 && !missing.IsEmpty)
                || PursueLemma(conjecture, branch) is not { } lemma
            )
            {
                continue;
            }

            var solved = AfterCuts(
                world,
                branch,
                missing,
                branch.Layers,
                (last, below) =>
                {
                    var instance = conjecture.Instance.ToImmutableDictionary(
                        entry => entry.Key,
                        entry => last.Recall(entry.Value)
                    );
                    return UseAll(last, below with { Layers = 0, Splits = 0 }, [new Citation(lemma, 0, instance)]);
                }
            );
            if (solved is not null)
            {
                return solved;
            }
        }

        return null;
    }

    // The solver has had its turn at such a goal, and no induction would add to that.
    private static bool IsArithmeticAlone(Goal goal) =>
        goal.Bounds.Any(bound => bound.Has(Contents.Primitive))
        && !goal.Bounds.Any(bound => bound.Has(Contents.Closure | Contents.Exists));

    // A larger claim about the same functions as the one under way would lead to a larger one again.
    private bool IsSpiral(Conjecture conjecture, Branch branch)
    {
        HashSet<Function?> LoopsOf(Goal goal) => [.. engine.LoopsIn(goal.Claims).Select(call => call.Callee)];
        static int SizeOf(Goal goal) => goal.Claims.Sum(claim => claim.Lower.Size + claim.Upper.Size);

        return branch.Hypotheses is [.., { Goal: var root }]
            && LoopsOf(root) is { Count: > 0 } loops
            && loops.SetEquals(LoopsOf(conjecture.Statement))
            && SizeOf(root) < SizeOf(conjecture.Statement);
    }

    private Lemma? PursueLemma(Conjecture conjecture, Branch branch) =>
        Pursue(conjecture, branch.Layers - 1, engine.Meter.Remaining / 8 * 7);
}
