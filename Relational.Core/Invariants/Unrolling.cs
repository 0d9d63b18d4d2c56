using System.Collections.Immutable;
using Relational.Arithmetic;
using Relational.Kernel;
using Relational.Search;
using Relational.Subtyping;

namespace Relational.Invariants;

/// <summary>
/// Looks for values on which a goal is false by following its paths, the shortest first, and solving the conditions of
/// each that ends badly. What it finds is only a guess, to be run.
/// </summary>
internal sealed class Unrolling(Engine engine)
{
    private readonly Terms terms = engine.Terms;

    /// <summary>Stops at the first guess that <paramref name="confirm"/> makes something of.</summary>
    /// <param name="wanted">Variables of the goal. The arguments that its arrows are called on follow them.</param>
    /// <param name="confirm">Is given their values, in which a part that does not matter is still a variable.</param>
    public T? Find<T>(Goal goal, ImmutableList<Term> wanted, long allowance, Func<List<Term>, T?> confirm)
        where T : class =>
        engine.Meter.Within(
            allowance,
            () =>
                Guesses(goal, wanted)
                    .Take(Budgets.SolvedInputs)
                    .Select(confirm)
                    .FirstOrDefault(found => found is not null),
            null
        );

    private static Step? NextStep(World world)
    {
        static bool Never(Term call) => false;
        return PathSteps.Opening(world)
            ?? world
                .Goal.Subterms(Kind.Call, Contents.Call)
                .Select(call => PathSteps.Unblocking(world, call, Never))
                .FirstOrDefault(step => step is not null)
            ?? (world.SafetyClaim is { } claimed ? PathSteps.IntoClaim(world, claimed, Never) : null)
            ?? InductionSearch.StructuralStep(world)
            ?? PathSteps.OnObstacle(world);
    }

    private IEnumerable<List<Term>> Guesses(Goal root, ImmutableList<Term> wanted)
    {
        var pending = new Queue<(Goal Goal, ImmutableList<Term> Wanted)>([(root, wanted)]);
        while (pending.TryDequeue(out var next))
        {
            engine.Meter.Spend(20 + (4 * next.Goal.Facts.Length));
            if (World.Of(engine, next.Goal) is not { } world || Entailment.Settles(world, maySuppose: false))
            {
                continue;
            }

            var step = NextStep(world);
            if (step is null || world.Apply(step) is not { } goals)
            {
                if (Solve(world, next.Wanted) is { } values)
                {
                    yield return values;
                }

                continue;
            }

            var isCalled =
                step is Step.Introduce && world.Goal.Claims[0] is { Lower.IsValue: true, Upper.Kind: Kind.Arrow };
            goals.ForEach(goal =>
                pending.Enqueue((goal, isCalled ? next.Wanted.Add(goals[0].Claims[0].Lower[1]) : next.Wanted))
            );
        }
    }

    private List<Term>? Solve(World world, ImmutableList<Term> wanted)
    {
        Term WithFields(Term value) =>
            world.Congruence.Fields.TryGetValue(value, out var fields)
                ? terms.Record([.. fields.Select(field => ((Label)field.Key, WithFields(field.Value)))])
            : value.Has(Contents.Closed) ? terms.Map(value, WithFields)
            : value;

        var values = wanted.Select(value => WithFields(world.Recall(value))).ToList();
        var integers = values.SelectMany(Terms.FreeVariables).Where(world.Integers.IsInteger).Distinct().ToList();
        var claim = world.Goal.Claims[0];
        var isArithmetic = claim.Lower.IsValue && !claim.Has(Contents.Open) && world.Integers.IsAboutIntegers(claim);
        var solver = new IntegerSolver(engine.Meter);
        world
            .Integers.Pose(isArithmetic ? claim : world.Integers.Falsehood, integers)
            .Problem.Parts.ForEach(solver.Assert);
        if (solver.SolveSmall() is not IntegerAnswer.Satisfiable(var model))
        {
            return null;
        }

        var numbers = integers.ToDictionary(
            variable => variable,
            variable => terms.Numeral(model.GetValueOrDefault(variable.Id))
        );
        return values.ConvertAll(value => world.Normaliser.Normalise(terms.Replace(value, numbers)) ?? value);
    }
}
