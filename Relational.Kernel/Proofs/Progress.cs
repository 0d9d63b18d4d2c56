using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>A goal of a proof, with the step that is taken there.</summary>
/// <param name="Above">The goals on the way to it, root first.</param>
/// <param name="Debts">The calls that an earlier goal must show to return.</param>
internal sealed record Site(Sequent Sequent, ImmutableList<Goal> Above, Step Step, IReadOnlyList<Term> Debts);

/// <summary>
/// The condition that makes a cyclic proof an induction. If a goal were false, some goal that it leaves or cites would
/// be false too, and so on for ever; that cannot be if on every such path one of the <see cref="Measures"/> keeps
/// shrinking.
/// </summary>
internal static class Progress
{
    /// <summary>Checks every cycle that lies within a part of a proof.</summary>
    /// <param name="sites">The goals of that part, each before those below it; the first is its root.</param>
    /// <param name="isWhole">Nothing lies above it, so its root must answer for all debts.</param>
    /// <param name="together">Lemmas that are proved together. Each stands at the top of its own goals.</param>
    public static bool Holds(IReadOnlyList<Site> sites, bool isWhole, IReadOnlyList<Lemma>? together = null)
    {
        together ??= [];
        var backEdges = (
            from site in sites
            from citation in Citing.CitationsOf(site.Step)
            where citation.Lemma is { } lemma
                ? together.Contains(lemma)
                : isWhole || citation.Height >= sites[0].Above.Count
            let target = citation.Lemma?.Statement ?? site.Above[citation.Height]
            select (Site: site, citation.Instance, Target: target)).ToList();
        var cited = new Dictionary<Goal, Measures>(ReferenceEqualityComparer.Instance);
        foreach (var goal in backEdges.Select(edge => edge.Target).Concat(together.Select(lemma => lemma.Statement)))
        {
            cited.TryAdd(goal, new Measures(goal, cited.Count));
        }

        // A path that comes back to a cited goal knows only what that says, so each stretch starts at the nearest one.
        Goal? StartFor(Site site) =>
            cited.ContainsKey(site.Sequent.Goal) ? site.Sequent.Goal : site.Above.FindLast(cited.ContainsKey);

        var graphs = backEdges.ConvertAll(edge => cited[StartFor(edge.Site)!]
            .CompareWith(cited[edge.Target], edge.Site.Sequent, edge.Instance, edge.Site.Step is Step.Repeat));
        foreach (var site in sites.Where(site => cited.ContainsKey(site.Sequent.Goal)))
        {
            if (site.Above.FindLast(cited.ContainsKey) is { } start)
            {
                graphs.Add(cited[start].CompareWith(cited[site.Sequent.Goal], site.Sequent, [], keepsClaim: true));
            }
        }

        bool HasNoDebts(Site site) =>
            site.Debts.Count == 0
            || (StartFor(site) ?? (isWhole ? sites[0].Sequent.Goal : null)) is not { } start
            || !site.Debts.Except(CallsMade(start, site.Sequent)).Any();

        return SizeChange.Terminates(graphs) && sites.All(HasNoDebts);
    }

    /// <summary>The calls of an earlier goal as they are now, and those that they are seen to make.</summary>
    public static List<Term> CallsMade(Goal earlier, Sequent now) =>
        now.Traced(earlier.Subterms(Kind.Call, Contents.Call)
            .Select(call => now.Normaliser.NormaliseArguments(now.Recall(call)))
            .OfType<Term>());
}
