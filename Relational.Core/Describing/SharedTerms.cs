using Relational.Kernel;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Describing;

/// <summary>
/// Finds the long terms that several others hold. Written out at each use, they would make the text of a graph of terms
/// exponential, and that of a chain of bindings quadratic.
/// </summary>
internal sealed class SharedTerms(Func<TypeDefinition, bool> isDeclared)
{
    private readonly Dictionary<Term, int> lengths = [];
    private readonly Dictionary<Symbol, int> binderLengths = [];
    private readonly Dictionary<Term, int?> numerals = [];
    private readonly Dictionary<Term, int> holders = [];
    private readonly HashSet<Term> roots = [];
    private readonly HashSet<Term> visited = [];
    private readonly HashSet<Symbol> visitedHeads = [];

    public static bool IsTag(Term term, string name) =>
        term is { Kind: Kind.Tag, Head: Label label } && label.Text == name;

    /// <summary>Counts the parts of a type that is about to be written.</summary>
    public void Add(Term type)
    {
        roots.Add(type);
        Visit(type);
    }

    public bool IsShared(Term term) =>
        holders.GetValueOrDefault(term) + (roots.Contains(term) ? 1 : 0) > 1
        && term.Kind is not (Kind.Not or Kind.Field) && LengthOf(term) >= Budgets.SharedTermSize;

    /// <summary>The numeral that a term can be written as, within the limit on numerals.</summary>
    public int? NumeralOf(Term term)
    {
        if (term.Contents != Contents.None || !IsTag(term, Notation.Succ))
        {
            return IsTag(term, Notation.Zero) && term[0].Kind == Kind.Unit ? 0 : null;
        }

        return numerals.TryGetValue(term, out var known)
            ? known
            : numerals[term] = NumeralOf(term[0]) is < Limits.Numeral and var less ? less + 1 : null;
    }

    private void Visit(Term term)
    {
        if (!visited.Add(term) || NumeralOf(term) is not null)
        {
            return;
        }

        IEnumerable<Term> inner = term.Head switch
        {
            Quantification binder when visitedHeads.Add(binder) => binder.Parts(),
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
            length = NumeralOf(term) is null ? 1 + LengthOf(term.Head) + term.Arguments.Sum(LengthOf) : 1;
            lengths[term] = length = Math.Min(length, Budgets.SharedTermSize);
        }

        return length;
    }

    private int LengthOf(Symbol head) => head is not Quantification binder ? 0
        : binderLengths.TryGetValue(head, out var length) ? length
        : binderLengths[head] = binder.Parts().Sum(LengthOf);
}
