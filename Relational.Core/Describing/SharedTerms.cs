using Relational.Kernel;

namespace Relational.Describing;

/// <summary>
/// Finds the long terms that several others hold. Written out at each use, they would make the text of a graph of terms
/// exponential, and that of a chain of bindings quadratic.
/// </summary>
internal sealed class SharedTerms(Func<TypeDefinition, bool> isDeclared)
{
    private readonly Dictionary<Term, int> lengths = [];
    private readonly Dictionary<Symbol, int> binderLengths = [];
    private readonly Dictionary<Term, int> holders = [];
    private readonly HashSet<Term> roots = [];
    private readonly HashSet<Term> visited = [];
    private readonly HashSet<Symbol> visitedHeads = [];

    /// <summary>Counts the parts of a type that is about to be written.</summary>
    public void Add(Term type)
    {
        roots.Add(type);
        Visit(type);
    }

    public bool IsShared(Term term) =>
        holders.GetValueOrDefault(term) + (roots.Contains(term) ? 1 : 0) > 1
        && term.Kind is not (Kind.Not or Kind.Field) && LengthOf(term) >= Budgets.SharedTermSize;

    private void Visit(Term term)
    {
        if (!visited.Add(term) || term.Number is not null)
        {
            return;
        }

        IEnumerable<Term> inner = term.Head switch
        {
            Quantification binder when visitedHeads.Add(binder) => binder.Parts(),
            RangeDefinition => [],
            TypeDefinition definition when !isDeclared(definition) && visitedHeads.Add(definition) => [definition.Body],
            _ => [],
        };
        foreach (var part in term.Arguments.Concat(inner))
        {
            holders[part] = holders.GetValueOrDefault(part) + 1;
            Visit(part);
        }
    }

    private int LengthOf(Term term)
    {
        if (!lengths.TryGetValue(term, out var length))
        {
            length = term.Number is null ? 1 + LengthOf(term.Head) + term.Arguments.Sum(LengthOf) : 1;
            lengths[term] = length = Math.Min(length, Budgets.SharedTermSize);
        }

        return length;
    }

    private int LengthOf(Symbol head) => head is not Quantification binder ? 0
        : binderLengths.TryGetValue(head, out var length) ? length
        : binderLengths[head] = binder.Parts().Sum(LengthOf);
}
