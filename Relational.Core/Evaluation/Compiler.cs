using System.Collections.Immutable;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Evaluation;

/// <summary>
/// Turns an expression into <see cref="Code"/>: it numbers the locals, and builds each constant once, ahead of the run.
/// </summary>
internal sealed class Compiler(SourceText source)
{
    private static readonly ConditionalWeakTable<Global, Code> Compiled = [];
    private static readonly Head Cons = Head.OfTag(Notation.Cons);

    private readonly List<LocalVariable> locals = [];

    /// <summary>The code of a definition that has a body. It is made once, however many evaluators ask.</summary>
    public static Code CodeOf(Global definition) =>
        Compiled.GetValue(definition, static it => new Compiler(it.Source).Compile(it.Body!));

    public Code Compile(Expression expression) => expression switch
    {
        Expression.Local use => new LocalCode(locals.Count - 1 - locals.LastIndexOf(use.Variable)),
        Expression.Reference use => new GlobalCode(use.Target, At(use.Span)),
        Expression.Unit => new ConstantCode(UnitValue.Instance),
        Expression.Numeral numeral => new ConstantCode(Values.Integer(numeral.Value)),
        Expression.Tag tag => Fold(new TagCode(tag.Name, Compile(tag.Body))),
        Expression.Pair pair => Fold(new PairCode(Compile(pair.Left), Compile(pair.Right))),
        Expression.List list => CompileCollection(list.Items, null),
        Expression.Record(var fields) => CompileCollection(fields.Select(field => field.Value), LabelsOf(fields)),
        Expression.Projection field => new ProjectionCode(Compile(field.Subject), field.Label, At(field.Span)),
        Expression.Function function => CompileArms(function.Arms, function.Span),
        Expression.Call call => new CallCode(Compile(call.Callee), Compile(call.Argument), At(call.Span)),
        Expression.Match match =>
            new MatchCode(Compile(match.Subject), CompileArms(match.Arms, match.ArmsSpan), At(match.StuckSpan)),
        Expression.Loop loop => new LoopCode(Compile(loop.Body), At(loop.Span)),
        Expression.Operation(var primitive, var left, var right) =>
            new OperationCode(primitive, Compile(left), Compile(right), At(expression.Span)),
        Expression.Stop stop => new StopCode(Compile(stop.Reason), At(stop.Span)),
        Expression.Annotated annotated => Compile(annotated.Body),
        _ => throw new UnreachableException(),
    };

    private static Code Fold(Code code) =>
        code is TagCode { Body: ConstantCode } or PairCode { Left: ConstantCode, Right: ConstantCode }
        && code.Peek(null) is { } value
            ? new ConstantCode(value)
            : code;

    private static Matcher Constant(string tag) => new(Head.OfTag(tag), [Matcher.Unit]);

    private static ImmutableArray<string> LabelsOf<T>(ImmutableArray<Labelled<T>> fields) =>
        [.. fields.Select(field => field.Label)];

    private Place At(TextSpan span) => new(source, span);

    private Code CompileCollection(IEnumerable<Expression> items, ImmutableArray<string>? labels)
    {
        var collection = new CollectionCode([.. items.Select(Compile)], labels);
        return collection.Parts.All(part => part is ConstantCode)
            ? new ConstantCode(collection.Build([.. collection.Parts.Select(part => part.Peek(null)!)]))
            : collection;
    }

    private FunctionCode CompileArms(ImmutableArray<MatchArm> arms, TextSpan span) =>
        new([.. arms.Select(CompileArm)], At(span));

    private PathCode CompileArm(MatchArm arm)
    {
        var outer = locals.Count;
        var path = arm.Guard is { } guard
            ? new PathCode(CompilePattern(arm.Pattern), Compile(guard), Compile(arm.Body), At(guard.Span))
            : new PathCode(CompilePattern(arm.Pattern), null, Compile(arm.Body), null);
        locals.RemoveRange(outer, locals.Count - outer);
        return path;
    }

    // Names are declared from left to right, the order in which the matcher binds them.
    private Matcher CompilePattern(CorePattern pattern) => pattern switch
    {
        CorePattern.Bind bind => Declare(bind.Variable),
        CorePattern.Wildcard => Matcher.Wildcard,
        CorePattern.Unit => Matcher.Unit,
        CorePattern.Numeral numeral => new Matcher(Head.OfNumeral(numeral.Value), []),
        CorePattern.Or either => CompileAlternatives(either.Alternatives),
        CorePattern.As named => CompileAs(named),
        CorePattern.Tag tag => new Matcher(Head.OfTag(tag.Name), [CompilePattern(tag.Body)]),
        CorePattern.Pair pair => new Matcher(Head.Pair, [CompilePattern(pair.Left), CompilePattern(pair.Right)]),
        CorePattern.List list => list.Items.Select(CompilePattern).Reverse().Aggregate(
            Constant(Notation.Nil), (rest, item) => new Matcher(Cons, [new Matcher(Head.Pair, [item, rest])])),
        CorePattern.Record record => new Matcher(
            Head.OfRecord(LabelsOf(record.Fields)), [.. record.Fields.Select(field => CompilePattern(field.Value))]),
        _ => throw new UnreachableException(),
    };

    private Matcher Declare(LocalVariable variable)
    {
        locals.Add(variable);
        return Matcher.Variable;
    }

    private AsMatcher CompileAs(CorePattern.As named)
    {
        var body = CompilePattern(named.Body);
        Declare(named.Variable);
        return new AsMatcher(body);
    }

    private OrMatcher CompileAlternatives(ImmutableArray<CorePattern> alternatives)
    {
        var outer = locals.Count;
        List<LocalVariable>? first = null;
        var matchers = ImmutableArray.CreateBuilder<AlternativeMatcher>();
        foreach (var alternative in alternatives)
        {
            var pattern = CompilePattern(alternative);
            var bound = locals[outer..];
            locals.RemoveRange(outer, bound.Count);
            first ??= bound;
            matchers.Add(new AlternativeMatcher(pattern, [.. first.Select(variable => bound.IndexOf(variable))]));
        }

        locals.AddRange(first!);
        return new OrMatcher(matchers.DrainToImmutable());
    }
}
