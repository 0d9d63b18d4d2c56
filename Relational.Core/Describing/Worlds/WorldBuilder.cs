using Relational.Kernel;
using Relational.Language;
using Relational.Types;

namespace Relational.Describing.Worlds;

/// <summary>
/// Makes the world at the end of one way. Each match moves up to the pattern that binds its value, so no demand comes
/// later in the world than it does in the function, and the calls keep their order.
/// </summary>
/// <param name="own">The function's own variables. Any other unknown is a capture or a constant.</param>
internal sealed class WorldBuilder(Terms terms, Refinements known, HashSet<Term> own, Way way)
{
    private readonly Dictionary<Term, List<Term>> removed = [];
    private readonly List<WorldStep> steps = [];
    private readonly HashSet<Term> used = [];
    private readonly HashSet<Term> called = [];
    private readonly List<Term> variables = [];

    /// <summary>
    /// Null if an earlier arm takes all of its values, or if it calls something that is not a function.
    /// </summary>
    public FunctionWorld? Build(Term parameter, Term result)
    {
        if (!way.Steps.Reverse().All(step => step.Pattern.Kind == Kind.Not ? Subtract(step) : Add(step)))
        {
            return null;
        }

        result = Use(result);
        var input = PatternOf(parameter);
        var inputs = variables.ToHashSet();
        List<WorldStep> all =
        [
            .. known.Refined.Concat(removed.Keys).Where(unknown => !own.Contains(unknown)).Distinct()
                .Select(unknown => new WorldStep(null, unknown, PatternOf(unknown))),
            .. steps.Select(
                step => step.Pattern.Kind is Kind.Not or Kind.Top
                    ? step
                    : step with { Pattern = PatternOf(step.Pattern) }),
        ];
        all.RemoveAll(step => step is { Callee: null, Pattern.Kind: Kind.Top });
        return new FunctionWorld([.. Named(inputs)], input, [.. all], result);
    }

    // A variable with no name in the source takes a letter for its part, and one that no other has while they last.
    private IEnumerable<(Term, string)> Named(HashSet<Term> inputs)
    {
        var taken = new HashSet<string>(way.Names.Values, StringComparer.OrdinalIgnoreCase);
        foreach (var variable in variables)
        {
            string[] letters = called.Contains(variable) ? ["F", "G", "H"]
                : inputs.Contains(variable) ? ["X", "A", "B", "C"]
                : ["Y", "Z", "W", "V", "U"];
            var name = way.Names.GetValueOrDefault(variable) ?? Array.Find(letters, taken.Add);
            yield return (variable, name ?? letters[0]);
        }
    }

    private Term Use(Term value)
    {
        value = known.Resolve(value);
        value.CollectSubterms(Contents.Variable, used, []);
        return value;
    }

    private bool Add(WorldStep step)
    {
        steps.Add(new WorldStep(step.Callee is null ? null : Use(step.Callee), Use(step.Value), step.Pattern));
        if (step.Callee is not { } callee)
        {
            return true;
        }

        if (callee.AsOperator() is { Kind: PrimitiveKind.SetField })
        {
            return AddRecordTest(steps[^1]);
        }

        called.Add(callee);
        return known.FormOf(callee) is { IsConstructed: false } or { Kind: Kind.Closure };
    }

    // No type holds just the records, so unless a field shows that the value is one, a condition has to.
    private bool AddRecordTest(WorldStep update)
    {
        var record = update.Value[0];
        var form = known.FormOf(record);
        if (form.IsConstructed)
        {
            return form.Kind is Kind.Pair or Kind.Record;
        }

        if (known.LabelsOf(record).Count == 0 && !steps.Exists(step => step.IsUpdate && step.Pattern == record))
        {
            var trial = terms.Pair(Use(record), terms.Unit);
            steps.Insert(steps.Count - 1, new WorldStep(update.Callee, trial, terms.Top) { IsRecordTest = true });
        }

        return true;
    }

    // A difference goes on the one unknown that is left to decide it. Failing that it goes on the whole subject.
    private bool Subtract(WorldStep step)
    {
        var (whole, open) = (new Test(step.Value, step.Pattern[0]), new List<Test>());
        if (whole.Pattern.Kind == Kind.Named)
        {
            open.Add(whole);
        }
        else if (!known.Narrow(whole, open))
        {
            return true;
        }

        open = terms.MergeFields(open);
        if (open.Count == 0)
        {
            return false;
        }

        var (value, pattern) = open.Count > 1 && !whole.Value.IsConstructed
            ? whole
            : new Test(terms.Tuple(open.Select(test => test.Value)), terms.Tuple(open.Select(test => test.Pattern)));
        if (value.IsConstructed)
        {
            return Add(new WorldStep(null, value, terms.Not(pattern)));
        }

        var earlier = removed.TryGetValue(value, out var list) ? list : removed[value] = [];
        if (!earlier.Exists(other => Skeletons.Covers(other, pattern)))
        {
            earlier.RemoveAll(other => Skeletons.Covers(pattern, other));
            earlier.Add(pattern);
        }

        return true;
    }

    private Term PatternOf(Term unknown)
    {
        if (unknown.IsConstructed)
        {
            return unknown;
        }

        List<Term> members = [];
        if (known.FormOf(unknown) is var form && form != unknown)
        {
            members.Add(terms.Map(form, part => PatternOf(part)));
        }
        else
        {
            if (own.Contains(unknown) && used.Contains(unknown))
            {
                variables.Add(unknown);
                members.Add(unknown);
            }

            members.AddRange(known.LabelsOf(unknown)
                .Select(label => terms.Make(label, PatternOf(known.FieldOf(unknown, label)!))));
        }

        return terms.Intersection([.. members, .. removed.GetValueOrDefault(unknown, []).Select(terms.Not)]);
    }
}
