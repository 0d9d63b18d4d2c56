using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Types;

namespace Relational.Reading;

/// <summary>Turns the types in a clause into values, in the block that a draft is filling.</summary>
internal interface IValueReader
{
    Term ReadResult(Term type, Draft draft);

    Term ReadArgument(Term type, Draft draft);

    /// <summary>Makes the call, and gives its result.</summary>
    Term ReadCall(Callable callee, Term argument, Draft draft);
}

/// <summary>
/// Rebuilds a tree of ordered arms from flat clauses. It makes every test and operation that it can before a call,
/// and a call only when all the clauses that are left ask for it. So it never runs for ever where the real function may
/// be stuck, and it comes to a result only when exactly one clause applies.
/// </summary>
internal sealed class TreeBuilder(
    Terms terms, PatternReader patterns, IValueReader values, Draft draft, Allowance allowance)
{
    private readonly Rows state = new(terms, patterns, draft, allowance);

    private SharedOperations Operations => field ??= new SharedOperations(terms, state, draft, allowance);

    public Block Build(IEnumerable<Clause> clauses) => Build(
    [
        .. clauses.Select(
            clause => new Row(clause, [], [new Test(draft.Parameter, clause.Input)], [], clause.Operations, 0)),
    ]);

    private Block Build(List<Row> rows)
    {
        while ((rows = state.Settle(rows)).Count > 0)
        {
            if (SharedTest(rows) is var (slot, skeletons))
            {
                if (Common(skeletons) is not { Kind: not Kind.Top } common)
                {
                    return Switch(slot, rows, skeletons);
                }

                rows = Demand(new Test(slot, common)) ? rows : [];
            }
            else if (Operations.MakeOne(rows) is { } later)
            {
                rows = later;
            }
            else if (rows.Exists(row => row.IsWaiting))
            {
                return TryInOrder(rows);
            }
            else if (rows is [{ Next: null, Operations: [] } only])
            {
                return draft.Block.Return(values.ReadResult(Filled(only, only.Clause.Result), draft));
            }
            else
            {
                rows = rows.Exists(row => row.Next is { Callee: null }) ? BuildValues(rows) : MakeCall(rows);
            }
        }

        return Stuck();
    }

    // A block with no arms would return, so this one asks for unit to be a pair.
    private Block Stuck()
    {
        draft.Block.Demand(terms.Unit, terms.Pair(terms.Top, terms.Top), default);
        return draft.Block.Return(terms.Unit);
    }

    private Term Filled(Row row, Term type)
    {
        var filled = state.Fill(row, type);
        InexactTypeException.ThrowUnless(!filled.Has(Contents.Variable));
        return filled;
    }

    private List<Row> BuildValues(List<Row> rows)
    {
        var built = new Dictionary<Term, Term>();
        return rows.ConvertAll(
            row => row.Next is { Callee: null } next ? row.After(ValueOf(Filled(row, next.Value))) : row);

        Term ValueOf(Term type)
        {
            if (!built.TryGetValue(type, out var value))
            {
                value = values.ReadArgument(type, draft);
                if (value.Has(Contents.Slot))
                {
                    var slot = draft.NewSlot();
                    draft.Block.Demand(value, slot, default);
                    value = slot;
                }

                built[type] = value;
            }

            return value;
        }
    }

    // Clauses that no test tells apart must be told apart by a call that they share.
    private List<Row> MakeCall(List<Row> rows)
    {
        var calls = rows
            .Select(row => row.Next is { Callee: { } callee } next
                ? (callee with { Type = Filled(row, callee.Type) }, Filled(row, next.Value))
                : throw new InexactTypeException())
            .Distinct()
            .ToList();
        InexactTypeException.ThrowUnless(calls.Count == 1);
        var result = values.ReadCall(calls[0].Item1, calls[0].Item2, draft);
        return rows.ConvertAll(row => row.After(result));
    }

    private Term Common(IEnumerable<Term> skeletons) => terms.WithoutInnerRecords(skeletons.Aggregate(terms.Common));

    // A slot that every row tests. The source most likely began with one whose heads come in unbroken runs.
    private (Term Slot, List<Term> Skeletons)? SharedTest(List<Row> rows)
    {
        (Term, List<Term>)? found = null;
        foreach (var slot in rows[0].Tests.Select(test => test.Value))
        {
            var skeletons = rows
                .Select(row => row.Tests.FirstOrDefault(test => test.Value == slot).Pattern)
                .TakeWhile(pattern => pattern is not null)
                .Select(patterns.SkeletonOf)
                .ToList();
            allowance.Spend();
            // Large numbers share their heads all the way down, so they are tried one after another.
            if (skeletons.Count < rows.Count || skeletons.Exists(skeleton => skeleton.IsLargeNumber))
            {
                continue;
            }

            if (skeletons.TrueForAll(skeleton => skeleton.IsConstructed))
            {
                var runs = 1 + skeletons.Zip(skeletons.Skip(1)).Count(pair => pair.First.Head != pair.Second.Head);
                if (runs == skeletons.DistinctBy(skeleton => skeleton.Head).Count())
                {
                    return (slot, skeletons);
                }

                found ??= (slot, skeletons);
            }
            else if (ShareAField(skeletons))
            {
                return (slot, skeletons);
            }
        }

        return found;
    }

    private bool ShareAField(List<Term> skeletons)
    {
        var common = skeletons[0];
        return skeletons.TrueForAll(skeleton => (common = terms.Common(common, skeleton)).Kind != Kind.Top);
    }

    private Block Switch(Term slot, List<Row> rows, List<Term> skeletons)
    {
        var block = draft.Block;
        ImmutableArray<Arm> arms =
        [
            .. rows.Zip(skeletons).GroupBy(each => each.Second.Head).Select(group =>
                Branch(
                    new Test(slot, Common(group.Select(each => each.Second))), [.. group.Select(each => each.First)])),
        ];
        return block.Choose(slot, arms, default);
    }

    // One arm after another, each for all the rows that its pattern leaves possible. A row's differences go as the
    // arms that they stand for fail, so they are never expanded.
    private Block TryInOrder(List<Row> rows)
    {
        var (block, mark, arms) = (draft.Block, state.Mark, ImmutableArray.CreateBuilder<Arm>());
        var next = NextTest(rows);
        var subject = next!.Value.Value;
        while (next is { } test && test.Value == subject)
        {
            arms.Add(Branch(test, rows));
            rows = state.Without(test, rows);
            next = rows.Count > 1 && SharedTest(rows) is not null ? null : NextTest(rows);
        }

        if (rows.Count > 0)
        {
            arms.Add(Branch(new Test(terms.Unit, terms.Top), rows));
        }

        state.Undo(mark);
        return block.Choose(subject, arms.ToImmutable(), default);
    }

    // What a later row subtracts is the pattern of an earlier arm as it was written, before inner matches refined it.
    private Test? NextTest(List<Row> rows)
    {
        var exclusion = rows.Select(state.OpenExclusion).FirstOrDefault(open => open is not null);
        var first = rows.Find(row => !row.Tests.IsEmpty || state.OpenExclusion(row) is not null);
        return first is null ? null
            : state.OpenExclusion(first) is not null || (exclusion is { } test && state.Needs(first, test)) ? exclusion
            : state.Join(first.Tests);
    }

    private Arm Branch(Test test, List<Row> rows)
    {
        var mark = state.Mark;
        draft.Block = new BlockBuilder();
        Term? pattern;
        if (terms.WithoutInnerRecords(test.Pattern) == test.Pattern)
        {
            pattern = Learn(test);
        }
        else
        {
            pattern = DemandInStages(test) ? test.Pattern : null;
        }

        var arm = new Arm(pattern ?? test.Pattern, pattern is null ? Stuck() : Build(rows), null);
        state.Undo(mark);
        return arm;
    }

    private bool DemandInStages(Test test)
    {
        List<Test>? open;
        while ((open = state.OpenParts(test)) is [var first, ..])
        {
            if (!Demand(first with { Pattern = terms.WithoutInnerRecords(first.Pattern) }))
            {
                return false;
            }
        }

        return open is not null;
    }

    private bool Demand(Test test)
    {
        if (Learn(test) is not { } pattern)
        {
            return false;
        }

        draft.Block.Demand(test.Value, pattern, default);
        return true;
    }

    // Assumes that a skeleton matches, and gives it as a pattern that fills the new slots. Null if it cannot match.
    private Term? Learn(Test test)
    {
        var firstNew = draft.SlotCount;
        return draft.Known.Assume(test) ? Spell(test.Value, test.Pattern) : null;

        Term Spell(Term value, Term skeleton) => skeleton.Kind switch
        {
            _ when skeleton.IsValue => skeleton,
            Kind.Top => value.Kind == Kind.Slot && value.Index >= firstNew ? value : skeleton,
            Kind.Intersection => terms.Map(skeleton, field => Spell(value, field)),
            Kind.Field => terms.Make(skeleton.Head, Spell(draft.Known.FieldOf(value, skeleton.Head)!, skeleton[0])),
            _ => terms.Make(skeleton.Head, [.. draft.Known.FormOf(value).Arguments.Zip(skeleton.Arguments, Spell)]),
        };
    }
}
