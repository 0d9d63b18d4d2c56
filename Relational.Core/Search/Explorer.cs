using Relational.Proofs;
using Relational.Shapes;
using Relational.Subtyping;
using Relational.Types;

namespace Relational.Search;

/// <summary>
/// Theory exploration, after QuickSpec and HipSpec. It builds all small terms over a goal's functions, takes two that
/// agree on random values for an equation, and proves the equations from the smallest up, so that each may use the
/// last.
/// </summary>
internal sealed class Explorer(
    Engine engine,
    SearchBudget budget,
    Tester tester,
    LemmaLibrary library,
    InductionSearch search
)
{
    private const int VariablesOfASort = 3;
    private const int Valuations = 16;
    private const int FirstSizes = 5;
    private const int HandySize = 4;
    private const int Seed = 1;

    /// <param name="retry">Tries the goal again; it is called whenever a size has brought new lemmas.</param>
    public Lemma? Explore(Goal goal, Func<Lemma?> retry)
    {
        if (World.Of(engine, goal) is not { } world)
        {
            return null;
        }

        var theory = new Theory(engine, tester, new Signature(world));
        var (unproved, known) = (new List<Conjecture>(), new List<Bound>());
        for (var (first, last) = (1, FirstSizes); last <= SearchBudget.ExploredSize; first = ++last)
        {
            // A law of a function may rest on a larger law of the functions that it calls, so those come first.
            var before = library.Count;
            var equations = Enumerable
                .Range(first, last - first + 1)
                .SelectMany(size => theory.Grow(size).Select(equation => (equation, size)));
            foreach (var (equation, size) in equations.OrderBy(entry => search.Order.HighestRankIn(entry.equation)))
            {
                var conjecture = theory.Conjecture(equation);
                if (!known.Exists(general => IsInstance(general, equation)) && IsNew(conjecture, size, unproved))
                {
                    known.Add(equation);
                    unproved.AddRange(Prove(conjecture) ? [] : [conjecture]);
                }
            }

            if (library.Count == before)
            {
                continue;
            }

            // A lemma may need a larger one, so the first few that failed get another turn.
            library.Era++;
            unproved =
            [
                .. unproved.Where(
                    (conjecture, index) => index >= SearchBudget.RetriedConjectures || !Prove(conjecture)
                ),
            ];
            if (retry() is { } lemma)
            {
                return lemma;
            }
        }

        return null;
    }

    private static bool IsInstance(Bound general, Bound equation) =>
        Matching.Extend(null, general, equation) is not null
        || Matching.Extend(null, general, new Bound(equation.Upper, equation.Lower)) is not null;

    // Most conjectures follow from smaller ones by rewriting. A small one is worth having all the same if it
    // simplifies, or if rewriting in order needs it, as with associativity beside commutativity.
    private bool IsNew(Conjecture conjecture, int size, List<Conjecture> unproved)
    {
        var (left, right) = conjecture.Statement.Claims[0];
        var isHandy = size <= HandySize && (Hypothesis.Simplifies(left, right) || Hypothesis.Simplifies(right, left));
        return (isHandy || !search.Follows(conjecture, unproved, inOrderOnly: size <= FirstSizes))
            && tester.Test(conjecture.Statement, 2 * SearchBudget.TestSteps).Passed;
    }

    private bool Prove(Conjecture conjecture) =>
        search.Prove(conjecture, 1, budget.Conjecture, mostSplits: 2, isAlwaysReusable: true) is not null;

    /// <summary>The terms built so far, one for each class of those that agree on all valuations.</summary>
    private sealed class Theory
    {
        private readonly Engine engine;
        private readonly Terms terms;
        private readonly Signature signature;
        private readonly Trial[] trials;
        private readonly Normaliser symbolic;
        private readonly Dictionary<Term, Shape> sorts = [];
        private readonly Dictionary<(Shape, int), List<Entry>> bySize = [];
        private readonly Dictionary<(Shape, Term), Term> byValues = [];

        public Theory(Engine engine, Tester tester, Signature signature)
        {
            (this.engine, terms, this.signature) = (engine, engine.Terms, signature);
            var random = new Random(Seed);
            trials =
            [
                .. Enumerable
                    .Range(0, Valuations)
                    .Select(index => tester.NewTrial(random, index % 5 == 0 ? 2 : 3, SearchBudget.ExploredUnfoldings)),
            ];
            symbolic = new Normaliser(engine, new Knowledge(engine));
            foreach (var sort in signature.Sorts)
            {
                for (
                    var count = sort.Alternatives is [{ Head: Atom { Type.Kind: Kind.Arrow } }] ? 1 : VariablesOfASort;
                    count > 0;
                    count--
                )
                {
                    var variable = terms.Variable(Kind.Closed, sorts.Count + 1);
                    sorts[variable] = sort;
                    if (Array.ConvertAll(trials, trial => trial.Sample(sort)) is var values && !values.Contains(null))
                    {
                        Admit(new Entry(variable, values!), sort, 1);
                    }
                }
            }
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
                .Take(4 * SearchBudget.ExploredTerms);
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
                    (term.Kind != Kind.Call || symbolic.Reduce(term).Value == term)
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

        public Conjecture Conjecture(Bound equation)
        {
            var goal = new Goal([], [equation]) { NextNumber = sorts.Count + 1 };
            var types = goal.Subterms(Kind.Closed, Contents.Closed)
                .Where(variable => !sorts[variable].IsAny)
                .Select(variable => new Bound(variable, engine.Shapes.Types.TypeOf(sorts[variable])));
            return Search.Conjecture.Of(engine, goal.Assuming(types));
        }

        // Gives an earlier term with the same values, if there is one.
        private Term? Admit(Entry entry, Shape sort, int size)
        {
            var key = (sort, terms.Make(Symbol.Pair, entry.Values));
            if (byValues.TryGetValue(key, out var equal) || byValues.Count >= SearchBudget.ExploredTerms)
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
            var (values, frame) = (new Term[trials.Length], new Term[arguments.Length]);
            for (var index = 0; index < values.Length; index++)
            {
                engine.Meter.Spend();
                for (var position = 0; position < frame.Length; position++)
                {
                    frame[position] = arguments[position].Values[index];
                }

                if (trials[index].Evaluate(terms.Fill(operation.Template, frame)) is not { } value)
                {
                    return null;
                }

                values[index] = value;
            }

            return values;
        }

        private IEnumerable<IEnumerable<Entry>> Arguments(Shape[] wanted, int index, int size) =>
            index == wanted.Length
                ? (
                    size == 0
                        ?
                        [
                            [],
                        ]
                        : []
                )
                : from own in Enumerable.Range(1, Math.Max(size, 0))
                  from entry in bySize.GetValueOrDefault((wanted[index], own)) ?? []
                  from rest in Arguments(wanted, index + 1, size - own)
                  select rest.Prepend(entry);

        private sealed record Entry(Term Term, Term[] Values);
    }
}
