using System.Diagnostics;
using Relational.Calculi.Logic;
using Relational.Diagnostics;
using Relational.Syntax;
using Schemes = System.Collections.Immutable.ImmutableDictionary<string, Relational.Calculi.Liquid.Polytype>;

namespace Relational.Calculi.Liquid;

/// <summary>A shape with its quantified variables.</summary>
internal sealed record Polytype(Monotype Shape, params Monotype[] Quantified)
{
    public bool IsTopLevel { get; init; }
}

/// <summary>
/// Damas-Milner inference, which gives the shapes that refinements then fill in. It also checks that each written
/// refinement is well formed (WF-B): a Boolean term over the names in scope.
/// </summary>
internal sealed class AlgorithmW(SourceText source, Meter budget)
{
    private int level;
    private bool inPredicate;

    // Inside a qualifier any name may occur, since it is looked up where the qualifier is used.
    private Dictionary<string, Monotype>? qualifierNames;

    public ShapeTable Table { get; } = new();

    /// <summary>The top-level names met so far, in order, with repeats.</summary>
    public List<string> Mentions { get; } = [];

    /// <summary>Refuses a qualifier that no choice of variables could make a Boolean term.</summary>
    public void CheckQualifier(LiquidTerm qualifier)
    {
        qualifierNames = new() { [NameTerm.Value] = NewBase() };
        CheckPredicate(qualifier, Schemes.Empty);
        qualifierNames = null;
    }

    public Polytype Define(LiquidDefinition definition, Schemes scope)
    {
        level++;
        var shape = definition.Annotation is { } annotation ? ShapeOf(annotation, scope, []) : Monotype.Variable(level);
        if (definition.Body is { } body)
        {
            Expect(body, shape, scope);
        }

        level--;
        Table.Shapes[definition] = shape;
        Monotype[] own = [.. shape.Leaves(budget).Where(leaf => leaf.Level > level)];

        // There is no overloading: what may be int or bool, and is about to be generalised, becomes int.
        Array.ForEach(
            Array.FindAll(own, leaf => leaf.IsBaseOnly), leaf => Monotype.Unify(leaf, ShapeTable.Int, budget));
        return new Polytype(shape, Array.FindAll(own, leaf => !leaf.IsBaseOnly));
    }

    private Monotype NewBase()
    {
        var shape = Monotype.Variable(level);
        shape.IsBaseOnly = true;
        return shape;
    }

    private void CheckPredicate(LiquidTerm predicate, Schemes scope)
    {
        inPredicate = true;
        Expect(predicate, ShapeTable.Bool, scope);
        inPredicate = false;
    }

    private void Expect(LiquidTerm term, Monotype wanted, Schemes scope) =>
        Unify(
            Infer(term, scope),
            wanted,
            term.Span,
            inPredicate ? DiagnosticCodes.IllFormedType : DiagnosticCodes.ShapeMismatch);

    private void Unify(Monotype found, Monotype wanted, TextSpan place, string code)
    {
        if (!Monotype.Unify(found, wanted, budget))
        {
            var names = new Dictionary<Monotype, string>();
            var message = $"this has the shape {found.Describe(names)}, but {wanted.Describe(names)} is needed";
            string[] notes = found.Resolved is { Head: null, IsBaseOnly: false }
                || wanted.Resolved is { Head: null, IsBaseOnly: false }
                ? ["a shape cannot contain itself, or a type variable of a later annotation"]
                : [];
            throw new CalculusException(code, message, source, place, notes);
        }
    }

    private Monotype Infer(LiquidTerm term, Schemes scope) => Table.Shapes[term] = term switch
    {
        LiteralTerm literal => ShapeTable.Of(literal.Value.Carrier),
        NameTerm name => Instantiate(name, scope),
        OperatorTerm operation => InferOperation(operation, scope),
        LambdaTerm lambda => InferLambda(lambda, scope),
        CallTerm call => InferCall(call, scope),
        IfTerm choice => InferIf(choice, scope),
        FixTerm fix => InferFix(fix, scope),
        LetTerm let => Infer(let.Body, scope.SetItem(let.Definition.Name, Define(let.Definition, scope))),
        _ => throw new UnreachableException(),
    };

    private Monotype Instantiate(NameTerm name, Schemes scope)
    {
        if (qualifierNames is not null)
        {
            qualifierNames.TryAdd(name.Name, Monotype.Variable(level));
            return name.Name == NameTerm.Placeholder ? NewBase() : qualifierNames[name.Name];
        }

        if (name.Name == NameTerm.Placeholder || !scope.TryGetValue(name.Name, out var scheme))
        {
            var message = name.Name == NameTerm.Placeholder
                ? "_ stands for a variable only in a qualifier"
                : $"{name.Name} is not bound";
            throw new CalculusException(DiagnosticCodes.UnboundName, message, source, name.Span);
        }

        Mentions.AddRange(scheme.IsTopLevel ? [name.Name] : []);
        var instance =
            Table.Instances[name] = scheme.Quantified.ToDictionary(variable => variable, _ => Monotype.Variable(level));
        return instance.Count == 0 ? scheme.Shape : Copy(scheme.Shape);

        Monotype Copy(Monotype shape)
        {
            budget.Spend();
            return shape.Resolved is { Arguments: [var domain, var result] }
                ? Monotype.Arrow(Copy(domain), Copy(result))
                : instance.GetValueOrDefault(shape.Resolved, shape);
        }
    }

    private Monotype InferOperation(OperatorTerm operation, Schemes scope)
    {
        var operand = ShapeTable.OperandSort(operation.Operator) is { } sort ? ShapeTable.Of(sort) : NewBase();
        Array.ForEach(operation.Operands, side => Expect(side, operand, scope));
        return ShapeTable.Of(Formula.ResultOf(operation.Operator));
    }

    private Monotype InferLambda(LambdaTerm lambda, Schemes scope)
    {
        var parameter = Monotype.Variable(level);
        return Monotype.Arrow(parameter, Infer(lambda.Body, scope.SetItem(lambda.Parameter, new Polytype(parameter))));
    }

    private Monotype InferCall(CallTerm call, Schemes scope)
    {
        var (domain, result) = (Monotype.Variable(level), Monotype.Variable(level));
        Expect(call.Function, Monotype.Arrow(domain, result), scope);
        Expect(call.Argument, domain, scope);
        return result;
    }

    private Monotype InferIf(IfTerm choice, Schemes scope)
    {
        Expect(choice.Condition, ShapeTable.Bool, scope);
        var result = Infer(choice.Then, scope);
        Expect(choice.Else, result, scope);
        return result;
    }

    // Only functions are recursive. A recursive integer would be assumed to satisfy its refinement before it has a
    // value, and then fix (\x. 5) would have the type {false}.
    private Monotype InferFix(FixTerm fix, Schemes scope)
    {
        var function = Monotype.Arrow(Monotype.Variable(level), Monotype.Variable(level));
        Expect(fix.Generator, Monotype.Arrow(function, function), scope);
        return function;
    }

    private Monotype ShapeOf(TypeSyntax type, Schemes scope, Dictionary<string, Monotype> variables)
    {
        Monotype shape;
        switch (type)
        {
            case TypeVariableSyntax variable:
                variables.TryAdd(variable.Name, Monotype.Rigid(variable.Name, level));
                shape = variables[variable.Name];
                break;
            case ArrowSyntax arrow:
                var domain = ShapeOf(arrow.Domain, scope, variables);
                shape = Monotype.Arrow(
                    domain, ShapeOf(arrow.Result, scope.SetItem(arrow.Parameter, new Polytype(domain)), variables));
                break;
            case MeetSyntax meet:
                // The paper's well-foundedness: the members of an intersection refine one shape.
                shape = Monotype.Variable(level);
                foreach (var member in meet.Members)
                {
                    Unify(ShapeOf(member, scope, variables), shape, member.Span, DiagnosticCodes.IllFormedType);
                }

                break;
            default:
                var refinement = (RefinementSyntax)type;
                shape = refinement.Carrier is { } sort ? ShapeTable.Of(sort) : NewBase();
                if (refinement.Predicate is { } predicate)
                {
                    CheckPredicate(predicate, scope.SetItem(refinement.ValueName, new Polytype(shape)));
                }

                break;
        }

        return Table.Shapes[type] = shape;
    }
}
