using Relational.Evaluation;

namespace Relational.Model;

/// <summary>The rules for arrows and <c>ALL</c>, which speak of what a value does and not of how it is built.</summary>
internal static class FunctionRules
{
    public static bool ReduceBehaviour(Store store, Member goal)
    {
        var (value, type) = (goal.Value, goal.Type);
        if (store.Owns(value) && IsFunctionType(type))
        {
            return store.Suspend(new Suspension(goal, Wait.Residue) { Hole = (LogicHole)value });
        }

        if (store.Owns(value) && type.Form is QuantifiedForm { Bounds.IsEmpty: true } all
            && MoveInward(all) is { } data)
        {
            store.Post(goal with { Type = type.Part(data) });
            return true;
        }

        if (type.Form is ArrowForm)
        {
            if (LogicRules.Inspect(store, value, Head.Function) is not { } settled)
            {
                return true;
            }

            if ((value = settled) is not FunctionValue)
            {
                return false;
            }
        }

        return value switch
        {
            MadeUpFunction made when made.Signatures.Exists(type.IsSameAs) => true,
            TableFunction table when table.Owner == store && IsFunctionType(type) => AddSignature(store, table, type),
            _ when type.Form is ArrowForm arrow && !type.Part(arrow.Result).HasBehaviour
                && FormBounds.OnlyValueOf(type.Part(arrow.Domain), store.Context.Meter) is { } argument =>
                ReduceCall(store, goal, value, argument, type.Part(arrow.Result)),
            _ => store.Suspend(new Suspension(goal, Wait.Test)),
        };
    }

    public static bool AddRow(Store store, HasRow goal)
    {
        store.Append(goal.Function.Rows, goal.Row);
        goal.Function.Signatures.ForEach(signature => store.Post(new Obeys(goal.Row, signature)));
        return true;
    }

    public static bool ReduceObeys(Store store, Obeys goal)
    {
        var (row, signature) = goal;
        if (TableSignature.Of(signature) is not var (domain, result, graph) || (result is null && !row.IsExact))
        {
            // One row cannot be checked against all the instances of a polymorphic type.
            return store.Doubt();
        }

        if (row.IsExact || row.Result is null)
        {
            var inside = Solver.Decide(store.Context, new Member(row.Key, domain));
            if (inside.Answer == ModelAnswer.No)
            {
                return row.IsExact || DomainPatterns.Separate(domain, row.Key) is not null || store.Doubt();
            }

            if (inside.Blocked is not null)
            {
                return store.AcceptOrWait(goal, inside);
            }
        }

        if (row.Result is not null)
        {
            store.Post(result is { } type
                ? new Member(row.Result, type)
                : new Member(new PairValue(row.Key, row.Result), graph));
        }

        return row.Result is not null;
    }

    /// <summary>Whether the function that never returns is in the type, and nothing but functions need be.</summary>
    private static bool IsFunctionType(Meaning type, int depth = 8) => (type = type.Expose()).Form switch
    {
        ArrowForm => true,
        QuantifiedForm { IsUniversal: true } all => depth > 0 && IsFunctionType(type.Part(all.Body), depth - 1),
        IntersectionForm both => depth > 0 && both.Members.All(member => IsFunctionType(type.Part(member), depth - 1)),
        _ => false,
    };

    /// <summary>
    /// An <c>ALL</c> is an intersection, so it distributes over data. That lets such data be made up.
    /// </summary>
    private static SetForm? MoveInward(QuantifiedForm all)
    {
        SetForm Quantify(SetForm part) =>
            part.Free.Any(all.Variables.Contains) ? new QuantifiedForm(true, all.Variables, [], part) : part;

        return all.Body switch
        {
            TagForm tag => new TagForm(tag.Head.Tag, Quantify(tag.Body)),
            PairForm pair => new PairForm(Quantify(pair.Left), Quantify(pair.Right)),
            FieldsForm record =>
                new FieldsForm(record.Head.Labels, [.. record.Fields.Select(Quantify)]) { IsExact = record.IsExact },
            IntersectionForm both => new IntersectionForm([.. both.Members.Select(Quantify)]),
            _ => null,
        };
    }

    private static bool AddSignature(Store store, TableFunction function, Meaning signature)
    {
        store.Append(function.Signatures, signature);
        function.Rows.ForEach(row => store.Post(new Obeys(row, signature)));
        return true;
    }

    /// <summary>
    /// An arrow from one value is decided by making the call, which is how <c>F &lt;: X -&gt; Y</c> finds Y.
    /// </summary>
    private static bool ReduceCall(Store store, Member goal, Value function, Value argument, Meaning result)
    {
        var meter = store.Context.Meter;
        using var half = meter.Allow(meter.Remaining / 2);
        switch (store.Context.Evaluator.Apply(function, argument))
        {
            case Returned returned:
                store.Post(new Member(returned.Value, result));
                return true;
            case Stopped:
                return true;
            case Stuck { During: null }:
                return false;
            case var other:
                return store.AcceptOrWait(goal, new Finding(ModelAnswer.Unknown, other as Blocked));
        }
    }
}
