using Relational.Kernel;

namespace Relational.Describing.Worlds;

/// <summary>
/// The patterns of the earlier arms of one match, which a later arm's worlds subtract (Definition 8.8). An arm
/// subtracts
/// those that it overlaps or, if they are many, one alias for all before it, so that the text stays linear.
/// </summary>
internal sealed class Differences(Terms terms, NameHints hints, string functionName)
{
    private readonly List<Term> patterns = [];
    private readonly Node index = new();
    private Term chain = terms.Bottom;
    private int chained;

    public void Add(Term pattern)
    {
        patterns.Add(pattern);
        var node = index;
        foreach (var head in Spine(pattern))
        {
            node.Passing.Add(pattern);
            node = node.Next.TryGetValue(head, out var next) ? next : node.Next[head] = new Node();
        }

        node.Ending.Add(pattern);
    }

    /// <summary>The types that a value must be outside of to reach an arm with this pattern.</summary>
    public List<Term> Before(Term pattern, Func<Term, bool> overlaps)
    {
        List<Term> found = [.. Candidates(pattern).Where(overlaps).Take(Budgets.SpelledOutDifferences + 1)];
        return found.Count > Budgets.SpelledOutDifferences ? [AllSoFar()] : found;
    }

    // The heads down the left edge. Two patterns overlap only if the spine of one starts that of the other.
    private static IEnumerable<Symbol> Spine(Term pattern)
    {
        for (var depth = 0; depth < Budgets.IndexedPatternDepth && pattern.Kind is Kind.Tag or Kind.Pair; depth++)
        {
            yield return pattern.Head;
            pattern = pattern[0];
        }
    }

    private IEnumerable<Term> Candidates(Term pattern)
    {
        IEnumerable<Term> found = [];
        var node = index;
        foreach (var head in Spine(pattern))
        {
            found = found.Concat(node.Ending);
            if (!node.Next.TryGetValue(head, out node))
            {
                return found;
            }
        }

        return found.Concat(node.Ending).Concat(node.Passing);
    }

    private Term AllSoFar()
    {
        var members = terms.Union([chain, .. patterns.Skip(chained)]);
        chained = patterns.Count;
        return chain = hints.Alias($"{functionName}Paths{chained}", [], members);
    }

    private sealed class Node
    {
        public Dictionary<Symbol, Node> Next { get; } = [];

        public List<Term> Ending { get; } = [];

        public List<Term> Passing { get; } = [];
    }
}
