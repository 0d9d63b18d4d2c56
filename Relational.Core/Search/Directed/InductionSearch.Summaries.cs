using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>The steps of the directed search that prove something of one call in a goal, and then go on.</summary>
internal sealed partial class InductionSearch
{
    /// <summary>True if it was proved what one loop gives on another's result; the search has then gone on.</summary>
    private bool UseSummary(World world, Branch branch, out Solved? solved)
    {
        solved = null;
        foreach (var conjecture in summaries.For(world))
        {
            if (branch.Course!.Used.Contains(conjecture.Key) || PursueLemma(conjecture, branch) is not { } lemma)
            {
                continue;
            }

            var citation = new Citation(lemma, 0, conjecture.Instance);
            var next = branch with { Course = branch.Course with { Used = branch.Course.Used.Add(conjecture.Key) } };
            if (Instances.IsShuffle(engine, conjecture.Statement.Claims[0]))
            {
                // Rewriting has the lemma now, and knows better which way to use it.
                var known = new Hypotheses(world, branch.Above, [.. library.About(world)]);
                if (new Rewriter(world, known, Order).Descend() is { } descent)
                {
                    solved = Take(world, descent, next);
                    return true;
                }
            }
            else if (!next.Course.Used.Contains(KeyOf(citation)) && world.Apply(new Step.Use([citation])) is not null)
            {
                solved = AfterCuts(
                    world,
                    next,
                    conjecture.Conditions,
                    next.Layers,
                    (last, below) => UseAll(last, below, [citation])
                );
                return true;
            }
        }

        return false;
    }

    // A function that is mutually recursive with the one being followed needs a claim of its own, which is proved in
    // place so that each induction may cite the other.
    private bool ProveOfSibling(World world, Branch branch, out Solved? solved)
    {
        var (course, isProved) = (branch.Course!, false);
        solved = null;
        var sibling = world
            .Traced(world.Goal.Claims)
            .Concat(world.Returned)
            .FirstOrDefault(call =>
                call.Callee is { IsLoop: true } callee
                && !course.Followed.Contains(callee)
                && engine.CallGraph.Members(callee).Any(course.Followed.Contains)
                && world.RootBlockerOf(call) is { Value.Kind: Kind.Closed }
                && !course.Used.Contains(call)
            );
        if (sibling is null)
        {
            return false;
        }

        var tried = branch with { Course = course with { Used = course.Used.Add(sibling) } };
        var claim = world.SafetyClaim is null
            ? summaries.Around(world, sibling) ?? ByAnalogy(world, branch, sibling)
            : null;
        if (claim is null)
        {
            var isClaimed = world.Goal.Claims[0].Contains(sibling) || world.SafetyClaim == sibling;
            solved = isClaimed ? Sharing(() => Follow(world, sibling, branch)) : null;
            return solved is not null;
        }

        solved = Take(
            world,
            new Step.Cut(claim.Value),
            tried,
            solve: (child, goal, below) =>
            {
                isProved = child == 1;
                if (isProved)
                {
                    return Solve(goal, below);
                }

                return World.Of(engine, goal) is { } own ? Sharing(() => Follow(own, sibling, below)) : Solved.AtOnce;
            }
        );
        return isProved;
    }

    // What an earlier goal claims of one function of a group often holds of the others too.
    private Bound? ByAnalogy(World world, Branch branch, Term sibling)
    {
        foreach (var hypothesis in branch.Hypotheses)
        {
            if (
                hypothesis is not { Guide: { Kind: Kind.Call } guide, Goal.Claims: [var claim] }
                || !claim.Contains(guide)
                || Matching.Extend(null, guide[1], sibling[1]) is not { } instance
            )
            {
                continue;
            }

            instance[guide] = sibling;
            var analogue = claim.Map(side =>
                world.Recall(terms.Replace(side, instance, Contents.Call | Contents.Closed))
            );
            if (examples.Test(world.Goal.Claiming(analogue)) is { Passed: true, Worlds: > 0 })
            {
                return analogue;
            }
        }

        return null;
    }
}
