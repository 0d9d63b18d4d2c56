using Relational.Kernel;
using Relational.Paths;
using Relational.Subtyping;

namespace Relational.Shapes;

/// <summary>
/// The shortest runs of a function, each as an arrow: <c>([A], [B]) -&gt; [(A, B)]</c> is one of <c>zip</c>. They give
/// a shape where no automaton holds the domain.
/// </summary>
internal sealed class ShortRuns
{
    private readonly Terms terms;
    private readonly Cells cells;
    private readonly int arity;
    private readonly List<Term> arrows = [];
    private readonly Dictionary<Cell, Term> variables = [];
    private readonly HashSet<Term> repeated = [];

    /// <param name="arity">The number of arguments that the function takes, one after another.</param>
    public ShortRuns(Engine engine, Term function, int arity)
    {
        (terms, this.arity, cells) = (engine.Terms, arity, new Cells(engine.Terms));

        // Slots 1 to n hold the arguments, and the next n the results of the calls.
        var calls = Enumerable.Range(1, arity).Select(index =>
            new CallStep(
                arity + index, index == 1 ? function : terms.Slot(arity + index - 1), terms.Slot(index), default));
        var caller = new Function("")
        {
            CaptureSlots = [.. Enumerable.Range(1, arity)],
            SlotNames = [.. new string?[(2 * arity) + 1]],
            Body = new Block([.. calls], terms.Slot(2 * arity), [], default),
        };
        var root = new Region(caller.Body, null);
        root.Want();
        var narrowing = new Narrowing(engine, cells, new EarlierArms(cells), new HashSet<object>())
        {
            Unfoldings = Budgets.ShapeRunUnfoldings,
            OnReturn = Add,
        };
        narrowing.Search(caller, root);
        AreAll &= root.Passage == Passage.None;
    }

    /// <summary>Guesses, smallest first, with free type variables.</summary>
    public IEnumerable<Term> Arrows => arrows.Distinct().OrderBy(arrow => arrow.Size / 8);

    /// <summary>The function has no other runs, and the arrows say all about these.</summary>
    public bool AreAll { get; private set; } = true;

    private void Add(Run run)
    {
        variables.Clear();
        repeated.Clear();
        var fuel = Budgets.ShapeWidth;
        var inputs = Array.ConvertAll(run.Slots[1..(arity + 1)], input => Describe(input, run, ref fuel));
        var output = Describe(run.Slots[^1], run with { Calls = null }, ref fuel);
        var arrow = inputs.Reverse().Aggregate(output, (result, input) => terms.Arrow(input, result));
        AreAll &= run.IsPlain && fuel > 0;
        if (fuel > 0)
        {
            // Each arrow numbers its variables from zero, so that all can share a few names.
            var count = 0;
            arrows.Add(terms.Replace(arrow, variables.Values.ToDictionary(
                variable => variable,
                variable => repeated.Contains(variable) ? terms.Variable(Kind.TypeVariable, count++) : terms.Top)));
        }
    }

    private Term Describe(Cell cell, Run run, ref int fuel)
    {
        cell = cell.Current;
        if (--fuel <= 0)
        {
            return terms.Top;
        }

        if (cell.Head is null)
        {
            if (cell.Claims is null && !variables.TryAdd(cell, terms.Variable(Kind.TypeVariable, variables.Count)))
            {
                repeated.Add(variables[cell]);
            }

            return cell.Claims is null ? variables[cell] : cell.Claims.Type.IsRegular ? cell.Claims.Type : terms.Top;
        }

        List<Term> parts = [];
        for (var call = run.Calls; call is not null; call = call.Next)
        {
            if (call.Callee.Current == cell)
            {
                parts.Insert(
                    0, terms.Arrow(Describe(call.Argument, run, ref fuel), Describe(call.Result, run, ref fuel)));
            }
        }

        if (cell.Head.Kind == Kind.Closure)
        {
            return parts.Count == 0 ? terms.Functions : terms.Intersection(parts);
        }

        foreach (var part in cell.Fields?.Values ?? cells.PartsOf(cell).AsEnumerable())
        {
            parts.Add(Describe(part, run, ref fuel));
        }

        var labels = cell.Fields?.Keys ?? (cell.Head as RecordSymbol)?.Labels.Cast<Symbol>();
        return labels is null
            ? terms.Make(cell.Head, [.. parts])
            : terms.Intersection(labels.Zip(parts, (label, part) => terms.Make(label, part)));
    }
}
