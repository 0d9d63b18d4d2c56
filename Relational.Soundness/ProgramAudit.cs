using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Evaluation;
using Relational.Inference;
using Relational.Model;
using Relational.Modules;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Soundness;

/// <summary>What the engine and the model each say of one definition.</summary>
/// <param name="Model">The worst answer for its annotation, type and shape; null if it was not tested.</param>
/// <param name="Witness">What went wrong, if the answer is no.</param>
internal sealed record AuditedBinding(
    Definition Definition, Verdict Verdict, ModelAnswer? Model = null, string? Witness = null)
{
    public string Name => Definition.Name.Text is "" ? "the final expression" : Definition.Name.Text;
}

/// <summary>
/// Checks a module, then runs each accepted definition and tests its value against each type given for it.
/// </summary>
internal sealed class ProgramAudit
{
    private readonly Auditor _auditor;
    private readonly BoundModule _module;
    private readonly Watchdog _watchdog;
    private readonly Lazy<IAnalyser> _analyser;
    private readonly List<AuditedBinding> _bindings = [];

    // Nothing is promised of these: they, or definitions that they mention, are not accepted.
    private readonly HashSet<Definition> _unproved = [];

    private ProgramAudit(Auditor auditor, LoadedModule loaded, Watchdog watchdog)
    {
        (_auditor, _module, _watchdog, Status) = (auditor, loaded.Bound, watchdog, loaded.Status);
        _analyser = new(() => auditor.Workspace.CreateAnalyser(_module, watchdog.Token));
    }

    public Status Status { get; private set; }

    public IReadOnlyList<AuditedBinding> Bindings => _bindings;

    /// <summary>The first fault found. The audit stops there.</summary>
    public Fault? Fault { get; private set; }

    /// <param name="isTested">Which definitions go before the model; by default, all.</param>
    /// <param name="testsUnproved">Also test the annotations that the engine did not accept.</param>
    public static ProgramAudit Run(
        Auditor auditor, LoadedModule loaded, Func<Definition, bool>? isTested = null, bool testsUnproved = false)
    {
        using var watchdog = new Watchdog(auditor.Cancellation);
        var audit = new ProgramAudit(auditor, loaded, watchdog);
        if (loaded.Status == Status.Accepted)
        {
            Fault? Audit(Definition definition) =>
                watchdog.Watch(() => audit.Check(definition, isTested?.Invoke(definition) ?? true, testsUnproved));

            // The engine must stay on one thread for the whole module.
            audit.Fault = LargeStack.Run(() =>
                DefinitionsOf(loaded.Bound).Select(Audit).FirstOrDefault(fault => fault is not null));
        }

        return audit;
    }

    /// <summary>The <c>let</c>s, then the final expression.</summary>
    public static ImmutableArray<Definition> DefinitionsOf(BoundModule module) =>
        [.. module.Definitions.Append(module.Result).OfType<Definition>().Where(each => each.Value is not null)];

    private Fault? Check(Definition definition, bool isTested, bool testsUnproved)
    {
        var verdict = _analyser.Value.Check(definition);
        Status = Statuses.Worst(Status, verdict.Status);
        _bindings.Add(new AuditedBinding(definition, verdict));
        var isProved = verdict.Status == Status.Accepted && !MentionsUnproved(definition.Value!, definition.Scope);
        if (!isProved)
        {
            _unproved.Add(definition);
        }

        var fault = isTested && (isProved || testsUnproved) ? Test(definition, isProved) : null;
        return isProved ? fault : null;
    }

    private bool MentionsUnproved(Expr value, Scope scope) => _unproved.Count > 0 && value.Descendants()
        .Any(node => node is NameExpr(var name) && scope.FindValue(name) is { } used && _unproved.Contains(used));

    private Fault? Test(Definition definition, bool isProved)
    {
        var evaluator = _auditor.Evaluator(_watchdog);
        switch (evaluator.Evaluate(definition))
        {
            case Stuck stuck:
                return Refute(FaultKind.Stuck, $"it is stuck: {stuck.Describe()}");
            case Returned(var value):
                Record(ModelAnswer.Yes);
                var fault = definition.Annotation is { } annotation
                    ? TestAgainst("annotation", annotation, definition.Scope, value)
                    : null;
                return fault ?? (isProved ? TestPrintedTypes(definition, value) : null);
            default:
                Record(ModelAnswer.Unknown);
                return null;
        }
    }

    private Fault? TestPrintedTypes(Definition definition, Value value)
    {
        var type = _analyser.Value.TypeOf(definition);
        var shape = _auditor.TestsShapes ? _analyser.Value.ShapeOf(definition) : type;
        var printed = PrintedTypes.Read(_auditor.Workspace.Parser, _module, _analyser.Value.Aliases, type, shape);
        HashSet<string> tested = definition.Annotation is { } annotation ? [SyntaxPrinter.Print(annotation)] : [];
        return printed.Fault ?? printed.Types.Zip(["type", "shape"])
            .Where(each => tested.Add(SyntaxPrinter.Print(each.First)))
            .Select(each => TestAgainst(each.Second, each.First, printed.Scope, value))
            .FirstOrDefault(fault => fault is not null);
    }

    private Fault? TestAgainst(string role, TypeExpr type, Scope scope, Value value)
    {
        var judgement = _auditor.Model(_watchdog).Contains(type, value, scope);
        Record(judgement.Answer);
        var name = _bindings[^1].Definition.Name.Text;
        return judgement.Witness?.Describe(new NameExpr(name is "" ? "result" : name)) is { } witness
            ? Refute(FaultKind.OutsideType, $"it is not in its {role} {SyntaxPrinter.Print(type)}: {witness}")
            : null;
    }

    private void Record(ModelAnswer answer) =>
        _bindings[^1] = _bindings[^1] with { Model = _bindings[^1].Model > answer ? _bindings[^1].Model : answer };

    private Fault Refute(FaultKind kind, string witness)
    {
        _bindings[^1] = _bindings[^1] with { Model = ModelAnswer.No, Witness = witness };
        return new Fault(kind, $"{_bindings[^1].Name} is accepted, but {witness}");
    }
}
