using System.Diagnostics;
using Relational.Calculi.Logic;
using Relational.Syntax;

namespace Relational.Calculi.Liquid;

/// <summary>
/// <c>Infer</c> of "Liquid Intersection Types", Figure 4, for one top-level definition whose shapes are known.
/// </summary>
/// <remarks>
/// The paper puts programs in A-normal form so that the type of each intermediate result reaches the environment.
/// Here each rule returns the facts that it has learnt instead, and so a local <c>let</c> loses nothing: qualifiers
/// come in only where a function or a top-level name needs a type.
/// </remarks>
internal sealed class LiquidInference
{
    private readonly SourceText source;
    private readonly ShapeTable table;
    private readonly Meter budget;
    private readonly Qualifiers qualifiers;
    private readonly LiquidSubtyping subtyping;
    private readonly Abstraction abstraction;

    public LiquidInference(SourceText source, ShapeTable table, Qualifiers qualifiers, Validity prover, Meter budget)
    {
        (this.source, this.table, this.qualifiers, this.budget) = (source, table, qualifiers, budget);
        subtyping = new LiquidSubtyping(prover, budget, Enter);
        abstraction = new Abstraction(qualifiers, subtyping, prover, budget);
    }

    /// <summary>The type of a top-level definition with no annotation.</summary>
    public LiquidType TypeOf(LiquidTerm body, LiquidScope scope)
    {
        var (facts, value) = Infer(new Facts(), body, scope);
        return value is Typed { Type: BaseType own }
            ? abstraction.Refine(facts, value.Term, own.Predicates, scope)
            : abstraction.TypeOf(facts, value, table.Shapes[body], scope);
    }

    /// <summary>(Sub) for an annotated definition. Returns the facts once its body has been computed.</summary>
    public Facts Check(Facts facts, LiquidDefinition definition, LiquidType annotation, LiquidScope scope)
    {
        var (known, value) = Infer(facts, definition.Body!, scope);
        return subtyping.Check(known, value, annotation) is { } cause
            ? throw new UntypableException(new Misfit(
                () => $"{definition.Name} does not have its annotated type", definition.Annotation!.Span, cause))
            : known;
    }

    private Computed Infer(Facts facts, LiquidTerm term, LiquidScope scope)
    {
        budget.Spend();
        return term switch
        {
            LiteralTerm literal => new Computed(facts, Typed.Exactly(literal.Value)),
            NameTerm name => InferName(facts, name, scope),
            OperatorTerm operation => InferOperation(facts, operation, scope),
            LambdaTerm lambda => new Computed(facts, new LiquidClosure(lambda, scope)),
            CallTerm call => InferCall(facts, call, scope),
            IfTerm choice => InferIf(facts, choice, scope),
            FixTerm fix => InferFix(facts, fix, scope),
            LetTerm let => InferLet(facts, let, scope),
            _ => throw new UnreachableException(),
        };
    }

    // (Var-B), (Var) and (Inst).
    private Computed InferName(Facts facts, NameTerm name, LiquidScope scope)
    {
        var (term, general) = scope.Find(name.Name)!.Value;
        if (general is BaseType)
        {
            return new Computed(facts, Typed.Exactly(term));
        }

        var type = qualifiers.Instantiate(general, table.Instances[name], scope);
        return Computed.Assuming(facts, type is BaseType ? Formula.Variable(name.Name, type.Carrier) : term, type);
    }

    // (Const) and (App): each operator has the type that names its result, as in y: int -> {v = -y}.
    private Computed InferOperation(Facts facts, OperatorTerm operation, LiquidScope scope)
    {
        var (known, left) = Infer(facts, operation.Operands[0], scope);
        if (operation.Operands is not [_, var second])
        {
            return new Computed(known, Typed.Exactly(Formula.Of(operation.Operator, left.Term)));
        }

        // The connectives run their right side only when the left one has not settled the result.
        var guard = operation.Operator switch
        {
            Operator.And or Operator.Implies => left.Term,
            Operator.Or => Formula.Of(Operator.Not, left.Term),
            _ => null,
        };
        var guarded = known.And(guard ?? Formula.True);
        var (after, right) = Infer(guarded, second, scope);
        return new Computed(
            guard is null ? after : known.AndIf(guard, after.Since(guarded)),
            Typed.Exactly(Formula.Of(operation.Operator, left.Term, right.Term)));
    }

    private Computed InferCall(Facts facts, CallTerm call, LiquidScope scope)
    {
        var function = Infer(facts, call.Function, scope);
        var argument = Infer(function.Facts, call.Argument, scope);
        Computed? outcome = null;
        var fault = subtyping.Attempt(() =>
        {
            outcome = subtyping.Apply(argument.Facts, function.Value, argument.Value);
            return null;
        });
        return outcome ?? throw new UntypableException(fault! with { Place = fault.Place ?? call.Argument.Span });
    }

    private Computed InferIf(Facts facts, IfTerm choice, LiquidScope scope)
    {
        var (known, condition) = Infer(facts, choice.Condition, scope);
        return LiquidSubtyping.Branch(
            known,
            condition.Term,
            then => Infer(then, choice.Then, scope),
            otherwise => Infer(otherwise, choice.Else, scope));
    }

    private Computed InferFix(Facts facts, FixTerm fix, LiquidScope scope)
    {
        var (known, generator) = Infer(facts, fix.Generator, scope);
        var inferred =
            new Lazy<Typed>(() => abstraction.Fix(known, generator, table.Shapes[fix], scope), isThreadSafe: false);
        return new Computed(known, new Recursive(generator, inferred));
    }

    private Computed InferLet(Facts facts, LetTerm let, LiquidScope scope)
    {
        var definition = let.Definition;
        Computed bound;
        if (definition.Annotation is { } written)
        {
            var type = Embedding.Annotation(written, scope, table, source);
            bound = Computed.Assuming(
                Check(facts, definition, type, scope), Formula.Variable(definition.Name, type.Carrier), type);
        }
        else
        {
            bound = Infer(facts, definition.Body!, scope);
        }

        return InferWith(bound, definition.Name, table.Shapes[definition], let.Body, scope);
    }

    private Computed Enter(Facts facts, LiquidClosure closure, LiquidValue argument)
    {
        var shape = table.Shapes[closure.Lambda].Resolved.Arguments[0];
        return InferWith(
            new Computed(facts, argument), closure.Lambda.Parameter, shape, closure.Lambda.Body, closure.Scope);
    }

    /// <summary>Infers a body with one more variable. A function gets its type here, and uses see only that.</summary>
    private Computed InferWith(Computed bound, string name, Monotype shape, LiquidTerm body, LiquidScope scope)
    {
        var (facts, value) = bound;
        var typed = value as Typed
            ?? new Typed(Formula.Variable(name, Carrier.Opaque), abstraction.TypeOf(facts, value, shape, scope));
        if (typed.Type is BaseType && typed.Term.Name != name)
        {
            var variable = Formula.Variable(name, typed.Term.Carrier);
            (facts, typed) =
                (facts.And(Formula.Of(Operator.Equal, variable, typed.Term)), typed with { Term = variable });
        }

        return Infer(facts, body, scope.With(new Variable(name, typed, shape)));
    }
}
