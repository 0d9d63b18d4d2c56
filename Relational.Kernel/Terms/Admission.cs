namespace Relational.Kernel;

/// <summary>
/// Evidence may bring in terms, types and functions of its own. The rules see only a term's arguments and its
/// <see cref="Contents"/>, so this makes sure that no symbol hides a variable or a call, and that each has a meaning.
/// </summary>
internal sealed class Admission(Terms terms)
{
    private const Contents Hidden = Contents.Variable | Contents.Call;
    private readonly HashSet<object> admitted = [];

    public bool Admits(Term term)
    {
        if (IsSettled(term))
        {
            return true;
        }

        var (seen, pending) = (new HashSet<object> { term }, new Stack<Term>([term]));
        while (pending.TryPop(out var next))
        {
            var inside = admitted.Contains(next.Head) || !seen.Add(next.Head) ? [] : PartsOf(next.Head);
            if (inside is null || (next.Kind == Kind.Call && next.Has(Contents.Open)))
            {
                return false;
            }

            foreach (var part in next.Arguments.Concat(inside).Where(part => !IsSettled(part) && seen.Add(part)))
            {
                pending.Push(part);
            }
        }

        admitted.UnionWith(seen);
        return true;
    }

    private bool IsSettled(Term term) =>
        !term.Has(Contents.Set | Contents.Closure | Contents.Call) || admitted.Contains(term);

    // The terms within a symbol, or null if it is not admitted.
    private List<Term>? PartsOf(Symbol head)
    {
        List<Term> parts;
        switch (head)
        {
            case Quantification binder:
                parts = [.. binder.Parts()];
                return parts.Exists(part => part.Has(Hidden)) ? null : parts;
            case TypeDefinition definition and not RangeDefinition:
                return IsSound(definition) ? [definition.Body] : null;
            case Function { IsOfProgram: false } function:
                parts = [.. function.Templates()];
                return parts.Exists(part => part.Has(Hidden | Contents.Set)) ? null : parts;
            default:
                return [];
        }
    }

    private bool IsSound(TypeDefinition definition)
    {
        var allowed = (definition.Contents | Contents.Slot) & ~Hidden;
        return definition.Body is { } body
            && (body.Contents & ~allowed) == Contents.None
            && (!definition.IsRecursive || RecursOnlyPositively(definition));
    }

    // Otherwise it need have no least solution. Under an arrow it unfolds one call at a time, and may stand anywhere.
    private bool RecursOnlyPositively(TypeDefinition definition)
    {
        var visited = new HashSet<(Term, bool)>();
        var placeholder = terms.Temporary(Kind.TypeVariable);
        return Visit(terms.Fill(definition.Body, [.. Enumerable.Repeat(placeholder, definition.Arity)]), true);

        bool IsOwn(Term type) => (type.Head as TypeDefinition)?.Group == definition.Group;

        bool Visit(Term type, bool isPositive)
        {
            if (IsOwn(type))
            {
                return isPositive;
            }

            if (type.Kind == Kind.Arrow || !type.Has(Contents.Recursion) || !visited.Add((type, isPositive)))
            {
                return true;
            }

            if (type.Head is TypeDefinition)
            {
                return !type.Subterms(Contents.Recursion).Exists(IsOwn) || Visit(terms.Unfold(type), isPositive);
            }

            if (type.Head is not Quantification binder)
            {
                return Array.TrueForAll(type.Arguments, part => Visit(part, isPositive != (type.Kind == Kind.Not)));
            }

            var (_, constraints, body) = terms.Open(type, _ => placeholder);
            var grows = isPositive == (binder.Kind == Kind.Exists);
            return Visit(body, isPositive)
                && constraints.All(bound => Visit(bound.Lower, !grows) && Visit(bound.Upper, grows));
        }
    }
}
