using Relational.Evaluation;
using Relational.Invariants;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>How the attempt at a goal ended.</summary>
internal abstract record Attempt
{
    /// <summary>The kernel has accepted this proof; it is null if simplifying the goal settles it.</summary>
    public sealed record Proved(Theorem Theorem, Proof? Proof) : Attempt;

    /// <summary>A goal that the first one needs is false in this world, and so is the first.</summary>
    public sealed record Refuted(Goal Goal, SampleWorld World) : Attempt;

    /// <summary>A goal that the first one needs was neither proved nor refuted.</summary>
    /// <param name="Impasse">Where the most natural attempt at it stopped, if that is further on.</param>
    public sealed record Open(Goal Goal, Goal? Impasse) : Attempt;
}

/// <summary>Splits a goal into obligations, tests and proves each, and has the whole proof replayed.</summary>
internal sealed partial class Prover
{
    private const int DeepestLayers = 3;
    private const int DeepestSplits = 8;
    private static readonly int[] DirectedLayers = [4, 7];

    private readonly Engine engine;
    private readonly bool testsFirst;
    private readonly LemmaLibrary library;
    private readonly Certifier certifier;
    private readonly InductionSearch search;
    private readonly Explorer explorer;
    private readonly AuxiliaryFunctions auxiliaries;
    private readonly Generaliser generaliser;
    private readonly InvariantSearch invariants;

    /// <param name="testsFirst">A goal that fails a test is not searched for a proof.</param>
    public Prover(Engine engine, Budgets budget, bool testsFirst)
    {
        (this.engine, Budget, this.testsFirst) = (engine, budget, testsFirst);
        library = new LemmaLibrary(engine);
        Tester = new Tester(engine);
        certifier = new Certifier(engine);
        invariants = new InvariantSearch(engine, certifier);
        auxiliaries = new AuxiliaryFunctions(engine.Terms);
        generaliser = new Generaliser(engine, Tester, auxiliaries);
        Inventory = new Inventory(engine);
        var strengthener = new Generaliser(engine, Tester, auxiliaries)
        {
            Examples = new ExampleFinder(engine, Tester),
            Inventory = Inventory,
        };
        var order = new TermOrder(engine, auxiliaries);
        search = new InductionSearch(engine, budget, library, generaliser, strengthener, order);
        explorer = new Explorer(engine, budget, Tester, library, search, auxiliaries);
    }

    public Budgets Budget { get; }

    public Tester Tester { get; }

    public Inventory Inventory { get; }

    public LemmaLibrary Lemmas => library;

    public long Worlds => search.Worlds;

    /// <summary>The proof, if the goal needs no search: one pass, simplifying or the automata settle it.</summary>
    public Attempt.Proved? ProveAtOnce(Goal goal)
    {
        if (certifier.CheckDirectly(goal) is { } theorem)
        {
            return new Attempt.Proved(theorem, new Proof(goal, new Step.Derive(), []));
        }

        return SettlesAtOnce(goal) is { } proof ? Replayed(goal, proof) : null;
    }

    /// <inheritdoc cref="Certifier.OfferSignature"/>
    public void OfferSignature(Term function, Term type) => certifier.OfferSignature(function, type);

    /// <summary>The proof of a goal by fixed-point induction, if its obligations need no search.</summary>
    public Attempt.Proved? ProveAtOnce(Goal goal, FixpointInduction induction) =>
        ProveBy(goal, induction, SettlesAtOnce);

    /// <summary>The same, with a search for each obligation.</summary>
    public Attempt.Proved? Prove(Goal goal, FixpointInduction induction, long allowance) =>
        ProveBy(goal, induction, obligation =>
            SettlesAtOnce(obligation) ?? (Prove(obligation, allowance) as Attempt.Proved)?.Proof
        );

    private Attempt.Proved? ProveBy(Goal goal, FixpointInduction induction, Func<Goal, Proof?> prove) =>
        Proof.By(goal, induction, prove) is { } proof ? Replayed(goal, proof) : null;

    private Proof? SettlesAtOnce(Goal goal)
    {
        Proof? Settle() =>
            World.Of(engine, goal) is var world && (world is null || Entailment.Settles(world))
                ? new Proof(world?.Goal ?? goal, new Step.Derive(), [])
                : null;

        return engine.Meter.Within(Budget.Claim, Settle, null);
    }

    /// <summary>The proof, if a short search finds one. Most true claims cost less to prove than to test.</summary>
    public Attempt.Proved? ProveBriefly(Goal goal)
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

    /// <summary>The proof by contracts for the goal's loops, with nothing else tried.</summary>
    public Attempt.Proved? ProveByInvariants(Goal goal) =>
        engine.Meter.Within(Budget.Invariants, () => invariants.Prove(goal), null) is { } proof
            ? Replayed(goal, proof)
            : null;

    public bool IsAboutIntegers(Goal goal) => invariants.IsAboutIntegers(goal);

    public Attempt Prove(Goal goal, long allowance)
    {
        var (obligations, deadline) = (new List<Obligation>(), engine.Meter.Steps + allowance);
        var plan = engine.Meter.Within(allowance / 4, () => Plan(goal, obligations), null);
        if (plan is null)
        {
            return new Attempt.Open(goal, null);
        }

        if (testsFirst && Refute(obligations, 2 * Budgets.TestSteps, allowance / 8) is { } refuted)
        {
            return refuted;
        }

        RecoverLemmas(allowance / 8);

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
                    () =>
                        explores
                            ? Establish(obligation.Conjecture, explores, left)
                            : EstablishDirectly(obligation.Conjecture, left),
                    null
                );
                if (
                    obligation.Lemma is null
                    && !explores
                    && invariants.WantsWholeGoal
                    && ProveByInvariants(goal) is { } whole
                )
                {
                    return whole;
                }

                obligation.Impasse ??= search.Impasses.FirstOrDefault();
                if (explores && obligation.Lemma is null)
                {
                    return Refute(obligations, 64 * Budgets.TestSteps, allowance / 8)
                        ?? (Attempt)new Attempt.Open(obligation.Conjecture.Statement, obligation.Impasse);
                }
            }
        }

        return Replayed(goal, plan()) ?? (Attempt)new Attempt.Open(goal, null);
    }

    private Attempt.Proved? Replayed(Goal goal, Proof? proof) =>
        engine.Meter.Within(Budget.Replay, () => certifier.Check(goal, proof), null) is { } theorem
            ? new Attempt.Proved(theorem, proof)
            : null;

    // Takes the steps that lose nothing. What it returns builds the proof once the obligations have their lemmas.
    private Func<Proof?> Plan(Goal goal, List<Obligation> obligations, StatedGoal? stated = null)
    {
        stated ??= new StatedGoal(goal);
        if (World.Of(engine, goal) is not { } world)
        {
            return () => null;
        }

        var step = Entailment.Settles(world)
            ? new Step.Derive()
            : InductionSearch.StructuralStep(world) ?? new CaseSplits(world).Exclusion() ?? OutermostStep(world);

        // The kernel may refuse a step, such as cases on a call that the goal does not show to return.
        if (step is null or Step.Choose || (step is Step.Derive ? [] : world.Apply(step)) is not { } goals)
        {
            var obligation = new Obligation(Conjecture.Of(engine, world.Goal), world, stated);
            obligations.Add(obligation);
            return () =>
                new Proof(
                    world.Goal,
                    new Step.Repeat(new Citation(obligation.Lemma, 0, obligation.Conjecture.Instance)),
                    []
                );
        }

        var children = goals.ConvertAll(child =>
            Plan(child, obligations, step is Step.Introduce ? stated.Introducing(child) : stated)
        );
        return () => new Proof(world.Goal, step, [.. children.Select(child => child())]);
    }

    // What a function without recursion does around its loops is no part of any induction.
    private Step? OutermostStep(World world)
    {
        var call = world.SafetyClaim ?? (world.Goal.Claims is [var claim] ? claim.Lower : null);
        if (
            call?.Callee is not { } callee
            || engine.CallGraph.IsRecursive(callee)
            || !(callee.IsThunk || world.Goal.Depth.Calls <= 1)
            || world.Goal.Facts.Length > Budgets.PlannedFacts
        )
        {
            return null;
        }

        return world.SafetyClaim is not null ? (InductionSearch.MustEnter(world, call) ? world.Enter() : null)
            : world.Normaliser.BlockerOf(call) is { Value.Callee: not null } blocker
            && (blocker.Pattern.Kind != Kind.Field || engine.IsLoop(blocker.Value))
            && new CaseSplits(world).IsCondition(blocker)
            && InductionSearch.ConjunctOf(world, world.SplitFor(blocker)) is null
                ? world.SplitFor(blocker)
            : null;
    }

    // Numbers that are written as tags have invariants too, but there induction usually does better.
    private Lemma? EstablishDirectly(Conjecture conjecture, long allowance)
    {
        Lemma? ByInvariants(long steps) =>
            engine.Meter.Within(Math.Min(steps, allowance / 2), () => invariants.Prove(conjecture.Statement), null)
                is { } proof
                ? library.Add(conjecture, proof, isReusable: true)
                : null;

        return library.Find(conjecture)
            ?? (
                invariants.IsAboutIntegers(conjecture.Statement)
                    ? ByInvariants(Budget.Invariants)
                        ?? (invariants.WantsWholeGoal ? null : Establish(conjecture, explores: false, allowance))
                    : Establish(conjecture, explores: false, allowance) ?? ByInvariants(Budget.Direct)
            );
    }

    private Lemma? Establish(Conjecture conjecture, bool explores, long allowance)
    {
        // Exploration is at its best on numbers that are made of tags, and other lemmas would only distract it.
        var exploresFirst = OnlyCounts(conjecture);
        if (!explores && exploresFirst)
        {
            return Deepen(conjecture, Math.Min(Budget.Direct, allowance / 2));
        }

        if (!explores)
        {
            // Each search has its own easy goals, so they take turns on growing allowances.
            return Deepen(conjecture, Math.Min(Budget.Direct / 8, allowance / 2))
                ?? Pursue(conjecture, Math.Min(Budget.Direct, allowance / 4))
                ?? Deepen(conjecture, Math.Min(Budget.Direct, allowance / 4))
                ?? ByCompletion(conjecture, allowance / 2, mayExplore: false)
                ?? Pursue(conjecture, DirectedShare(conjecture, allowance));
        }

        Lemma? Retry(long steps)
        {
            library.Era++;
            generaliser.SeeksConditions = true;
            try
            {
                return search.Prove(conjecture, DeepestLayers, steps, DeepestSplits, isAlwaysReusable: true);
            }
            finally
            {
                generaliser.SeeksConditions = false;
            }
        }

        var turns = 0;
        return ByCompletion(conjecture, allowance / 2, mayExplore: true)
            ?? engine.Meter.Within(allowance * 2 / 3, () => EstablishAsEquation(conjecture, allowance * 2 / 3), null)
            ?? engine.Meter.Within(
                allowance * 3 / 4,
                () => explorer.Explore(conjecture.Statement, () => Retry(Budget.Direct * (++turns == 2 ? 4 : 1))),
                null
            )
            ?? (exploresFirst ? Pursue(conjecture, allowance / 5) : null)
            ?? Retry(allowance);
    }

    private bool OnlyCounts(Conjecture conjecture) =>
        World.Of(engine, conjecture.Statement) is { } world
        && !Inventory.UsesOperators(world)
        && world.Goal.Subterms(Kind.Closed, Contents.Closed)
            .TrueForAll(variable => auxiliaries.SuccessorOn(world.AutomatonOf(variable)) is not null);

    // Exploration knows nothing of the operators.
    private long DirectedShare(Conjecture conjecture, long allowance) =>
        allowance / 5 * (World.Of(engine, conjecture.Statement) is { } world && !Inventory.UsesOperators(world) ? 2 : 4);

    private Lemma? Deepen(Conjecture conjecture, long allowance)
    {
        library.Era++;
        return search.Prove(conjecture, DeepestLayers, allowance, DeepestSplits, isAlwaysReusable: true);
    }

    // Lemmas that were proved with few layers are kept, so the next round starts where this one stopped.
    private Lemma? Pursue(Conjecture conjecture, long allowance)
    {
        var deadline = engine.Meter.Steps + allowance;
        library.Era++;
        return DirectedLayers
            .TakeWhile(_ => engine.Meter.Steps < deadline)
            .Select(layers => search.Pursue(conjecture, layers, deadline - engine.Meter.Steps, isStated: true))
            .FirstOrDefault(lemma => lemma is not null);
    }

    private Attempt.Refuted? Refute(List<Obligation> obligations, long steps, long allowance)
    {
        var share = Math.Min(steps, allowance / (2 * Math.Max(obligations.Count, 1)));
        var refutations =
            from obligation in obligations
            where obligation.Lemma is null
            from sample in Tester.Refutations(obligation.Conjecture.Statement, share)
            where obligation.Stated.FailsIn(sample, obligation.World, obligation.Conjecture.Instance)
            select new Attempt.Refuted(obligation.Conjecture.Statement, sample);
        return engine.Meter.Within(allowance, refutations.FirstOrDefault, null);
    }

    private sealed record Obligation(Conjecture Conjecture, World World, StatedGoal Stated)
    {
        public Lemma? Lemma { get; set; }

        public Goal? Impasse { get; set; }
    }
}
