using System.Collections.Immutable;
using Relational.Syntax;

namespace Relational.Kernel;

/// <summary>
/// Checks certificates. It works out every goal from the one before, tries no alternative, and keeps what it learns in
/// a context of its own. Whatever the evidence says, and wherever the steps run out, a false goal is not accepted.
/// </summary>
internal sealed class Checker
{
    private readonly Context context;
    private readonly TypingChecker typings;

    public Checker(Terms terms, Meter meter)
    {
        context = new Context(terms, meter);
        typings = new TypingChecker(context);
    }

    /// <summary>Those of the proof that is being checked.</summary>
    public Grounds Grounds { get; private set; } = new();

    /// <summary>The grounds of the proof that a call of <c>Accepts</c> checks; null if it refuses the proof.</summary>
    public Grounds? GroundsOf(Func<bool> accepts)
    {
        // Evidence is worked out on demand, which may have a lemma checked in the middle of another proof.
        var outer = Grounds;
        Grounds = new Grounds();
        try
        {
            return accepts() ? Grounds : null;
        }
        finally
        {
            Grounds = outer;
        }
    }

    public bool Accepts(Goal goal, Certificate certificate)
    {
        var found = new Findings([], []);
        return HasNoPast(goal)
            && Replay(goal, certificate, [], found)
            && (found.Sites.Count == 0 || Progress.Holds(found.Sites, isWhole: true));
    }

    /// <summary>Lemmas that may cite one another, as a goal may cite an earlier one.</summary>
    public bool Accepts(IReadOnlyList<(Lemma Lemma, Certificate Certificate)> group)
    {
        var found = new Findings([.. group.Select(member => member.Lemma)], []);
        return group.All(member => HasNoPast(member.Lemma.Statement)
                && Replay(member.Lemma.Statement, member.Certificate, [member.Lemma.Statement], found))
            && Progress.Holds(found.Sites, isWhole: true, found.Group);
    }

    private static bool HasNoPast(Goal goal) =>
        goal.Solved.IsEmpty && goal.RankParents.IsEmpty && goal.Facts.All(fact => fact is { Rank: 0, Above: 0 });

    // New variables and origins of depth are numbered from NextNumber, so a goal must not have used those numbers.
    private bool IsWellNumbered(Goal goal) =>
        goal.NextNumber > Math.Max(0, goal.Depth.Origin)
        && goal.Facts.All(fact => !fact.Bound.Has(Contents.Open))
        && goal.Bounds.All(bound => goal.MayMention(context, bound.Lower) && goal.MayMention(context, bound.Upper));

    private bool Replay(Goal goal, Certificate certificate, ImmutableList<Goal> above, Findings found)
    {
        context.Meter.Spend();
        if (!IsWellNumbered(goal))
        {
            return false;
        }

        foreach (var bound in goal.Bounds.Concat(certificate.Simplified?.Bounds ?? []))
        {
            Grounds.Mention(bound);
        }

        var simplification = new Simplification(context, goal);
        if (certificate.Deductions.Any(deduction => simplification.Deduce(deduction) is null))
        {
            return true;
        }

        if (certificate is not { Simplified: { } simplified, Sufficiency: { } sufficiency }
            || simplification.Finish(simplified.Facts) is not { } kept)
        {
            return false;
        }

        var before = new Sequent(context, kept).WithClaimsOf(simplified with { Claims = kept.Claims });
        if (!new Judge(this, typings, before, certificate.SideConditions).Suffice(simplified.Claims, sufficiency))
        {
            return false;
        }

        return simplified.Claims.IsEmpty || TakeStep(before.WithClaimsOf(simplified), certificate, above, found);
    }

    private bool TakeStep(Sequent sequent, Certificate certificate, ImmutableList<Goal> above, Findings found)
    {
        bool MayBeCited(Citation cited) =>
            cited.Lemma is { } lemma ? lemma.IsProved || found.Group.Contains(lemma) : cited.Height < above.Count;

        if (certificate.Step is not { } step || !Citing.CitationsOf(step).All(MayBeCited))
        {
            return false;
        }

        Grounds.Cited.UnionWith(Citing.CitationsOf(step).Select(cited => cited.Lemma?.Theorem).OfType<Theorem>());
        var debts = new List<Term>();
        found.Sites.Add(new Site(sequent, above, step, debts));
        var judge = new Judge(this, typings, sequent, certificate.SideConditions);
        var below = above.Add(sequent.Goal);
        return new Rules(sequent, judge).Apply(step, above, debts) is { } goals
            && goals.Count == certificate.Children.Length
            && goals.Zip(certificate.Children).All(child => Replay(child.First, child.Second, below, found));
    }

    /// <param name="Group">The lemmas that are being proved together.</param>
    private sealed record Findings(List<Lemma> Group, List<Site> Sites);
}
