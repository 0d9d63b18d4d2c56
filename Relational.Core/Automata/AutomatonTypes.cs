using Relational.Kernel;

namespace Relational.Automata;

/// <summary>
/// Converts between types and automata. A type's automaton holds all of its values, and perhaps more.
/// </summary>
internal sealed class AutomatonTypes(
    Terms terms,
    AutomatonStore store,
    AutomatonLattice lattice,
    RegularTypes regular,
    Meter meter
)
{
    private readonly Dictionary<Term, Automaton> automata = [];
    private readonly Dictionary<Automaton, Term> types = [];
    private readonly Dictionary<Term, Automaton> named = [];
    private readonly Dictionary<Term, Automaton> exposed = [];
    private readonly Dictionary<(Automaton, Automaton), Automaton> meets = [];

    // The relations being factored, with what is known of each so far.
    private readonly Dictionary<Term, Automaton> approximations = [];

    public Automaton AutomatonOf(Term type)
    {
        if (automata.TryGetValue(type, out var automaton) || approximations.TryGetValue(type, out automaton))
        {
            return automaton;
        }

        meter.Spend();
        if (IsUpdate(type))
        {
            var image = type.Operands(Kind.Intersection).First(IsUpdate);
            var updated = new PrimitiveTypes(terms, regular).ResultOf(
                (PrimitiveSymbol)image[0].Head,
                image[1][0],
                image[1][1]
            );
            return automata[type] = AutomatonOf(updated);
        }

        if (IsLeftWhole(type))
        {
            return automata[type] = store.Of(store.AtomOf(type));
        }

        automaton = type.Has(Contents.Exists) || IsForm(type) ? Factor(type) : Determinise(type);
        if (approximations.Count == 0 || !type.Has(Contents.Exists))
        {
            automata[type] = automaton;
        }

        return automaton;
    }

    /// <summary>It is <c>{R with a: A}</c> for an <c>R</c> that has become known.</summary>
    public static bool IsUpdate(Term type) =>
        type.Has(Contents.Primitive)
        && Array.Exists(type.Operands(Kind.Intersection), each =>
            each.Kind == Kind.Image
            && each[0].Head is PrimitiveSymbol
            && each[1].Kind == Kind.Pair
            && !each[1][0].Has(Contents.Variable)
        );

    /// <summary>An operator, or integers that are too large to spell out as tags.</summary>
    public static bool IsLeftWhole(Term type) =>
        type.Head switch
        {
            RangeDefinition range => new[] { range.Low, range.High }.Any(end =>
                end > Budgets.SpelledNumber || -end > Budgets.SpelledNumber
            ),
            _ => type.IsLargeNumber || type.Head is PrimitiveSymbol,
        };

    /// <summary>
    /// The automaton with all naturals for each large one above its recursion, but for those to keep.
    /// </summary>
    public Automaton WithoutBounds(Automaton automaton, Func<Automaton, bool> isKept)
    {
        static bool IsNatural(Alternative way) =>
            way.Head is Atom { Type: { Number.Sign: > 0 } or { Head: RangeDefinition { Low.Sign: >= 0 } } };

        var done = new Dictionary<Automaton, Automaton>();
        return automaton.Reachable().Exists(part => Array.Exists(part.Alternatives, IsNatural))
            ? Visit(automaton)
            : automaton;

        Automaton Visit(Automaton part)
        {
            if (part.IsAny || part.Cycle.Length > 0 || done.ContainsKey(part))
            {
                return done.GetValueOrDefault(part, part);
            }

            return done[part] = lattice.Join(
                part.Alternatives.Select(way =>
                    IsNatural(way) && !isKept(part)
                        ? AutomatonOf(terms.Range(0, null))
                        : store.Of(way.Head, Array.ConvertAll(way.Parts, Visit))
                )
            );
        }
    }

    /// <summary>The automaton that a type was made from by <see cref="TypeOf(Automaton)"/>, if it was.</summary>
    public Automaton? Behind(Term type) => named.GetValueOrDefault(type);

    /// <summary>
    /// For a reader: the type with the user's aliases in place of the types that were made from automata.
    /// </summary>
    public Term WithAliases(Term type) =>
        !type.Has(Contents.Recursion) ? type
        : Behind(type) is not { } automaton || type.Kind != Kind.Named ? terms.Map(type, WithAliases)
        : automata
            .Keys.ToList()
            .Find(known =>
                known.Head is TypeDefinition { Alias: not null }
                && known.IsRegular
                && automata[known] == automaton
                && regular.IsSubtype(type, known)
            )
            ?? (terms.Unfold(type) is { Kind: Kind.Pair } pair ? WithAliases(pair) : type);

    /// <summary>A type with exactly the values of the automaton.</summary>
    public Term TypeOf(Automaton automaton)
    {
        if (automaton.IsAny || types.ContainsKey(automaton))
        {
            return automaton.IsAny ? terms.Top : types[automaton];
        }

        meter.Spend();
        if (automaton.Cycle.Length == 0)
        {
            return types[automaton] = terms.Union(automaton.Alternatives.Select(TypeOf));
        }

        var selves = automaton.Cycle.ToDictionary(member => member, _ => terms.Temporary(Kind.TypeVariable));
        Term PartOf(Automaton part) => selves.GetValueOrDefault(part) ?? TypeOf(part);
        var bodies = automaton.Cycle.Select(member =>
            terms.Union(member.Alternatives.Select(way => TypeOf(way, PartOf)))
        );
        foreach (var (member, type) in automaton.Cycle.Zip(terms.LeastFixedPoints([.. selves.Values], [.. bodies])))
        {
            named[type] = automata[type] = member;
            types[member] = type;
        }

        return types[automaton];
    }

    public Term TypeOf(Alternative alternative) => TypeOf(alternative, TypeOf);

    /// <summary>Types that a value is in because its arguments are in these.</summary>
    public IEnumerable<Term> FormsOver(Term value, Term[] parts) =>
        value.Head is RecordSymbol { IsOpen: true } record
            ? record.Labels.Zip(parts, (label, part) => terms.Make(label, part))
            : [terms.Make(value.Kind == Kind.Call ? Symbol.Image : value.Head, parts)];

    /// <summary>Each unknown part of a value that is in an automaton, with what stands in its place there.</summary>
    public IEnumerable<(Term Part, Automaton Automaton)> ColumnsOf(Term value, Automaton automaton)
    {
        if (!value.IsConstructed || Congruence.IsOpenRecord(value) || value.IsLargeNumber)
        {
            return [(value, automaton)];
        }

        return value
            .Arguments.Zip(PartsOf(value, automaton) ?? [])
            .SelectMany(each => ColumnsOf(each.First, each.Second));
    }

    /// <summary>The same as one type, which has the value's outer forms.</summary>
    public Term FactoredType(Term value, Automaton automaton)
    {
        if (!value.IsValue || !value.IsConstructed || Congruence.IsOpenRecord(value) || value.IsLargeNumber)
        {
            return value.IsValue ? TypeOf(automaton) : terms.Top;
        }

        if (Excludes(automaton, value))
        {
            return terms.Bottom;
        }

        return PartsOf(value, automaton) is { } parts
            ? terms.Make(value.Head, [.. value.Arguments.Zip(parts, FactoredType)])
            : terms.Top;
    }

    /// <summary>An automaton that holds all that is in both.</summary>
    public Automaton Meet(Automaton first, Automaton second)
    {
        if (first == second || second.IsAny || first.IsAny || first.IsEmpty || second.IsEmpty)
        {
            return first.IsAny || second.IsEmpty ? second : first;
        }

        return meets.TryGetValue((first, second), out var automaton)
            ? automaton
            : meets[(first, second)] =
                lattice.IsWithin(first, second) ? first
                : lattice.IsWithin(second, first) ? second
                : Determinise(regular.Meet(TypeOf(first), TypeOf(second)));
    }

    /// <summary>The same values or more, with no atom that could hide a tag or a record.</summary>
    public Automaton Expose(Automaton automaton) =>
        Array.Exists(automaton.Alternatives, alternative => alternative.Head is Atom)
            ? lattice.Join(
                automaton.Alternatives.Select(alternative =>
                    alternative.Head is Atom { Arguments: 0 } atom && !IsFunction(atom.Type)
                        ? Expose(atom.Type)
                        : store.Of([alternative])
                )
            )
            : automaton;

    public bool IsFunction(Term type) => regular.IsFunction(type);

    /// <summary>
    /// The type promises something of calls, though where its constraints cannot be met it holds any value.
    /// </summary>
    public bool DescribesCalls(Term type) =>
        IsFunction(type)
        || terms.Expand(type) switch
        {
            { Kind: Kind.Intersection } both => Array.Exists(both.Arguments, DescribesCalls),
            { Kind: Kind.All } all => DescribesCalls(terms.Outline(all)),
            _ => false,
        };

    private static bool IsForm(Term type) =>
        type.Kind is Kind.Tag or Kind.Pair or Kind.Closure || type.Head is RecordSymbol { IsOpen: false };

    // Atoms that mention a goal's variables are left out, so that an automaton means the same in every goal.
    private static List<Term> AtomsOf(RegularCase found) =>
        [
            .. found
                .Atoms.Where(atom =>
                    atom.Kind is Kind.Arrow or Kind.All or Kind.TypeVariable or Kind.Closure or Kind.Image or Kind.Data
                    && !atom.Has(Contents.Closed | Contents.Open)
                )
                .OrderBy(atom => atom.Id),
        ];

    private Automaton Expose(Term atoms)
    {
        // An ALL that unfolds to itself shows nothing more.
        if (!exposed.TryAdd(atoms, store.Any))
        {
            return exposed[atoms];
        }

        var automaton = exposed[atoms] = ExposeAnew(atoms);

        // While a relation is being factored, this may rest on a guess at it that is still too small.
        if (approximations.Count > 0 && atoms.Has(Contents.Exists))
        {
            exposed.Remove(atoms);
        }

        return automaton;
    }

    private Automaton ExposeAnew(Term atoms)
    {
        if (IsLeftWhole(atoms))
        {
            return atoms.Kind == Kind.Tag
                ? store.Of(atoms.Head, AutomatonOf(atoms[0]))
                : AutomatonOf(terms.Unfold(atoms));
        }

        var members = atoms.Kind == Kind.Intersection ? atoms.Arguments : [atoms];
        var automaton = store.Any;
        foreach (var member in members.Where(member => member.Kind != Kind.TypeVariable))
        {
            automaton = Meet(
                automaton,
                Expose(AutomatonOf(member.Kind == Kind.All && !IsFunction(member) ? Weaken(member) : member))
            );
        }

        return automaton;
    }

    /// <summary>A wider type with no <c>ALL</c> outermost: it moves inward, or else takes its least instance.</summary>
    public Term Weaken(Term all)
    {
        if (!Quantification.IsOverTypesAlone(all))
        {
            return terms.Top;
        }

        var moved = terms.Distribute(all);
        return moved.Kind == Kind.All ? terms.Open(all, _ => terms.Bottom).Body : moved;
    }

    private Term TypeOf(Alternative alternative, Func<Automaton, Term> typeOf)
    {
        var parts = Array.ConvertAll(alternative.Parts, part => typeOf(part));
        return alternative.Head switch
        {
            Atom { Arguments: 0 } atom => atom.Type,
            Atom atom => terms.Intersection(
                parts.Aggregate(atom.Type, (callee, argument) => terms.Make(Symbol.Image, callee, argument)),
                terms.Functions
            ),
            RecordSymbol { IsOpen: true } record => terms.Intersection(
                record.Labels.Zip(parts, (label, part) => terms.Make(label, part))
            ),
            _ => terms.Make(alternative.Head, parts),
        };
    }

    // An open record may hide a pair, so a pair is looked into only where there is none.
    private Automaton? FormsBeside(Term value, Automaton automaton) =>
        value.Kind is Kind.Unit or Kind.Tag or Kind.Pair
        && !value.IsLargeNumber
        && Expose(automaton) is { IsAny: false } exposed
        && (
            value.Kind != Kind.Pair
            || !Array.Exists(exposed.Alternatives, each => each.Head is RecordSymbol { IsOpen: true })
        )
            ? exposed
            : null;

    private Automaton[]? PartsOf(Term value, Automaton automaton) =>
        FormsBeside(value, automaton)?.PartsUnder(value.Head);

    private bool Excludes(Automaton automaton, Term value) =>
        FormsBeside(value, automaton) is { } forms && forms.PartsUnder(value.Head) is null;

    // The subset construction: a state is a set of types, and stands for their union.
    private Automaton Determinise(Term type) =>
        store.Build(
            type,
            state => automata.GetValueOrDefault(state) ?? (HoldsStrangers(state) ? store.Any : null),
            state =>
                regular
                    .Cases(state)
                    .SelectMany(AlternativesOf)
                    .GroupBy(alternative => alternative.Head)
                    .Select(same =>
                        (
                            same.Key,
                            same.First()
                                .Parts.Select(
                                    (_, index) => UnionInOrder(same.Select(alternative => alternative.Parts[index]))
                                )
                                .ToArray()
                        )
                    )
        );

    private bool HoldsStrangers(Term type) =>
        type.IsRegular && !type.Has(Contents.Data)
            ? !regular.AreDisjoint(regular.Stranger, type)
            : regular.Cases(type).Any(found => found is { Head: null, IsInteger: false } && AtomsOf(found).Count == 0);

    private Term UnionInOrder(IEnumerable<Term> members) =>
        terms.Union(members) is var union && union.Kind == Kind.Union
            ? terms.Union(union.Arguments.OrderBy(member => member.Id))
            : union;

    private IEnumerable<(Symbol Head, Term[] Parts)> AlternativesOf(RegularCase found)
    {
        if (!found.IsInteger)
        {
            return [AlternativeOf(found)];
        }

        var atoms = AtomsOf(found).FindAll(atom => atom.Kind != Kind.Data);
        return regular
            .IntegersOf(found)
            .Pieces.Select(piece => terms.Intersection([.. atoms, terms.Range(piece.Low, piece.High)]))
            .SelectMany(range =>
                atoms.Count > 0 || IsLeftWhole(range)
                    ? [(store.AtomOf(range), [])]
                    : Rules.MembersOf(terms, range).Select(form => (form.Head, form.Arguments))
            );
    }

    private (Symbol Head, Term[] Parts) AlternativeOf(RegularCase found)
    {
        var atoms = AtomsOf(found);
        if (atoms.Find(atom => atom.Kind == Kind.Closure) is { } closures)
        {
            return (closures.Head, closures.Arguments);
        }

        if (found.Head == Symbol.Arrow && atoms.Find(atom => atom.Kind == Kind.Image) is { } callee)
        {
            var arguments = new List<Term>();
            for (; callee.Kind == Kind.Image; callee = callee[0])
            {
                arguments.Insert(0, callee[1]);
            }

            return (store.AtomOf(callee, arguments.Count), [.. arguments]);
        }

        if (found.Head is null || found.Head == Symbol.Arrow)
        {
            var isKnownFunction = found.Head is null || atoms.Exists(IsFunction);
            return (store.AtomOf(terms.Intersection(isKnownFunction ? atoms : [.. atoms, terms.Functions])), []);
        }

        var parts = found.RequiredParts.ToList();
        Term[] partTypes = [.. parts.Select(part => part.Type)];
        var isOpen = found.Head == RegularCase.AnyRecord;
        if (atoms is [{ Kind: Kind.Data }] && !isOpen)
        {
            return (found.Head, Array.ConvertAll(partTypes, part => regular.Meet(part, terms.Data)));
        }

        if (atoms.Count == 0)
        {
            return (
                isOpen ? terms.RecordHead([.. parts.Select(part => part.Label)], isOpen: true) : found.Head,
                partTypes
            );
        }

        var form = isOpen
            ? terms.Intersection(parts.Select(part => terms.Make(part.Label, part.Type)))
            : terms.Make(found.Head, partTypes);
        return (
            store.AtomOf(terms.Intersection([.. atoms, form.Has(Contents.Closed | Contents.Open) ? terms.Top : form])),
            []
        );
    }

    // Factoring: a relation lies within the product of its columns, which are found by running its clauses on automata.
    private Automaton Factor(Term type) =>
        type.Kind switch
        {
            _ when IsForm(type) => store.Of(type.Head, Array.ConvertAll(type.Arguments, AutomatonOf)),
            Kind.Field => store.Of(terms.RecordHead([(Label)type.Head], isOpen: true), AutomatonOf(type[0])),
            Kind.Union => lattice.Join(type.Arguments.Select(AutomatonOf)),
            Kind.Intersection => type
                .Arguments.Where(member => member.Has(Contents.Exists))
                .Select(AutomatonOf)
                .Aggregate(
                    AutomatonOf(terms.Intersection(type.Arguments.Where(member => !member.Has(Contents.Exists)))),
                    Meet
                ),
            Kind.Named => FactorFixedPoint(type),
            Kind.Exists => FactorClause(terms.Open(type)),
            Kind.Not => store.Any,
            _ => Determinise(type),
        };

    private Automaton FactorFixedPoint(Term type)
    {
        if (type.Head is TypeDefinition { IsRecursive: false })
        {
            return AutomatonOf(terms.Unfold(type));
        }

        try
        {
            var automaton = store.Empty;
            for (var round = 0; ; round++)
            {
                approximations[type] = automaton;
                var next = lattice.Widen(automaton, AutomatonOf(terms.Unfold(type)), round);
                if (next == automaton)
                {
                    return automaton;
                }

                automaton = next;
            }
        }
        finally
        {
            approximations.Remove(type);
        }
    }

    private Automaton FactorClause(Opened clause)
    {
        var columns = clause.Variables.ToDictionary(variable => variable, _ => store.Any);
        return clause.Constraints.All(bound => Constrain(bound.Lower, AutomatonOf(bound.Upper), columns))
            ? AutomatonOf(Loosen(clause.Body))
            : store.Empty;

        // A variable may be replaced by its column only where a larger set gives a larger type.
        Term Loosen(Term part) =>
            columns.TryGetValue(part, out var column) ? TypeOf(column)
            : part.Kind is Kind.Tag or Kind.Pair or Kind.Field or Kind.Union or Kind.Intersection
                ? terms.Map(part, Loosen)
            : part;
    }

    // A lower side that may be empty says nothing of the variables in it.
    private bool Constrain(Term lower, Automaton upper, Dictionary<Term, Automaton> columns)
    {
        if (columns.TryGetValue(lower, out var column))
        {
            return !(columns[lower] = Meet(column, upper)).IsEmpty;
        }

        return !lower.IsValue
            || (
                !Excludes(upper, lower)
                && lower
                    .Arguments.Zip(PartsOf(lower, upper) ?? [])
                    .All(part => Constrain(part.First, part.Second, columns))
            );
    }
}
