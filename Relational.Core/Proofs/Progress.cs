using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Proofs;

/// <summary>A goal of a proof where an earlier goal is cited, or that is itself cited, or that has debts.</summary>
/// <param name="Above">The goals on the way to it, root first.</param>
/// <param name="Step">The step taken there.</param>
/// <param name="Debts">The calls that an earlier goal must show to return.</param>
internal sealed record Site(World World, ImmutableList<Goal> Above, Step Step, IReadOnlyList<Term> Debts);

/// <summary>
/// The condition that makes a cyclic proof an induction. If a goal were false, some goal that it leaves or cites would
/// be false too, and so on for ever; that cannot be if on every such path something finite keeps shrinking. The
/// measures are the sizes of values, the heights of facts' derivations, the lengths of calls that return, and the
/// number of calls after which a claim about a function fails.
/// </summary>
internal static class Progress
{
    /// <summary>Checks every cycle that lies within a part of a proof.</summary>
    /// <param name="sites">The goals of that part, each before those below it; the first is its root.</param>
    /// <param name="isWhole">Nothing lies above it, so its root must answer for all debts.</param>
    public static bool Holds(IReadOnlyList<Site> sites, bool isWhole)
    {
        var top = sites[0].Above.Count;
        var backEdges = sites
            .SelectMany(site =>
                Citing
                    .CitationsOf(site.Step)
                    .Where(citation => citation.Lemma is null && citation.Height >= top)
                    .Select(citation => (Site: site, Citation: citation, Target: site.Above[citation.Height]))
            )
            .ToList();
        var cited = new Dictionary<Goal, int>(ReferenceEqualityComparer.Instance);
        backEdges.ForEach(edge => cited.TryAdd(edge.Target, cited.Count));

        // A path that comes back to a cited goal knows only what that goal says, so each stretch starts at the nearest
        // one.
        Goal? StartFor(Site site) =>
            cited.ContainsKey(site.World.Goal) ? site.World.Goal : site.Above.FindLast(cited.ContainsKey);
        var graphs = backEdges.ConvertAll(edge =>
            GraphOf(
                StartFor(edge.Site)!,
                edge.Target,
                edge.Site.World,
                edge.Citation.Instance,
                edge.Site.Step is Step.Repeat,
                cited
            )
        );
        foreach (var site in sites.Where(site => cited.ContainsKey(site.World.Goal)))
        {
            if (site.Above.FindLast(cited.ContainsKey) is { } start)
            {
                graphs.Add(GraphOf(start, site.World.Goal, site.World, null, keepsClaim: true, cited));
            }
        }

        return SizeChange.Terminates(graphs)
            && sites.All(site =>
                site.Debts.Count == 0
                || (StartFor(site) ?? (isWhole ? sites[0].World.Goal : null)) is not { } start
                || Covers(start, site.World, site.Debts)
            );
    }

    /// <summary>Citing the earlier goal here would be induction, if no other cycle interfered.</summary>
    public static bool Descends(Goal earlier, World world, ImmutableDictionary<Term, Term> instance, bool keepsClaim) =>
        SizeChange.Terminates([GraphOf(earlier, earlier, world, instance, keepsClaim, null)]);

    /// <summary>The calls of an earlier goal, which returned, are seen to have made these.</summary>
    public static bool Covers(Goal earlier, World world, IEnumerable<Term> calls) =>
        !calls.Except(CallsMade(earlier, world)).Any();

    /// <summary>The calls of an earlier goal as they are now, and those that they are seen to make.</summary>
    public static List<Term> CallsMade(Goal earlier, World world) =>
        world.Traced(
            earlier
                .Subterms(Kind.Call, Contents.Call)
                .Select(call => world.Normaliser.NormaliseArguments(world.Recall(call)))
                .OfType<Term>()
        );

    /// <param name="instance">Null when the target is the world's own goal.</param>
    /// <param name="keepsClaim">The target's claim is the world's own, so it fails after as many calls.</param>
    private static SizeGraph GraphOf(
        Goal start,
        Goal target,
        World world,
        ImmutableDictionary<Term, Term>? instance,
        bool keepsClaim,
        Dictionary<Goal, int>? numbers
    )
    {
        var (before, after) = (new Measures(start), new Measures(target));
        var graph = new SizeGraph(numbers?[start] ?? 0, numbers?[target] ?? 0, before.Count, after.Count);
        Term Instantiated(Term term) => instance is null ? term : world.Terms.Replace(term, instance);
        world.Engine.Meter.Spend(before.Count * after.Count / 4);

        var values = after.Variables.ConvertAll(variable => Measured(world, Instantiated(variable)));
        foreach (var (source, variable) in before.Variables.Index())
        {
            var old = Measured(world, world.Recall(variable));
            foreach (var (index, value) in values.Index())
            {
                graph[source, index] = old is null || value is null ? Change.Unrelated : SizeChange.Compare(old, value);
            }
        }

        foreach (var (index, atom) in after.Atoms.Index())
        {
            var wanted = atom.Bound.Map(side => world.Normaliser.Normalise(Instantiated(side)) ?? side);
            var rank = world.Goal.Facts.FirstOrDefault(fact => fact.Bound == wanted).Rank;
            for (
                var change = Change.NoLarger;
                rank != 0;
                (rank, change) = (world.Goal.RankParents.GetValueOrDefault(rank), Change.Smaller)
            )
            {
                foreach (var (source, _) in before.Atoms.Index().Where(entry => entry.Item.Rank == rank))
                {
                    graph[before.FirstAtom + source, after.FirstAtom + index] = change;
                }
            }
        }

        var calls = after.Calls.ConvertAll(call => world.Normaliser.NormaliseArguments(Instantiated(call)));
        foreach (var (source, call) in before.Calls.Index())
        {
            if (world.Normaliser.NormaliseArguments(world.Recall(call)) is { } old)
            {
                var made = new List<Term>();
                world.Normaliser.Trace(old, made);
                foreach (var (index, next) in calls.Index())
                {
                    graph[before.FirstCall + source, after.FirstCall + index] =
                        next is null ? Change.Unrelated
                        : made.Contains(next) ? Change.Smaller
                        : next == old ? Change.NoLarger
                        : Change.Unrelated;
                }
            }
        }

        if (keepsClaim && start.Depth.Origin == world.Goal.Depth.Origin)
        {
            graph[before.Count - 1, after.Count - 1] =
                start.Depth.Calls < world.Goal.Depth.Calls ? Change.Smaller : Change.NoLarger;
        }

        return graph;
    }

    // A value with the fields that it is known to have spelled out, so that they count as its parts.
    private static Term? Measured(World world, Term value)
    {
        var above = new HashSet<Term>();
        Term Spell(Term part)
        {
            if (!world.Congruence.Fields.TryGetValue(part, out var fields) || part.IsConstructed || !above.Add(part))
            {
                return part.IsConstructed && part.Kind != Kind.Closure && !Congruence.IsOpenRecord(part)
                    ? world.Terms.Map(part, Spell)
                    : part;
            }

            var record = world.Terms.Record(
                fields.Select(field => ((Label)field.Key, Spell(field.Value))).ToList(),
                part
            );
            above.Remove(part);
            return record;
        }

        var normal = world.Normaliser.Normalise(value);
        return normal is null || world.Congruence.Fields.Count == 0 || normal.Size > Budgets.MeasuredSize
            ? normal
            : Spell(normal);
    }

    /// <summary>The measures of a goal, numbered in this order, with the depth of its claim last.</summary>
    private sealed class Measures(Goal goal)
    {
        public List<Term> Variables { get; } = [.. goal.Subterms(Kind.Closed, Contents.Closed).Take(Budgets.Measures)];

        public List<Fact> Atoms { get; } = [.. goal.Facts.Where(fact => fact.Rank != 0).Take(Budgets.Measures)];

        public List<Term> Calls { get; } =
        [.. goal.Subterms(Kind.Call, Contents.Call).Where(call => call.Callee is not null).Take(Budgets.Measures)];

        public int FirstAtom => Variables.Count;

        public int FirstCall => FirstAtom + Atoms.Count;

        public int Count => FirstCall + Calls.Count + 1;
    }
}
