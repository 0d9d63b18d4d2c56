using Relational.Proofs;
using Relational.Shapes;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Search;

/// <summary>
/// Functions that a proof may need and the program lacks, made from the structure of its types. Nothing is assumed of
/// them: whatever is used has been proved from their bodies.
/// </summary>
internal sealed class Inventions(Terms terms)
{
    private readonly Dictionary<Term, Term> closures = [];
    private readonly HashSet<Symbol> additions = [];

    public bool IsAddition(Function function) => additions.Contains(function);

    /// <summary>The one value of a sort that has no parts, such as zero or the empty list.</summary>
    public Term? BaseOf(Shape sort) =>
        sort
            .Alternatives.Where(form =>
                form is { Head.Kind: Kind.Tag, Parts: [{ Alternatives: [{ Head.Kind: Kind.Unit }] }] }
            )
            .Select(form => terms.Make(form.Head, terms.Unit))
            .ToList()
            is [var only]
            ? only
            : null;

    /// <summary>The tag that goes on, in a sort that only counts.</summary>
    public Symbol? SuccessorOn(Shape sort) => StepOf(sort) is { } step && step.Parts[0] == sort ? step.Head : null;

    /// <summary>The length, for a sort of lists.</summary>
    public Term? LengthOn(Shape sort)
    {
        if (StepOf(sort) is not { } step || step.Parts[0].PartsUnder(Symbol.Pair) is not [_, var tail] || tail != sort)
        {
            return null;
        }

        var (rest, length) = (terms.Slot(1), terms.Slot(2));
        return Define(
            "length'",
            [
                new Equation(BaseOf(sort)!, [], terms.Numeral(0)),
                new Equation(
                    terms.Make(step.Head, terms.Pair(terms.Top, rest)),
                    [(rest, length)],
                    terms.Tag(Notation.Succ, length)
                ),
            ]
        );
    }

    /// <summary>Addition, for a sort that only counts.</summary>
    public Term? AdditionOn(Shape sort)
    {
        if (SuccessorOn(sort) is not { } successor)
        {
            return null;
        }

        var (count, other, sum) = (terms.Slot(1), terms.Slot(2), terms.Slot(3));
        var addition = Define(
            "plus'",
            [
                new Equation(terms.Pair(BaseOf(sort)!, other), [], other),
                new Equation(
                    terms.Pair(terms.Make(successor, count), other),
                    [(terms.Pair(count, other), sum)],
                    terms.Make(successor, sum)
                ),
            ]
        );
        additions.Add(addition.Head);
        return addition;
    }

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

        var name = ((TypeDefinition)relation.Head).Alias?.Declaration.Name.Text ?? "relation";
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

    // The other form of a sort that has just two.
    private Alternative? StepOf(Shape sort) =>
        sort.Alternatives is [{ Head.Kind: Kind.Tag } first, { Head.Kind: Kind.Tag } second] && BaseOf(sort) is { } last
            ? (first.Head == last.Head ? second : first)
            : null;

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

    // Equal definitions are one function, so that what is proved of one serves for all.
    private Term Define(string name, Equation[] equations)
    {
        var key = terms.Make(
            Symbol.Pair,
            Array.ConvertAll(equations, equation =>
                terms.Make(
                    Symbol.Pair,
                    [equation.Pattern, equation.Result, .. equation.Calls.Select(call => call.Argument)]
                )
            )
        );
        if (!closures.TryGetValue(key, out var closure))
        {
            var slots = equations
                .SelectMany(equation => equation.Calls.Select(call => call.Result))
                .Concat(key.Subterms(Contents.Slot).Where(part => part.Kind == Kind.Slot))
                .Select(slot => slot.Index + 1);
            var function = new Function(name)
            {
                IsNamed = true,
                IsLoop = true,
                CaptureSlots = [],
                SlotNames = [.. new string?[slots.Append(1).Max()]],
            };
            closures[key] = closure = terms.Make(function);
            function.Body = new Block([], terms.Slot(0), [.. equations.Select(each => ArmOf(each, closure))], default);
        }

        return closure;
    }

    private static Arm ArmOf(Equation equation, Term self) =>
        new(
            equation.Pattern,
            new Block(
                [.. equation.Calls.Select(call => new CallStep(call.Result.Index, self, call.Argument, default))],
                equation.Result,
                [],
                default
            ),
            null
        );

    /// <summary>One clause of a relation. Its conclusion and its premises are pairs.</summary>
    private sealed record Clause(Term Conclusion, List<Term> Premises);

    /// <summary>One path of a function, over slots, with the calls that it makes of itself.</summary>
    private sealed record Equation(Term Pattern, (Term Argument, Term Result)[] Calls, Term Result);
}
