using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Types;

namespace Relational.Reading;

/// <summary>What is left of a clause on the way to some block.</summary>
/// <param name="Bound">The values of the variables that its patterns have bound so far.</param>
/// <param name="Tests">What must match.</param>
/// <param name="Exclusions">What must not.</param>
/// <param name="Operations">Those that have not been carried out.</param>
/// <param name="Done">How many of its premises have been carried out.</param>
internal sealed record Row(
    Clause Clause,
    ImmutableDictionary<Term, Term> Bound,
    ImmutableArray<Test> Tests,
    ImmutableArray<Test> Exclusions,
    ImmutableArray<Test> Operations,
    int Done)
{
    public bool IsWaiting => !Tests.IsEmpty || !Exclusions.IsEmpty;

    public Premise? Next => Done < Clause.Premises.Length ? Clause.Premises[Done] : null;

    /// <summary>Moves past the next premise, which gave this value.</summary>
    public Row After(Term value) =>
        this with { Tests = Tests.Add(new Test(value, Clause.Premises[Done].Pattern)), Done = Done + 1 };
}

/// <summary>Brings rows up to date with what has matched, and what has failed to, on the way to a block.</summary>
internal sealed class Rows(Terms terms, PatternReader patterns, Draft draft, Allowance allowance)
{
    private readonly HashSet<Test> failed = [];
    private readonly Stack<Test> trail = [];

    public (int Matched, int Failed) Mark => (draft.Known.Mark, trail.Count);

    public void Undo((int Matched, int Failed) mark)
    {
        draft.Known.Undo(mark.Matched);
        while (trail.Count > mark.Failed)
        {
            failed.Remove(trail.Pop());
        }
    }

    /// <summary>A part of a row's clause, with values for the variables that are bound.</summary>
    public Term Fill(Row row, Term type) => draft.Known.Resolve(terms.Replace(type, row.Bound));

    /// <summary>The rows that can still apply, each left with tests on unknowns only.</summary>
    public List<Row> Settle(List<Row> rows)
    {
        var verdicts = new Dictionary<Test, Verdict>();
        return [.. rows.Select(row => Settle(row, verdicts)).OfType<Row>()];
    }

    /// <summary>The rows that can still apply once a test has failed.</summary>
    public List<Row> Without(Test test, List<Row> rows)
    {
        Fail(test);
        allowance.Spend(rows.Count);
        var goal = OpenParts(test)!;
        return [.. rows.Where(row => !Implies(row.Tests, goal)).Select(Discharge)];

        Row Discharge(Row row) => row.Exclusions.Any(IsRuledOut)
            ? row with { Exclusions = row.Exclusions.RemoveAll(IsRuledOut) }
            : row;

        bool IsRuledOut(Test exclusion) => exclusion.Pattern.Kind != Kind.Union && Implies(OpenParts(exclusion)!, goal);
    }

    /// <summary>The first skeleton that a row subtracts and that may still match.</summary>
    public Test? OpenExclusion(Row row)
    {
        var verdicts = new Dictionary<Test, Verdict>();
        return row.Exclusions.Select(exclusion => Judge(exclusion, verdicts).Open)
            .FirstOrDefault(open => open is not null);
    }

    /// <summary>The row cannot apply unless the test matches.</summary>
    public bool Needs(Row row, Test test) => Implies(row.Tests, OpenParts(test)!);

    /// <summary>Several tests as one test of a skeleton.</summary>
    public Test Join(IReadOnlyList<Test> tests) => new(
        terms.Tuple(tests.Select(test => test.Value)),
        terms.Tuple(tests.Select(test => patterns.SkeletonOf(test.Pattern))));

    /// <summary>What is left of a test, with one part for all the fields of a record. Null if it must fail.</summary>
    public List<Test>? OpenParts(Test test)
    {
        var open = new List<Test>();
        return draft.Known.Narrow(test, open) ? terms.MergeFields(open) : null;
    }

    private bool Implies(IReadOnlyList<Test> facts, List<Test> goal) => goal.TrueForAll(part =>
        facts.Any(
            fact => fact.Value == part.Value && Skeletons.Covers(part.Pattern, patterns.SkeletonOf(fact.Pattern))));

    private void Fail(Test test)
    {
        if (failed.Add(test))
        {
            trail.Push(test);
        }
    }

    private Row? Settle(Row row, Dictionary<Test, Verdict> verdicts)
    {
        allowance.Spend();
        var (open, exclusions, bound) = (new List<Test>(), new List<Test>(), row.Bound);
        var isExcluded = !row.Exclusions.All(Exclude);
        if (isExcluded || !row.Tests.All(test => draft.Known.Narrow(test, open, Meet)))
        {
            return null;
        }

        var done = row.Done;
        for (; done < row.Clause.Premises.Length && AtHand(row.Clause.Premises[done], bound) is { } test; done++)
        {
            if (!draft.Known.Narrow(test, open, Meet))
            {
                return null;
            }
        }

        return isExcluded
            ? null
            : new Row(row.Clause, bound, [.. terms.MergeFields(open)], [.. exclusions], row.Operations, done);

        bool Exclude(Test exclusion)
        {
            var verdict = Judge(exclusion, verdicts);
            if (verdict.Open is { } left)
            {
                exclusions.Add(exclusion.Pattern.Kind == Kind.Union ? exclusion : left);
            }

            return !verdict.Matches;
        }

        void Meet(Test leaf)
        {
            if (leaf.Pattern.Kind == Kind.Not)
            {
                isExcluded |= !Exclude(new Test(leaf.Value, leaf.Pattern[0]));
                return;
            }

            // A variable that is bound twice asks for two values to be equal, which no pattern can.
            InexactTypeException.ThrowUnless(!bound.ContainsKey(leaf.Pattern));
            bound = bound.Add(leaf.Pattern, leaf.Value);
            draft.Suggest(leaf.Value, row.Clause.Names.GetValueOrDefault(leaf.Pattern));
        }
    }

    // A premise that only matches a small value, all of whose parts are bound, is one more test.
    private Test? AtHand(Premise premise, ImmutableDictionary<Term, Term> bound) =>
        premise is { Callee: null } && premise.Value.Size <= Budgets.InlinedValueSize
        && terms.Replace(premise.Value, bound) is { IsValue: true } value && !value.Has(Contents.Variable)
            ? new Test(value, premise.Pattern)
            : null;

    private Verdict Judge(Test test, Dictionary<Test, Verdict> verdicts)
    {
        if (failed.Contains(test))
        {
            return default;
        }

        if (verdicts.TryGetValue(test, out var verdict))
        {
            return verdict;
        }

        allowance.Spend();
        if (test.Pattern.Kind == Kind.Union)
        {
            foreach (var member in test.Pattern.Arguments)
            {
                var (matches, open) = Judge(test with { Pattern = member }, verdicts);
                verdict = new Verdict(matches, verdict.Open ?? open);
                if (matches)
                {
                    break;
                }
            }
        }
        else if (OpenParts(test) is { } parts)
        {
            verdict = parts.Count == 0 ? new Verdict(true, null)
                : Join(parts) is var open && !failed.Contains(open) ? new Verdict(false, open)
                : default;
        }

        if (verdict == default)
        {
            Fail(test);
        }

        return verdicts[test] = verdict;
    }

    /// <summary>
    /// A test matches for certain, or a first skeleton of it is still open, or (by default) it fails.
    /// </summary>
    private readonly record struct Verdict(bool Matches, Test? Open);
}
