using Relational.Kernel;
using Relational.Soundness.Generation;
using Relational.Types;

namespace Relational.Tests.Printing.Exact;

/// <summary>
/// Compares each value of a module with the one that is read from its printed type. Functions are compared by running
/// them on inputs that are put together from the module's own patterns and values.
/// </summary>
internal sealed class Agreement
{
    private const int CallsInARow = 4;

    private readonly Terms terms;
    private readonly Dice dice;
    private readonly TreeRunner runner;
    private readonly List<(string Name, Term Original, Term Read)> values;
    private readonly List<(Term Original, Term Read)> functions;
    private List<Term> patterns = [];

    public Agreement(PrintedModule original, PrintedModule read, Dice dice)
    {
        (terms, this.dice, runner) = (original.Terms, dice, new TreeRunner(original.Terms));
        values =
        [
            .. original.Definitions.Zip(read.Module.Definitions, (first, second) =>
                (first.Name.Text, original.ValueOf(first), read.ValueOf(second))),
        ];
        functions = [.. values.Where(each => each.Original.Kind == Kind.Closure && each.Read.Kind == Kind.Closure)
            .Select(each => (each.Original, each.Read))];
    }

    /// <summary>The runs in which both sides returned.</summary>
    public int Returns { get; private set; }

    /// <summary>The names of the functions that were read as opaque values, though they have a safe input.</summary>
    public IEnumerable<string> Lost =>
        from each in values
        where each.Original.Has(Contents.Closure) && !each.Original.Has(Contents.Call)
        where each.Read.Head is OpaqueSymbol opaque && !terms.SaysNothingOfResults(opaque.Type)
        select each.Name;

    /// <summary>Throws, naming the binding, on the first disagreement.</summary>
    public void Check(int trials)
    {
        foreach (var (name, original, read) in values)
        {
            patterns = PatternsOf(original);
            for (var trial = 0; trial < trials; trial++)
            {
                CompareRuns(name, original, read, CallsInARow);
            }
        }
    }

    private List<Term> PatternsOf(Term value)
    {
        var (seen, found) = (new HashSet<Symbol>(), new List<Term> { terms.Unit });
        var pending = new Queue<Term>([value]);
        while (pending.TryDequeue(out var next))
        {
            var heads = next.Subterms(Contents.Closure).Select(part => part.Head);
            foreach (var function in heads.OfType<Function>().Where(seen.Add))
            {
                found.AddRange(function.Blocks().SelectMany(block => block.Arms).Select(arm => arm.Pattern));
                if (function.Blocks().SelectMany(block => block.Calls)
                    .Any(call => call.Callee.AsOperator() is not null))
                {
                    found.AddRange(Enumerable.Range(-2, 14).Select(number => terms.Numeral(number)));
                }

                foreach (var block in function.Blocks())
                {
                    pending.Enqueue(terms.Tuple(
                        [block.Value, .. block.Calls.Select(call => terms.Pair(call.Callee, call.Argument))]));
                }
            }
        }

        return found.FindAll(pattern => pattern.Kind is not (Kind.Slot or Kind.Top));
    }

    private void CompareRuns(string name, Term original, Term read, int calls)
    {
        var (real, assumed) = (runner.Run(original), runner.Run(read));
        var fits = (real.Ending, assumed.Ending) switch
        {
            (Ending.Blocked, _) or (_, Ending.Blocked) => true,
            (Ending.Returned, Ending.Returned) => true,

            // Tests are made earlier when they are read back, and a step limit falls in other places.
            (Ending.OutOfSteps, _) or (Ending.Returned, Ending.OutOfSteps) => true,
            (Ending.Stuck, Ending.Stuck) or (Ending.Failed, Ending.Failed) => true,

            // What is demanded after a call that fails is demanded before it when it is read back.
            (Ending.Failed, Ending.Stuck or Ending.OutOfSteps) => true,
            _ => read.Kind == Kind.Opaque,
        };
        Assert.True(fits, $"{name}: {original} ends as {real}, but as {assumed} when it is read back");
        if (real.Value is not null && assumed.Value is not null)
        {
            Returns += original.Kind == Kind.Call ? 1 : 0;
            CompareValues(name, real.Value, assumed.Value, calls, []);
        }
    }

    private void CompareValues(string name, Term real, Term assumed, int calls, HashSet<(Term, Term)> seen)
    {
        if (!real.IsConstructed || !assumed.IsConstructed || real == assumed || !seen.Add((real, assumed)))
        {
            return;
        }

        if (real.Kind == Kind.Closure)
        {
            Assert.True(assumed.Kind == Kind.Closure, $"{name}: {real} is read back as {assumed}");
            if (calls > 0)
            {
                var (first, second) = Input(PatternFor((Function)real.Head), dice.Below(5));
                CompareRuns(name, terms.Call(real, first), terms.Call(assumed, second), calls - 1);
            }

            return;
        }

        var count = real.Head is RecordSymbol record ? record.Labels.Length : real.Arguments.Length;
        var isAlike = real.Head == assumed.Head || (real.Head, assumed.Head) is (RecordSymbol one, RecordSymbol other)
            && one.Labels.SequenceEqual(other.Labels);
        Assert.True(isAlike && real.Number == assumed.Number, $"{name}: {real} is read back as {assumed}");
        for (var index = 0; index < count; index++)
        {
            CompareValues(name, real[index], assumed[index], index < 2 ? calls : Math.Min(calls, 1), seen);
        }
    }

    private Term PatternFor(Function function) =>
        function.Body.Returns || dice.Percent(5) ? terms.Top : dice.Pick(function.Body.Arms).Pattern;

    private (Term Original, Term Read) Input(Term pattern, int depth)
    {
        if (pattern.Kind is Kind.Slot or Kind.Top)
        {
            return functions.Count > 0 && dice.Percent(12) ? dice.Pick(functions)
                : depth > 0 ? Input(dice.Pick(patterns), depth - 1)
                : Input(dice.Pick(patterns.FindAll(each => each.IsValue && !each.Has(Contents.Slot))), 0);
        }

        if (pattern.Number is not null)
        {
            return (pattern, pattern);
        }

        var members = pattern.Kind is Kind.Field or Kind.Intersection
            ? Array.FindAll(pattern.Operands(Kind.Intersection), member => member.Kind == Kind.Field)
            : null;
        var parts = Array.ConvertAll(
            members?.Select(field => field[0]).ToArray() ?? pattern.Arguments, part => Input(part, depth));
        return (Build([.. parts.Select(part => part.Original)]), Build([.. parts.Select(part => part.Read)]));

        Term Build(Term[] arguments) => members is null
            ? terms.Make(pattern.Head, arguments)
            : terms.Record(members.Select(field => (Label)field.Head).Zip(arguments));
    }
}
