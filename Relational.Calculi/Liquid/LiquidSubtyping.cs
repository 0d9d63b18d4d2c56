using Relational.Calculi.Logic;

namespace Relational.Calculi.Liquid;

/// <summary>Subtyping and dependent application (Figure 3), which need each other.</summary>
/// <param name="enter">Infers the body of a lambda for one argument.</param>
internal sealed class LiquidSubtyping(
    Validity prover, Meter budget, Func<Facts, LiquidClosure, LiquidValue, Computed> enter)
{
    // Unwinding is slow beside a step, and a search may do little else.
    private const int CostOfFailure = 50;

    /// <summary>The name that reads best for a function's parameter; empty if there is none.</summary>
    public static string ParameterName(LiquidValue function) => function switch
    {
        LiquidClosure closure => closure.Lambda.Parameter,
        Choice choice => ParameterName(choice.Then),
        Typed { Type: FunctionType type } => type.Arrows[0].Parameter.Name,
        _ => "",
    };

    /// <summary>Runs each branch under its test, and keeps what each learns behind that test.</summary>
    public static Computed Branch(
        Facts facts, Formula condition, Func<Facts, Computed> then, Func<Facts, Computed> otherwise)
    {
        var denial = Formula.Of(Operator.Not, condition);
        var (ifTrue, ifFalse) = (facts.And(condition), facts.And(denial));
        var (first, second) = (then(ifTrue), otherwise(ifFalse));
        var result = Formula.Variable("(if ...)", first.Value.Term.Carrier);
        var joined = facts.AndIf(condition, Learnt(first, ifTrue)).AndIf(denial, Learnt(second, ifFalse));
        return new Computed(joined, first.Value switch
        {
            Typed { Type: BaseType } => new Typed(result, new BaseType(result.Carrier)),
            Typed { Type: VariableType variable } => new Typed(result, variable),
            _ => new Choice(condition, first.Value, second.Value),
        });

        List<Formula> Learnt(Computed outcome, Facts before) => result.Carrier == Carrier.Opaque
            ? outcome.Facts.Since(before)
            : [.. outcome.Facts.Since(before), Formula.Of(Operator.Equal, result, outcome.Value.Term)];
    }

    /// <exception cref="UntypableException">The function is not known to accept the argument.</exception>
    public Computed Apply(Facts facts, LiquidValue function, LiquidValue argument) => function switch
    {
        LiquidClosure closure => enter(facts, closure, argument),
        Recursive recursive => Apply(facts, recursive.Inferred.Value, argument),
        Choice choice => Branch(
            facts,
            choice.Condition,
            known => Apply(known, choice.Then, argument),
            known => Apply(known, choice.Else, argument)),
        _ => ApplyType(facts, (Typed)function, argument),
    };

    /// <summary>Null if the value has the type, or else why not.</summary>
    public Misfit? Check(Facts facts, LiquidValue value, LiquidType type)
    {
        switch (type)
        {
            // (<-Base) Valid([[Γ]] ∧ φ => φ'), where the facts already hold φ.
            case BaseType refined:
                var goal = refined.About(value.Term);
                return prover.Proves(facts, goal)
                    ? null
                    : new Misfit(() => $"{goal} does not follow from what is known here");

            // fix F has T if F keeps T.
            case FunctionType when value is Recursive recursive:
                var fault = Attempt(() => CheckResult(facts, recursive.Generator, new Typed(value.Term, type), type));
                return fault is null || Attempt(() => Check(facts, recursive.Inferred.Value, type)) is null
                    ? null
                    : fault;

            // (<-Intersect)
            case FunctionType function:
                return function.Arrows.Select(arrow => CheckArrow(facts, value, arrow))
                    .FirstOrDefault(found => found is not null);
            default:
                return null;
        }
    }

    /// <summary>Turns the exception of an untypable part into a fault.</summary>
    public Misfit? Attempt(Func<Misfit?> check)
    {
        Misfit fault;
        try
        {
            return check();
        }
        catch (UntypableException untypable)
        {
            fault = untypable.Misfit;
        }

        budget.Spend(CostOfFailure);
        return fault;
    }

    // (<-Fun), (<-Left), (<-Right) and (<-Intersect-Fun) at once: apply the function to any value of the domain.
    private Misfit? CheckArrow(Facts facts, LiquidValue function, Arrow arrow)
    {
        var name = ParameterName(function) is { Length: > 0 } own ? own : arrow.Parameter.Name;
        var (known, argument) = Computed.Assuming(facts, Formula.Variable(name, arrow.Domain.Carrier), arrow.Domain);
        var result = arrow.Result.Substitute(arrow.Parameter, argument.Term, budget);
        return Attempt(() => CheckResult(known, function, argument, result)) is { } cause
            ? new Misfit(() => $"it does not have the type {new FunctionType(arrow)}", null, cause)
            : null;
    }

    private Misfit? CheckResult(Facts facts, LiquidValue function, LiquidValue argument, LiquidType result)
    {
        var outcome = Apply(facts, function, argument);
        return Check(outcome.Facts, outcome.Value, result);
    }

    // Infer(M N): the intersection of [N/x]σ' over the arrows x: σ -> σ' of M whose domain N has.
    private Computed ApplyType(Facts facts, Typed function, LiquidValue argument)
    {
        var results = new List<LiquidType>();
        Misfit? cause = null;
        foreach (var arrows in ((FunctionType)function.Type).Arrows.GroupBy(arrow => arrow.Domain))
        {
            var fault = Check(facts, argument, arrows.Key);
            cause ??= fault;
            results.AddRange(
                fault is null ? arrows.Select(a => a.Result.Substitute(a.Parameter, argument.Term, budget)) : []);
        }

        if (results.Count == 0)
        {
            throw new UntypableException(
                new Misfit(() => $"this argument is outside the domain of {function.Type}", null, cause));
        }

        var result = LiquidType.Meet(results);
        return Computed.Assuming(facts, Formula.Call(function.Term, result.Carrier, argument.Term), result);
    }
}
