using Relational.Proofs;
using Relational.Subtyping;
using Relational.Types;

namespace Relational.Search;

/// <summary>How the attempt at a goal ended.</summary>
internal abstract record Outcome
{
    /// <summary>The checker has replayed this proof; it is null if simplifying the goal settles it.</summary>
    public sealed record Proved(Proof? Proof) : Outcome;

    /// <summary>A goal that the first one needs is false in this world.</summary>
    public sealed record Refuted(Goal Goal, Trial World) : Outcome;

    /// <summary>A goal that the first one needs was neither proved nor refuted.</summary>
    /// <param name="Impasse">Where the most natural attempt at it stopped, if that is further on.</param>
    public sealed record Open(Goal Goal, Goal? Impasse) : Outcome;
}

/// <summary>Splits a goal into obligations, tests and proves each, and has the whole proof replayed.</summary>
internal sealed class Prover
{
    private const int DeepestLayers = 3;
    private const int DeepestSplits = 8;

    private readonly Engine engine;
    private readonly bool testsFirst;
    private readonly LemmaLibrary library = new();
    private readonly ProofChecker checker;
    private readonly InductionSearch search;
    private readonly Explorer explorer;
    private readonly Inventions inventions;
    private readonly Generaliser generaliser;

    /// <param name="testsFirst">A goal that fails a test is not searched for a proof.</param>
    public Prover(Engine engine, SearchBudget budget, bool testsFirst)
    {
        (this.engine, Budget, this.testsFirst) = (engine, budget, testsFirst);
        Tester = new Tester(engine);
        checker = new ProofChecker(engine);
        inventions = new Inventions(engine.Terms);
        generaliser = new Generaliser(engine, Tester, inventions);
        search = new InductionSearch(engine, budget, library, generaliser, new TermOrder(engine, inventions));
        explorer = new Explorer(engine, budget, Tester, library, search, inventions);
    }

    public SearchBudget Budget { get; }

    public Tester Tester { get; }

    public long Worlds => search.Worlds;

    /// <summary>The proof, if the goal needs no search: simplifying or the shapes settle it.</summary>
    public Outcome.Proved? ProveAtOnce(Goal goal) =>
        engine.Meter.Within(
            Budget.Claim,
            () =>
                World.Of(engine, goal) is not { } world ? new Outcome.Proved(null)
                : Entailment.Settles(world) ? new Outcome.Proved(new Proof(world.Goal, new Step.Derive(), []))
                : null,
            null
        );

    /// <summary>The proof, if a short search finds one. Most true claims cost less to prove than to test.</summary>
    public Outcome.Proved? ProveBriefly(Goal goal)
    {
        var obligations = new List<Obligation>();
        Func<Proof?>? PlanAndProve() =>
            Plan(goal, obligations) is var plan
            && obligations.TrueForAll(obligation =>
                (obligation.Lemma = Establish(obligation.Conjecture, explores: false, 2 * Budget.Brief)) is not null
            )
                ? plan
                : null;
        return engine.Meter.Within(Budget.Brief, PlanAndProve, null) is { } found ? Replayed(goal, found()) : null;
    }

    public Outcome Prove(Goal goal, long allowance)
    {
        var (obligations, deadline) = (new List<Obligation>(), engine.Meter.Steps + allowance);
        var plan = engine.Meter.Within(allowance / 4, () => Plan(goal, obligations), null);
        if (plan is null)
        {
            return new Outcome.Open(goal, null);
        }

        if (
            testsFirst
            && Refute(obligations, 2 * SearchBudget.TestSteps, mustBeExact: true, allowance / 8) is { } refuted
        )
        {
            return refuted;
        }

        // What is proved of one obligation may be the lemma that another needs, so each gets a second turn.
        foreach (var explores in new[] { false, true })
        {
            foreach (var obligation in obligations.Where(obligation => obligation.Lemma is null))
            {
                library.Era++;
                search.Impasses.Clear();
                var left = deadline - engine.Meter.Steps;
                obligation.Lemma = engine.Meter.Within(
                    left,
                    () => Establish(obligation.Conjecture, explores, left),
                    null
                );
                obligation.Impasse ??= search.Impasses.FirstOrDefault();
                if (explores && obligation.Lemma is null)
                {
                    return Refute(obligations, 64 * SearchBudget.TestSteps, mustBeExact: false, allowance / 8)
                        ?? (Outcome)new Outcome.Open(obligation.Conjecture.Statement, obligation.Impasse);
                }
            }
        }

        return Replayed(goal, plan()) ?? (Outcome)new Outcome.Open(goal, null);
    }

    private Outcome.Proved? Replayed(Goal goal, Proof? proof) =>
        engine.Meter.Within(Budget.Replay, () => checker.Accepts(goal, proof), false)
            ? new Outcome.Proved(proof)
            : null;

    // Takes the steps that lose nothing. What it returns builds the proof once the obligations have their lemmas.
    private Func<Proof?> Plan(Goal goal, List<Obligation> obligations)
    {
        if (World.Of(engine, goal) is not { } world)
        {
            return () => null;
        }

        var step = Entailment.Settles(world)
            ? new Step.Derive()
            : InductionSearch.StructuralStep(world) ?? OutermostStep(world);
        if (step is null or Step.Choose)
        {
            var obligation = new Obligation(Conjecture.Of(engine, world.Goal));
            obligations.Add(obligation);
            return () =>
                new Proof(
                    world.Goal,
                    new Step.Repeat(new Citation(obligation.Lemma, 0, obligation.Conjecture.Instance)),
                    []
                );
        }

        var children =
            step is Step.Derive ? [] : Rules.Apply(world, step, [], [])!.ConvertAll(child => Plan(child, obligations));
        return () => new Proof(world.Goal, step, [.. children.Select(child => child())]);
    }

    // What a function without recursion does around its loops is no part of any induction.
    private Step? OutermostStep(World world)
    {
        var call = Rules.SafetyClaim(world) ?? (world.Goal.Claims is [var claim] ? claim.Lower : null);
        if (
            call?.Callee is not { } callee
            || engine.Recursion.IsRecursive(callee)
            || !(callee.IsThunk || world.Goal.Depth.Calls <= 1)
            || world.Goal.Facts.Length > SearchBudget.PlannedFacts
        )
        {
            return null;
        }

        return world.Goal.Claims[0].Upper.Kind == Kind.Safe
                ? (InductionSearch.MustEnter(world, call) ? new Step.Enter() : null)
            : world.Normaliser.BlockerOf(call) is { Value.Callee: not null } blocker
            && new CaseSplits(world).IsCondition(blocker)
                ? Rules.SplitFor(world, blocker)
            : null;
    }

    private Lemma? Establish(Conjecture conjecture, bool explores, long allowance)
    {
        generaliser.SeeksConditions = false;
        if (!explores)
        {
            return search.Prove(
                conjecture,
                DeepestLayers,
                Math.Min(Budget.Direct, allowance / 2),
                DeepestSplits,
                isAlwaysReusable: true
            );
        }

        Lemma? Retry(long steps)
        {
            library.Era++;
            generaliser.SeeksConditions = true;
            var lemma = search.Prove(conjecture, DeepestLayers, steps, DeepestSplits, isAlwaysReusable: true);
            generaliser.SeeksConditions = false;
            return lemma;
        }

        var turns = 0;
        return engine.Meter.Within(allowance / 2, () => EstablishCompleted(conjecture, allowance / 2), null)
            ?? engine.Meter.Within(allowance * 2 / 3, () => EstablishAsEquation(conjecture, allowance * 2 / 3), null)
            ?? engine.Meter.Within(
                allowance * 3 / 4,
                () => explorer.Explore(conjecture.Statement, () => Retry(Budget.Direct * (++turns == 2 ? 4 : 1))),
                null
            )
            ?? Retry(allowance);
    }

    // A partial loop that runs on another function's result, as a machine runs compiled code, needs its completion.
    private Lemma? EstablishCompleted(Conjecture conjecture, long allowance)
    {
        var world = World.Of(engine, conjecture.Statement);
        var calls = world is null
            ? []
            : Goal.SubtermsOf(world.Goal.Claims, Kind.Call, Contents.Call)
                .Append(Rules.SafetyClaim(world))
                .OfType<Term>();
        var partial = calls.LastOrDefault(call =>
            call.Callee is { } callee
            && call[1].Has(Contents.Call)
            && callee.Blocks().Any(block => Completions.EndsInCallOf(block, callee))
            && world!.SummaryOf(call[0], call[1]).MayStick
            && world.SummaryOf(engine.Terms.Make(engine.Completions.Of(callee), call[0].Arguments), call[1]).IsTotal
        );
        if (partial is null)
        {
            return null;
        }

        var step = new Step.Complete(partial.Callee!, engine.Shapes.Types.TypeOf(world!.ShapeOf(partial)));
        return EstablishBy(conjecture, world, step, allowance);
    }

    // Exploration and rewriting know only equations, so a claim that a pair is in a relation is restated as one.
    private Lemma? EstablishAsEquation(Conjecture conjecture, long allowance)
    {
        var terms = engine.Terms;
        var (left, right) = (terms.Variable(Kind.Closed, 1), terms.Variable(Kind.Closed, 2));
        if (
            World.Of(engine, conjecture.Statement) is not { Goal.Claims: [var (pair, relation)] } world
            || pair.Kind != Kind.Pair
            || pair.Has(Contents.Open)
            || relation.Kind != Kind.Named
            || (relation.Contents & Contents.Irregular) != Contents.Exists
            || inventions.EquationFor(left, right, relation) is not { } equation
        )
        {
            return null;
        }

        Bound Sorted(Term variable, Term value) =>
            new(variable, engine.Shapes.Types.TypeOf(engine.Shapes.Datatypes.Uniform(world.ShapeOf(value))));
        var bridge = new Goal([], [new Bound(terms.Pair(left, right), relation)]) { NextNumber = 3 }
            .Assuming(Sorted(left, pair[0]), Sorted(right, pair[1]), equation);
        var instance = new Dictionary<Term, Term> { [left] = pair[0], [right] = pair[1] };
        var cut = new Step.Cut(equation.Map(side => terms.Replace(side, instance)));
        return generaliser.IsPlausible(bridge)
            && generaliser.IsPlausible(world.Goal.Claiming(cut.Claim))
            && Establish(Conjecture.Of(engine, bridge), explores: false, allowance / 8) is not null
            ? EstablishBy(conjecture, world, cut, allowance)
            : null;
    }

    private Lemma? EstablishBy(Conjecture conjecture, World world, Step step, long allowance)
    {
        var obligations = new List<Obligation>();
        var children = Rules.Apply(world, step, [], [])?.ConvertAll(goal => Plan(goal, obligations));
        return
            children is not null
            && obligations.TrueForAll(obligation =>
                (
                    obligation.Lemma = Establish(obligation.Conjecture, explores: false, allowance / 16)
                        ?? Establish(obligation.Conjecture, explores: true, allowance)
                )
                    is not null
            )
            ? library.Add(
                conjecture,
                new Proof(world.Goal, step, [.. children.Select(child => child())]),
                isReusable: false
            )
            : null;
    }

    private Outcome.Refuted? Refute(List<Obligation> obligations, long steps, bool mustBeExact, long allowance) =>
        engine.Meter.Within(
            allowance,
            () =>
                obligations
                    .Where(obligation => obligation.Lemma is null)
                    .Select(obligation =>
                        (
                            Goal: obligation.Conjecture.Statement,
                            Result: Tester.Test(
                                obligation.Conjecture.Statement,
                                Math.Min(steps, allowance / (2 * obligations.Count))
                            )
                        )
                    )
                    .Where(test => test.Result.Refutation is { } world && !(mustBeExact && world.IsInexact))
                    .Select(test => new Outcome.Refuted(test.Goal, test.Result.Refutation!))
                    .FirstOrDefault(),
            null
        );

    private sealed record Obligation(Conjecture Conjecture)
    {
        public Lemma? Lemma { get; set; }

        public Goal? Impasse { get; set; }
    }
}
