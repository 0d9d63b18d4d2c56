using Relational.Calculi.Logic;

namespace Relational.Calculi.Liquid;

/// <summary>
/// The embedding <c>[[Γ]]</c> within one definition: what is known about the variables and calls met so far, and the
/// tests that lead here. Each list remembers what it has been asked.
/// </summary>
internal sealed class Facts
{
    private readonly Formula? last;
    private readonly Facts? earlier;

    public Facts()
    {
    }

    private Facts(Formula last, Facts earlier) => (this.last, this.earlier) = (last, earlier);

    public Dictionary<Formula, bool> Answers => field ??= [];

    public Facts And(Formula fact) => fact.Operator == Operator.True ? this : new Facts(fact, this);

    /// <summary>The facts added after <paramref name="ancestor"/>, or all of them, oldest first.</summary>
    public List<Formula> Since(Facts? ancestor)
    {
        var found = new List<Formula>();
        for (var node = this; node != ancestor && node.earlier is not null; node = node.earlier)
        {
            found.Add(node.last!);
        }

        found.Reverse();
        return found;
    }

    /// <summary>Adds what a branch has learnt, which holds only if it was taken.</summary>
    public Facts AndIf(Formula guard, IReadOnlyList<Formula> learnt) =>
        learnt.Count == 0 ? this : And(Formula.Of(Operator.Implies, guard, Formula.All(learnt)));
}
