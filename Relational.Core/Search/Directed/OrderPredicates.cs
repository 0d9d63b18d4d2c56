using System.Collections.Immutable;
using Relational.Automata;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>One answer of a function that compares two values, as a relation between an item and a bound.</summary>
/// <param name="IsFlipped">The bound is the function's first argument.</param>
internal sealed record Comparator(Term Function, bool IsFlipped, bool Answer)
{
    public Term Operands(Terms terms, Term item, Term bound) =>
        IsFlipped ? terms.Pair(bound, item) : terms.Pair(item, bound);

    public Bound Between(Terms terms, Term item, Term bound) =>
        new(terms.Call(Function, Operands(terms, item, bound)), terms.Boolean(Answer));
}

/// <summary>
/// One constructor of a datatype, as a pattern with slots for its items and for its parts of that datatype.
/// </summary>
internal sealed record Layout(Term Pattern, ImmutableArray<Term> Items, ImmutableArray<Term> Children);

/// <summary>
/// Defines the predicates that proofs about ordered data need and programs seldom have: that every item is on one side
/// of a bound, and that each item is such a bound for the parts below it. Nothing is assumed of them.
/// </summary>
internal sealed class OrderPredicates(Engine engine)
{
    private readonly Terms terms = engine.Terms;
    private readonly Dictionary<Term, Term> defined = [];

    /// <summary>
    /// The ways to read a datatype as holding one item in each constructor; none if it is not recursive.
    /// </summary>
    /// <param name="isItem">The values can be compared.</param>
    public IEnumerable<Layout[]> ColumnsOf(Automaton sort, Func<Automaton, bool> isItem)
    {
        if (sort.Cycle.Length == 0 || !Array.TrueForAll(sort.Alternatives, each => each.Head.Kind == Kind.Tag))
        {
            return [];
        }

        var layouts = Array.ConvertAll(sort.Alternatives, each => LayoutOf(each, sort, isItem));
        return Enumerable
            .Range(0, Math.Min(layouts.Max(layout => layout.Items.Length), Budgets.Columns))
            .Select(column => layouts.Select(layout => Keeping(layout, column)).OfType<Layout>().ToArray());
    }

    /// <summary>
    /// The function that tells, of a value and a bound, whether every item compares so with the bound.
    /// </summary>
    public Term Every(Layout[] layouts, Comparator comparator)
    {
        var bound = terms.Slot(1);
        return Define(
            $"all'{NameOf(comparator)}",
            self =>
                Array.ConvertAll(
                    layouts,
                    layout => new Clause(
                        terms.Pair(layout.Pattern, bound),
                        [
                            .. layout.Items.Select(item => comparator.Between(terms, item, bound)),
                            .. layout.Children.Select(child => new Bound(
                                terms.Call(self, terms.Pair(child, bound)),
                                terms.True
                            )),
                        ]
                    )
                )
        );
    }

    /// <summary>The function that tells whether each item is a bound for the parts beside it.</summary>
    /// <param name="comparators">For each layout and each of its children, how their items compare, if they do.</param>
    public Term Ordered(Layout[] layouts, Func<Layout, int, Comparator?> comparators)
    {
        IEnumerable<Bound> Bounds(Layout layout) =>
            from item in layout.Items
            from child in layout.Children.Index()
            let comparator = comparators(layout, child.Index)
            where comparator is not null
            select new Bound(terms.Call(Every(layouts, comparator), terms.Pair(child.Item, item)), terms.True);

        return Define(
            "ordered'",
            self =>
                Array.ConvertAll(
                    layouts,
                    layout => new Clause(
                        layout.Pattern,
                        [
                            .. Bounds(layout),
                            .. layout.Children.Select(child => new Bound(terms.Call(self, child), terms.True)),
                        ]
                    )
                )
        );
    }

    private static string NameOf(Comparator comparator) =>
        (comparator.Answer ? "" : "not'")
        + (comparator.IsFlipped ? "from'" : "")
        + (
            comparator.Function.Head is Function function
                ? function.Name
                : ((OpaqueSymbol)comparator.Function.Head).Name
        );

    // A constructor with nothing to look at is left to the last clause, so that like datatypes share their predicates.
    private Layout? Keeping(Layout layout, int column)
    {
        ImmutableArray<Term> items = column < layout.Items.Length ? [layout.Items[column]] : [];
        var unused = layout.Items.Except(items).ToDictionary(item => item, _ => terms.Top);
        return items.IsEmpty && layout.Children.IsEmpty
            ? null
            : layout with
            {
                Pattern = terms.Replace(layout.Pattern, unused, Contents.Slot),
                Items = items,
            };
    }

    private Layout LayoutOf(Alternative alternative, Automaton sort, Func<Automaton, bool> isItem)
    {
        var (items, children) = (new List<Term>(), new List<Term>());
        Term PatternOf(Automaton part)
        {
            if (part == sort || isItem(part))
            {
                var slot = terms.Slot(2 + items.Count + children.Count);
                (part == sort ? children : items).Add(slot);
                return slot;
            }

            return part.Alternatives switch
            {
                [{ Head.Kind: Kind.Pair } pair] => terms.Pair(PatternOf(pair.Parts[0]), PatternOf(pair.Parts[1])),
                [{ Head: RecordSymbol record } fields] => terms.Intersection(
                    record.Labels.Zip(fields.Parts, (label, field) => terms.Make(label, PatternOf(field))).ToList()
                ),
                _ => terms.Top,
            };
        }

        var pattern = terms.Make(alternative.Head, PatternOf(alternative.Parts[0]));
        return new Layout(pattern, [.. items], [.. children]);
    }

    // Equal definitions are one function, so that what is proved of one serves for all.
    private Term Define(string name, Func<Term, Clause[]> clausesFor)
    {
        var key = terms.Tuple(
            clausesFor(terms.Unit)
                .Select(clause =>
                    terms.Tuple(clause.Tests.Select(test => terms.Pair(test.Lower, test.Upper)).Prepend(clause.Pattern))
                )
        );
        if (defined.TryGetValue(key, out var closure))
        {
            return closure;
        }

        var result = Patterns.SlotsOf(key).Select(slot => slot.Index).DefaultIfEmpty().Max() + 1;
        var most = clausesFor(terms.Unit).Max(clause => clause.Tests.Length);
        var function = new Function(name)
        {
            IsNamed = true,
            IsLoop = true,
            CaptureSlots = [],
            SlotNames = [.. new string?[result + most]],
        };
        defined[key] = closure = terms.Make(function);
        var arms = clausesFor(closure)
            .Select(clause => new Arm(clause.Pattern, Conjunction(clause.Tests, result), null));
        function.Body = new Block(
            [],
            terms.Slot(0),
            [.. arms, new Arm(terms.Top, Returning(terms.True), null)],
            default
        );
        return closure;
    }

    private Block Conjunction(Bound[] tests, int result)
    {
        if (tests is not [var (call, answer), .. var rest])
        {
            return Returning(terms.True);
        }

        var other = terms.Boolean(answer != terms.True);
        ImmutableArray<Arm> arms =
        [
            new(answer, Conjunction(rest, result + 1), null),
            new(other, Returning(terms.False), null),
        ];
        return new Block([new CallStep(result, call[0], call[1], default)], terms.Slot(result), arms, default);
    }

    private static Block Returning(Term value) => new([], value, [], default);

    /// <summary>A value that matches passes if each of the calls gives the answer beside it.</summary>
    private sealed record Clause(Term Pattern, Bound[] Tests);
}
