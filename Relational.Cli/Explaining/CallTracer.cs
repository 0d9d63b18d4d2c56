using Relational.Cli.Inspection;
using Relational.Evaluation;
using Relational.Parsing;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Cli.Explaining;

/// <summary>One call of a run, with the calls that it made.</summary>
/// <param name="Text">The function as the source names it there, applied to the value that it got.</param>
internal sealed record TracedCall(string Text, Place Place)
{
    public List<TracedCall> Calls { get; } = [];

    /// <summary>How many further calls it made, directly or not, that are not in <see cref="Calls"/>.</summary>
    public long Omitted { get; set; }

    /// <summary>Null if it never returned.</summary>
    public Value? Result { get; set; }

    /// <summary>What went wrong, if this is the place where the run stuck.</summary>
    public string? Fault { get; init; }

    public string Summary =>
        Fault is not null ? $"{Text} is stuck: {Fault}" : Result is not null ? $"{Text} = {Result}" : Text;
}

/// <summary>
/// Runs a counterexample and records its tree of calls. Past a size or a depth they are only counted.
/// </summary>
internal sealed class CallTracer : ICallObserver
{
    private const long StepLimit = 10_000_000;
    private const int MostCalls = 100;
    private const int MostNested = 12;
    private const int LongestExpression = 60;

    private readonly Stack<(TracedCall Call, int Depth)> _open;
    private int _recorded;

    private CallTracer(TracedCall root) => _open = new([(root, 0)]);

    /// <param name="counterexample">An expression to run just after <paramref name="definition"/>.</param>
    public static TracedCall? Run(string counterexample, Definition definition, CancellationToken cancellation)
    {
        var source = new SourceText("", counterexample);
        if (SourceParser.ParseExpression(source).Value is not { } expression)
        {
            return null;
        }

        var scope = new ScopeBuilder(definition.Scope);
        scope.Add(definition);
        var root = new TracedCall(counterexample, new Place(source, expression.Span));
        var tracer = new CallTracer(root);
        var outcome =
            new Evaluator(StepLimit, cancellation) { Observer = tracer }.Evaluate(expression, scope.Current, source);
        root.Result = (outcome as Returned)?.Value;
        if (outcome is Stuck stuck)
        {
            var place = stuck.Place ?? root.Place;
            var text = Describe(place, stuck.Kind == StuckKind.NoPathMatches ? stuck.Offender : null);
            tracer._open.Peek().Call.Calls.Add(new TracedCall(text, place) { Fault = stuck.Describe() });
        }

        // An expression that is one call needs no line of its own above that call.
        return root.Calls is [var only] && only.Place == root.Place ? only : root;
    }

    public void Entered(PendingCall call, int depth)
    {
        var caller = _open.Peek().Call;
        if (_recorded == MostCalls || _open.Count > MostNested)
        {
            caller.Omitted++;
            return;
        }

        var traced = new TracedCall(Describe(call.Place, call.Argument), call.Place);
        _recorded++;
        caller.Calls.Add(traced);
        _open.Push((traced, depth));
    }

    public void Returned(Value value, int depth)
    {
        while (_open.Peek().Depth >= depth)
        {
            _open.Pop().Call.Result = value;
        }
    }

    /// <summary>Compiled code keeps places and not names, so the text there is read again.</summary>
    private static string Describe(Place place, Value? argument)
    {
        var written = place.Source.Text[place.Span.Start..place.Span.End];
        return SourceParser.ParseExpression(new SourceText("", written)).Value switch
        {
            CallExpr call when argument is not null => Shorten(Callee(call.Function)) + InParentheses(argument),
            { } other => Shorten(SyntaxPrinter.Print(other)),
            null => Shorten(written.ReplaceLineEndings(" ")),
        };
    }

    private static string Callee(Expr function) => function is NameExpr or CallExpr or ProjectionExpr or LoopExpr
        ? SyntaxPrinter.Print(function)
        : $"({SyntaxPrinter.Print(function)})";

    private static string InParentheses(Value value) =>
        value.ToString() is var text && value is PairValue && text.StartsWith('(') ? text : $"({text})";

    private static string Shorten(string text) => Abbreviation.Of(text, LongestExpression);
}
