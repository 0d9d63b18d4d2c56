using Relational.Evaluation;

namespace Relational.Model;

internal enum Propagation
{
    /// <summary>Each goal is proved or waiting.</summary>
    Consistent,

    /// <summary>The goals have no solution.</summary>
    Failed,

    /// <summary>A limit was reached first.</summary>
    Cut,
}

/// <summary>A state of a <see cref="Store"/> that it can go back to.</summary>
internal readonly record struct Checkpoint(int Changes, Finding Standing, long Reductions);

/// <summary>
/// A conjunction of goals over holes, as in logic programming. It reduces goals while that needs no choice, and keeps
/// the rest waiting on their holes. Each change goes on a trail, so that a search can take it back.
/// </summary>
internal sealed class Store(ModelContext context)
{
    // A goal waits only on the holes near the top of its values. Missing a deeper one costs time, never correctness:
    // every waiting goal is taken up before a solution is believed.
    private const int NodesWatched = 64;
    private const int WatchersPerStep = 4;

    private readonly Queue<LogicGoal> agenda = [];
    private readonly List<(Change Change, object Subject)> trail = [];
    private readonly List<Value> unwatched = [];
    private Suspension? lastWaiting;
    private long reductions;

    private enum Change
    {
        Filled,
        Suspended,
        Retired,
        Appended,
    }

    public ModelContext Context { get; } = context;

    /// <summary>Fills this store's holes when a run looks at them. A store that only checks has none.</summary>
    public Narrower? Narrower { get; set; }

    /// <summary>The narrower, unless the store is in the middle of a reduction or a search.</summary>
    public Narrower? FreeNarrower => Busy == 0 ? Narrower : null;

    public int Busy { get; set; }

    /// <summary>The weakest of the answers that goals have been let through on.</summary>
    public Finding Standing { get; private set; }

    public Suspension? FirstWaiting { get; private set; }

    /// <summary>How many tags have been made up, so that each is new.</summary>
    public int FreshTags { get; set; }

    public Checkpoint Checkpoint => new(trail.Count, Standing, reductions);

    public LogicHole NewHole() => new(this);

    public bool Owns(Value value) => value is LogicHole hole && hole.Owner == this;

    public void Post(LogicGoal goal) => agenda.Enqueue(goal);

    /// <summary>Adds a goal and reduces, first in, first out, so that an endless goal hides no failing one.</summary>
    /// <param name="maxReductions">A limit on the reductions that led to this state, those undone not counted.</param>
    public Propagation Propagate(LogicGoal? goal, long maxReductions = long.MaxValue)
    {
        Busy++;
        var state = Propagation.Consistent;
        while (state == Propagation.Consistent && (goal is not null || agenda.TryDequeue(out goal)))
        {
            state = !Context.Meter.TrySpend() || ++reductions > maxReductions ? Propagation.Cut
                : LogicRules.Reduce(this, goal) ? Propagation.Consistent
                : Propagation.Failed;
            goal = null;
        }

        agenda.Clear();
        Busy--;
        return state;
    }

    /// <summary>Lets a goal through on the strength of a finding, unless that is no.</summary>
    public bool Accept(Finding finding)
    {
        if (finding.Answer == ModelAnswer.No)
        {
            return false;
        }

        var blocked = Standing.Blocked ?? (finding.Blocked?.Hole is null ? null : finding.Blocked);
        Standing = new Finding(finding.Answer > Standing.Answer ? finding.Answer : Standing.Answer, blocked);
        return true;
    }

    /// <summary>
    /// Like <see cref="Accept"/>, but if the finding wants one of this store's holes, the goal waits for it.
    /// </summary>
    public bool AcceptOrWait(LogicGoal goal, Finding finding) =>
        finding.Blocked is { Hole: LogicHole hole } blocked && Owns(hole)
            ? Suspend(new Suspension(goal, Wait.Blocked) { Hole = hole, Head = blocked.Head })
            : Accept(finding);

    /// <summary>
    /// Lets a goal through that could not be decided. Other goals may still fail, and that is certain.
    /// </summary>
    public bool Doubt(Blocked? blocked = null) => Accept(new Finding(ModelAnswer.Unknown, blocked));

    public void Fill(LogicHole hole, Value value)
    {
        hole.Filling = LogicHole.Embed(value);
        trail.Add((Change.Filled, hole));
        Wake(hole);
    }

    /// <summary>Puts the goals that wait on a hole back on the agenda: all of them, or those of one kind.</summary>
    public void Wake(LogicHole hole, Wait? only = null)
    {
        Context.Meter.Charge((hole.Watchers?.Count ?? 0) / WatchersPerStep);
        for (var index = 0; index < hole.Watchers?.Count; index++)
        {
            if (hole.Watchers[index] is { IsLive: true } watcher && (only is null || watcher.Wait == only))
            {
                Retire(watcher);
                Post(watcher.Goal);
            }
        }
    }

    /// <summary>Always true, so that a rule can return it.</summary>
    public bool Suspend(Suspension suspension)
    {
        suspension.Previous = lastWaiting;
        Link(suspension);
        trail.Add((Change.Suspended, suspension));
        Watch(suspension);
        return true;
    }

    public void Retire(Suspension suspension)
    {
        Unlink(suspension);
        trail.Add((Change.Retired, suspension));
    }

    public void Append<T>(List<T> list, T item)
    {
        list.Add(item);
        trail.Add((Change.Appended, list));
    }

    public void Restore(Checkpoint checkpoint)
    {
        for (var index = trail.Count - 1; index >= checkpoint.Changes; index--)
        {
            Undo(trail[index].Change, trail[index].Subject);
        }

        trail.RemoveRange(checkpoint.Changes, trail.Count - checkpoint.Changes);
        (Standing, reductions) = (checkpoint.Standing, checkpoint.Reductions);
    }

    private void Undo(Change change, object subject)
    {
        switch (change)
        {
            case Change.Filled:
                ((LogicHole)subject).Filling = null;
                break;
            case Change.Suspended:
                Unlink((Suspension)subject);
                break;
            case Change.Retired:
                Link((Suspension)subject);
                break;
            case Change.Appended:
                var list = (System.Collections.IList)subject;
                list.RemoveAt(list.Count - 1);
                break;
        }
    }

    private void Link(Suspension suspension)
    {
        suspension.IsLive = true;
        Join(suspension.Previous, suspension);
        Join(suspension, suspension.Next);
    }

    private void Unlink(Suspension suspension)
    {
        suspension.IsLive = false;
        Join(suspension.Previous, suspension.Next);
    }

    private void Join(Suspension? earlier, Suspension? later)
    {
        earlier?.Next = later;
        later?.Previous = earlier;
        FirstWaiting = earlier is null ? later : FirstWaiting;
        lastWaiting = later is null ? earlier : lastWaiting;
    }

    private void Watch(Suspension suspension)
    {
        unwatched.Clear();
        if (suspension.Hole is not null)
        {
            unwatched.Add(suspension.Hole);
        }

        AddMentionedValues(suspension.Goal, unwatched);
        var (visited, watches) = (0, false);
        for (; visited < unwatched.Count && visited < NodesWatched; visited++)
        {
            switch (unwatched[visited].Resolved)
            {
                case { IsGround: true }:
                    break;
                case LogicHole hole when hole.Owner == this && hole.Watchers?.LastOrDefault() != suspension:
                    watches = true;
                    Append(hole.Watchers ??= [], suspension);
                    break;
                case var other:
                    Values.AddPartsTo(unwatched, other);
                    break;
            }
        }

        Context.Meter.Charge(1 + (visited / WatchersPerStep));
        suspension.IsIndependent = !watches && visited == unwatched.Count;
    }

    private static void AddMentionedValues(LogicGoal goal, List<Value> values)
    {
        switch (goal)
        {
            case Member member:
                values.Add(member.Value);
                member.Type.AddBoundValuesTo(values);
                break;
            case NonMember outside:
                values.Add(outside.Value);
                outside.Type.AddBoundValuesTo(values);
                break;
            case Included included:
                included.Lower.AddBoundValuesTo(values);
                included.Upper.AddBoundValuesTo(values);
                break;
            case Updated updated:
                values.Add(updated.Result);
                break;
            case Obeys { Row.Result: { } result }:
                values.Add(result);
                break;
        }
    }
}
