using Relational.Syntax;

namespace Relational.Printing;

// The forms that only types have. A binder that is an operand always gets parentheses, and so does a union or an
// intersection before an arrow: the grammar does not need them all, but a reader does.
internal sealed partial class SyntaxWriter
{
    private void WriteType(TypeExpr type, Place place)
    {
        switch (type)
        {
            case var _ when Unwrap(type) is var inner && !ReferenceEquals(inner, type):
                Write(inner, place);
                break;
            case NamedType named:
                layout.Text(named.Name);
                WriteArguments(named.Arguments);
                break;
            case RangeType range:
                layout.Text($"{Digits(range.Low)}..{Digits(range.High)}");
                break;
            case DataType:
                layout.Text("Data");
                break;
            case NamedPartsType named:
                WriteCommaList("(", named.Parts, "", Write);
                WriteCondition(" if ", named.Condition);
                layout.Text(")");
                break;
            case TopType or IntersectionType([]):
                layout.Text("TOP");
                break;
            case BottomType or UnionType([]):
                layout.Text("BOT");
                break;
            case UnionType union when place <= Place.InUnion:
                WriteOperands(union.Members, "| ", Place.InUnion, Place.InUnion);
                break;
            case IntersectionType intersection when place <= Place.InIntersection:
                WriteOperands(intersection.Members, "& ", Place.InIntersection, Place.InIntersection);
                break;
            case DifferenceType difference when place <= Place.BeforeBackslash:
                WriteOperands(
                    difference.Removed.Insert(0, difference.Kept), "\\ ", Place.BeforeBackslash, Place.Operand);
                break;
            case ArrowType or QuantifiedType or FixpointType when place == Place.Free:
                WriteSpine(type);
                break;
            case UnionType or IntersectionType or DifferenceType or ArrowType or QuantifiedType or FixpointType:
                WriteParenthesised(type);
                break;
            default:
                throw new ArgumentException($"A {type.GetType().Name} has no text of its own.", nameof(type));
        }
    }

    private void WriteOperands(IReadOnlyList<SyntaxNode> operands, string symbol, Place first, Place others)
    {
        layout.Open();
        Write(operands[0], first);
        foreach (var operand in operands.Skip(1))
        {
            layout.Break().Text(symbol);
            Write(operand, others);
        }

        layout.Close();
    }

    /// <summary>Arrows and binders nest to the right, but read as one sequence, so they share one group.</summary>
    private void WriteSpine(TypeExpr type)
    {
        layout.Open();
        var place = Place.Free;
        while (true)
        {
            type = Unwrap(type);
            if (type is ArrowType arrow)
            {
                Write(arrow.Domain, Place.BeforeBackslash);
                layout.Fill().Text("-> ");
                (type, place) = (arrow.Result, Place.Free);
            }
            else if (type is QuantifiedType quantified)
            {
                WriteQuantifier(quantified);
                var mayMislead = quantified.Quantifier == Quantifier.Exists
                    && !(quantified.Constraints.IsEmpty && quantified.Conditions.IsEmpty);
                (type, place) = (quantified.Body, mayMislead ? Place.InIntersection : Place.Free);
            }
            else if (type is FixpointType fixpoint)
            {
                layout.Text(fixpoint.IsGreatest ? "GFP[" : "LFP[").Text(fixpoint.Variable.Text).Text("] ");
                (type, place) = (fixpoint.Body, Place.Free);
            }
            else
            {
                break;
            }
        }

        Write(type, place);
        layout.Close();
    }

    private void WriteQuantifier(QuantifiedType type)
    {
        layout.Open().Text(type.Quantifier == Quantifier.All ? "ALL[" : "EXI[").Open();
        for (var at = 0; at < type.Variables.Length; at++)
        {
            (at == 0 ? layout : layout.Fill()).Text(type.Variables[at].Text);
        }

        layout.Close();
        for (var at = 0; at < type.Constraints.Length; at++)
        {
            (at == 0 && type.Variables.IsEmpty ? layout : layout.Break()).Text("; ");
            Write(type.Constraints[at]);
        }

        for (var at = 0; at < type.Conditions.Length; at++)
        {
            var isFirst = at == 0 && type.Variables.IsEmpty && type.Constraints.IsEmpty;
            (isFirst ? layout : layout.Break()).Text("; ");
            WriteCondition("if ", type.Conditions[at]);
        }

        layout.Text("]").Close().Fill();
    }

    /// <summary>Syntax built in code may have an operator with one operand.</summary>
    private static TypeExpr Unwrap(TypeExpr type) => type switch
    {
        UnionType([var only]) => Unwrap(only),
        IntersectionType([var only]) => Unwrap(only),
        DifferenceType(var only, []) => Unwrap(only),
        _ => type,
    };
}
