using Relational.Automata;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>
/// Finds values that meet the facts of a goal. It draws one variable at a time, checks each fact as soon as it can, and
/// draws again where one fails, so that several conditions at once can still be met.
/// </summary>
internal sealed class ExampleFinder(Engine engine, Tester tester)
{
    private const int Seed = 7;
    private const int Stretch = 5;
    private static readonly int[] Sizes = [2, 3, 2, 4, 3, 5, 1, 3, 8, 4];

    private readonly Terms terms = engine.Terms;
    private readonly Dictionary<Bound, Truth> decided = [];

    public TestResult Test(Goal goal, int wanted = Budgets.Examples)
    {
        var worlds = 0;
        foreach (var example in For(goal, wanted))
        {
            worlds++;
            if (Refutes(example, goal))
            {
                return new TestResult(worlds, example.Sample);
            }
        }

        return new TestResult(worlds, null);
    }

    public static bool Refutes(Example example, Goal goal) =>
        goal.Claims.Any(claim => !claim.Has(Contents.Open) && example.Check(claim) == Truth.No);

    /// <summary>
    /// The example with new values for the variables that name the results of calls; null if it then fails a fact.
    /// </summary>
    public static Example? Redefined(Example example, Goal goal)
    {
        var stage = new Stage(null, null);
        var calls = goal.Facts.Select(fact => fact.Bound).Where(fact => fact.Lower.Kind == Kind.Call).ToList();
        stage.Defined.AddRange(calls.SelectMany(fact => Named(fact.Upper).Where(each => !fact.Lower.Contains(each))));
        stage.Facts.AddRange(calls);
        foreach (
            var fact in goal.Facts.Where(fact => fact.Upper.Kind == Kind.Field && stage.Defined.Contains(fact.Lower))
        )
        {
            stage.Defined.AddRange(Named(fact.Upper));
            stage.Facts.Add(fact.Bound);
        }

        return Meets(example, stage) ? example : null;
    }

    public IEnumerable<Example> For(Goal goal, int wanted)
    {
        var steps = wanted * Budgets.ExampleSteps;
        if (goal.Facts.Any(fact => !fact.Lower.IsValue))
        {
            return tester
                .Worlds(goal, steps)
                .Select(world => new Example(
                    world.SampleWorld,
                    new Dictionary<Term, Term>(world.SampleWorld.Model.Concat(world.SampleWorld.TypeChoices)),
                    decided
                ));
        }

        return Draw(goal, wanted, steps);
    }

    // The variables that get their values when something is matched against the form.
    private static IEnumerable<Term> Named(Term form) =>
        form.Kind switch
        {
            Kind.Closed => [form],
            Kind.Tag or Kind.Pair or Kind.Record or Kind.Field when form.Has(Contents.Closed) =>
                form.Arguments.SelectMany(Named),
            _ => [],
        };

    private static List<Term> VariablesOf(Term term) =>
        term.Subterms(Contents.Closed).FindAll(part => part.Kind == Kind.Closed);

    private static void Bind(Example example, Term form, Term value)
    {
        if (form.Kind == Kind.Closed)
        {
            example.Values.TryAdd(form, value);
        }
        else if (form.Kind == Kind.Field && example.Sample.Congruence.FieldOf(value, form.Head) is { } field)
        {
            Bind(example, form[0], field);
        }
        else if (form.Head == value.Head && form.Has(Contents.Closed))
        {
            foreach (var (part, own) in Bound.Between(form, value))
            {
                Bind(example, part, own);
            }
        }
    }

    private static bool Meets(Example example, Stage stage)
    {
        stage.Defined.ForEach(variable => example.Values.Remove(variable));
        foreach (var fact in stage.Facts)
        {
            if (fact.Upper.Has(Contents.Closed) && example.ValueOf(fact.Lower) is { } value)
            {
                Bind(example, fact.Upper, value);
            }

            if (
                (fact.Upper.Has(Contents.Closed) && !Named(fact.Upper).All(example.Values.ContainsKey))
                || example.Check(fact) != Truth.Yes
            )
            {
                return false;
            }
        }

        return true;
    }

    private IEnumerable<Example> Draw(Goal goal, int wanted, long steps)
    {
        var few = terms.Union(terms.Numeral(0), terms.Numeral(1), terms.Numeral(2));
        var types = goal.Subterms(Kind.TypeVariable, Contents.TypeVariable).ToDictionary(each => each, _ => few);
        var facts = goal.Facts.Select(fact => new Fact(fact.Bound.Map(side => terms.Replace(side, types))));
        var stages = Plan(goal with { Facts = [.. facts] });
        var (random, found, left) = (new Random(Seed), 0, steps);
        var attempts = stages.Count == 1 ? 1 : 3 * wanted;
        for (var attempt = 0; attempt < attempts && found < wanted && left > 0; attempt++)
        {
            var before = engine.Meter.Steps;
            var sample = tester.NewSample(random, Sizes[attempt % Sizes.Length], Budgets.SampleUnfoldings);
            var example = new Example(sample, new Dictionary<Term, Term>(types), decided);
            var isFound = Meets(example, stages[0]) && Fill(example, stages, 1, before + (4 * Budgets.ExampleSteps));
            left -= engine.Meter.Steps - before;
            if (isFound)
            {
                found++;
                yield return example;
            }
        }
    }

    private bool Fill(Example example, List<Stage> stages, int index, long lastStep)
    {
        if (index == stages.Count)
        {
            return true;
        }

        var stage = stages[index];
        for (var draw = 0; draw < Budgets.ExampleDraws && (draw == 0 || engine.Meter.Steps < lastStep); draw++)
        {
            if (example.Sample.Sample(stage.Values!) is not { } value)
            {
                continue;
            }

            // Small numbers alone would let a bound such as x <= y + 4 pass.
            if (
                stage.Numbers is not null
                && value.Number is { } number
                && example.Sample.Random.Next(Stretch) == 0
                && example.Sample.Congruence.Test(terms.Numeral(Stretch * number), stage.Numbers) == Truth.Yes
            )
            {
                value = terms.Numeral(Stretch * number);
            }

            example.Values[stage.Variable!] = value;
            if (Meets(example, stage) && Fill(example, stages, index + 1, lastStep))
            {
                return true;
            }
        }

        return false;
    }

    // The first stage draws nothing.
    private List<Stage> Plan(Goal goal)
    {
        var automata = new ValueAutomata(engine.Automata, new Sequent(engine.Context, goal));
        var unbound = goal.Subterms(Kind.Closed, Contents.Closed);
        var pending = goal.Facts.Select(fact => fact.Bound).ToList();

        // A function is made up from its type, and so need not be checked against it.
        pending.RemoveAll(fact => fact.Lower.Kind is Kind.Closed or Kind.Opaque && fact.Upper.Has(Contents.Arrow));
        int Missing(Bound fact) =>
            VariablesOf(fact.Lower).Union(VariablesOf(fact.Upper).Except(Named(fact.Upper))).Count(unbound.Contains);

        List<Stage> stages = [new Stage(null, null)];
        while (true)
        {
            while (pending.FindIndex(fact => Missing(fact) == 0) is >= 0 and var ready)
            {
                stages[^1].Facts.Add(pending[ready]);
                stages[^1].Defined.AddRange(Named(pending[ready].Upper).Where(unbound.Remove));
                pending.RemoveAt(ready);
            }

            if (unbound.Count == 0)
            {
                return stages;
            }

            var defined = pending.SelectMany(fact => Named(fact.Upper).Where(each => !fact.Lower.Contains(each)));
            var free = unbound.Except(defined).DefaultIfEmpty(unbound[0]).ToList();
            var next = pending
                .Where(fact => fact.Lower.Kind != Kind.Closed || !fact.Upper.IsRegular)
                .OrderBy(Missing)
                .SelectMany(fact => free.Where(fact.Contains))
                .FirstOrDefault(free[0]);
            unbound.Remove(next);
            var isNumber =
                goal.Bounds.Any(bound => bound.Has(Contents.Primitive))
                && engine.Automata.IsIn(automata.Of(next), terms.Integers);
            stages.Add(
                new Stage(next, automata.Of(next))
                {
                    Numbers = isNumber ? engine.Automata.Types.TypeOf(automata.Of(next)) : null,
                }
            );
            pending.RemoveAll(fact =>
                fact.Lower == next && fact.Upper.IsRegular && engine.Automata.IsIn(automata.Of(next), fact.Upper)
            );
        }
    }

    /// <summary>A variable to draw, with the facts that can be checked once it has a value.</summary>
    private sealed record Stage(Term? Variable, Automaton? Values)
    {
        /// <summary>The variable's type, if it is a number that the goal does arithmetic on.</summary>
        public Term? Numbers { get; init; }

        public List<Bound> Facts { get; } = [];

        /// <summary>The variables that those facts give their values to.</summary>
        public List<Term> Defined { get; } = [];
    }
}
