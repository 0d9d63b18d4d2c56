using Relational.Diagnostics;
using Relational.Evaluation;
using Relational.Model;
using Relational.Modules;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Soundness.Projects;

/// <summary>
/// Checks each main file of a project through one cache, before and after each edit. Each report must be the one that a
/// cold check gives, and each file that is accepted is run with the real definitions of its imports.
/// </summary>
internal sealed class ProjectAudit(Auditor auditor, Watchdog watchdog)
{
    // The files exist only as overlays, so nothing is read from this folder or written to it.
    private static readonly string Folder = Path.GetFullPath("/relational-trial");

    private readonly MemoryCacheStore _cache = new();
    private readonly ReportDetail _detail = auditor.TestsShapes ? ReportDetail.Types : ReportDetail.Verdicts;
    private Status? _status;
    private ModelAnswer? _model;

    /// <summary>The status is that of the first file that is checked.</summary>
    public static TrialResult Run(Auditor auditor, Project project)
    {
        using var watchdog = new Watchdog(auditor.Cancellation);
        var audit = new ProjectAudit(auditor, watchdog);
        var fault = watchdog.Watch(() => audit.FindFault(project));
        return new TrialResult(audit._status ?? Status.Invalid, fault, audit._model);
    }

    private static IEnumerable<string> Describe(FileReport report) =>
    [
        $"the file is {report.Status}",
        .. report.Entries.Select(entry => $"{NameOf(entry)} is {entry.Status}"),
        .. report.Diagnostics.Select(each => $"{each.Code} at {each.Span.Start} in {each.Source.Path}"),
        .. report.Entries.Where(entry => entry.Type is not null)
            .Select(entry => $"{NameOf(entry)} : {SyntaxPrinter.Print(entry.Type!)}"),
        "nothing more",
    ];

    private static Fault? Compare(FileReport cached, FileReport cold) => Describe(cached)
        .Zip(Describe(cold))
        .Where(lines => lines.First != lines.Second)
        .Select(lines => new Fault(FaultKind.StaleCache, $"the cache says \"{lines.First}\" for \"{lines.Second}\""))
        .FirstOrDefault();

    private static string NameOf(BindingReport entry) => entry.Name is "" ? "the final expression" : entry.Name;

    private Fault? FindFault(Project project)
    {
        foreach (var (edits, state) in project.States().Index())
        {
            var workspace = auditor.Workspace with
            {
                Overlays = state.ToDictionary(file => Path.Join(Folder, file.Key), file => file.Value),
                Parallelism = 1,
            };
            foreach (var main in state.Keys.Where(path => Path.GetFileName(path) == Project.MainName))
            {
                if (Check(workspace, ModuleInput.FromFile(Path.Join(Folder, main))) is { } fault)
                {
                    return fault with { Message = $"in {main}, after {edits} of the edits, {fault.Message}" };
                }
            }
        }

        return null;
    }

    private Fault? Check(Workspace workspace, ModuleInput main)
    {
        var cached = (workspace with { Cache = _cache }).Check(main, _detail, watchdog.Token);
        if (cached.Diagnostics.FirstOrDefault(each => each.Code == DiagnosticCodes.InternalError) is { } crash)
        {
            return new Fault(FaultKind.Crash, string.Join(' ', crash.Notes.Prepend(crash.Message)));
        }

        var wasCold = _status is null;
        _status ??= cached.Status;
        var fault = cached.Status == Status.Accepted
            ? Test(workspace.LoadUnchecked(main, watchdog.Token).Bound, cached)
            : null;
        return fault is not null || wasCold
            ? fault
            : Compare(cached, (workspace with { Cache = null }).Check(main, _detail, watchdog.Token));
    }

    private Fault? Test(BoundModule module, FileReport report)
    {
        var evaluator = auditor.Evaluator(watchdog);
        if (evaluator.Run(module) is Stuck stuck)
        {
            return new Fault(FaultKind.Stuck, $"the file is accepted, but its run is stuck: {stuck.Describe()}");
        }

        // Nothing is promised of what comes after a definition that does not return.
        var entries = ProgramAudit.DefinitionsOf(module).Zip(report.Entries).ToDictionary();
        foreach (var definition in module.RunOrder().Append(module.Result).OfType<Definition>())
        {
            if (evaluator.Evaluate(definition) is not Returned(var value))
            {
                _model = ModelAnswer.Unknown;
                break;
            }

            if (entries.TryGetValue(definition, out var entry)
                && (TestAgainst(definition.Annotation, definition.Scope, entry, value) ?? TestPrinted(entry, value))
                    is { } fault)
            {
                return fault;
            }
        }

        return null;

        Fault? TestPrinted(BindingReport entry, Value value)
        {
            if (entry is not { Type: { } type, Shape: { } shape })
            {
                return null;
            }

            var printed = PrintedTypes.Read(auditor.Workspace.Parser, module, report.Aliases, type, shape);
            return printed.Fault ?? printed.Types
                .Select(each => TestAgainst(each, printed.Scope, entry, value))
                .FirstOrDefault(fault => fault is not null);
        }
    }

    private Fault? TestAgainst(TypeExpr? type, Scope scope, BindingReport entry, Value value)
    {
        if (type is null)
        {
            return null;
        }

        var judgement = auditor.Model(watchdog).Contains(type, value, scope);
        _model = _model > judgement.Answer ? _model : judgement.Answer;
        if (judgement.Witness?.Describe(new NameExpr(entry.Name is "" ? "result" : entry.Name)) is not { } witness)
        {
            return null;
        }

        var message = $"{NameOf(entry)} is accepted, but it is not in {SyntaxPrinter.Print(type)}: {witness}";
        return new Fault(FaultKind.OutsideType, message);
    }
}
