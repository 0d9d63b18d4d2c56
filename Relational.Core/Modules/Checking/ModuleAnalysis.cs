using System.Collections.Concurrent;
using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Refutation;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>
/// One module's run through the engine: its verdicts, its types and its interface. Like the engine, it needs a large
/// stack, and one thread at a time.
/// </summary>
/// <param name="invalidStatus">The verdict on a definition that the binder could not resolve.</param>
internal sealed class ModuleAnalysis(
    BoundModule module, Func<IAnalyser> createAnalyser, Status invalidStatus, CancellationToken cancellation)
{
    private readonly ImmutableArray<Definition> _definitions = module.DefinitionsAndResult;
    private readonly ConcurrentDictionary<Definition, Diagnostic> _failures = [];
    private readonly Dictionary<Definition, TypeExpr?> _types = [];
    private readonly Dictionary<Definition, TypeExpr?> _shapes = [];
    private ImmutableArray<Diagnostic> _stuckConditions = [];
    private bool _hasBegun;

    /// <summary>Where verdicts are kept between runs; null for nowhere.</summary>
    public VerdictStore? Store { get; init; }

    /// <summary>The analyser accepts an annotated definition only if it is proved to return.</summary>
    public bool ProvesTermination { get; init; }

    public ICheckObserver? Observer { get; init; }

    /// <summary>The engine threw, so these results must not outlive the run.</summary>
    public bool HasFailed => !_failures.IsEmpty;

    /// <summary>After <see cref="CheckQuickly"/>: some verdict needs a long search.</summary>
    public bool NeedsSearches => Proofs.NeedsSearches;

    private GuardedAnalyser Prover => field ??= new GuardedAnalyser(createAnalyser, _failures, cancellation);

    // Types have an engine of their own, so that they do not depend on which claims were proved in this run.
    private GuardedAnalyser Typist => field ??= HasClaims(module) ? Prover.Fresh() : Prover;

    private ModuleProofs Proofs => field ??= new ModuleProofs(module, Prover, Store, Observer);

    private IEnumerable<int> Listed => Enumerable.Range(0, _definitions.Length)
        .Where(position => _definitions[position] is { Value: not null } or { Annotation: null });

    public static bool HasClaims(BoundModule module) =>
        module.Definitions.Any(each => each is { IsInvalid: false, Annotation: not null, Value: not null });

    /// <summary>Settles all that needs no long search. <see cref="CheckAll"/> does the rest.</summary>
    public void CheckQuickly()
    {
        if (_hasBegun)
        {
            return;
        }

        _hasBegun = true;
        Proofs.CheckQuickly();
        _stuckConditions = StuckConditions.Find(module, cancellation);
        Observer?.Found(_stuckConditions);

        // Many modules may be waiting for their searches, and their entries are far smaller than their engines.
        if (NeedsSearches && Typist != Prover)
        {
            Proofs.Entries.WriteAll();
            Prover.Release();
        }
    }

    /// <summary>Proves or refutes every definition, on up to this many threads.</summary>
    /// <param name="findsTypes">Also find the types; if there are claims to prove, beside them.</param>
    public void CheckAll(int parallelism = 1, bool findsTypes = false)
    {
        var isBeside = findsTypes && Typist != Prover;
        List<Action> jobs = isBeside ? [Prove, FindTypes] : [Prove];
        using var schedule = new Schedule<Action>(jobs, _ => [], (job, _) => job(), parallelism, cancellation);
        jobs.ForEach(schedule.WaitFor);
        if (findsTypes && !isBeside)
        {
            FindTypes();
        }

        void Prove()
        {
            CheckQuickly();
            Proofs.Search(parallelism, cancellation);
        }
    }

    /// <summary>
    /// What importers see of a valid module, or null if the engine failed on a value. Call it after the questions
    /// whose answers are shown, so that those do not depend on whether the module is imported.
    /// </summary>
    public ImmutableArray<InterfaceEntry>? Export()
    {
        Proofs.Entries.WriteAll();
        var lemmas = Proofs.Lemmas.Select(lemma => new InterfaceEntry(EntryRole.Lemma, new Identifier(""), lemma));
        return Proofs.Entries.IsWhole ? [.. Proofs.Entries.AsInterface(), .. lemmas] : null;
    }

    /// <summary>The verdicts and the engine's diagnostics.</summary>
    public FileReport Report(ReportDetail detail)
    {
        if (detail == ReportDetail.Types)
        {
            FindTypes();
        }

        var positions = Enumerable.Range(0, _definitions.Length);
        var report = new FileReport(module.Syntax.Source, positions.Select(StatusAt).Worst())
        {
            Diagnostics =
            [
                .. _stuckConditions,
                .. positions.SelectMany(position => Proofs.VerdictAt(position)?.Diagnostics ?? []),
                .. _failures.Values.OrderBy(failure => failure.Span.Start),
            ],
            Aliases = detail == ReportDetail.Types && Typist.IsMade ? Typist.Unguarded.Aliases : [],
        };
        return report.WithEntries([.. Listed.Select(position => ReportAt(position, detail))]);
    }

    private void FindTypes()
    {
        var listed = Listed.Select(position => _definitions[position]).ToList();
        foreach (var definition in Exports.ValuesOf(module).Concat(listed))
        {
            TypeOf(definition);
        }

        foreach (var definition in listed.Where(each => TypeOf(each) is not null && !_shapes.ContainsKey(each)))
        {
            _shapes[definition] = Typist.Ask(definition, analyser => analyser.ShapeOf(definition));
        }
    }

    private BindingReport ReportAt(int position, ReportDetail detail)
    {
        var (definition, verdict) = (_definitions[position], Proofs.VerdictAt(position));
        var type = detail == ReportDetail.Types ? TypeOf(definition) : null;
        var shape = type is null ? null : _shapes[definition];
        return new BindingReport(definition.Name, StatusAt(position))
        {
            Type = shape is null ? null : type,
            Shape = shape,
            Worlds = verdict?.Worlds ?? 0,
            Steps = verdict?.Steps ?? 0,
            IsTotal = ProvesTermination && definition.Annotation is not null && verdict?.Status == Status.Accepted,
        };
    }

    private Status StatusAt(int position)
    {
        var definition = _definitions[position];
        if (definition.IsInvalid)
        {
            return invalidStatus;
        }

        // Only an `assume` needs no verdict.
        var status = Proofs.VerdictAt(position)?.Status
            ?? (definition.Value is null ? Status.Accepted : Status.Unknown);
        return _failures.ContainsKey(definition) ? Statuses.Worst(status, Status.Unknown) : status;
    }

    private TypeExpr? TypeOf(Definition definition)
    {
        if (!_types.TryGetValue(definition, out var type))
        {
            _types[definition] = type = Typist.Ask(definition, analyser => analyser.TypeOf(definition));
        }

        return type;
    }
}
