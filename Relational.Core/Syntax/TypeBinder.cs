using System.Collections.Immutable;
using Relational.Diagnostics;

namespace Relational.Syntax;

/// <summary>
/// Checks that types are well formed: names, arities, the positions of recursion variables, and what a difference
/// subtracts. Each alias is summed up once, so an application is checked without expanding it.
/// </summary>
internal sealed partial class TypeBinder(BindingContext context)
{
    private readonly LocalNames<Variable> _variables = new();

    /// <summary>Counts the uses of variables, to tell which were used inside a given body.</summary>
    private int _clock;

    /// <summary>Counts the arrows and <c>ALL</c>s met, to tell whether a given body holds one.</summary>
    private int _functionsSeen;

    /// <summary>The alias being bound, and a way to find those that are mutually recursive with it.</summary>
    private Variable? _alias;
    private Func<string, Variable?>? _findMember;

    private enum Role
    {
        Value,
        Type,
        Parameter,
        Recursion,
    }

    /// <summary>Conditions are expressions, and expressions hold annotations, so the two binders are a pair.</summary>
    public ExprBinder Expressions => field ??= new ExprBinder(context, this);

    public bool HasMetCondition { get; private set; }

    public void Bind(TypeExpr type) => Visit(type, default);

    /// <summary>Binds a side of a query, in which the unknowns are in scope.</summary>
    public void Bind(TypeExpr type, IEnumerable<QueryUnknown> unknowns)
    {
        foreach (var (name, isValue) in unknowns)
        {
            _variables.Add(name, new Variable(name, isValue ? Role.Value : Role.Type, default), 0);
        }

        Bind(type);
        _variables.Truncate(0);
    }

    private void Visit(TypeExpr type, Position position)
    {
        switch (type)
        {
            case NamedType named when (_variables.Find(named.Name) ?? _findMember?.Invoke(named.Name)) is { } variable:
                VisitVariable(named, variable, position);
                break;
            case NamedType named:
                VisitAlias(named, position);
                break;
            case NamedPartsType or ArrowType(NamedPartsType, _):
                VisitQuantifier(TypeForms.ExpandNamedParts(type)!, position, bindsValues: true);
                break;
            case ArrowType arrow:
                position = MeetFunction("an arrow", arrow.Span, position) with { Arrows = position.Arrows + 1 };
                Visit(arrow.Domain, position);
                Visit(arrow.Result, position);
                break;
            case DifferenceType difference:
                Visit(difference.Kept, position);
                foreach (var removed in difference.Removed)
                {
                    Visit(removed, position.Negated().Subtracted());
                }

                break;
            case QuantifiedType quantified:
                VisitQuantifier(quantified, position, bindsValues: quantified.Quantifier == Quantifier.Exists);
                break;
            case FixpointType fixpoint:
                VisitFixpoint(fixpoint, position);
                break;
            case RecordType record:
                context.CheckLabels(record.Fields);
                goto default;
            case ExactRecordType record:
                context.CheckLabels(record.Fields);
                goto default;
            case UpdateType update:
                context.CheckLabels(update.Fields);
                goto default;
            default:
                VisitChildren(type, position);
                break;
        }
    }

    private void VisitChildren(TypeExpr type, Position position)
    {
        foreach (var child in type.Children())
        {
            Visit((TypeExpr)child, position);
        }
    }

    private void VisitQuantifier(QuantifiedType type, Position position, bool bindsValues)
    {
        var isAll = type.Quantifier == Quantifier.All;
        position = isAll ? MeetFunction(bindsValues ? "an arrow" : "an `ALL`", type.Span, position) : position;
        var mark = _variables.Count;
        var values = bindsValues ? null : new Lazy<HashSet<string>>(() => TypeForms.ValueVariables(type));
        var role = bindsValues ? Role.Value : Role.Type;
        foreach (var name in type.Variables)
        {
            Declare(name, new Variable(name.Text, role, position) { Values = values }, mark);
        }

        // A weaker constraint makes an EXI larger and an ALL smaller.
        var upper = isAll ? position.Negated() : position;
        foreach (var constraint in type.Constraints)
        {
            Visit(constraint.Lower, upper.Negated());
            Visit(constraint.Upper, upper);
        }

        foreach (var condition in type.Conditions)
        {
            VisitCondition(condition, upper);
        }

        Visit(type.Body, position);
        _variables.Truncate(mark);
    }

    /// <summary>
    /// A condition sees the variables that are not for recursion. An alias's parameter stands there for a value of its
    /// argument, which bounds that value as the right side of a constraint would.
    /// </summary>
    private void VisitCondition(Expr condition, Position bound)
    {
        HasMetCondition = true;
        List<string> visible = [];
        foreach (var (name, node) in Occurrences.In(condition))
        {
            var variable = _variables.Find(name) ?? (node is NamedType ? _findMember?.Invoke(name) : null);
            if (node is NameExpr && variable is { Role: not Role.Recursion })
            {
                visible.Add(name);
                if (variable.Role == Role.Parameter)
                {
                    VisitVariable(new NamedType(name) { Span = node.Span }, variable, bound);
                }
            }
            else if (node is NamedType && variable is not null)
            {
                context.Report(
                    DiagnosticCodes.UnboundType,
                    $"an annotation inside a condition cannot mention `{name}`, which the type around it binds",
                    node.Span);
            }
        }

        Expressions.BindCondition(condition, visible);
    }

    private void VisitFixpoint(FixpointType type, Position position)
    {
        if (TypeForms.RewriteGreatestFixpoint(type) is { } arrow)
        {
            Visit(arrow, position);
            return;
        }

        var mark = _variables.Count;
        var self = new Variable(type.Variable.Text, Role.Recursion, position) { IsGreatest = type.IsGreatest };
        Declare(type.Variable, self, mark);
        var (start, functionsBefore) = (_clock, _functionsSeen);
        Visit(type.Body, position);
        _variables.Truncate(mark);
        CheckSubtraction(self, functionsBefore, _variables.Values.Where(outer => outer.LastUse > start));
    }

    /// <summary>To subtract a recursion variable is to subtract its whole body, known only at the end.</summary>
    /// <param name="used">The outer variables that the body uses.</param>
    private void CheckSubtraction(Variable self, int functionsBefore, IEnumerable<Variable> used)
    {
        if (self.SubtractedAt is not { } span)
        {
            return;
        }

        if (_functionsSeen > functionsBefore)
        {
            ReportSubtracted($"`{self.Name}`, which holds an arrow or an `ALL`", span);
            return;
        }

        foreach (var outer in used)
        {
            Subtract(outer, span);
        }
    }

    private void VisitVariable(NamedType use, Variable variable, Position position)
    {
        variable.LastUse = ++_clock;
        CheckArguments(use, variable);
        var uses = position.RelativeTo(variable.Binder);
        variable.Use |= uses;
        if (variable.Role == Role.Recursion && !CheckRecursion(use, variable, uses))
        {
            return;
        }

        if (uses.HasFlag(ParameterUse.Subtracted) || (variable.Role == Role.Type && position.Subtractions > 0))
        {
            Subtract(variable, use.Span);
        }
    }

    private bool CheckRecursion(NamedType use, Variable variable, ParameterUse uses)
    {
        if (variable.IsGreatest && (uses & (ParameterUse.Positive | ParameterUse.Negative)) != 0)
        {
            context.Report(
                DiagnosticCodes.BadGreatestFixpoint,
                $"`{use.Name}` is not under an arrow, so this `GFP` has no meaning here",
                use.Span,
                "use `LFP` for data; the only other `GFP` is `GFP[R] (A -> B) & (ALL[N L ; R <: N -> L] C -> D)`");
            return false;
        }

        if (uses.HasFlag(ParameterUse.Negative))
        {
            context.Report(
                DiagnosticCodes.NegativeRecursion,
                $"`{use.Name}` occurs negatively in its own definition",
                use.Span,
                "outside an arrow it may not be subtracted, left of `<:` in an `EXI`, or right of `<:` in an `ALL`");
            return false;
        }

        return true;
    }

    private void Subtract(Variable variable, TextSpan span)
    {
        variable.Use |= ParameterUse.Subtracted;
        variable.SubtractedAt ??= span;
        if (variable.Role == Role.Type && variable.Values?.Value.Contains(variable.Name) != true)
        {
            ReportSubtracted($"`{variable.Name}`, which stands for a type", span);
        }
    }

    /// <summary>Returns the position for the parts, in which the same fault is not reported again.</summary>
    private Position MeetFunction(string what, TextSpan span, Position position)
    {
        _functionsSeen++;
        if (position.Subtractions > 0)
        {
            ReportSubtracted(what, span);
        }

        return position with { Subtractions = 0 };
    }

    private void Declare(Identifier name, Variable variable, int mark)
    {
        if (!_variables.Add(name.Text, variable, mark))
        {
            context.Report(
                DiagnosticCodes.DuplicateVariable, $"the variable `{name.Text}` is bound twice here", name.Span);
        }
    }

    private void ReportSubtracted(string what, TextSpan span) => context.Report(
        DiagnosticCodes.BadDifference,
        $"a difference cannot subtract {what}",
        span,
        "what follows `\\`, directly or through an alias, holds no arrow, `ALL` or variable that stands for a type");
}
