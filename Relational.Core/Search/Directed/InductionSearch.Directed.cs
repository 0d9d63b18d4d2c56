using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>
/// The directed search. It follows the recursion of one call, and takes without backtracking every step that loses
/// nothing. So its cost grows with the number of cases in a program, and not with their product.
/// </summary>
internal sealed partial class InductionSearch
{
    /// <summary>Proves a conjecture by the directed search, within an allowance, and remembers the attempt.</summary>
    public Lemma? Pursue(Conjecture conjecture, int layers, long allowance, bool isAlwaysReusable = false)
    {
        var start = new Branch(Budgets.DirectedSplits, layers)
        {
            Forced = Budgets.DirectedSteps,
            Course = new Course { MayInduct = true },
        };
        return Remembering(conjecture, new SearchDepth(layers, IsDirected: true), allowance, isAlwaysReusable,
            () => Solve(conjecture.Statement, start));
    }

    private Solved? Direct(World world, Branch branch, Hypotheses hypotheses) =>
        branch.Course!.MayInduct
            ? Induct(world, branch with { Course = branch.Course with { MayInduct = false } }, hypotheses)
            : Advance(world, branch, hypotheses);

    // No alternative may spend all that is left, since a later one may be the one that succeeds.
    private Solved? Sharing(Func<Solved?> attempt, long most = long.MaxValue) =>
        engine.Meter.Within(Math.Min(most, engine.Meter.Remaining / 4 * 3), attempt, null);

    private Solved? Induct(World world, Branch branch, Hypotheses hypotheses)
    {
        if (Unwrapping(world) is { } split)
        {
            return Take(world, split, branch.AfterForcedStep with { Course = branch.Course! with { MayInduct = true } });
        }

        var calls = InductiveCalls(world);
        if (calls.Count == 0)
        {
            return Advance(world, branch, hypotheses);
        }

        Solved? FollowAny(Branch below) => calls
            .Select(call => Sharing(() => Follow(world, call, below)))
            .FirstOrDefault(solved => solved is not null);

        var plain = branch with { Layers = 0 };
        var solved = Sharing(() => Advance(world, plain with { Splits = 0 }, hypotheses), Budgets.LocalSteps);
        if (solved is not null || branch.Layers == 0)
        {
            return solved ?? FollowAny(plain);
        }

        // A constant that is passed down a recursion keeps the hypothesis from fitting.
        var hasConstants = calls.Exists(call => Calls.ArgumentsOf(call).Any(part => part is { Kind: Kind.Tag, IsRegular: true }));
        return (hasConstants ? Sharing(() => UseSummary(world, branch, out var summarised) ? summarised : null) : null)
            ?? UseFirst(world, branch, strengthener.Strengthenings(world))
            ?? FollowAny(branch)
            ?? Advance(world, branch, hypotheses);
    }

    // Naming the parts of a loop's result takes no cases, and brings the loop out of the wrapper that waits for it.
    private Step.Split? Unwrapping(World world) => world.Goal.Subterms(Kind.Call, Contents.Call)
        .Where(engine.IsWrapper)
        .Select(world.RootBlockerOf)
        .Where(blocker => blocker is { Pattern.Kind: Kind.Pair or Kind.Field } && world.Returned.Contains(blocker.Value.Value))
        .Select(blocker => world.SplitFor(blocker!.Value))
        .FirstOrDefault(split => split is { IsExhaustive: true, Forms.Length: 1 });

    // The loops that wait for a variable or a condition, and not for another loop. Those that wait for the same are
    // one choice, and a variable that more of them wait for comes first.
    private List<Term> InductiveCalls(World world)
    {
        var claimed = world.Traced(world.Goal.Claims);
        var splits = new CaseSplits(world);
        return
        [
            .. claimed.Union(world.Returned)
                .Where(call => engine.IsLoop(call) && world.RootBlockerOf(call) is not null)
                .Select(call => (Call: call, Blocker: world.RootBlockerOf(call)!.Value))
                .Where(each => !engine.IsLoop(each.Blocker.Value) || splits.IsCondition(each.Blocker))
                .GroupBy(each => each.Blocker.Value, each => each.Call)
                .OrderByDescending(same => same.Sum(call => Weight(call) * (claimed.Contains(call) ? 2 : 1)))
                .Select(same => same.MaxBy(call => call.Callee!.Blocks().Count() + (claimed.Contains(call) ? 1000 : 0))!)
                .Take(Budgets.Inductions),
        ];

        // A test is a poorer guide than the computation that it is applied to.
        int Weight(Term call) => terms.IsBoolean(world.AutomatonOf(call)) ? 1 : 3;
    }

    private Solved? Follow(World world, Term call, Branch branch)
    {
        var course = branch.Course! with { Followed = branch.Course.Followed.Add(call.Callee!) };
        var mustEnter = world.SafetyClaim is { } claimed && MustEnter(world, claimed);
        Step step = mustEnter ? world.Enter() : world.SplitFor(world.RootBlockerOf(call)!.Value);
        return Take(world, step, branch with { Focus = call, Course = course }, isCitable: true);
    }

    private Solved? Advance(World world, Branch branch, Hypotheses hypotheses)
    {
        var (next, course, splits) = (branch.AfterForcedStep, branch.Course!, new CaseSplits(world) { IsNarrow = true });
        var focus = branch.Focus is null ? null : world.Normaliser.NormaliseArguments(world.Recall(branch.Focus));
        var blocker = focus is null || world.Normaliser.Reduce(focus).Value != focus ? null : world.RootBlockerOf(focus);
        var safety = world.SafetyClaim;
        if (safety is not null && MustEnter(world, safety) && (safety == focus || !IsOwnInduction(safety)))
        {
            return Take(world, world.Enter(), next);
        }

        if (blocker is { Value.Kind: Kind.Closed } && (safety is null || world.Returned.Contains(focus) || world.Traced([world.Goal.Claims[0]]).Contains(focus!)))
        {
            return Take(world, splits.SplitFor(blocker.Value), next);
        }

        var rewriter = new Rewriter(world, hypotheses, Order);
        if (rewriter.Join() is { } joined && Take(world, joined, next) is { } equal)
        {
            return equal;
        }

        var instances = course.Uses > 0 ? new Instances(world, hypotheses).Find() : [];
        instances.RemoveAll(each => course.Used.Contains(KeyOf(each.Citation)));
        if (instances.FindAll(each => each.Missing.IsEmpty).ConvertAll(each => each.Citation) is [_, ..] citations)
        {
            return UseAll(world, next, citations);
        }

        if (ProveOfSibling(world, next, out var mutual))
        {
            return mutual;
        }

        if (blocker is { } waiting && world.Returned.Contains(waiting.Value))
        {
            return TakeCases(world, splits.SplitFor(waiting), next);
        }

        if (course.Unwrappings > 0 && WrapperBlocker(world) is { } wrapped)
        {
            return Take(world, splits.SplitFor(wrapped), next with { Course = course with { Unwrappings = course.Unwrappings - 1 } });
        }

        if (splits.Forced() is { } forced)
        {
            return TakeCases(world, forced, next);
        }

        return Unstick(world, branch, hypotheses, instances);
    }

    // The continuations of a loop are recursive too, but only a function of the loop itself can be entered for ever.
    private bool IsOwnInduction(Term call) =>
        engine.IsLoop(call) && (call.Callee!.IsLoop || engine.CallGraph.Members(call.Callee).Count(each => each.IsLoop) == 1
            && call.Callee.Outer is { IsLoop: true, Body.Arms.Length: <= 1, Body.Calls: [] } outer
            && outer.Blocks().Any(block => block.Value.Head == call.Callee));

    private Blocker? WrapperBlocker(World world) => world.Goal.Bounds
        .Select(bound => engine.AsCall(bound))
        .SelectMany(bound => Goal.SubtermsOf([bound], Kind.Call, Contents.Call))
        .Where(call => call.Callee is not null && !IsOwnInduction(call))
        .Select(world.RootBlockerOf)
        .FirstOrDefault(blocker => blocker is { Value.Kind: Kind.Closed });

    private Term KeyOf(Citation citation) => terms.Make(
        Symbol.Pair,
        [
            citation.Lemma is null ? terms.Numeral(citation.Height) : terms.Pair(citation.Lemma.Statement.Claims[0].Lower, citation.Lemma.Statement.Claims[0].Upper),
            .. citation.Instance.OrderBy(entry => entry.Key.Id).Select(entry => entry.Value),
        ]);

    private Solved? UseAll(World world, Branch branch, IReadOnlyList<Citation> citations)
    {
        var course = branch.Course! with { Uses = branch.Course.Uses - 1, Used = branch.Course.Used.Union(citations.Select(KeyOf)) };
        return citations.Select(citation => Take(world, new Step.Repeat(citation), branch)).FirstOrDefault(solved => solved is not null)
            ?? Take(world, new Step.Use([.. citations]), branch with { Course = course, HasUsedHypothesis = true });
    }

    // Where one answer of a test would make the claim false, the other answer is a claim of its own, and a better one
    // to draw a lemma from than a contradiction is.
    private Solved? TakeCases(World world, Step step, Branch branch)
    {
        if (step is Step.Split { IsExhaustive: true, Forms: [var first, var second], Value.Kind: Kind.Call } split
            && first.IsValue && second.IsValue && !IsFalsehood(world.Goal) && world.SafetyClaim is null)
        {
            foreach (var (form, other) in new[] { (first, second), (second, first) })
            {
                if (World.Of(engine, world.Goal.Assuming(new Bound(split.Value, form))) is { } wrong && IsFalsehood(wrong.Goal))
                {
                    return Take(world, new Step.Cut(new Bound(split.Value, other)), branch, solve: (child, goal, below) =>
                        child == 0 ? Solve(goal, below with { Focus = null }) : Solve(goal, below))
                        ?? null;
                }
            }
        }

        return Take(world, step, branch);
    }

    private static bool IsFalsehood(Goal goal) => goal.Claims is [{ Upper.Kind: Kind.Bottom }];
}
