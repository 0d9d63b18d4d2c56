using Relational.Kernel;

namespace Relational.Search;

/// <summary>Functions that are read off the clauses of a relation.</summary>
internal sealed partial class AuxiliaryFunctions
{
    /// <summary>
    /// An equation between the two sides of a pair that is likely to say what an inductive relation says of them.
    /// Either one side is a function of the other, or each side alone shows which clauses derive the pair.
    /// </summary>
    public Bound? EquationFor(Term left, Term right, Term relation)
    {
        var clauses = Array.ConvertAll(Rules.MembersOf(terms, relation), member => ClauseOf(member, relation));
        if (clauses.Contains(null))
        {
            return null;
        }

        var name = ((TypeDefinition)relation.Head).Alias?.Name ?? "relation";
        Term? Read(string suffix, int side, Func<Clause, int, Term[], Term?> result) =>
            Array.ConvertAll([.. clauses.Index()], clause => EquationOf(clause.Item!, clause.Index, side, result))
                is var equations
            && !equations.Contains(null)
                ? Define($"{name}'{suffix}", equations!)
                : null;
        Term? OtherSide(int side) => Read("of", side, (clause, _, results) => Counterpart(clause, 1 - side, results));

        return OtherSide(0) is { } forwards ? new Bound(terms.Call(forwards, left), right)
            : OtherSide(1) is { } backwards ? new Bound(terms.Call(backwards, right), left)
            : Read("key", 0, Key) is { } leftKey && Read("key", 1, Key) is { } rightKey
                ? new Bound(terms.Call(leftKey, left), terms.Call(rightKey, right))
            : null;
    }

    private Clause? ClauseOf(Term member, Term relation)
    {
        var (_, constraints, body) = member.Kind == Kind.Exists ? terms.Open(member) : new Opened([], [], member);
        var premises = constraints.Where(bound => !bound.Upper.IsRegular).ToList();
        return
            body.Kind == Kind.Pair
            && premises.TrueForAll(premise => premise.Upper == relation && premise.Lower.Kind == Kind.Pair)
            ? new Clause(body, premises.ConvertAll(premise => premise.Lower))
            : null;
    }

    private Term? Counterpart(Clause clause, int side, Term[] results) =>
        clause.Conclusion[side].IsValue
        && clause.Premises.TrueForAll(premise => premise[side].Kind == Kind.Closed)
        && clause.Premises.DistinctBy(premise => premise[side]).Count() == results.Length
            ? terms.Replace(
                clause.Conclusion[side],
                clause.Premises.Select(each => each[side]).Zip(results).ToDictionary()
            )
            : null;

    // The number of the clause, with the values that its two sides share and the keys of its premises.
    private Term Key(Clause clause, int number, Term[] results) =>
        terms.Tag(
            $"clause{number + 1}",
            Terms
                .FreeVariables(clause.Conclusion[0])
                .Where(clause.Conclusion[1].Contains)
                .Concat(results)
                .DefaultIfEmpty(terms.Unit)
                .Aggregate(terms.Pair)
        );

    private Equation? EquationOf(Clause clause, int number, int side, Func<Clause, int, Term[], Term?> resultOf)
    {
        var slots = new Dictionary<Term, Term>();
        Term PatternOf(Term part) =>
            part.Kind is Kind.Unit or Kind.Tag or Kind.Pair ? terms.Map(part, PatternOf)
            : part.Kind == Kind.Closed && slots.TryAdd(part, terms.Slot(slots.Count + 1)) ? slots[part]
            : terms.Top;

        var pattern = PatternOf(clause.Conclusion[side]);
        Term[] results = [.. clause.Premises.Select((_, index) => terms.Slot(slots.Count + 1 + index))];
        var arguments = clause.Premises.ConvertAll(premise => terms.Replace(premise[side], slots));
        return
            resultOf(clause, number, results) is { } found
            && terms.Replace(found, slots) is var result
            && arguments.Append(result).All(value => (value.Contents & ~Contents.Slot) == Contents.None)
            ? new Equation(pattern, [.. arguments.Zip(results)], result)
            : null;
    }

    /// <summary>One clause of a relation. Its conclusion and its premises are pairs.</summary>
    private sealed record Clause(Term Conclusion, List<Term> Premises);
}
