namespace Relational.Model;

/// <summary>
/// Looks for a solution of a store's goals by backtracking, under bounds that it widens until it finds one, has tried
/// everything, or runs out of steps. It answers no only if no branch was cut short or let through on a doubt.
/// </summary>
internal sealed class Solver
{
    private const int FirstDetours = 4;
    private const int FirstReductions = 4000;
    private const int SuspensionsPerStep = 8;

    private readonly Store store;
    private readonly Bounds bounds;
    private readonly Stack<ChoicePoint> choices = [];
    private int detours;
    private bool isIncomplete;

    private Solver(Store store, Bounds bounds, int detours) =>
        (this.store, this.bounds, this.detours) = (store, bounds, detours);

    /// <summary>Decides a goal in a store of its own, so that all the holes that it mentions are fixed.</summary>
    public static Finding Decide(ModelContext context, LogicGoal goal)
    {
        if (!context.CanNest)
        {
            return new Finding(ModelAnswer.Unknown);
        }

        using var level = context.Nest();
        return Solve(new Store(context), goal);
    }

    /// <summary>
    /// Solves the waiting goals and one more. A solution stays in the store; otherwise nothing changes.
    /// </summary>
    public static Finding Solve(Store store, LogicGoal? goal)
    {
        var start = store.Checkpoint;
        var bounds = new Bounds { Detours = FirstDetours, Reductions = start.Reductions + FirstReductions };
        store.Busy++;
        Finding finding;
        do
        {
            finding = new Solver(store, bounds, 0).Search(goal);
            if (finding.Answer > ModelAnswer.Tested)
            {
                store.Restore(start);
            }
        }
        while (finding is (ModelAnswer.Unknown, null) && !store.Context.Meter.IsExhausted && bounds.Widen());

        store.Busy--;
        return finding;
    }

    private Finding Search(LogicGoal? goal)
    {
        var state = store.Propagate(goal, bounds.Reductions);
        while (!store.Context.Meter.IsExhausted)
        {
            if (state == Propagation.Consistent)
            {
                if (store.Standing.Blocked is not null
                    || (store.FirstWaiting is null && store.Standing.Answer != ModelAnswer.Unknown))
                {
                    return store.Standing;
                }

                if (store.FirstWaiting is not null)
                {
                    state = TakeUp(MostUrgent());
                    continue;
                }
            }

            isIncomplete |= state != Propagation.Failed;
            bounds.RanOutOfReductions |= state == Propagation.Cut;
            if (NextCase() is not { } next)
            {
                return new Finding(isIncomplete ? ModelAnswer.Unknown : ModelAnswer.No);
            }

            state = next;
        }

        return new Finding(ModelAnswer.Unknown);
    }

    /// <summary>The oldest goal of the most urgent kind. Age keeps the search fair to every goal.</summary>
    private Suspension MostUrgent()
    {
        var (best, seen) = (store.FirstWaiting!, 0);
        for (var next = best.Next; next is not null && best.Wait != Wait.Choice; next = next.Next, seen++)
        {
            best = next.Wait < best.Wait ? next : best;
        }

        store.Context.Meter.Charge(1 + (seen / SuspensionsPerStep));
        return best;
    }

    private Propagation TakeUp(Suspension suspension)
    {
        if (suspension.Hole is { } hole)
        {
            return Branch(Guesses.For(hole, suspension.Head));
        }

        store.Retire(suspension);
        if (suspension.Wait == Wait.Test)
        {
            return Verdict(store.AcceptOrWait(suspension.Goal, TrialSearch.TestWithin(store, suspension.Goal)));
        }

        // Deciding an independent goal apart saves proving it anew whenever a later goal fails.
        if (suspension.IsIndependent && store.FirstWaiting is not null && store.Narrower is null
            && store.Context.CanNest)
        {
            using var level = store.Context.Nest();
            var finding = new Solver(new Store(store.Context), bounds, detours).Search(suspension.Goal);
            return Verdict(store.AcceptOrWait(suspension.Goal, finding));
        }

        return Branch(new Cases(suspension.Alternatives, true));
    }

    private static Propagation Verdict(bool accepted) => accepted ? Propagation.Consistent : Propagation.Failed;

    private Propagation Branch(Cases cases)
    {
        choices.Push(new ChoicePoint(cases, store.Checkpoint, detours));
        return NextCase()!.Value;
    }

    /// <summary>Goes back to the latest choice with a case left, and tries that. Null if there is none.</summary>
    private Propagation? NextCase()
    {
        while (choices.TryPeek(out var choice))
        {
            if (choice.Tried == choice.Cases.Goals.Count)
            {
                isIncomplete |= !choice.Cases.AreExhaustive;
            }
            else if (choice.Detours > bounds.Detours)
            {
                isIncomplete = bounds.RanOutOfDetours = true;
            }
            else
            {
                store.Restore(choice.Start);
                detours = choice.Detours;
                var state = store.Propagate(choice.Cases.Goals[choice.Tried++], bounds.Reductions);

                // A case that fails at once was no real option, so to pass over it is no detour.
                choice.Detours = state == Propagation.Failed ? choice.Detours : choice.DetoursBefore + 1;
                return state;
            }

            choices.Pop();
        }

        return null;
    }

    private sealed class ChoicePoint(Cases cases, Checkpoint start, int detours)
    {
        public Cases Cases { get; } = cases;

        public Checkpoint Start { get; } = start;

        public int DetoursBefore { get; } = detours;

        /// <summary>The detours on the branch of the next case.</summary>
        public int Detours { get; set; } = detours;

        public int Tried { get; set; }
    }

    /// <summary>
    /// Limits on one branch: how often it may pass over a lighter case, and how many goals it may reduce.
    /// </summary>
    private sealed class Bounds
    {
        public int Detours { get; set; }

        public long Reductions { get; set; }

        public bool RanOutOfDetours { get; set; }

        public bool RanOutOfReductions { get; set; }

        /// <summary>Widens the limits that were met. False if none was.</summary>
        public bool Widen()
        {
            var widened = RanOutOfDetours || RanOutOfReductions;
            Detours += RanOutOfDetours ? Detours / 2 : 0;
            Reductions *= !RanOutOfReductions ? 1 : RanOutOfDetours ? 2 : 8;
            RanOutOfDetours = RanOutOfReductions = false;
            return widened;
        }
    }
}
