using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Syntax;

namespace Relational.Modules;

internal delegate IAnalyser AnalyserFactory(BoundModule module, CheckOptions options, CancellationToken cancellation);

/// <summary>
/// The way from files to reports. It holds only settings: each call reads the files afresh, and any thread may call
/// it, whatever its stack. A cancelled token surfaces as <see cref="OperationCanceledException"/>.
/// </summary>
internal sealed record Workspace(IModuleParser Parser)
{
    public CheckOptions Options { get; init; } = new();

    /// <summary>The engine. Tests put others here, to count the calls or to fail.</summary>
    public AnalyserFactory Engine { get; init; } =
        (module, options, cancellation) => new Analyser(module, options, cancellation);

    /// <summary>Where checked modules are kept between calls; null for nowhere.</summary>
    public ICacheStore? Cache { get; init; }

    /// <summary>Where the verdicts on single definitions are kept, if that is not <see cref="Cache"/>.</summary>
    public ICacheStore? VerdictCache { get; init; }

    /// <summary>
    /// With a cache: the modules that calls have imported, by the hash of all their text. Later calls get the very same
    /// symbols for them. Null for each call to have its own.
    /// </summary>
    public ConcurrentDictionary<Fingerprint, ImportedModule>? Imported { get; init; }

    /// <summary>Gives what is to follow the check of a module.</summary>
    public Func<SourceModule, ICheckObserver?>? Observe { get; init; }

    /// <summary>Texts to use in place of the files at these paths, such as an editor's unsaved buffers.</summary>
    public IReadOnlyDictionary<string, string> Overlays { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>How many modules may be worked on at once. The results do not depend on it.</summary>
    public int Parallelism { get; init; } = Environment.ProcessorCount;

    /// <summary>Told the real path of each file before it is read, whether or not it exists.</summary>
    public Action<string>? BeforeReading { get; init; }

    public FileReport Check(ModuleInput input, ReportDetail detail, CancellationToken cancellation = default) =>
        Check([input], detail, cancellation).Single();

    /// <summary>
    /// Checks files side by side, and gives each report as soon as it and those before it are done. The errors of an
    /// imported file come once: in its own report if it is an input, else in the first report that they affect.
    /// </summary>
    public IEnumerable<FileReport> Check(
        IReadOnlyList<ModuleInput> inputs, ReportDetail detail, CancellationToken cancellation = default)
    {
        var cache = OpenCache();
        var graph = LoadGraph(inputs, cache, cancellation);
        using var schedule = StartChecking(graph.Order, cache, detail, cancellation);
        HashSet<SourceModule> reported = [.. graph.Inputs];
        foreach (var (input, module) in inputs.Zip(graph.Inputs))
        {
            schedule.WaitFor(module);
            yield return module.Report! with
            {
                Path = input.Path,
                Diagnostics = [.. ModuleGraph.ImportedErrors(module, reported), .. module.Report.Diagnostics],
            };
        }
    }

    /// <summary>Checks a file's imports and binds it against their interfaces, ready for an analyser.</summary>
    public LoadedModule Load(ModuleInput input, CancellationToken cancellation = default) => LargeStack.Run(() =>
    {
        var cache = OpenCache();
        var graph = LoadGraph([input], cache, cancellation);
        var imported = graph.Order[..^1];
        using (var schedule = StartChecking(imported, cache, ReportDetail.Verdicts, cancellation))
        {
            foreach (var module in imported)
            {
                schedule.WaitFor(module);
            }
        }

        var loaded = WithImportedErrors(graph, LoadedModule.Of(graph.Order[^1], ModuleInterface.NamesOf));
        return loaded with { Verdicts = cache?.VerdictsOf(graph.Order[^1]) };
    });

    /// <summary>
    /// Binds a file against the real definitions of its imports. Nothing is checked, so it is only to run.
    /// </summary>
    public LoadedModule LoadUnchecked(ModuleInput input, CancellationToken cancellation = default)
    {
        var graph = LoadGraph([input], cache: null, cancellation);
        Dictionary<SourceModule, LoadedModule> loaded = [];
        foreach (var module in graph.Order)
        {
            cancellation.ThrowIfCancellationRequested();
            var next = loaded[module] = LoadedModule.Of(module, NamesOf);
            module.Report = new FileReport(module.Source, next.Status) { Diagnostics = next.Diagnostics };
        }

        return WithImportedErrors(graph, loaded[graph.Order[^1]]);

        ImportedNames? NamesOf(SourceModule target) => loaded[target] is (var bound, Status.Accepted, _)
            ? new ImportedNames(Exports.ValuesOf(bound), Exports.TypesOf(bound), new(bound))
            : null;
    }

    /// <summary>
    /// The bare engine for a module from <see cref="Load"/>. Use it on one thread with a large stack.
    /// </summary>
    public IAnalyser CreateAnalyser(BoundModule module, CancellationToken cancellation = default) =>
        Engine(module, Options, cancellation);

    /// <summary>The analysis of a module from <see cref="Load"/>, which has not started yet.</summary>
    public ModuleAnalysis Analyse(LoadedModule loaded, ICheckObserver? observer, CancellationToken cancellation) =>
        new(loaded.Bound, () => CreateAnalyser(loaded.Bound, cancellation), Status.Invalid, cancellation)
        {
            Store = loaded.Verdicts,
            Observer = observer,
        };

    private static LoadedModule WithImportedErrors(ModuleGraph graph, LoadedModule loaded) =>
        loaded with { Diagnostics = [.. ModuleGraph.ImportedErrors(graph.Inputs[0], []), .. loaded.Diagnostics] };

    private ModuleCache? OpenCache() =>
        Cache is null ? null : new ModuleCache(Cache, VerdictCache ?? Cache, Parser, Options);

    private ModuleGraph LoadGraph(
        IReadOnlyList<ModuleInput> inputs, ModuleCache? cache, CancellationToken cancellation) =>
        LargeStack.Run(() => new ModuleLoader(this, cache, cancellation).Load(inputs));

    private Schedule<SourceModule> StartChecking(
        ImmutableArray<SourceModule> modules, ModuleCache? cache, ReportDetail detail, CancellationToken cancellation)
    {
        return new(modules, module => module.Dependencies, Begin, Parallelism, cancellation);

        Action? Begin(SourceModule module, CancellationToken stop) =>
            new ModuleChecker(this, module, cache, module.IsInput ? detail : ReportDetail.Verdicts, stop).Begin();
    }
}
