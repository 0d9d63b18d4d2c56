using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Search;
using Relational.Subtyping;

namespace Relational.Inference;

/// <summary>
/// The case where a proof by hand would stop: after one induction along the goal's own calls, the first case that
/// does not follow from its hypotheses. The search's own dead ends lie deeper, among facts that it only tried.
/// </summary>
/// <param name="Goal">Its facts do not include the hypotheses.</param>
/// <param name="Call">The call whose path decides the case, as it stands there.</param>
internal sealed record OpenCase(Goal Goal, ImmutableArray<Bound> Hypotheses, Term? Call)
{
    public Goal WithHypotheses => Goal.Afresh(Goal.Claims).Assuming(Hypotheses);

    public static OpenCase? Find(Engine engine, Prover prover, Goal whole) =>
        engine.Meter.Within(prover.Budget.Advice, () => new Finder(engine, prover, whole).First(), null);

    private sealed class Finder(Engine engine, Prover prover, Goal whole)
    {
        private readonly Terms terms = engine.Terms;

        public OpenCase? First() =>
            Leaves(whole, null, mayInduct: true, Budgets.StepsToACase)
                .Where(leaf => !prover.WouldProve(leaf.WithHypotheses, [], prover.Budget.Brief))
                .FirstOrDefault(leaf => prover.Tester.Test(leaf.WithHypotheses).Passed);

        private IEnumerable<OpenCase> Leaves(Goal goal, Term? focus, bool mayInduct, int steps)
        {
            if (World.Of(engine, goal) is not { } world || Entailment.Settles(world))
            {
                return [];
            }

            var splits = new CaseSplits(world);
            var step = steps == 0 ? null : StepWithoutChoice(world, splits, mayInduct);
            if (
                step is null
                && steps > 0
                && splits.Optional(focus).Find(each => mayInduct || each.Cost == 0) is { } split
            )
            {
                (step, focus, mayInduct) = (split.Step, split.Focus, false);
            }

            if (step is not null && world.Apply(step) is { } cases)
            {
                var entered =
                    step is Step.Enter
                    && world.SafetyClaim?.Callee is { } callee
                    && engine.CallGraph.IsRecursive(callee);
                return cases.SelectMany(each => Leaves(each, focus, mayInduct && !entered, steps - 1));
            }

            return
            [
                new OpenCase(
                    world.Goal,
                    [.. HypothesesIn(world).Distinct()],
                    focus is null ? null : world.Recall(focus)
                ),
            ];
        }

        private static Step? StepWithoutChoice(World world, CaseSplits splits, bool mayEnter)
        {
            if (InductionSearch.StructuralStep(world) is { } structural and not Step.Choose)
            {
                return structural;
            }

            return mayEnter && world.SafetyClaim is { } call && InductionSearch.MustEnter(world, call)
                ? world.Enter()
                : splits.Forced();
        }

        // The goal is assumed of each recursive call that its own calls make here.
        private IEnumerable<Bound> HypothesesIn(World world)
        {
            var run = whole.Claims.Where(claim => claim is { Upper.Kind: Kind.Safe, Lower.Kind: Kind.Pair });
            var calls = whole
                .Subterms(Kind.Call, Contents.Call)
                .Concat(run.Select(each => terms.Call(each.Lower[0], each.Lower[1])));
            return from call in calls
                   let here = world.Normaliser.NormaliseArguments(world.Recall(call))
                   where here?.Callee is not null
                   from made in world.Normaliser.Unfold(here).Calls
                   let instance = Matching.Extend(null, call, made.Call)
                   where instance is not null && made.Call != here
                   from claim in ClaimsFor(world, instance)
                   select claim;
        }

        private List<Bound> ClaimsFor(World world, Dictionary<Term, Term> instance)
        {
            foreach (var variable in whole.Subterms(Kind.Closed, Contents.Closed))
            {
                instance.TryAdd(variable, world.Recall(variable));
            }

            List<Bound?> Here(IEnumerable<Bound> bounds) =>
                [
                    .. bounds.Select(bound =>
                        world.Normaliser.Normalise(bound.Map(side => terms.Replace(side, instance)))
                    ),
                ];

            bool Holds(Bound premise) =>
                world.Hold([premise]) || prover.WouldProve(world.Goal.Afresh(premise), [], prover.Budget.Brief);

            var premises = Here(whole.Facts.Select(fact => fact.Bound));
            var applies = !premises.Contains(null) && premises.OfType<Bound>().All(Holds);
            return applies ? [.. Here(whole.Claims).OfType<Bound>().Where(claim => !claim.Has(Contents.Open))] : [];
        }
    }
}
