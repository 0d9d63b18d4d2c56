using System.Collections.Immutable;
using System.Diagnostics;
using Relational.Language;

namespace Relational.Syntax;

/// <summary>Turns surface expressions and patterns into the core language. It recurses as deep as they nest.</summary>
internal sealed partial class ExpressionLowering(Scope scope, SourceText source)
{
    /// <summary>Inside several functions of a <c>let rec</c>, their names are fields of the loop's variable.</summary>
    private readonly LocalNames<(LocalVariable Variable, string? Field)?> _locals = new();

    /// <summary>The variables of the pattern being lowered. The alternatives of an or-pattern share them.</summary>
    private readonly Dictionary<string, LocalVariable> _patternVariables = [];

    public Expression Lower(Expr expression)
    {
        var span = expression.Span;
        return expression switch
        {
            NameExpr name => LowerName(name),
            UnitExpr => new Expression.Unit { Span = span },
            NumeralExpr numeral => new Expression.Numeral(numeral.Value) { Span = span },
            IntegerExpr integer => new Expression.Numeral(integer.Value) { Span = span },
            TextExpr text => LowerText(text),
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
            UnaryExpr unary => LowerUnary(unary),
            BinaryExpr binary => LowerBinary(binary),
            UpdateExpr update => LowerUpdate(update),
            LetRecExpr let => LowerLetRec(let),
            PredeclaredExpr predeclared => LowerPredeclared(predeclared.Name, span),
            _ => throw new UnreachableException(),
        };
    }

    /// <summary>Lowers the test of a condition, which sees some variables of its type before any other name.</summary>
    public Expression LowerCondition(Expr test, IEnumerable<TypeVariable> variables)
    {
        var mark = _locals.Count;
        foreach (var variable in variables)
        {
            _locals.Add(variable.Name, (variable.Local, null), mark);
        }

        var lowered = Lower(test);
        _locals.Truncate(mark);
        return lowered;
    }

    private static ImmutableArray<Labelled<TCore>> LowerFields<T, TCore>(
        ImmutableArray<Field<T>> fields, Func<T, TCore> lower) =>
        [.. fields.Select(field => new Labelled<TCore>(field.Label.Text, lower(field.Value)))];

    private Expression LowerName(NameExpr use)
    {
        if (_locals.Find(use.Name) is var (variable, field))
        {
            var local = new Expression.Local(variable) { Span = use.Span };
            return field is null ? local : new Expression.Projection(local, field) { Span = use.Span };
        }

        var target = scope.FindValue(use.Name)
            ?? new Definition(new Identifier(use.Name), null, null, scope, source) { IsInvalid = true };
        return target.Value is PredeclaredExpr
            ? LowerPredeclared(use.Name, use.Span)
            : new Expression.Reference(target) { Span = use.Span };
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
        var value = Annotate(Lower(let.Value), let.Annotation);
        return new Expression.Match(value, [LowerArm(let.Pattern, null, let.Body, null)])
        {
            Span = let.Span,
            StuckSpan = let.Value.Span,
            ArmsSpan = let.Pattern.Span,
        };
    }

    private Expression Annotate(Expression value, TypeExpr? annotation)
    {
        if (annotation is null)
        {
            return value;
        }

        var types = new TypeLowering(scope, source, this);
        var type = types.Lower(annotation);
        return new Expression.Annotated(value, type) { Span = value.Span, Conditions = [.. types.Conditions] };
    }

    private Expression.Match LowerIf(IfExpr choice) =>
        Choose(choice, choice.Condition, Branch(true, choice.WhenTrue), Branch(false, choice.WhenFalse));

    private MatchArm Branch(bool truth, Expr body) => new(TruthPattern(truth), Lower(body), body.Span);

    private Expression.Match Choose(Expr whole, Expr condition, MatchArm whenTrue, MatchArm whenFalse) =>
        new(Lower(condition), [whenTrue, whenFalse])
        {
            Span = whole.Span,
            StuckSpan = condition.Span,
            ArmsSpan = whole.Span,
        };

    private ImmutableArray<MatchArm> LowerPaths(FunctionExpr function) =>
        ImmutableArray.CreateRange(function.Paths, path => LowerArm(path.Pattern, path.Guard, path.Body, path.Span));

    private MatchArm LowerArm(Pattern pattern, Expr? guard, Expr body, TextSpan? path)
    {
        var mark = _locals.Count;
        _patternVariables.Clear();
        var arm = new MatchArm(LowerPattern(pattern), Lower(body), path)
        {
            Guard = guard is null ? null : Lower(guard),
        };
        _locals.Truncate(mark);
        return arm;
    }

    private CorePattern LowerPattern(Pattern pattern)
    {
        var span = pattern.Span;
        return pattern switch
        {
            NamePattern name => new CorePattern.Bind(Declare(name.Name, span)) { Span = span },
            WildcardPattern or RecordPattern { Fields.IsEmpty: true } => new CorePattern.Wildcard { Span = span },
            UnitPattern => new CorePattern.Unit { Span = span },
            NumeralPattern numeral => new CorePattern.Numeral(numeral.Value) { Span = span },
            IntegerPattern integer => new CorePattern.Numeral(integer.Value) { Span = span },
            TextPattern text => LowerText(text),
            ConsPattern cons => LowerCons(cons),
            OrPattern either => new CorePattern.Or([.. either.Alternatives.Select(LowerPattern)]) { Span = span },
            AsPattern(var body, var name) =>
                new CorePattern.As(LowerPattern(body), Declare(name.Text, name.Span)) { Span = span },
            TagPattern tag => new CorePattern.Tag(tag.Tag, LowerPattern(tag.Body)) { Span = span },
            PairPattern pair => new CorePattern.Pair(LowerPattern(pair.Left), LowerPattern(pair.Right)) { Span = span },
            ListPattern list => new CorePattern.List([.. list.Items.Select(LowerPattern)]) { Span = span },
            RecordPattern record => new CorePattern.Record(LowerFields(record.Fields, LowerPattern)) { Span = span },
            _ => throw new UnreachableException(),
        };
    }

    private LocalVariable Declare(string name, TextSpan span)
    {
        if (!_patternVariables.TryGetValue(name, out var variable))
        {
            _patternVariables[name] = variable = new LocalVariable(name, span);
            _locals.Add(name, (variable, null), _locals.Count);
        }

        return variable;
    }
}
