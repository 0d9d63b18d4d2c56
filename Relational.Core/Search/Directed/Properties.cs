using Relational.Automata;
using Relational.Kernel;
using Relational.Language;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>Lists what holds of some values in all of their examples, the likeliest to be meant first.</summary>
/// <param name="subjects">Terms over the variables of the examples, with their automata.</param>
internal sealed class Properties(
    World world,
    Inventory inventory,
    OrderPredicates predicates,
    List<(Term Term, Automaton Automaton)> subjects,
    List<Example> examples
)
{
    private readonly Terms terms = world.Terms;
    private readonly AutomatonAnalysis analysis = world.Engine.Automata;
    private readonly List<Term> functions = inventory.FunctionsFor(world);
    private readonly bool usesOperators = inventory.UsesOperators(world);
    private readonly Dictionary<Automaton, List<Comparator>> comparators = [];

    /// <param name="withEquations">Also that one value is a function of another.</param>
    public IEnumerable<Bound> All(bool withEquations) =>
        Tests(1)
            .Concat(withEquations ? Equations() : [])
            .Concat(Comparisons())
            .Concat(Memberships())
            .Concat(Tests(2))
            .Concat(Sums())
            .Concat(Bounds())
            .Concat(Orders())
            .Distinct()
            .Where(Holds);

    private bool Holds(Bound property) => examples.TrueForAll(example => example.Check(property) == Truth.Yes);

    private List<(Term Term, Automaton Automaton)> Tuples(int length)
    {
        var pairs =
            from first in subjects
            from second in subjects
            where !first.Term.Contains(second.Term) && !second.Term.Contains(first.Term)
            select (terms.Pair(first.Term, second.Term), analysis.Store.Of(Symbol.Pair, first.Automaton, second.Automaton));
        return length == 1 ? subjects : [.. pairs];
    }

    private IEnumerable<(Term Call, Automaton Result)> Applications(int length) =>
        from function in functions
        from argument in Tuples(length)
        let call = terms.Call(function, argument.Term)
        where examples[0].ValueOf(call) is { IsRegular: true }
        let result = inventory.ResultOf(function, argument.Automaton)
        where result is not null
        select (call, result);

    private IEnumerable<Bound> Tests(int length) =>
        Applications(length)
            .Where(each => terms.IsBoolean(each.Result) && each.Result.Alternatives.Length == 2)
            .Select(each => new Bound(each.Call, examples[0].ValueOf(each.Call)!));

    private IEnumerable<Bound> Equations() =>
        from application in Applications(1)
        from subject in subjects
        where
            subject.Term.Kind == Kind.Closed
            && !application.Call.Contains(subject.Term)
            && !terms.IsBoolean(subject.Automaton)
        select new Bound(application.Call, subject.Term);

    private IEnumerable<Bound> Memberships()
    {
        var relations = world
            .Goal.Bounds.Select(bound => bound.Upper)
            .Where(type => type.Kind == Kind.Named && type.Has(Contents.Exists) && !type.Has(Contents.Variable));
        return from type in relations.Union(inventory.Types)
               from subject in subjects
               where !analysis.IsIn(subject.Automaton, type)
               select new Bound(subject.Term, type);
    }

    private IEnumerable<Bound> Comparisons() =>
        from item in subjects
        from bound in subjects
        where item.Term.Id < bound.Term.Id && ComparatorsOn(item.Automaton).Count > 0
        from comparator in WeakestFirst(ComparatorsOn(item.Automaton)).Intersect(ComparatorsOn(bound.Automaton))
        select comparator.Between(terms, item.Term, bound.Term);

    // What holds among the numbers and the measures of the other values: equations first, and then order.
    private IEnumerable<Bound> Sums()
    {
        var measures = Applications(1)
            .Where(each =>
                world.Engine.IsLoop(each.Call)
                && !subjects.Exists(subject => subject.Term == each.Call[1] && IsNumber(subject.Automaton))
            );
        var columns = (usesOperators ? subjects.Concat(measures) : [])
            .Where(each => IsNumber(each.Item2))
            .Select(each => Column.Of(each.Item1, examples))
            .OfType<Column>()
            .Take(Budgets.MeasuredColumns)
            .ToList();
        foreach (var (index, column) in columns.Index())
        {
            var others = columns.Skip(index + 1);
            if (LinearFit.Of(terms, column.Values, others) is { Number: null } sum)
            {
                yield return new Bound(terms.Operation(PrimitiveKind.Equal, column.Term, sum), terms.True);
            }
        }

        foreach (var kind in new[] { PrimitiveKind.LessOrEqual, PrimitiveKind.Less })
        {
            var sides = columns.Select(column => column.Term).Append(terms.Numeral(0)).ToList();
            foreach (
                var (left, right) in sides.SelectMany(
                    left => sides.Where(right => right != left),
                    (left, right) => (left, right)
                )
            )
            {
                yield return new Bound(terms.Operation(kind, left, right), terms.True);
            }
        }
    }

    private bool IsNumber(Automaton automaton) => analysis.IsIn(automaton, terms.Integers);

    private IEnumerable<Bound> Bounds() =>
        from bound in subjects
        from comparator in WeakestFirst(ComparatorsOn(bound.Automaton))
        from whole in subjects
        where whole != bound
        from layouts in predicates.ColumnsOf(SortOf(whole.Automaton), part => ComparatorsOn(part).Contains(comparator))
        select new Bound(
            terms.Call(predicates.Every(layouts, comparator), terms.Pair(whole.Term, bound.Term)),
            terms.True
        );

    // Each child gets the strongest comparator that the examples allow, since the weaker ones may not be kept up.
    private IEnumerable<Bound> Orders()
    {
        foreach (var (whole, automaton) in subjects)
        {
            var sort = SortOf(automaton);
            var known = sort.Reachable().Where(part => part != sort).SelectMany(ComparatorsOn).Distinct().ToList();
            foreach (var same in known.GroupBy(comparator => comparator.Function))
            {
                foreach (var layouts in predicates.ColumnsOf(sort, part => ComparatorsOn(part).Contains(same.First())))
                {
                    Bound With(Func<Layout, int, Comparator?> chosen) =>
                        new(terms.Call(predicates.Ordered(layouts, chosen), whole), terms.True);
                    var strongest = (
                        from layout in layouts
                        from child in Enumerable.Range(0, layout.Items.IsEmpty ? 0 : layout.Children.Length)
                        let comparator = same.FirstOrDefault(each =>
                            Holds(With((other, index) => other == layout && index == child ? each : null))
                        )
                        where comparator is not null
                        select (Key: (layout, child), comparator)
                    ).ToDictionary();
                    if (strongest.Count > 0)
                    {
                        yield return With((layout, child) => strongest.GetValueOrDefault((layout, child)));
                    }
                }
            }
        }
    }

    // Examples may happen to have no equal items, so a strict comparison is taken only where it is needed.
    private static IEnumerable<Comparator> WeakestFirst(List<Comparator> strictFirst) =>
        strictFirst.GroupBy(comparator => comparator.Function).SelectMany(same => same.Reverse());

    private Automaton SortOf(Automaton automaton) => analysis.Datatypes.Uniform(automaton);

    private List<Comparator> ComparatorsOn(Automaton automaton)
    {
        if (!comparators.TryGetValue(automaton, out var found))
        {
            comparators[automaton] = found = [
                .. Operators().Concat(functions).SelectMany(function => AnswersOf(function, automaton)),
            ];
        }

        return found;
    }

    private IEnumerable<Term> Operators() =>
        usesOperators
            ? new[] { PrimitiveKind.LessOrEqual, PrimitiveKind.Equal }.Select(kind =>
                terms.Operator(new Primitive(kind))
            )
            : [];

    // The strict ones come first. Of a symmetric test only the answer that is given of unequal values is of use.
    private IEnumerable<Comparator> AnswersOf(Term function, Automaton automaton)
    {
        var sample = examples[0].Sample;
        var sort = usesOperators && IsNumber(automaton) ? analysis.AutomatonOf(terms.Integers) : SortOf(automaton);
        if (function.Head is PrimitiveSymbol && sort.Cycle.Length > 0)
        {
            return [];
        }

        Term? Answer(Term first, Term second) => sample.Evaluate(terms.Call(function, terms.Pair(first, second)));
        var values = Enumerable
            .Range(0, Budgets.ComparedValues)
            .Select(_ => sample.Sample(sort))
            .OfType<Term>()
            .Distinct()
            .ToList();
        if (
            values.Count < 2
            || Answer(values[0], values[0]) is not { } onEqual
            || (onEqual != terms.True && onEqual != terms.False)
            || inventory.ResultOf(function, analysis.Store.Of(Symbol.Pair, sort, sort)) is not { } result
            || !terms.IsBoolean(result)
            || result.Alternatives.Length < 2
            || values.Exists(value => Answer(value, value) != onEqual)
        )
        {
            return [];
        }

        var weak = onEqual == terms.True;
        if (values.TrueForAll(first => values.TrueForAll(second => Answer(first, second) == Answer(second, first))))
        {
            return [new(function, false, !weak)];
        }

        return
        [
            new(function, false, !weak),
            new(function, true, !weak),
            new(function, false, weak),
            new(function, true, weak),
        ];
    }
}
