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

    public bool Accepts(Goal goal, Certificate certificate)
    {
        var sites = new List<Site>();
        var hasNoPast = goal.Solved.IsEmpty
            && goal.RankParents.IsEmpty
            && goal.Facts.All(fact => fact is { Rank: 0, Above: 0 });
        return hasNoPast
            && Replay(goal, certificate, [], sites)
            && (sites.Count == 0 || Progress.Holds(sites, isWhole: true));
    }

    // New variables and origins of depth are numbered from NextNumber, so a goal must not have used those numbers.
    private bool IsWellNumbered(Goal goal) =>
        goal.NextNumber > Math.Max(0, goal.Depth.Origin)
        && goal.Facts.All(fact => !fact.Bound.Has(Contents.Open))
        && goal.Bounds.All(bound => goal.MayMention(context, bound.Lower) && goal.MayMention(context, bound.Upper));

    private bool Replay(Goal goal, Certificate certificate, ImmutableList<Goal> above, List<Site> sites)
    {
        context.Meter.Spend();
        if (!IsWellNumbered(goal))
        {
            return false;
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

        return simplified.Claims.IsEmpty || TakeStep(before.WithClaimsOf(simplified), certificate, above, sites);
    }

    private bool TakeStep(Sequent sequent, Certificate certificate, ImmutableList<Goal> above, List<Site> sites)
    {
        if (certificate.Step is not { } step
            || !Citing.CitationsOf(step).All(cited => cited.Lemma?.IsProved ?? cited.Height < above.Count))
        {
            return false;
        }

        var debts = new List<Term>();
        sites.Add(new Site(sequent, above, step, debts));
        var judge = new Judge(this, typings, sequent, certificate.SideConditions);
        var below = above.Add(sequent.Goal);
        return new Rules(sequent, judge).Apply(step, above, debts) is { } goals
            && goals.Count == certificate.Children.Length
            && goals.Zip(certificate.Children).All(child => Replay(child.First, child.Second, below, sites));
    }
}
