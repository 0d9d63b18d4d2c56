using Relational.Automata;

namespace Relational.Search;

/// <summary>
/// The sorts of a theory: automata made coarse enough to be like datatypes, so that one function's results fit another's
/// arguments. They only guide which conjectures are made.
/// </summary>
internal sealed class Sorts
{
    private readonly AutomatonAnalysis analysis;
    private readonly List<Automaton> all = [];

    /// <param name="given">The automata of the goal's variables.</param>
    public Sorts(AutomatonAnalysis analysis, IEnumerable<Automaton> given)
    {
        this.analysis = analysis;
        Gather(given);
    }

    public IReadOnlyList<Automaton> All => all;

    public Automaton? Find(Automaton automaton) =>
        all.Find(sort => sort.IsAny == automaton.IsAny && analysis.Lattice.IsWithin(automaton, sort));

    public Automaton Of(Automaton automaton)
    {
        if (Find(automaton) is not { } sort)
        {
            all.Add(sort = analysis.Datatypes.Uniform(automaton));
        }

        return sort;
    }

    /// <summary>
    /// Makes sure that each automaton has a sort, widening a sort that is like it where there is one.
    /// </summary>
    public void Gather(IEnumerable<Automaton> automata)
    {
        var settled = all.Count;
        var components = automata
            .SelectMany(automaton => automaton.Reachable().Where(part => part == automaton || part.Cycle.Length > 0))
            .SelectMany(Datatypes.ComponentsOf);
        foreach (
            var automaton in components
                .Distinct()
                .OrderByDescending(automaton => automaton.Cycle.Length > 0)
                .ThenByDescending(automaton => automaton.Reachable().Count)
        )
        {
            if (Find(automaton) is null && all.FindIndex(settled, sort => AreAlike(sort, automaton, 2)) is >= 0 and var index)
            {
                all[index] = analysis.Datatypes.Uniform(analysis.Lattice.Join(all[index], automaton));
            }

            Of(automaton);
        }
    }

    private static bool AreAlike(Automaton first, Automaton second, int depth) =>
        first == second
        || (
            Datatypes.SharesTag(first, second)
            && (
                depth == 0
                || Array.TrueForAll(first.Alternatives, alternative =>
                    second.PartsUnder(alternative.Head) is not [var payload]
                    || Datatypes
                        .ComponentsOf(alternative.Parts[0])
                        .Take(1)
                        .Zip(Datatypes.ComponentsOf(payload))
                        .All(pair => AreAlike(pair.First, pair.Second, depth - 1))
                )
            )
        );
}
