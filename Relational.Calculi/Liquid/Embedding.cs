using Relational.Calculi.Logic;
using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Calculi.Liquid;

/// <summary>The paper's <c>[[φ]]</c>: predicates and written types, read in a scope.</summary>
internal static class Embedding
{
    /// <summary>Null unless the predicate is well formed: all its names are found, and it is a Boolean term.</summary>
    public static Formula? Predicate(LiquidTerm predicate, Func<NameTerm, Variable?> find) =>
        Embed(predicate, find) is ({ Carrier: Carrier.Bool } formula, _) ? formula : null;

    /// <summary>The value variable of a refinement, as a variable of the program.</summary>
    public static Variable ValueVariable(Carrier sort) =>
        new(NameTerm.Value, new Typed(BaseType.ValueOf(sort), new BaseType(sort)), ShapeTable.Of(sort));

    public static LiquidType Annotation(TypeSyntax type, LiquidScope scope, ShapeTable table, SourceText source)
    {
        var shape = table.Shapes[type];
        var sort = ShapeTable.SortOf(shape);
        switch (type)
        {
            case MeetSyntax meet:
                return LiquidType.Meet([.. meet.Members.Select(member => Annotation(member, scope, table, source))]);
            case ArrowSyntax arrow:
                var domain = Annotation(arrow.Domain, scope, table, source);
                var parameter = Formula.Variable(arrow.Parameter, domain.Carrier);
                var inner = scope.WithParameter(parameter, domain, table.Shapes[arrow.Domain]);
                return new FunctionType(new Arrow(parameter, domain, Annotation(arrow.Result, inner, table, source)));
            case RefinementSyntax { Predicate: { } predicate, ValueName: var value }:
                const string Message = "a refinement cannot use a value of every type as an integer or a Boolean";
                var formula = Predicate(predicate, name => name.Name == value ? ValueVariable(sort) : AtInstance(name))
                    ?? throw new CalculusException(DiagnosticCodes.IllFormedType, Message, source, predicate.Span);
                return new BaseType(sort, formula);
            default:
                return type is RefinementSyntax ? new BaseType(sort) : new VariableType(shape);
        }

        Variable AtInstance(NameTerm name) => new(name.Name, scope.Find(name.Name)!.Value, table.Shapes[name]);
    }

    private static (Formula Formula, Monotype Shape)? Embed(
        LiquidTerm term, Func<NameTerm, Variable?> find) => term switch
        {
            LiteralTerm { Value: var value } => (value, ShapeTable.Of(value.Carrier)),
            NameTerm name when find(name) is { } variable => (variable.Value.Term, variable.Shape),
            OperatorTerm operation => EmbedOperation(operation, find),
            CallTerm call
                when Embed(call.Function, find) is (var function, { Resolved.Arguments: [var domain, var result] })
                    && Embed(call.Argument, find) is var (argument, _) && argument.Carrier == ShapeTable.SortOf(domain) =>
                (Formula.Call(function, ShapeTable.SortOf(result), argument), result),
            _ => null,
        };

    private static (Formula, Monotype)? EmbedOperation(OperatorTerm operation, Func<NameTerm, Variable?> find)
    {
        var operands = Array.ConvertAll(operation.Operands, operand => Embed(operand, find)?.Formula);
        var wanted = ShapeTable.OperandSort(operation.Operator) ?? operands[0]?.Carrier;
        return wanted is Carrier.Int or Carrier.Bool
            && Array.TrueForAll(operands, operand => operand?.Carrier == wanted)
            ? (Formula.Of(operation.Operator, operands!), ShapeTable.Of(Formula.ResultOf(operation.Operator)))
            : null;
    }
}
