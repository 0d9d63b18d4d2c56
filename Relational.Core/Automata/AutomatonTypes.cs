using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Automata;

/// <summary>Converts between types and automata. A type's automaton holds all of its values, and perhaps more.</summary>
internal sealed class AutomatonTypes(Terms terms, AutomatonStore store, AutomatonLattice lattice, RegularTypes regular, Meter meter)
{
    private readonly Dictionary<Term, Automaton> automata = [];
    private readonly Dictionary<Automaton, Term> types = [];
    private readonly Dictionary<Term, Automaton> named = [];
    private readonly Dictionary<Term, Automaton> exposed = [];
    private readonly Dictionary<Term, bool> functionTypes = [];
    private readonly Dictionary<Automaton, Term> closureVariables = [];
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
        automaton = type.Has(Contents.Exists) || type.Kind is Kind.Tag or Kind.Pair ? Factor(type) : Determinise(type);
        if (approximations.Count == 0 || !type.Has(Contents.Exists))
        {
            automata[type] = automaton;
        }

        return automaton;
    }

    /// <summary>The automaton that a type was made from by <see cref="TypeOf"/>, if it was.</summary>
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
            return types[automaton] = UnionOf(automaton, TypeOf);
        }

        var contents = automaton.Cycle.Aggregate(Contents.None, (all, member) =>
            all | UnionOf(member, part => part.Cycle == automaton.Cycle ? terms.Top : TypeOf(part)).Contents
        );
        foreach (var member in automaton.Cycle)
        {
            Remember(types[member] = terms.Make(new TypeDefinition(0, contents, isRecursive: true)), member);
        }

        foreach (var member in automaton.Cycle)
        {
            ((TypeDefinition)types[member].Head).Body = UnionOf(member, TypeOf);
        }

        return types[automaton];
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

    /// <summary>Every value of the type is a function.</summary>
    public bool IsFunction(Term type)
    {
        if (type.Has(Contents.Arrow) && functionTypes.TryAdd(type, false))
        {
            functionTypes[type] = type switch
            {
                { Kind: Kind.Named } => IsFunction(terms.UnfoldGuarded(type)),
                { Kind: Kind.Intersection } => Array.Exists(type.Arguments, IsFunction),
                { Head: Quantification { Kind: Kind.All, Constraints: [] } } => IsFunction(terms.Outline(type)),
                _ => type.Kind == Kind.Arrow,
            };
        }

        return functionTypes.GetValueOrDefault(type);
    }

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

    // Atoms that mention a goal's variables are left out, so that an automaton means the same in every goal.
    private static List<Term> AtomsOf(RegularCase found) =>
        [
            .. found
                .Atoms.Where(atom =>
                    atom.Kind is Kind.Arrow or Kind.All or Kind.TypeVariable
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

    // A wider type with no ALL outermost: the quantifier moves inward if it can, and otherwise takes its least
    // instance.
    private Term Weaken(Term all)
    {
        var opened = terms.Open(all);
        if (!opened.Constraints.IsEmpty || opened.Variables.Any(variable => variable.IsValue))
        {
            return terms.Top;
        }

        var moved = terms.QuantifyInside(
            opened.Variables,
            opened.Body.Kind == Kind.Named ? terms.UnfoldGuarded(opened.Body) : opened.Body
        );
        return moved.Kind == Kind.All ? terms.Open(all, _ => terms.Bottom).Body : moved;
    }

    private Term UnionOf(Automaton automaton, Func<Automaton, Term> typeOf) =>
        terms.Union(
            automaton.Alternatives.Select(alternative =>
                alternative.Head switch
                {
                    Atom { Arguments: 0 } atom => atom.Type,
                    Atom or Function => FunctionType(store.Of([alternative])),
                    RecordSymbol { IsOpen: true } record => terms.Intersection(
                        record.Labels.Zip(alternative.Parts, (label, part) => terms.Make(label, typeOf(part)))
                    ),
                    _ => terms.Make(alternative.Head, Array.ConvertAll(alternative.Parts, part => typeOf(part))),
                }
            )
        );

    // No type can spell out a set of closures, so a variable stands for it, and only automata can see through that.
    private Term FunctionType(Automaton closures)
    {
        if (!closureVariables.TryGetValue(closures, out var variable))
        {
            Remember(closureVariables[closures] = variable = terms.Temporary(Kind.TypeVariable), closures);
        }

        return terms.Intersection(variable, terms.Functions);
    }

    private void Remember(Term type, Automaton automaton) => named[type] = automata[type] = automaton;

    // The subset construction: a state is a set of types, and stands for their union.
    private Automaton Determinise(Term type) =>
        store.Build(
            type,
            state => automata.GetValueOrDefault(state) ?? (HoldsStrangers(state) ? store.Any : null),
            state =>
                regular
                    .Cases(state)
                    .Select(AlternativeOf)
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
        type.IsRegular
            ? !regular.AreDisjoint(regular.Stranger, type)
            : regular.Cases(type).Any(found => found.Head is null && AtomsOf(found).Count == 0);

    private Term UnionInOrder(IEnumerable<Term> members) =>
        terms.Union(members) is var union && union.Kind == Kind.Union
            ? terms.Union(union.Arguments.OrderBy(member => member.Id))
            : union;

    private (Symbol Head, Term[] Parts) AlternativeOf(RegularCase found)
    {
        var atoms = AtomsOf(found);
        if (atoms.Select(Behind).FirstOrDefault(automaton => automaton is not null) is { Alternatives: [var closures] })
        {
            return (closures.Head, Array.ConvertAll(closures.Parts, TypeOf));
        }

        if (found.Head is null || found.Head == Symbol.Arrow)
        {
            var isKnownFunction = found.Head is null || atoms.Exists(atom => atom.Kind == Kind.Arrow);
            return (store.AtomOf(terms.Intersection(isKnownFunction ? atoms : [.. atoms, terms.Functions])), []);
        }

        var parts = found.RequiredParts.ToList();
        Term[] partTypes = [.. parts.Select(part => part.Type)];
        var isOpen = found.Head == RegularCase.AnyRecord;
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
            Kind.Tag or Kind.Pair => store.Of(type.Head, Array.ConvertAll(type.Arguments, AutomatonOf)),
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

    private bool Constrain(Term lower, Automaton upper, Dictionary<Term, Automaton> columns)
    {
        if (columns.TryGetValue(lower, out var column))
        {
            return !(columns[lower] = Meet(column, upper)).IsEmpty;
        }

        // A lower side that may be empty says nothing of the variables in it.
        if (
            !lower.IsValue
            || lower.Kind is not (Kind.Unit or Kind.Tag or Kind.Pair)
            || Expose(upper) is not { IsAny: false } exposed
            || (
                lower.Kind == Kind.Pair
                && Array.Exists(exposed.Alternatives, alternative => alternative.Head is RecordSymbol { IsOpen: true })
            )
        )
        {
            return true;
        }

        return exposed.PartsUnder(lower.Head) is { } parts
            && lower.Arguments.Zip(parts).All(pair => Constrain(pair.First, pair.Second, columns));
    }
}
