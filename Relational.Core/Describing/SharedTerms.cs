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
    private readonly HashSet<Term> roots = [];
    private readonly HashSet<Symbol> visitedHeads = [];

    // By the ids of terms: zero if it has not been visited, and otherwise one more than its holders, up to two of them.
    private byte[] marks = [];

    /// <summary>Counts the parts of a type that is about to be written.</summary>
    public void Add(Term type)
    {
        roots.Add(type);
        Visit(type);
    }

    public bool IsShared(Term term) =>
        (MarkOf(term) > 2 || (MarkOf(term) == 2 && roots.Contains(term)))
        && term.Kind is not (Kind.Not or Kind.Field) && LengthOf(term) >= Budgets.SharedTermSize;

    private ref byte MarkOf(Term term)
    {
        if (term.Id >= marks.Length)
        {
            Array.Resize(ref marks, 2 * (term.Id + 1));
        }

        return ref marks[term.Id];
    }

    private void Visit(Term term)
    {
        if (MarkOf(term) > 0)
        {
            return;
        }

        MarkOf(term) = 1;
        foreach (var part in term.Number is null ? term.Arguments : [])
        {
            Hold(part);
        }

        IEnumerable<Term> inner = term.Head switch
        {
            Quantification binder when visitedHeads.Add(binder) => binder.Parts(),
            RangeDefinition => [],
            TypeDefinition definition when !isDeclared(definition) && visitedHeads.Add(definition) => [definition.Body],
            _ => [],
        };
        foreach (var part in inner)
        {
            Hold(part);
        }
    }

    private void Hold(Term part)
    {
        Visit(part);
        MarkOf(part) = (byte)Math.Min(MarkOf(part) + 1, 3);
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
