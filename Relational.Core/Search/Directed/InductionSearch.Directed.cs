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
    public Lemma? Pursue(Conjecture conjecture, int layers, long allowance, bool isStated = false)
    {
        var start = new Branch(Budgets.DirectedSplits, layers)
        {
            Forced = Budgets.DirectedSteps,
            Course = new Course { MayInduct = true, IsRestated = conjecture.IsRestatement },
        };
        return Remembering(
            conjecture,
            new SearchDepth(layers, IsDirected: true),
            allowance,
            isAlwaysReusable: isStated,
            () => Solve(conjecture.Statement, start)
        );
    }

    private Solved? Direct(World world, Branch branch, Hypotheses hypotheses) =>
        branch.Course!.MayInduct
            ? Induct(world, branch with { Course = branch.Course with { MayInduct = false } }, hypotheses)
            : Advance(world, branch, hypotheses);

    // No alternative may spend all that is left, since a later one may be the one that succeeds.
    private Solved? Sharing(Func<Solved?> attempt, long most = long.MaxValue) =>
        engine.Meter.Within(Math.Min(most, engine.Meter.Remaining / 8 * 7), attempt, null);

    private Solved? Induct(World world, Branch branch, Hypotheses hypotheses)
    {
        if (Unwrapping(world) is { } split)
        {
            return Take(
                world,
                split,
                branch.AfterForcedStep with
                {
                    Course = branch.Course! with { MayInduct = true },
                }
            );
        }

        var calls = InductiveCalls(world);
        if (calls.Count == 0)
        {
            return Advance(world, branch, hypotheses);
        }

        Solved? FollowAny(Branch below) =>
            calls
                .Select(call => Sharing(() => Follow(world, call, below)))
                .FirstOrDefault(solved => solved is not null);

        var plain = branch with { Layers = 0 };
        var solved = Sharing(() => Advance(world, plain with { Splits = 0 }, hypotheses), Budgets.LocalSteps);
        if (solved is not null || branch.Layers == 0)
        {
            return solved ?? FollowAny(plain);
        }

        // The parts of a compound claim are better lemmas than the whole, but one part may need another in its
        // induction.
        if (
            world.Goal.Claims is [{ Lower: var compound, Upper.IsRegular: true }]
            && engine.IsWrapper(compound)
            && world.Traced(world.Goal.Claims).Exists(engine.IsLoop)
            && terms.IsBoolean(world.AutomatonOf(compound))
        )
        {
            return engine.Meter.Within(engine.Meter.Remaining / 4 * 3, () => Advance(world, branch, hypotheses), null)
                ?? FollowAny(branch);
        }

        // A constant that is passed down a recursion keeps the hypothesis from fitting.
        var hasConstants = world
            .Traced(world.Goal.Claims)
            .Where(engine.IsLoop)
            .Any(call => Calls.ArgumentsOf(call).Any(part => part is { Kind: Kind.Tag, IsRegular: true }));
        return (hasConstants ? Sharing(() => UseSummary(world, branch, out var summarised) ? summarised : null) : null)
            ?? UseFirst(world, branch, strengthener.Strengthenings(world, branch.Course!.IsRestated))
            ?? FollowAny(branch)
            ?? Advance(world, branch, hypotheses);
    }

    // Naming the parts of a loop's result takes no cases, and brings the loop out of the wrapper that waits for it.
    private Step.Split? Unwrapping(World world) =>
        world
            .Goal.Subterms(Kind.Call, Contents.Call)
            .Where(engine.IsWrapper)
            .Select(world.RootBlockerOf)
            .Where(blocker =>
                blocker is { Pattern.Kind: Kind.Pair or Kind.Field } && world.Returned.Contains(blocker.Value.Value)
            )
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
            .. claimed
                .Union(world.Returned)
                .Where(call => engine.IsLoop(call) && world.RootBlockerOf(call) is not null)
                .Select(call => (Call: call, Blocker: world.RootBlockerOf(call)!.Value))
                .Where(each => !engine.IsLoop(each.Blocker.Value) || splits.IsCondition(each.Blocker))
                .Where(each => !world.IsResult(each.Blocker.Value))
                .GroupBy(each => each.Blocker.Value, each => each.Call)
                .OrderByDescending(same => same.Sum(call => Weight(call) * (claimed.Contains(call) ? 2 : 1)))
                .Select(same =>
                    same.MaxBy(call => (Weight(call), claimed.Contains(call), call.Callee!.Blocks().Count()))!
                )
                .Take(Budgets.Inductions),
        ];

        // A test or a measure is a poorer guide than the computation that it is applied to.
        int Weight(Term call) => engine.IsMeasure(world, call) ? 1 : 3;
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
        var (next, course, splits) = (
            branch.AfterForcedStep,
            branch.Course!,
            new CaseSplits(world) { IsNarrow = true }
        );
        var focus = branch.Focus is null ? null : world.Normaliser.NormaliseArguments(world.Recall(branch.Focus));
        var blocker = focus is null ? null : world.RootBlockerOf(focus);
        var safety = world.SafetyClaim;
        if (safety is not null && MustEnter(world, safety) && (safety == focus || !IsOwnInduction(safety)))
        {
            return Take(world, world.Enter(), next);
        }

        if (
            blocker is { Value.Kind: Kind.Closed }
            && (safety is null || world.Traced(world.Goal.Bounds).Contains(focus!))
        )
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
            return Take(
                world,
                splits.SplitFor(wrapped),
                next with
                {
                    Course = course with { Unwrappings = course.Unwrappings - 1 },
                }
            );
        }

        if (splits.Forced() is { } forced)
        {
            return TakeCases(world, forced, next);
        }

        return Unstick(world, branch, hypotheses, instances);
    }

    // The continuations of a loop are recursive too, but only the loop itself, or a later stage of it if it is curried,
    // can be entered for ever.
    private bool IsOwnInduction(Term call)
    {
        static bool IsStageOfLoop(Function function) =>
            function.IsLoop
            || (
                function.Outer is { } outer
                && IsStageOfLoop(outer)
                && outer.Blocks().Any(block => block.Returns && block.Value.Head == function)
            );

        return engine.IsLoop(call) && IsStageOfLoop(call.Callee!);
    }

    private Blocker? WrapperBlocker(World world) =>
        world
            .Goal.Bounds.Select(bound => engine.AsCall(bound))
            .SelectMany(bound => Goal.SubtermsOf([bound], Kind.Call, Contents.Call))
            .Where(call => call.Callee is not null && !IsOwnInduction(call))
            .Select(world.RootBlockerOf)
            .FirstOrDefault(blocker => blocker is { Value.Kind: Kind.Closed });

    private Term KeyOf(Citation citation) =>
        terms.Make(
            Symbol.Pair,
            [
                citation.Lemma is null
                    ? terms.Numeral(citation.Height)
                    : terms.Pair(citation.Lemma.Statement.Claims[0].Lower, citation.Lemma.Statement.Claims[0].Upper),
                .. citation.Instance.OrderBy(entry => entry.Key.Id).Select(entry => entry.Value),
            ]
        );

    private Solved? UseAll(World world, Branch branch, IReadOnlyList<Citation> citations)
    {
        var course = branch.Course! with
        {
            Uses = branch.Course.Uses - 1,
            Used = branch.Course.Used.Union(citations.Select(KeyOf)),
        };
        return citations
                .Select(citation => Take(world, new Step.Repeat(citation), branch))
                .FirstOrDefault(solved => solved is not null)
            ?? Take(world, new Step.Use([.. citations]), branch with { Course = course, HasUsedHypothesis = true });
    }

    // A conjunct is a better claim to draw a lemma from than the contradiction that its denial leads to.
    private Solved? TakeCases(World world, Step step, Branch branch) =>
        ConjunctOf(world, step) is { } conjunct
            ? Take(
                world,
                new Step.Cut(conjunct),
                branch,
                solve: (child, goal, below) => Solve(goal, child == 0 ? below with { Focus = null } : below)
            )
            : Take(world, step, branch);

    /// <summary>
    /// The answer that a test must give, if the step takes its two cases and the other makes the claim false.
    /// </summary>
    public static Bound? ConjunctOf(World world, Step step)
    {
        if (
            step
                is not Step.Split
                {
                    IsExhaustive: true,
                    Forms: [{ IsValue: true } first, { IsValue: true } second],
                    Value: { Kind: Kind.Call } test
                }
            || IsFalsehood(world.Goal)
            || world.SafetyClaim is not null
        )
        {
            return null;
        }

        bool IsFatal(Term answer) =>
            World.Of(world.Engine, world.Goal.Assuming(new Bound(test, answer))) is { } wrong
            && IsFalsehood(wrong.Goal);

        return IsFatal(first) ? new Bound(test, second)
            : IsFatal(second) ? new Bound(test, first)
            : null;
    }

    private static bool IsFalsehood(Goal goal) => goal.Claims is [{ Upper.Kind: Kind.Bottom }];
}
