using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>
/// Finds the entries that some theorems rest on: the declarations and the lemmas that their proofs use.
/// </summary>
internal sealed class GroundEntries(IReadOnlyDictionary<Symbol, Home> homes)
{
    private readonly HashSet<object> seen = [];
    private readonly List<Archived> entries = [];

    public static ImmutableArray<Archived> Of(Terms terms, IEnumerable<Theorem> theorems)
    {
        var search = new GroundEntries(terms.Archive.Homes);
        foreach (var theorem in theorems)
        {
            search.Visit(theorem);
        }

        return [.. search.entries.Distinct()];
    }

    private static IEnumerable<Term> PartsOf(Symbol symbol) => symbol switch
    {
        Function { Predeclared: not null } or RangeDefinition => [],
        Function function => function.Blocks().SelectMany(PartsOf).Append(function.Declared).OfType<Term>(),
        OpaqueSymbol opaque => [opaque.Type],
        TypeDefinition definition => [definition.Body],
        Quantification binder => binder.Parts(),
        _ => [],
    };

    private static IEnumerable<Term> PartsOf(Block block) =>
        block.Calls.SelectMany(call => new[] { call.Callee, call.Argument }).Append(block.Value);

    private void Visit(Theorem theorem)
    {
        if (theorem.Entry is { } entry)
        {
            entries.Add(entry);
            return;
        }

        if (!seen.Add(theorem))
        {
            return;
        }

        foreach (var term in theorem.Grounds.Mentioned)
        {
            Visit(term);
        }

        foreach (var cited in theorem.Grounds.Cited)
        {
            Visit(cited);
        }
    }

    private void Visit(Term term)
    {
        if (!term.Has(Grounds.Declared) || !seen.Add(term))
        {
            return;
        }

        Array.ForEach(term.Arguments, Visit);
        if (homes.TryGetValue(term.Head, out var home))
        {
            entries.Add(home.Entry);
        }
        else if (seen.Add(term.Head))
        {
            foreach (var part in PartsOf(term.Head))
            {
                Visit(part);
            }
        }
    }
}
