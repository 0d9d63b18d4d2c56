using System.Numerics;
using Relational.Evaluation;

namespace Relational.Model;

/// <summary>
/// Fills the holes of a trial's inputs at the moment that something looks at them, and only as far as it looks. It
/// never goes back: the chooser picks one case, and another trial picks another.
/// </summary>
internal sealed class Narrower(Store store, Chooser chooser)
{
    private const int LongestChainOfBlocks = 32;
    private const int SmallestJump = 12;

    private BigInteger lastNumeral;

    public IntegerChooser Integers { get; } = new(store.Context, chooser);

    public Chooser Chooser { get; } = chooser;

    /// <summary>Anything but consistent means that the trial cannot go on.</summary>
    public Propagation Propagation { get; private set; }

    /// <summary>Every choice so far was among cases that cover all inputs.</summary>
    public bool IsExhaustive { get; set; } = true;

    /// <summary>Requires something of the inputs. False if the trial cannot go on.</summary>
    public bool Require(LogicGoal goal)
    {
        Propagation = Propagation == Propagation.Consistent ? store.Propagate(goal) : Propagation;
        return Propagation == Propagation.Consistent;
    }

    /// <inheritdoc cref="Hole.Inspect"/>
    public Value? Settle(LogicHole hole, Head? head)
    {
        while (Propagation == Propagation.Consistent)
        {
            if (!store.Owns(hole.Resolved))
            {
                return Hole.Settle(hole, head);
            }

            hole = (LogicHole)hole.Resolved;
            if (head is not null && hole.IsKnownToLack(head))
            {
                return hole;
            }

            if (!hole.HasChoice || !JumpsToNumeral(hole, head?.Numeral ?? 0))
            {
                Refine(hole, head, LongestChainOfBlocks);
            }
        }

        return null;
    }

    /// <summary>Requires one of the cases that do not fail at once.</summary>
    public bool RequireOneOf(IReadOnlyList<LogicGoal> cases, Suspension? source = null)
    {
        var viable = source is not null && IsUnconstrained(source) ? cases : [.. cases.Where(IsViable)];
        if (viable.Count == 0)
        {
            Propagation = Propagation.Failed;
            return false;
        }

        return Require(viable[Chooser.Choose(DecisionAmong(viable, source))]);
    }

    // Nothing else speaks of the hole, so an alternative will hardly fail, and trying each would waste time.
    private static bool IsUnconstrained(Suspension source) =>
        source.Goal is Member { Value.Resolved: LogicHole { Watchers.Count: 1 } };

    private static Decision DecisionAmong(IReadOnlyList<LogicGoal> cases, Suspension? source)
    {
        if (source?.Goal is not Member goal)
        {
            return new Decision(cases.Count, typeof(Guesses));
        }

        var leaves = 0;
        while (leaves < cases.Count && ((Member)cases[leaves]).Type.Form.Recursions == 0)
        {
            leaves++;
        }

        var forks = ((Member)cases[^1]).Type.Form.Recursions > 1;
        return new Decision(cases.Count, goal.Type.Form, leaves, goal.Ancestor?.DepthIn(goal.Type) ?? 0, forks);
    }

    /// <summary>
    /// Offers a large numeral whole, once for each pattern, since to count up to it takes quadratic time.
    /// </summary>
    private bool JumpsToNumeral(LogicHole hole, BigInteger numeral)
    {
        var isSamePattern = lastNumeral == numeral || lastNumeral == numeral + 1;
        lastNumeral = numeral;
        if (numeral < SmallestJump || isSamePattern || Chooser.Choose(2) == 0)
        {
            return false;
        }

        Require(new Equal(hole, Values.Integer(numeral)));
        return true;
    }

    private bool IsViable(LogicGoal goal)
    {
        var start = store.Checkpoint;
        var state = store.Propagate(goal);
        store.Restore(start);
        return state != Propagation.Failed;
    }

    /// <summary>
    /// Learns a little more about a hole: from its types if they offer a choice, and else by a guess.
    /// </summary>
    private void Refine(LogicHole hole, Head? head, int chain)
    {
        if (ChoiceOn(hole) is { } choice)
        {
            store.Retire(choice);
            RequireOneOf(choice.Alternatives, choice);
        }
        else if (chain > 0 && BlockedElsewhere(hole) is { } blocked)
        {
            // That goal may well fill this hole, as a call does its result, once it has the hole that it waits for.
            Refine(blocked.Hole!, blocked.Head, chain - 1);
        }
        else
        {
            Guess(hole, head);
        }
    }

    private static Suspension? BlockedElsewhere(LogicHole hole) =>
        hole.LiveWatchers.FirstOrDefault(watcher => watcher.Wait == Wait.Blocked && watcher.Hole != hole);

    /// <summary>A choice about the hole itself if there is one, and else the oldest that mentions it.</summary>
    private static Suspension? ChoiceOn(LogicHole hole)
    {
        Suspension? oldest = null;
        for (var index = 0; index < hole.Watchers?.Count; index++)
        {
            if (hole.Watchers[index] is { IsLive: true, Wait: Wait.Choice, Goal: Member goal } watcher)
            {
                if (goal.Value.Resolved == hole)
                {
                    return watcher;
                }

                oldest ??= watcher;
            }
        }

        return oldest;
    }

    private void GuessInteger(LogicHole hole, IntegerRange range)
    {
        var isFree = hole.LiveWatchers.All(watcher => watcher.Goal is Member { Type.Form: RangeForm });
        IsExhaustive &= IntegerChooser.Covers(range);
        if (Integers.Choose(range, number => isFree || IsViable(new Equal(hole, Values.Integer(number)))) is { } chosen)
        {
            Require(new Equal(hole, Values.Integer(chosen)));
        }
        else
        {
            Propagation = Propagation.Failed;
        }
    }

    private void Guess(LogicHole hole, Head? head)
    {
        // A run that asks for one numeral learns only whether it has that. Any other look settles the whole integer.
        if (head?.Kind != HeadKind.Numeral && hole.Range is { } range)
        {
            GuessInteger(hole, range);
            return;
        }

        if (Guesses.SignaturesOf(hole).ToList() is [var signature] && Synthesiser.Suits(signature)
            && (TableSignature.Of(signature) is null || Chooser.Choose(2) == 1))
        {
            IsExhaustive = false;
            Require(new Equal(hole, new Synthesiser(store.Context, Chooser).Write(signature)));
            return;
        }

        var cases = Guesses.For(hole, head);
        IsExhaustive &= cases.AreExhaustive;
        RequireOneOf(cases.Goals);
    }
}
