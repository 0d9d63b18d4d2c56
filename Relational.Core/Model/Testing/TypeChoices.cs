using Relational.Language;

namespace Relational.Model;

/// <summary>
/// Picks an instance of an <c>ALL</c>. A value variable becomes a hole. A type variable becomes the union of its lower
/// bounds and a few holes: a run sees only finitely many values of a type, so small sets find most faults.
/// </summary>
internal sealed class TypeChoices(Store store, Narrower narrower)
{
    private const int MostSamples = 3;

    // One choice for the whole trial. A choice for each variable would bury the simplest case under the others.
    private int? samples;

    /// <summary>The body of the instance. Its constraints are required of the trial's inputs.</summary>
    public Meaning Open(Meaning type, QuantifiedForm all)
    {
        var bindings = type.Bindings;
        var (unbound, bounds) = (all.Variables.ToList(), all.Bounds.ToList());
        while (unbound.Count > 0 && store.Context.Meter.TrySpend(1 + bounds.Count))
        {
            bool IsReady(FormBound bound) => !bound.Lower.Free.Any(unbound.Contains);

            // A variable waits for those in its lower bounds. In a cycle one goes first, and its bounds stay as goals.
            var variable = unbound.Find(it => bounds.TrueForAll(bound => !IsBoundOf(it, bound) || IsReady(bound)))
                ?? unbound[0];
            var lowers = bounds.FindAll(bound => IsBoundOf(variable, bound) && IsReady(bound));
            bounds.RemoveAll(lowers.Contains);
            unbound.Remove(variable);
            bindings = variable.Sort == VariableSort.Value
                ? Binding.OfValue(variable, store.NewHole(), bindings)
                : new Binding(variable, SampleType(lowers, bindings), bindings);
        }

        foreach (var (lower, upper) in bounds)
        {
            narrower.Require(new Included(new Meaning(lower, bindings), new Meaning(upper, bindings)));
        }

        return new Meaning(all.Body, bindings);
    }

    private static bool IsBoundOf(TypeVariable variable, FormBound bound) =>
        variable.Sort == VariableSort.Type && bound.Upper is VariableForm upper && upper.Variable == variable;

    private Meaning SampleType(List<FormBound> lowers, Binding? bindings)
    {
        narrower.IsExhaustive = false;
        samples ??= 1 + narrower.Chooser.Choose(MostSamples);
        List<Meaning> members =
        [
            .. lowers.Select(bound => new Meaning(bound.Lower, bindings)),
            .. Enumerable.Range(0, samples.Value - Math.Min(lowers.Count, 1))
                .Select(_ => new Meaning(new ExactForm(store.NewHole()))),
        ];
        return members is [var only] ? only : new Meaning(new UnionForm(members.Select(it => new EmbeddedForm(it))));
    }
}
