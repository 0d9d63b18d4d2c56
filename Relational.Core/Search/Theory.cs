using Relational.Automata;
using Relational.Evaluation;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>The terms built so far, one for each class of those that agree on all valuations.</summary>
/// <param name="samples">One for each valuation, to work calls out in.</param>
internal sealed class Theory(Engine engine, Signature signature, SampleWorld[] samples)
{
    private const int VariablesOfASort = 3;
    private const int Valuations = 16;
    private const int Seed = 1;

    private readonly Terms terms = engine.Terms;
    private readonly Normaliser symbolic = new(engine.Context, new Congruence(engine.Context));
    private readonly Dictionary<Term, Automaton> sorts = [];
    private readonly Dictionary<(Automaton, int), List<Entry>> bySize = [];
    private readonly Dictionary<(Automaton, Term), Term> byValues = [];

    /// <summary>A theory with a few variables of each sort, and random values for them.</summary>
    public static Theory Sampled(Engine engine, Tester tester, Signature signature)
    {
        var random = new Random(Seed);
        SampleWorld[] samples =
        [
            .. Enumerable
                .Range(0, Valuations)
                .Select(index => tester.NewSample(random, index % 5 == 0 ? 2 : 3, Budgets.ExploredUnfoldings)),
        ];
        var theory = new Theory(engine, signature, samples);
        foreach (var sort in signature.Sorts)
        {
            var isFunction = sort.Alternatives is [{ Head: Atom { Type.Kind: Kind.Arrow } }];
            for (var count = isFunction ? 1 : VariablesOfASort; count > 0; count--)
            {
                if (Array.ConvertAll(samples, sample => sample.Sample(sort)) is var values && !values.Contains(null))
                {
                    theory.Declare(engine.Terms.Variable(Kind.Closed, theory.sorts.Count + 1), sort, values!);
                }
            }
        }

        return theory;
    }

    /// <summary>The terms, smallest first.</summary>
    public IEnumerable<Entry> Entries => bySize.OrderBy(group => group.Key.Item2).SelectMany(group => group.Value);

    /// <summary>Adds a variable, with its value in each valuation.</summary>
    public void Declare(Term variable, Automaton sort, Term[] values)
    {
        sorts[variable] = sort;
        Admit(new Entry(variable, values), sort, 1);
    }

    /// <summary>
    /// Adds the terms of one size, and gives the equations that they suggest, the most general first.
    /// </summary>
    public List<Bound> Grow(int size)
    {
        var candidates = signature
            .Operations.SelectMany(operation =>
                Arguments(operation.Arguments, 0, size - 1)
                    .Select(arguments => (Operation: operation, Arguments: arguments.ToArray()))
            )
            .Take(4 * Budgets.ExploredTerms);
        var equations = new List<Bound>();
        foreach (
            var (operation, arguments) in candidates.OrderBy(candidate =>
                candidate.Operation.Template.Kind == Kind.Call
            )
        )
        {
            engine.Meter.Spend(4);
            var term = terms.Fill(operation.Template, Array.ConvertAll(arguments, argument => argument.Term));
            if (
                (term.Kind != Kind.Call || symbolic.Normalise(term) == term)
                && Evaluate(operation, arguments) is { } values
                && Admit(new Entry(term, values), operation.Result, size) is { } equal
                && (term.Head != equal.Head || term.Kind == Kind.Call)
            )
            {
                equations.Add(new Bound(term, equal));
            }
        }

        return
        [
            .. equations
                .OrderByDescending(equation => Terms.FreeVariables(equation.Lower).Count())
                .DistinctBy(equation => Conjecture(equation).Key),
        ];
    }

    /// <summary>
    /// That a measure of two things joined is the sum of their measures. With a parameter, as in counting one element,
    /// such an equation is too large for <see cref="Grow"/> to reach in time. These are not tested yet.
    /// </summary>
    public IEnumerable<Bound> Sums() =>
        from sum in signature.Additions
        from measure in signature.Operations
        where measure.Result == sum.Result && measure.Arguments is [var first, var second] && first != second
        from joining in signature.Operations
        where joining.Template.Kind == Kind.Call && joining.Arguments.SequenceEqual([joining.Result, joining.Result])
        let measured = Array.IndexOf(measure.Arguments, joining.Result)
        where measured >= 0 && joining.Result != sum.Result
        let parts = VariablesOf(joining.Result)
        from parameter in VariablesOf(measure.Arguments[1 - measured]).Take(parts.Length > 1 ? 1 : 0)
        let measures = Array.ConvertAll(
            [terms.Fill(joining.Template, parts), parts[0], parts[1]],
            whole => terms.Fill(measure.Template, measured == 0 ? [whole, parameter] : [parameter, whole]))
        select new Bound(measures[0], terms.Fill(sum.Template, measures[1..]));

    public Conjecture Conjecture(Bound equation)
    {
        var goal = new Goal([], [equation])
        {
            NextNumber = sorts.Keys.Select(key => key.Index).DefaultIfEmpty().Max() + 1,
        };
        var types = goal.Subterms(Kind.Closed, Contents.Closed)
            .Where(variable => !sorts[variable].IsAny)
            .Select(variable => new Bound(variable, engine.Automata.Types.TypeOf(sorts[variable])));
        return Search.Conjecture.Of(engine, goal.Assuming(types));
    }

    private Term[] VariablesOf(Automaton sort) => [.. sorts.Where(entry => entry.Value == sort).Select(entry => entry.Key)];

    // Gives an earlier term with the same values, if there is one.
    private Term? Admit(Entry entry, Automaton sort, int size)
    {
        var key = (sort, terms.Make(Symbol.Pair, entry.Values));
        if (byValues.TryGetValue(key, out var equal) || byValues.Count >= Budgets.ExploredTerms)
        {
            return equal;
        }

        byValues[key] = entry.Term;
        bySize.TryAdd((sort, size), []);
        bySize[(sort, size)].Add(entry);
        return null;
    }

    private Term[]? Evaluate(Operation operation, Entry[] arguments)
    {
        var (values, frame) = (new Term[samples.Length], new Term[arguments.Length]);
        for (var index = 0; index < values.Length; index++)
        {
            engine.Meter.Spend();
            for (var position = 0; position < frame.Length; position++)
            {
                frame[position] = arguments[position].Values[index];
            }

            if (samples[index].Evaluate(terms.Fill(operation.Template, frame)) is not { } value)
            {
                return null;
            }

            values[index] = value;
        }

        return values;
    }

    private IEnumerable<IEnumerable<Entry>> Arguments(Automaton[] wanted, int index, int size)
    {
        if (index == wanted.Length)
        {
            return size == 0 ? [[]] : [];
        }

        return
            from own in Enumerable.Range(1, Math.Max(size, 0))
            from entry in bySize.GetValueOrDefault((wanted[index], own)) ?? []
            from rest in Arguments(wanted, index + 1, size - own)
            select rest.Prepend(entry);
    }

    /// <summary>A term, and its value in each valuation.</summary>
    internal sealed record Entry(Term Term, Term[] Values);
}
