using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>
/// The search for a cyclic proof of one goal, by iterative deepening on case splits and on layers of lemmas. Nothing
/// here is trusted: it only chooses steps, which <see cref="Rules"/> applies and <see cref="Checker"/> replays.
/// </summary>
internal sealed partial class InductionSearch(
    Engine engine,
    Budgets budget,
    LemmaLibrary library,
    Generaliser generaliser,
    Generaliser strengthener,
    TermOrder order
)
{
    // Cheap proofs first. A lemma is tried after few splits, since its own proof may split again.
    private static readonly (int Splits, int Layers)[] Schedule =
    [
        (1, 0),
        (2, 0),
        (1, 1),
        (1, 2),
        (2, 1),
        (3, 0),
        (3, 1),
        (2, 2),
        (4, 0),
        (1, 3),
        (2, 3),
        (3, 2),
        (8, 0),
        (4, 1),
        (3, 3),
    ];

    private readonly Terms terms = engine.Terms;
    private readonly HashSet<Term> underWay = [];
    private readonly ExampleFinder examples = strengthener.Examples!;
    private readonly Summaries summaries = new(engine, strengthener.Examples!, strengthener.Inventory!);

    public TermOrder Order { get; } = order;

    /// <summary>How many goals have been opened.</summary>
    public long Worlds { get; private set; }

    /// <summary>Goals at which the search had nothing left to try, for a reader to go on from.</summary>
    public List<Goal> Impasses { get; } = [];

    /// <summary>Proves a conjecture by itself, within an allowance, and remembers the attempt.</summary>
    /// <param name="mostSplits">Case splits on one branch.</param>
    /// <param name="isAlwaysReusable">It is offered to later goals even if its proof needs no induction.</param>
    public Lemma? Prove(
        Conjecture conjecture,
        int layers,
        long allowance,
        int mostSplits = 3,
        bool isAlwaysReusable = false
    ) =>
        Remembering(conjecture, new SearchDepth(layers, IsDirected: false), allowance, isAlwaysReusable,
            () => Deepen(conjecture.Statement, layers, mostSplits, engine.Meter.Steps + allowance));

    private Lemma? Remembering(
        Conjecture conjecture,
        SearchDepth depth,
        long allowance,
        bool isAlwaysReusable,
        Func<Solved?> solve)
    {
        if (library.Find(conjecture) is { } known)
        {
            return known;
        }

        if (library.HasFailed(conjecture, depth) || !underWay.Add(conjecture.Key))
        {
            return null;
        }

        try
        {
            var solved = engine.Meter.Within(allowance, solve, null);
            if (solved is null)
            {
                library.NoteFailure(conjecture, depth);
                return null;
            }

            var isInductive = solved.Sites().Any(site => site.Step is Step.Split or Step.Unfold or Step.Enter);
            return library.Add(
                conjecture,
                solved.Proof ?? new Proof(conjecture.Statement, new Step.Derive(), []),
                isInductive || isAlwaysReusable
            );
        }
        finally
        {
            underWay.Remove(conjecture.Key);
        }
    }

    /// <summary>
    /// Rewriting alone gets an equation from the lemmas so far and some supposed ones. This is no proof.
    /// </summary>
    /// <param name="inOrderOnly">Only rewriting to least forms counts.</param>
    public bool Follows(Conjecture equation, IEnumerable<Conjecture> supposed, bool inOrderOnly)
    {
        var unproved = supposed
            .Select(other => other.Statement)
            .Select(goal => new Hypothesis(goal, new FoundLemma(goal, new Proof(goal, new Step.Derive(), [])), 0));
        return World.Of(engine, equation.Statement) is not { } world
            || new Rewriter(world, new Hypotheses(world, [], [.. library.About(world), .. unproved]), Order).Join(
                inOrderOnly
            )
                is not null;
    }

    // No round but the last may spend all that is left, since a later one may be the one that succeeds.
    private Solved? Deepen(Goal goal, int layers, int mostSplits, long deadline)
    {
        var rounds = Array.FindAll(Schedule, round => round.Layers <= layers && round.Splits <= mostSplits);
        return rounds
            .Select(round =>
                engine.Meter.Within(
                    (deadline - engine.Meter.Steps) / (round == rounds[^1] ? 1 : 2),
                    () => Solve(goal, new Branch(round.Splits, round.Layers)),
                    null
                )
            )
            .FirstOrDefault(solved => solved is not null);
    }

    private Solved? Solve(Goal goal, Branch branch)
    {
        Worlds++;
        engine.Meter.Spend(20 + (4 * goal.Facts.Length));
        if (World.Of(engine, goal) is not { } world)
        {
            return Solved.AtOnce;
        }

        if (Take(world, new Step.Derive(), branch) is { } derived)
        {
            return derived;
        }

        // What follows walks terms as trees, so a goal that shares its parts must pay for its size as one.
        foreach (var bound in world.Goal.Bounds.Where(bound => bound.Has(Contents.Closed | Contents.Call)))
        {
            engine.Meter.Spend((bound.Lower.Size + bound.Upper.Size) / Budgets.NodesForAStep);
        }

        if (branch.Forced > 0 && new CaseSplits(world).Exclusion() is { } exclusion)
        {
            return Take(world, exclusion, branch with { Forced = branch.Forced - 1 });
        }

        var hypotheses = new Hypotheses(world, branch.Above, [.. branch.Hypotheses, .. library.About(world)]);
        if (hypotheses.FindRepeat() is { } citation)
        {
            return Take(world, new Step.Repeat(citation), branch);
        }

        if (branch.Forced <= 0)
        {
            return null;
        }

        if (StructuralStep(world) is { } structural)
        {
            return Take(world, structural, branch.AfterForcedStep, isCitable: structural is not Step.Separate);
        }

        if (UseDeclaredTypes(world, branch, out var solved))
        {
            return solved;
        }

        return branch.Course is null ? Reason(world, branch, hypotheses) : Direct(world, branch, hypotheses);
    }

    /// <summary>A step that loses nothing and needs no choice.</summary>
    public static Step? StructuralStep(World world)
    {
        var claims = world.Goal.Claims;
        if (claims.Length > 1 && world.Apply(new Step.Separate()) is { Count: > 1 })
        {
            return new Step.Separate();
        }

        return claims is not [var claim] || claim.Has(Contents.Open) ? null
            : !claim.Lower.IsValue
            || claim.Upper.Kind is Kind.All or Kind.Not
                || claim.Upper is { Kind: Kind.Returns, Arguments: [{ Kind: not Kind.Top }] }
            || (claim.Upper.Kind == Kind.Arrow && claim.Upper != world.Terms.Functions)
                ? new Step.Introduce()
            : claim.Upper.Kind == Kind.Named
            && claim.Upper.Has(Contents.Arrow)
            && Rules.MembersOf(world.Terms, claim.Upper) is [{ Kind: not Kind.Exists }]
                ? new Step.Choose(0, 0)
            : null;
    }

    private Solved? Reason(World world, Branch branch, Hypotheses hypotheses)
    {
        var rewriter = new Rewriter(world, hypotheses, Order);
        if (branch.Stage < Stage.Saturated && rewriter.Join() is { } joined && Take(world, joined, branch) is { } equal)
        {
            return equal;
        }

        if (
            branch.Stage == Stage.Fresh
            && rewriter.Simplify() is { } simpler
            && Take(world, simpler, branch with { Stage = Stage.Simplified, Forced = branch.Forced - 1 })
                is { } simplified
        )
        {
            return simplified;
        }

        if (
            branch.Stage == Stage.Fresh
            && rewriter
                .Variants()
                .Select(variant => Take(world, variant, branch with { Forced = 0 }))
                .FirstOrDefault(found => found is not null)
                is { } varied
        )
        {
            return varied;
        }

        if (world.SafetyClaim is { } call && MustEnter(world, call))
        {
            var isLoop = call.Callee is { } callee && engine.CallGraph.IsRecursive(callee);
            return Take(world, world.Enter(), branch.AfterForcedStep, isCitable: isLoop);
        }

        var splits = new CaseSplits(world);
        if (splits.Forced() is { } forced)
        {
            return Take(world, forced, branch.AfterForcedStep);
        }

        // While a hypothesis is within reach and unused, a lemma would be the same problem again.
        var solved = UseHypotheses(world, branch, hypotheses, rewriter)
            ?? RepeatOnConditions(world, branch, hypotheses)
            ?? TakeWitnesses(world, branch)
            ?? UseNewLemmaOnLeastForm(world, branch, rewriter)
            ?? (
                hypotheses.IsWithinReach && !branch.HasUsedHypothesis && branch.Layers < 3
                    ? null
                    : UseNewLemma(world, branch)
            );
        if (solved is not null || branch.Stage > Stage.Simplified)
        {
            NoteImpasse(solved is null && branch.HasUsedHypothesis ? world.Goal : null);
            return solved;
        }

        return (branch.Splits > 0 ? Alternatives(world) : [])
            .Select(choice => new CaseSplits.Option(choice, 1, null))
            .Concat(splits.Optional(branch.Focus))
            .Where(option => option.Cost <= branch.Splits)
            .Select(option =>
                Take(
                    world,
                    option.Step,
                    branch.AfterForcedStep with
                    {
                        Splits = branch.Splits - option.Cost,
                        Focus = option.Focus,
                    },
                    isCitable: option.Cost > 0 && option.Step is not Step.Choose
                )
            )
            .FirstOrDefault(found => found is not null);
    }

    /// <summary>
    /// A call that waits for one of its own calls must be entered, so that those are shown safe before they are split
    /// on.
    /// </summary>
    public static bool MustEnter(World world, Term call) =>
        call.Callee is null
            ? call[0].IsConstructed || call.Operator is not null
            : world.Normaliser.BlockerOf(call) is not { } blocker
                || !blocker
                    .Value.Subterms(Contents.Call)
                    .TrueForAll(part => part.Kind != Kind.Call || world.Returned.Contains(part));

    private Solved? UseHypotheses(World world, Branch branch, Hypotheses hypotheses, Rewriter rewriter)
    {
        var used = branch with { Splits = 0, HasUsedHypothesis = true, Forced = branch.Forced - 1 };
        var citations = branch.Stage < Stage.Saturated ? hypotheses.FindUseful() : [];
        if (
            !citations.IsEmpty
            && Take(world, new Step.Use(citations), used with { Stage = Stage.Saturated, Layers = 0 }) is { } closed
        )
        {
            return closed;
        }

        var fertilised = branch.Stage < Stage.Fertilised && branch.Layers > 0 ? rewriter.Fertilise().ToList() : [];
        return fertilised
            .Select(step => Take(world, step, used with { Stage = Stage.Fertilised }))
            .FirstOrDefault(found => found is not null)
            ?? (
                !citations.IsEmpty
                && branch.Layers > 0
                && fertilised.Count == 0
                && (
                    branch.Stage < Stage.Fertilised
                    || citations.Any(citation =>
                        citation.Lemma is not null || Citing.EquationOf(branch.Above[citation.Height]) is null
                    )
                )
                    ? Take(world, new Step.Use(citations), used with { Stage = Stage.Saturated })
                    : null
            );
    }

    // A member of a union is worth trying only if the goal that it leaves passes its tests.
    private IEnumerable<Step> Alternatives(World world) =>
        from claim in world.Goal.Claims.Index()
        where
            claim.Item.Lower.IsValue
            && !Congruence.IsPlain(claim.Item.Upper)
            && (
                claim.Item.Upper.Kind == Kind.Union
                || (claim.Item.Upper.Kind == Kind.Named && claim.Item.Upper.Has(Contents.Arrow))
            )
        from member in Rules.MembersOf(terms, claim.Item.Upper).Index()
        let step = new Step.Choose(claim.Index, member.Index)
        where
            world.Congruence.Test(claim.Item.Lower, member.Item) != Truth.No
            && generaliser.IsPlausible(world.Apply(step)![0])
        select step;

    private void NoteImpasse(Goal? goal)
    {
        const int Kept = 16;
        if (goal is not null && Impasses.Count < Kept && underWay.Count == 1)
        {
            Impasses.Add(goal);
        }
    }

    /// <summary>Takes a step and solves the goals that it leaves.</summary>
    /// <param name="isCitable">The goal becomes a hypothesis for those below it.</param>
    /// <param name="solve">How to solve each of those goals, given its number, if not in the usual way.</param>
    private Solved? Take(
        World world,
        Step step,
        Branch branch,
        bool isCitable = false,
        Func<int, Goal, Branch, Solved?>? solve = null
    )
    {
        var (debts, height) = (new List<Term>(), branch.Above.Count);
        if (world.Apply(step, branch.Above, debts) is not { } goals)
        {
            return null;
        }

        var guide = branch.Course is null ? null : branch.Focus;
        var below =
            goals.Count == 0
                ? branch
                : branch with
                {
                    Above = branch.Above.Add(world.Goal),
                    Hypotheses = isCitable
                        ? branch.Hypotheses.Insert(0, new Hypothesis(world.Goal, null, height) { Guide = guide })
                        : branch.Hypotheses,
                };
        var children = new Solved[goals.Count];
        for (var index = 0; index < children.Length; index++)
        {
            if ((solve is null ? Solve(goals[index], below) : solve(index, goals[index], below)) is not { } child)
            {
                return null;
            }

            children[index] = child;
        }

        var solved = new Solved(
            new Proof(world.Goal, step, [.. children.Select(child => child.Proof)]),
            new Site(world.Sequent, branch.Above, step, debts),
            [.. children],
            [
                .. children.SelectMany(child => child.Cited),
                .. Citing.CitationsOf(step).Where(cited => cited.Lemma is null).Select(cited => cited.Height),
            ]
        );
        return !solved.Cited.Contains(height) || Progress.Holds([.. solved.Sites()], isWhole: height == 0)
            ? solved with
            {
                Cited = solved.Cited.Remove(height),
            }
            : null;
    }
}
