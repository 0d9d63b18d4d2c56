using Relational.Kernel;
using Relational.Language;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>
/// Looks for a term that has the same values as a call in some examples, and has no loop within a loop of it.
/// </summary>
/// <param name="functions">The functions that the term may call.</param>
/// <param name="usesOperators">The program counts with the built-in arithmetic, and so may the term.</param>
/// <param name="call">Its innermost arguments are the variables of the examples.</param>
internal sealed class TermGuesser(
    Engine engine,
    List<Term> functions,
    List<Example> examples,
    Term call,
    bool usesOperators
)
{
    private readonly Terms terms = engine.Terms;
    private readonly List<Term> variables = call.Subterms(Contents.Closed).FindAll(part => part.Kind == Kind.Closed);

    // The variables, and then the calls on them.
    private List<Column> Simple => field ??= [.. Columns(variables.Concat(SimpleCalls()))];

    public Term? Guess() => Explain([.. examples.Select(example => example.ValueOf(call)!)]) ?? Resumption();

    // A loop whose input ends in a variable comes to a call of itself on just that, and its state there may be
    // explained.
    private Term? Resumption()
    {
        var arguments = Calls.ArgumentsOf(call).ToList();
        var place = arguments.FindIndex(argument => argument.Kind == Kind.Call);
        if (place < 0 || Calls.ArgumentsOf(arguments[place]).Last() is not { Kind: Kind.Closed } rest)
        {
            return null;
        }

        var points = examples
            .Select(example =>
                LoopStates
                    .RunOf(example, call)
                    .Find(point => Calls.ArgumentsOf(point).ElementAtOrDefault(place) == example.Values[rest])
            )
            .ToArray();
        return
            !points.Contains(null)
            && Explain([.. points.Select(point => point![0])]) is { } callee
            && Explain([.. points.Select(point => point![1])]) is { } argument
            ? terms.Call(callee, argument)
            : null;
    }

    private Term? Explain(Term[] values)
    {
        if (
            variables.Find(variable => examples.Select(example => example.Values[variable]).SequenceEqual(values)) is
            { } same
        )
        {
            return same;
        }

        if (values[0].Kind != Kind.Closure && Array.TrueForAll(values, value => value == values[0]))
        {
            return values[0];
        }

        if (usesOperators && Array.TrueForAll(values, value => value.Number is not null))
        {
            return Sum(values);
        }

        if (values[0].IsConstructed && Array.TrueForAll(values, value => value.Head == values[0].Head))
        {
            var parts = values[0]
                .Arguments.Select((_, index) => Explain(Array.ConvertAll(values, value => value[index])))
                .TakeWhile(part => part is not null)
                .ToArray();
            if (parts.Length == values[0].Arguments.Length)
            {
                return terms.Make(values[0].Head, parts!);
            }
        }

        return Simple.Find(column => column.Values.SequenceEqual(values))?.Term ?? Combination(values);
    }

    private Term? Sum(Term[] values)
    {
        var numeric = Simple.FindAll(column => column.IsNumeric);
        var products =
            from factor in numeric
            where factor.Term.Kind == Kind.Closed
            from other in numeric
            select terms.Operation(PrimitiveKind.Multiply, factor.Term, other.Term);
        return LinearFit.Of(terms, values, numeric) ?? LinearFit.Of(terms, values, numeric.Concat(Columns(products)));
    }

    private Term? Combination(Term[] values)
    {
        var heads = values.Select(value => value.Head).ToHashSet();
        var alike = Simple.FindAll(column => Array.Exists(column.Values, value => heads.Contains(value.Head)));
        var pairs =
            from first in alike
            from second in alike
            where first != second
            select terms.Pair(first.Term, second.Term);
        return (
            from argument in pairs.OrderBy(pair => pair.Size)
            from function in functions
            where engine.IsLoop(terms.Call(function, argument))
            let candidate = terms.Call(function, argument)
            where
                IsSimpler(candidate) && examples.Index().All(each => each.Item.ValueOf(candidate) == values[each.Index])
            select candidate
        ).FirstOrDefault();
    }

    private bool IsSimpler(Term candidate) =>
        !call.Subterms(Contents.Call)
            .Exists(part =>
                part.Kind == Kind.Call && candidate.Contains(part) && (part == call || call.Callee == candidate.Callee)
            );

    private IEnumerable<Term> SimpleCalls()
    {
        // The same loops with a variable in place of the inner one, or with an accumulator at its start.
        var inner = Calls.ArgumentsOf(call).FirstOrDefault(argument => argument.Kind == Kind.Call);
        var starts =
            from variable in variables
            from start in examples
                .Select(example => example.Values[variable])
                .Where(value => value is { Kind: Kind.Tag, Size: 2 })
                .Take(1)
            select terms.Replace(call, variable, start);
        var own = inner is null ? starts : variables.Select(variable => terms.Replace(call, inner, variable));
        var arguments = variables.Concat(
            from first in variables
            from second in variables
            where first != second
            select terms.Pair(first, second)
        );
        var others = (
            from argument in arguments
            from function in functions
            select terms.Call(function, argument)
        ).Where(each => !call.Contains(each) && engine.IsLoop(each));
        return inner is null ? others.Union(own) : own.Union(others);
    }

    private IEnumerable<Column> Columns(IEnumerable<Term> candidates) =>
        candidates
            .Select(candidate => Column.Of(candidate, examples))
            .OfType<Column>()
            .Where(column => column.Values.Distinct().Skip(1).Any())
            .DistinctBy(column => terms.Make(Symbol.Pair, column.Values));
}
