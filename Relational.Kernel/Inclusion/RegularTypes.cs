using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>
/// Decides emptiness, and so inclusion, of tree automata, as in semantic subtyping (Frisch, Castagna and Benzaken).
/// Arrows, binders and variables are atoms: for types that hold them, "empty" is still certain but "inhabited" is not.
/// It ends because every type that it meets is an intersection of subterms of the first one, or of their negations.
/// </summary>
internal sealed class RegularTypes(Terms terms, Meter meter)
{
    /// <summary>Not a name, so no program can mention it.</summary>
    public const string Unmentioned = "?";

    private readonly Dictionary<Term, Term?> witnesses = [];
    private readonly Dictionary<Term, List<RegularCase>> knownCases = [];
    private readonly Dictionary<Term, bool> functionTypes = [];

    // Values are finite, so a type that is met again inside itself counts as empty there. These answers lean on such
    // an assumption, and are withdrawn if it fails.
    private readonly Stack<Term> provisional = [];
    private readonly HashSet<Term> assumedEmpty = [];
    private int leanings;
    private int depth;

    /// <summary>A value whose tag no type mentions.</summary>
    public Term Stranger => terms.Tag(Unmentioned, terms.Unit);

    public IntegerParts Integers { get; } = new(terms, meter);

    public StructuralInclusion Structure { get; } = new(terms, meter);

    public bool IsEmpty(Term type) => Witness(type) is null;

    public bool IsSubtype(Term lower, Term upper) =>
        Structure.Shows(lower, upper) || IsEmpty(terms.Difference(lower, upper));

    public bool AreDisjoint(Term first, Term second) => IsEmpty(terms.Intersection(first, second));

    /// <summary>It surely holds a value.</summary>
    public bool IsInhabited(Term type) => Witness(type) is { IsValue: true };

    /// <summary>Every value of the type is a function.</summary>
    public bool IsFunction(Term type)
    {
        if (type.Has(Contents.Arrow | Contents.Closure | Contents.Primitive) && functionTypes.TryAdd(type, false))
        {
            functionTypes[type] = type.Kind switch
            {
                Kind.Named => IsFunction(terms.UnfoldGuarded(type)),
                Kind.Intersection => Array.Exists(type.Arguments, IsFunction),
                Kind.All => type.Head is Quantification { Constraints: [] } && IsFunction(terms.Outline(type)),
                _ => type.Kind is Kind.Arrow or Kind.Closure || type.Head is PrimitiveSymbol,
            };
        }

        return functionTypes.GetValueOrDefault(type);
    }

    /// <summary>
    /// Null for an empty type; otherwise one of its values, with <c>TOP</c> wherever an atom decides. A tag or label
    /// that the type must not mention is <see cref="Unmentioned"/>.
    /// </summary>
    public Term? Witness(Term type)
    {
        if (witnesses.TryGetValue(type, out var witness))
        {
            leanings += witness is null && assumedEmpty.Contains(type) ? 1 : 0;
            return witness;
        }

        if (depth > Budgets.TypeDepth)
        {
            throw new OutOfBudgetException();
        }

        var mark = provisional.Count;
        provisional.Push(type);
        assumedEmpty.Add(type);
        witnesses[type] = null;
        depth++;
        var isEmpty = false;
        try
        {
            isEmpty = !Search(RegularCase.Anything, [type], [], found => (witness = ValueOf(found)) is not null);
        }
        finally
        {
            depth--;
            while (!isEmpty && provisional.Count > mark)
            {
                assumedEmpty.Remove(provisional.Peek());
                witnesses.Remove(provisional.Pop());
            }

            while (depth == 0 && provisional.TryPop(out var settled))
            {
                assumedEmpty.Remove(settled);
            }
        }

        return witnesses[type] = witness;
    }

    /// <summary>Cases whose union is the type, leaving out those that are surely empty.</summary>
    public IReadOnlyList<RegularCase> Cases(Term type)
    {
        if (!knownCases.TryGetValue(type, out var cases))
        {
            cases = [];
            Search(RegularCase.Anything, [type], [], found =>
            {
                cases.Add(found);
                return false;
            });
            knownCases[type] = cases;
        }

        return cases;
    }

    /// <summary>The intersection in a fixed order, so that equal ones are one term.</summary>
    public Term Meet(Term first, Term second)
    {
        var both = terms.Intersection(first, second);
        if (both.Kind != Kind.Intersection)
        {
            return both;
        }

        Term[] members = [.. both.Arguments];
        members.AsSpan().Sort((one, other) => one.Id.CompareTo(other.Id));
        return terms.Make(both.Head, members);
    }

    /// <summary>Holds the integers of a case.</summary>
    public IntegerSet IntegersOf(RegularCase found)
    {
        var set = found.Avoided.Select(Integers.AtLeast)
            .Aggregate(found.Integers ?? IntegerSet.All, (left, avoided) => left.Except(avoided));
        return found.Head switch
        {
            null => set,
            Label { Kind: Kind.Tag } tag => set.Intersect(Integers.AtMost(terms.Make(tag, found.Parts[tag].Type))),
            _ => IntegerSet.Empty,
        };
    }

    private static bool IsForm(Term type) =>
        type.Kind is Kind.Unit or Kind.Tag or Kind.Pair or Kind.Field || type.Head is RecordSymbol { IsOpen: false };

    private static bool HasOpposites(Term[] types) =>
        types.Where(type => type.Kind == Kind.Not).Select(type => type[0]).Intersect(types).Any();

    private Term? ValueOf(RegularCase found)
    {
        var (isData, holdsFunction) = (found.Atoms.Contains(terms.Data), found.Atoms.Contains(terms.Not(terms.Data)));
        var isPlain = found.Atoms.Count == (isData ? 1 : 0);
        if (found.Integers is not null && !holdsFunction && IntegersOf(found).NearestZero() is { } number)
        {
            var consulted = found.Avoided.Concat(found.Parts.Values.Select(part => part.Type));
            return isPlain && consulted.All(type => type.IsRegular) ? terms.Numeral(number) : terms.Top;
        }

        if (found.IsInteger
            || (isData && found.Head == Symbol.Arrow)
            || found.Atoms.Any(atom => IsCovered(atom, found)))
        {
            return null;
        }

        var noInteger = found.Integers is null ? terms.Top : NoInteger(found.Head);
        var further = terms.Intersection(isData ? terms.Data : terms.Top, noInteger);
        var parts = found.RequiredParts.Select(part => (part.Label, Value: Witness(Meet(part.Type, further))!))
            .ToList();
        if (parts.Exists(part => part.Value is null) || (holdsFunction && !MayHoldFunction(found)))
        {
            return null;
        }

        if (!isPlain)
        {
            return terms.Top;
        }

        if (found.Head is null)
        {
            return found.Avoided.Any(form => form.Kind == Kind.Unit) ? Stranger : terms.Unit;
        }

        if (found.Head != RegularCase.AnyRecord)
        {
            return terms.Make(found.Head, [.. parts.Select(part => part.Value)]);
        }

        // One more field keeps it from being a pair, or an exact record, that it must not be.
        return terms.Record(found.Avoided.IsEmpty ? parts : [.. parts, (terms.FieldLabel(Unmentioned), terms.Unit)]);
    }

    // The parts that do not make an integer under this head.
    private Term NoInteger(Symbol? head)
    {
        if (head == terms.Succ || head == terms.Negative)
        {
            return terms.Not(terms.Range(head == terms.Succ ? 0 : 1, null));
        }

        return head == terms.Zero ? terms.Not(terms.Unit) : terms.Top;
    }

    private bool MayHoldFunction(RegularCase found) =>
        found.Head?.Kind is null or Kind.Arrow or Kind.Field
        || found.RequiredParts.Any(part => !IsEmpty(Meet(part.Type, terms.Not(terms.Data))));

    // A closure or a result comes from some parts, and is in any type of the same head that holds those. The converse
    // fails, since different parts may give one value, so these are atoms and not forms.
    private bool IsCovered(Term atom, RegularCase found)
    {
        if (atom.Kind is not (Kind.Closure or Kind.Image) || atom.Arguments.Length == 0)
        {
            return false;
        }

        var excluded = found.Atoms.Where(other => other.Kind == Kind.Not && other[0].Head == atom.Head);
        var parts = excluded.OrderBy(other => other.Id).Select(other => terms.Tuple(other[0].Arguments));
        return IsSubtype(terms.Tuple(atom.Arguments), terms.Union(parts));
    }

    // Takes in all that needs no choice, then makes one choice. A choice is a list of types, of which one must hold.
    private bool Search(
        RegularCase state,
        ImmutableStack<Term> pending,
        ImmutableQueue<Term[]> choices,
        Func<RegularCase, bool> accept)
    {
        if (Absorb(state, pending, ref choices) is not { } narrowed)
        {
            return false;
        }

        if (choices.IsEmpty)
        {
            return accept(narrowed);
        }

        var rest = choices.Dequeue(out var choice);
        var before = leanings;
        if (choice.Length == 2 && Array.Find(choice, option => Settles(narrowed, option)) is { } settled)
        {
            // A value that is found is never withdrawn, so it must meet the option even if an assumption fails.
            return Search(narrowed, depth > 0 && leanings != before ? [settled] : [], rest, accept);
        }

        foreach (var (index, option) in choice.Index())
        {
            // Before a second try, see whether some later choice was lost already: then every try would fail.
            if (index == 1 && rest.Any(later => later.All(other => Refutes(narrowed, other))))
            {
                return false;
            }

            if (Search(narrowed, [option], rest, accept))
            {
                return true;
            }
        }

        return false;
    }

    private bool Refutes(RegularCase state, Term type)
    {
        var ignored = ImmutableQueue<Term[]>.Empty;
        return Absorb(state, [type], ref ignored) is null;
    }

    private bool Settles(RegularCase state, Term type) =>
        state.Head is not null && type.Kind == Kind.Not && Refutes(state, type[0]);

    private RegularCase? Absorb(RegularCase? state, ImmutableStack<Term> pending, ref ImmutableQueue<Term[]> choices)
    {
        while (state is not null && !pending.IsEmpty)
        {
            meter.Spend(2);
            pending = pending.Pop(out var signed);
            var isNegated = signed.Kind == Kind.Not;
            var type = isNegated ? signed[0] : signed;
            switch (type.Kind)
            {
                case Kind.Top:
                    break;
                case Kind.Bottom:
                    return null;
                case var _ when type.Head is RangeDefinition || type.IsLargeNumber:
                    var (before, listed) = (state.Integers ?? IntegerSet.All, Integers.AtMost(type));
                    state = state with { Integers = isNegated ? before.Except(listed) : before.Intersect(listed) };
                    state = isNegated ? state : state with { IsInteger = true };
                    state = state.IsInteger && IntegersOf(state).IsEmpty ? null : state;
                    break;
                case Kind.Named:
                    var body = terms.UnfoldGuarded(type);
                    pending = pending.Push(isNegated ? terms.Not(body) : body);
                    break;
                case Kind.Union or Kind.Intersection:
                    var members = isNegated ? Array.ConvertAll(type.Arguments, terms.Not) : type.Arguments;
                    if ((type.Kind == Kind.Union) != isNegated)
                    {
                        choices = choices.Enqueue(members);
                    }
                    else if (HasOpposites(members))
                    {
                        return null;
                    }
                    else
                    {
                        pending = members.Reverse().Aggregate(pending, (stack, member) => stack.Push(member));
                    }

                    break;
                case var _ when !IsForm(type):
                    state = AddAtom(state, signed, ref pending);
                    break;
                case var _ when isNegated:
                    state = Avoid(state, type, ref choices);
                    break;
                default:
                    state = Require(state, type, ref pending);
                    break;
            }
        }

        return state;
    }

    private RegularCase? AddAtom(RegularCase state, Term signed, ref ImmutableStack<Term> pending)
    {
        var narrowed = IsFunction(signed) ? WithHead(state, Symbol.Arrow, ref pending) : state;
        if (narrowed is null || state.Atoms.Contains(terms.Not(signed)))
        {
            return null;
        }

        if (narrowed.Head == Symbol.Arrow && narrowed.Atoms.Add(signed).Contains(terms.Not(terms.Functions)))
        {
            return null;
        }

        var isOutsideAnyway =
            signed.Kind == Kind.Not && IsFunction(signed[0]) && state.Head is { Kind: not Kind.Arrow };
        return isOutsideAnyway ? state : narrowed with { Atoms = narrowed.Atoms.Add(signed) };
    }

    private RegularCase? Require(RegularCase state, Term form, ref ImmutableStack<Term> pending)
    {
        var narrowed = WithHead(state, form.Kind == Kind.Field ? RegularCase.AnyRecord : form.Head, ref pending);
        foreach (var (label, type) in PartsOf(form))
        {
            narrowed =
                narrowed is not null && Admits(narrowed.Head!, label) ? Narrow(narrowed, label, type, true) : null;
        }

        return narrowed;
    }

    private RegularCase? Avoid(RegularCase state, Term form, ref ImmutableQueue<Term[]> choices)
    {
        if (state.Head is null || (state.Head == RegularCase.AnyRecord && form.Kind is Kind.Pair or Kind.Record))
        {
            return state with { Avoided = state.Avoided.Push(form) };
        }

        var parts = PartsOf(form).ToList();
        if (form.Kind == Kind.Field ? !Admits(state.Head, parts[0].Label) : form.Head != state.Head)
        {
            return state;
        }

        if (parts.Count > 1)
        {
            choices = choices.Enqueue([.. parts.Select(part => terms.Not(terms.Make(part.Label, part.Type)))]);
            return state;
        }

        return parts is [var (label, type)] ? Narrow(state, label, terms.Not(type), false) : null;
    }

    // Once more is known of the head, the forms that were put aside are looked at again.
    private RegularCase? WithHead(RegularCase state, Symbol head, ref ImmutableStack<Term> pending)
    {
        if (state.Head == head || (head == RegularCase.AnyRecord && state.Head?.Kind is Kind.Pair or Kind.Record))
        {
            return state;
        }

        var makesExact = state.Head == RegularCase.AnyRecord
            && head.Kind is Kind.Pair or Kind.Record
            && state.RequiredParts.All(part => Admits(head, part.Label));
        if (state.Head is not null && !makesExact)
        {
            return null;
        }

        pending = state.Avoided.Aggregate(pending, (stack, form) => stack.Push(terms.Not(form)));
        return state with { Head = head, Avoided = [] };
    }

    private RegularCase? Narrow(RegularCase state, Label label, Term type, bool isRequired)
    {
        var old = state.Parts.GetValueOrDefault(label, new RegularCase.Part(terms.Top, false));
        var part = new RegularCase.Part(Meet(old.Type, type), isRequired || old.IsRequired);
        return part.IsRequired && IsEmpty(part.Type) ? null : state with { Parts = state.Parts.SetItem(label, part) };
    }

    private bool Admits(Symbol head, Label label) =>
        head == label
        || (label.Kind == Kind.Field && (head == RegularCase.AnyRecord || terms.FieldIndex(head, label) >= 0));

    private IEnumerable<(Label Label, Term Type)> PartsOf(Term form) =>
        form.Head switch
        {
            Label label => [(label, form[0])],
            _ => terms.LabelsOf(form.Head).Zip(form.Arguments),
        };
}
