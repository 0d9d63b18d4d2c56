using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>
/// Theory exploration, after QuickSpec and HipSpec. It builds all small terms over a goal's functions, takes two that
/// agree on random values for an equation, and proves the equations from the smallest up, so that each may use the
/// last.
/// </summary>
internal sealed class Explorer(
    Engine engine,
    Budgets budget,
    Tester tester,
    LemmaLibrary library,
    InductionSearch search,
    AuxiliaryFunctions auxiliaries
)
{
    private const int FirstSizes = 5;
    private const int HandySize = 4;

    /// <param name="retry">Tries the goal again; it is called whenever a size has brought new lemmas.</param>
    public Lemma? Explore(Goal goal, Func<Lemma?> retry)
    {
        if (World.Of(engine, goal) is not { } world)
        {
            return null;
        }

        var theory = Theory.Sampled(engine, tester, new Signature(world, auxiliaries));
        var (unproved, known) = (new List<Conjecture>(), new List<Bound>());
        for (var (first, last) = (1, FirstSizes); last <= Budgets.ExploredSize; first = ++last)
        {
            // A law of a function may rest on a larger law of the functions that it calls, so those come first.
            var before = library.Count;
            var equations = Enumerable
                .Range(first, last - first + 1)
                .SelectMany(size => theory.Grow(size).Select(equation => (equation, size)))
                .Concat(first == 1 ? theory.Sums().Select(equation => (equation, size: last)) : []);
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
                    (conjecture, index) => index >= Budgets.RetriedConjectures || !Prove(conjecture)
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
            && tester.Test(conjecture.Statement, 2 * Budgets.TestSteps).Passed;
    }

    private bool Prove(Conjecture conjecture) =>
        search.Prove(conjecture, 1, budget.Conjecture, mostSplits: 2, isAlwaysReusable: true) is not null;
}
