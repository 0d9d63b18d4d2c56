using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Refutation;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>
/// One module's run through the engine. An exception in the engine costs one binding its verdict, and no more. Like
/// the engine, it needs one thread with a large stack.
/// </summary>
/// <param name="invalidStatus">The verdict on a definition that the binder could not resolve.</param>
internal sealed class ModuleAnalysis(
    BoundModule module,
    Func<IAnalyser> createAnalyser,
    Status invalidStatus,
    CancellationToken cancellation
)
{
    private readonly Dictionary<Definition, Verdict> _verdicts = [];
    private readonly Dictionary<Definition, Diagnostic> _failures = [];
    private readonly Dictionary<Definition, TypeExpr?> _types = [];
    private readonly Dictionary<Definition, TypeExpr?> _shapes = [];
    private ImmutableArray<Diagnostic> _stuckConditions = [];
    private readonly List<(ModuleAnalysis Analysis, List<Definition> Lane)> _lanes = [];
    private IAnalyser? _analyser;

    /// <summary>The engine threw, so these results must not outlive the run.</summary>
    public bool HasFailed => _failures.Count > 0;

    private IAnalyser Analyser => _analyser ??= createAnalyser();

    private ImmutableArray<Definition> Definitions =>
        module.Result is null ? module.Definitions : module.Definitions.Add(module.Result);

    private IEnumerable<Definition> Listed =>
        Definitions.Where(each => each.Value is not null || each.Annotation is null);

    /// <summary>Proves or refutes every definition, on up to this many threads. Call it first.</summary>
    /// <param name="askForTypes">
    /// Work with this analysis that needs no verdict. If there are claims to prove, it is done beside them.
    /// </param>
    public void CheckAll(int parallelism = 1, Action? askForTypes = null)
    {
        _stuckConditions = StuckConditions.Find(module, cancellation);
        var lanes = ProofLanes.Of(Definitions);
        var isBeside = askForTypes is not null && Definitions.Any(ProofLanes.IsClaim);
        var analyses = lanes.Select((_, lane) => lane == 0 && !isBeside ? this : Twin()).ToList();
        _lanes.AddRange(analyses.Zip(lanes));
        List<Action> jobs = [.. _lanes.Select(Action (each) => () => each.Analysis.Check(each.Lane))];
        jobs.InsertRange(1, isBeside ? [askForTypes!] : []);
        using (var schedule = new Schedule<Action>(jobs, _ => [], (job, _) => job(), parallelism, cancellation))
        {
            jobs.ForEach(schedule.WaitFor);
        }

        foreach (var other in analyses.Where(other => other != this))
        {
            other._verdicts.ToList().ForEach(entry => _verdicts.Add(entry.Key, entry.Value));
            other._failures.ToList().ForEach(entry => _failures[entry.Key] = entry.Value);
        }

        if (!isBeside)
        {
            askForTypes?.Invoke();
        }
    }

    /// <summary>
    /// What importers see of a valid module, or null if the engine failed on a value. Call it after the questions
    /// whose answers are shown, so that those do not depend on whether the module is imported.
    /// </summary>
    public ImmutableArray<InterfaceEntry>? Export()
    {
        var writer = new InterfaceWriter(module, Analyser);
        foreach (var definition in module.Definitions)
        {
            if (Attempt(definition, _ => writer.Add(definition)) is null)
            {
                return null;
            }
        }

        foreach (var (analysis, lane) in _lanes.Where(each => each.Lane.Exists(ProofLanes.IsClaim)))
        {
            writer.AddLemmas(analysis.Analyser, lane);
        }

        return writer.Entries;
    }

    /// <summary>Works out the types and shapes that a report will list.</summary>
    public void FindTypes()
    {
        foreach (var definition in Exports.ValuesOf(module).Concat(Listed))
        {
            TypeOf(definition);
        }

        foreach (var definition in Listed.Where(each => TypeOf(each) is not null && !_shapes.ContainsKey(each)))
        {
            _shapes[definition] = Attempt(definition, analyser => analyser.ShapeOf(definition));
        }
    }

    /// <summary>The verdicts and the engine's diagnostics.</summary>
    public FileReport Report(ReportDetail detail)
    {
        if (detail == ReportDetail.Types)
        {
            FindTypes();
        }

        ImmutableArray<BindingReport> entries = [.. Listed.Select(definition => ReportOn(definition, detail))];
        var report = new FileReport(module.Syntax.Source, Definitions.Select(StatusOf).Worst())
        {
            Diagnostics =
            [
                .. _stuckConditions,
                .. Definitions.SelectMany(DiagnosticsOf),
                .. _failures.Values,
            ],
            Aliases = detail == ReportDetail.Types && _analyser is not null ? _analyser.Aliases : [],
        };
        return report.WithEntries(entries);
    }

    private ModuleAnalysis Twin() => new(module, createAnalyser, invalidStatus, cancellation);

    private void Check(List<Definition> definitions)
    {
        foreach (var definition in definitions.Where(definition => definition.Value is not null))
        {
            if (Attempt(definition, analyser => analyser.Check(definition)) is { } verdict)
            {
                _verdicts[definition] = verdict;
            }
        }
    }

    private IEnumerable<Diagnostic> DiagnosticsOf(Definition definition) =>
        (_verdicts.GetValueOrDefault(definition)?.Diagnostics ?? [])
            .Select(it => HiddenPathHints.AddTo(it, definition));

    private BindingReport ReportOn(Definition definition, ReportDetail detail)
    {
        var type = detail == ReportDetail.Types ? TypeOf(definition) : null;
        var shape = type is null ? null : _shapes[definition];
        var verdict = _verdicts.GetValueOrDefault(definition);
        return new BindingReport(definition.Name, StatusOf(definition))
        {
            Type = shape is null ? null : type,
            Shape = shape,
            Worlds = verdict?.Worlds ?? 0,
            Steps = verdict?.Steps ?? 0,
        };
    }

    private Status StatusOf(Definition definition) =>
        definition.IsInvalid
            ? invalidStatus
            : Statuses.Worst(
                _verdicts.GetValueOrDefault(definition)?.Status ?? Status.Accepted,
                _failures.ContainsKey(definition) ? Status.Unknown : Status.Accepted
            );

    private TypeExpr? TypeOf(Definition definition)
    {
        if (!_types.TryGetValue(definition, out var type))
        {
            _types[definition] = type = Attempt(definition, analyser => analyser.TypeOf(definition));
        }

        return type;
    }

    private T? Attempt<T>(Definition definition, Func<IAnalyser, T> ask)
        where T : class
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return definition.IsInvalid ? null : ask(Analyser);
        }
        catch (Exception failure) when (InternalError.IsUnexpected(failure, cancellation))
        {
            var subject = definition.Name.Text is "" ? "the final expression" : $"`{definition.Name.Text}`";
            _failures.TryAdd(
                definition,
                InternalError.At(definition.Source, definition.Name.Span, $"analysing {subject}", failure)
            );
            return null;
        }
    }
}
