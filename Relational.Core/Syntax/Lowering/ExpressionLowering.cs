using System.Collections.Immutable;
using System.Diagnostics;
using Relational.Language;

namespace Relational.Syntax;

/// <summary>Turns surface expressions and patterns into the core language. It recurses as deep as they nest.</summary>
internal sealed class ExpressionLowering(Scope scope, SourceText source)
{
    private readonly LocalNames<LocalVariable> _locals = new();

    public Expression Lower(Expr expression)
    {
        var span = expression.Span;
        return expression switch
        {
            NameExpr name => LowerName(name),
            UnitExpr => new Expression.Unit { Span = span },
            NumeralExpr numeral => new Expression.Numeral(numeral.Value) { Span = span },
            TagExpr tag => new Expression.Tag(tag.Tag, Lower(tag.Body)) { Span = span },
            PairExpr pair => new Expression.Pair(Lower(pair.Left), Lower(pair.Right)) { Span = span },
            ListExpr list => new Expression.List([.. list.Items.Select(Lower)]) { Span = span },
            RecordExpr record => new Expression.Record(LowerFields(record.Fields, Lower)) { Span = span },
            ProjectionExpr field => new Expression.Projection(Lower(field.Record), field.Label.Text) { Span = span },
            FunctionExpr function => new Expression.Function(LowerPaths(function)) { Span = span },
            CallExpr { Function: FunctionExpr function } call => LowerCallInPlace(call, function),
            CallExpr call => new Expression.Call(Lower(call.Function), Lower(call.Argument)) { Span = span },
            LetExpr let => LowerLet(let),
            IfExpr choice => LowerIf(choice),
            LoopExpr loop => new Expression.Loop(Lower(loop.Body)) { Span = span },
            _ => throw new UnreachableException(),
        };
    }

    private static ImmutableArray<Labelled<TCore>> LowerFields<T, TCore>(
        ImmutableArray<Field<T>> fields, Func<T, TCore> lower) =>
        [.. fields.Select(field => new Labelled<TCore>(field.Label.Text, lower(field.Value)))];

    private Expression LowerName(NameExpr use)
    {
        if (_locals.Find(use.Name) is { } variable)
        {
            return new Expression.Local(variable) { Span = use.Span };
        }

        var target = scope.FindValue(use.Name)
            ?? new Definition(new Identifier(use.Name), null, null, scope, source) { IsInvalid = true };
        return new Expression.Reference(target) { Span = use.Span };
    }

    private Expression.Match LowerCallInPlace(CallExpr call, FunctionExpr function) =>
        new(Lower(call.Argument), LowerPaths(function))
        {
            Span = call.Span,
            StuckSpan = call.Span,
            ArmsSpan = function.Span,
        };

    private Expression.Match LowerLet(LetExpr let)
    {
        var value = Lower(let.Value);
        if (let.Annotation is { } annotation)
        {
            value = new Expression.Annotated(value, new TypeLowering(scope).Lower(annotation)) { Span = value.Span };
        }

        return new Expression.Match(value, [LowerArm(let.Pattern, let.Body, null)])
        {
            Span = let.Span,
            StuckSpan = let.Value.Span,
            ArmsSpan = let.Pattern.Span,
        };
    }

    private Expression.Match LowerIf(IfExpr choice)
    {
        MatchArm Branch(string tag, Expr body) =>
            new(new CorePattern.Tag(tag, new CorePattern.Unit()), Lower(body), body.Span);

        ImmutableArray<MatchArm> arms =
            [Branch(Notation.True, choice.WhenTrue), Branch(Notation.False, choice.WhenFalse)];
        return new Expression.Match(Lower(choice.Condition), arms)
        {
            Span = choice.Span,
            StuckSpan = choice.Condition.Span,
            ArmsSpan = choice.Span,
        };
    }

    private ImmutableArray<MatchArm> LowerPaths(FunctionExpr function) =>
        ImmutableArray.CreateRange(function.Paths, path => LowerArm(path.Pattern, path.Body, path.Span));

    private MatchArm LowerArm(Pattern pattern, Expr body, TextSpan? path)
    {
        var mark = _locals.Count;
        var arm = new MatchArm(LowerPattern(pattern), Lower(body), path);
        _locals.Truncate(mark);
        return arm;
    }

    private CorePattern LowerPattern(Pattern pattern)
    {
        var span = pattern.Span;
        return pattern switch
        {
            NamePattern name => new CorePattern.Bind(Declare(name)) { Span = span },
            WildcardPattern or RecordPattern { Fields.IsEmpty: true } => new CorePattern.Wildcard { Span = span },
            UnitPattern => new CorePattern.Unit { Span = span },
            NumeralPattern numeral => new CorePattern.Numeral(numeral.Value) { Span = span },
            TagPattern tag => new CorePattern.Tag(tag.Tag, LowerPattern(tag.Body)) { Span = span },
            PairPattern pair => new CorePattern.Pair(LowerPattern(pair.Left), LowerPattern(pair.Right)) { Span = span },
            ListPattern list => new CorePattern.List([.. list.Items.Select(LowerPattern)]) { Span = span },
            RecordPattern record => new CorePattern.Record(LowerFields(record.Fields, LowerPattern)) { Span = span },
            _ => throw new UnreachableException(),
        };
    }

    private LocalVariable Declare(NamePattern name)
    {
        var variable = new LocalVariable(name.Name, name.Span);
        _locals.Add(name.Name, variable, _locals.Count);
        return variable;
    }
}
