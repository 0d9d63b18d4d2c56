using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>
/// What is finite in a counterexample to a goal, numbered in this order: the sizes of its values, the heights of its
/// facts' derivations, the lengths of its calls, and the number of calls after which its claim fails.
/// </summary>
/// <param name="number">Tells the goal from the others of a proof.</param>
internal sealed class Measures(Goal goal, int number)
{
    private readonly List<Term> variables = [.. goal.Subterms(Kind.Closed, Contents.Closed).Take(Budgets.Measures)];

    // What was unfolded from a fact on the way here need not be lower than it when the goal is cited.
    private readonly List<Fact> atoms =
    [
        .. goal.Facts
            .Where(fact => fact.Rank != 0 && !goal.Facts.Any(other => other.Above == fact.Rank))
            .Where(fact => !goal.RankParents.ContainsValue(fact.Rank))
            .Take(Budgets.Measures),
    ];

    private readonly List<Term> calls =
        [.. goal.Subterms(Kind.Call, Contents.Call).Where(call => call.Callee is not null).Take(Budgets.Measures)];

    private int Number => number;

    private int FirstAtom => variables.Count;

    private int FirstCall => FirstAtom + atoms.Count;

    private int Depth => FirstCall + calls.Count;

    /// <summary>How the measures of a goal that is cited below this one compare with this one's.</summary>
    /// <param name="keepsClaim">The cited claim is the citing goal's own, so it fails after as many calls.</param>
    public SizeGraph CompareWith(
        Measures target, Sequent now, ImmutableDictionary<Term, Term> instance, bool keepsClaim)
    {
        var graph = new SizeGraph(number, target.Number, Depth + 1, target.Depth + 1);
        now.Context.Meter.Spend((Depth + 1) * (target.Depth + 1) / 4);
        Term Instantiated(Term term) => now.Terms.Replace(term, instance);

        CompareSizes(graph, now, target.variables.ConvertAll(variable => Spelled(now, Instantiated(variable))));
        foreach (var (index, atom) in target.atoms.Index())
        {
            var instanceOfAtom = now.Normaliser.Normalise(atom.Bound.Map(Instantiated));
            CompareHeights(graph, now, instanceOfAtom, target.FirstAtom + index);
        }

        var next = target.calls.ConvertAll(call => now.Normaliser.NormaliseArguments(Instantiated(call)));
        CompareLengths(graph, now, next, target.FirstCall);
        if (keepsClaim && goal.Depth.Origin == now.Goal.Depth.Origin)
        {
            graph[Depth, target.Depth] = goal.Depth.Calls < now.Goal.Depth.Calls ? Change.Smaller : Change.NoLarger;
        }

        return graph;
    }

    // A value with the fields that it is known to have spelled out, so that they count as its parts.
    private static Term? Spelled(Sequent now, Term value)
    {
        var above = new HashSet<Term>();
        Term Spell(Term part)
        {
            if (part.IsConstructed)
            {
                return part.Kind == Kind.Closure || Congruence.IsOpenRecord(part) ? part : now.Terms.Map(part, Spell);
            }

            if (!now.Congruence.Fields.TryGetValue(part, out var fields) || !above.Add(part))
            {
                return part;
            }

            var record = now.Terms.Record([.. fields.Select(field => ((Label)field.Key, Spell(field.Value)))], part);
            above.Remove(part);
            return record;
        }

        var normal = now.Normaliser.Normalise(value);
        return normal is null || now.Congruence.Fields.Count == 0 || normal.Size > Budgets.MeasuredSize
            ? normal
            : Spell(normal);
    }

    private void CompareSizes(SizeGraph graph, Sequent now, List<Term?> values)
    {
        foreach (var (source, variable) in variables.Index())
        {
            var old = Spelled(now, now.Recall(variable));
            foreach (var (index, value) in values.Index())
            {
                graph[source, index] = SizeChange.Compare(old, value);
            }
        }
    }

    private void CompareHeights(SizeGraph graph, Sequent now, Bound? atom, int target)
    {
        var rank = now.Goal.Facts.FirstOrDefault(fact => fact.Bound == atom).Rank;
        for (var change = Change.NoLarger; rank != 0; change = Change.Smaller)
        {
            if (atoms.FindIndex(own => own.Rank == rank) is >= 0 and var source)
            {
                graph[FirstAtom + source, target] = change;
            }

            rank = now.Goal.RankParents.GetValueOrDefault(rank);
        }
    }

    private void CompareLengths(SizeGraph graph, Sequent now, List<Term?> next, int firstTarget)
    {
        foreach (var (source, call) in calls.Index())
        {
            if (now.Normaliser.NormaliseArguments(now.Recall(call)) is not { } old)
            {
                continue;
            }

            var made = new List<Term>();
            now.Normaliser.Trace(old, made);
            foreach (var (index, other) in next.Index().Where(each => each.Item == old || made.Contains(each.Item!)))
            {
                var change = made.Contains(other!) ? Change.Smaller : Change.NoLarger;
                graph[FirstCall + source, firstTarget + index] = change;
            }
        }
    }
}
