using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>
/// A goal as it was stated, with only its arrows and quantifiers opened. The obligations that it is split into may ask
/// for more: they forget that a call whose result is dropped has returned, and that a call is made only after those
/// before it. So a world that refutes an obligation is a ground to reject only if this fails there too.
/// </summary>
internal sealed class StatedGoal(Goal goal)
{
    /// <summary>Goes on to one of the goals that opening a claim gave. That claim's calls have then returned.</summary>
    public StatedGoal Introducing(Goal child)
    {
        var returned = goal.Claims
            .Where(claim => claim.Lower.IsValue && claim.Lower.Has(Contents.Call) && !claim.Lower.Has(Contents.Open))
            .Select(claim => new Fact(claim.Lower, claim.Lower));
        var facts = goal.Facts.Concat(child.Facts).Concat(returned).DistinctBy(fact => fact.Bound);
        return new StatedGoal(new Goal([.. facts], child.Claims));
    }

    /// <param name="sample">A world where an obligation fails.</param>
    /// <param name="world">Where that obligation arose.</param>
    /// <param name="instance">What the obligation's variables stand for there.</param>
    public bool FailsIn(SampleWorld sample, World world, IReadOnlyDictionary<Term, Term> instance)
    {
        var values = new Dictionary<Term, Term>(sample.TypeChoices);
        foreach (var (variable, value) in sample.Model.Where(entry => entry.Key.Kind == Kind.Closed))
        {
            values[instance[variable]] = value;
        }

        Bound Filled(Bound bound) => bound.Map(side => world.Terms.Replace(world.Recall(side), values));
        var facts = goal.Facts.Select(fact => new Fact(Filled(fact.Bound)));
        var filled = new Goal([.. facts], [.. goal.Claims.Select(Filled)]) { NextNumber = world.Goal.NextNumber };
        return sample.RunAside(filled) == Truth.No;
    }
}
