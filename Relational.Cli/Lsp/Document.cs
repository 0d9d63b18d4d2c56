using System.Collections.Concurrent;
using Relational.Cli.Inspection;
using Relational.Modules;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>
/// One version of an open file, analysed on demand at three speeds. Names need only the parser and the binder. Types
/// and proofs each have an analyser and a thread of their own, so a slow proof never holds up a hover. Disposing of the
/// document cancels all three.
/// </summary>
internal sealed class Document : IDisposable
{
    private readonly CancellationTokenSource _superseded = new();
    private readonly ConcurrentDictionary<string, (DateTime, long)> _filesRead = [];
    private readonly Workspace _workspace;
    private readonly Lazy<LoadedModule> _unchecked;
    private readonly Lazy<LoadedModule> _loaded;
    private readonly Lazy<Inspector> _inspector;
    private readonly Worker _typeQueries;

    /// <param name="findings">Empty, or with what stands from the version before.</param>
    /// <param name="imports">Those of the version before, which go on.</param>
    public Document(
        string uri, int? version, SourceText source, Workspace workspace, Findings findings, ImportChecks imports)
    {
        (Findings, Imports) = (findings, imports);
        (Uri, Version, Source, Superseded) = (uri, version, source, _superseded.Token);
        _workspace = workspace with { BeforeReading = path => _filesRead.TryAdd(path, StampOf(path)) };
        _unchecked = new(() => _workspace.LoadUnchecked(ModuleInput.FromText(source), Superseded));
        _loaded = new(Load);
        _inspector = new(() => new Inspector(_workspace, _loaded.Value.Bound, Superseded));
        _typeQueries = new Worker(Superseded);
    }

    public string Uri { get; }

    public int? Version { get; }

    public SourceText Source { get; }

    public CancellationToken Superseded { get; }

    public Findings Findings { get; }

    public ImportChecks Imports { get; }

    /// <summary>Until its imports are loaded, a document may turn out to read any file from its old overlays.</summary>
    public bool MayImport(string realPath) => _filesRead.ContainsKey(realPath)
        || (!_loaded.IsValueCreated && Source.Text.Contains("import", StringComparison.Ordinal));

    /// <summary>The real paths of the imported files that are no longer as they were read.</summary>
    public IEnumerable<string> ChangedFiles() =>
        _filesRead.Where(file => StampOf(file.Key) != file.Value).Select(file => file.Key);

    /// <summary>Asks about names. Imported ones are bound to their real definitions, so they have places.</summary>
    public Task<T> ReadAsync<T>(Func<BoundModule, T> read) =>
        Task.Run(() => LargeStack.Run(() => read(_unchecked.Value.Bound)), Superseded);

    /// <summary>Asks about types.</summary>
    public Task<T> InspectAsync<T>(Func<Inspector, T> inspect) =>
        _typeQueries.RunAsync(() => inspect(_inspector.Value));

    /// <summary>Finds the diagnostics that <c>relational check</c> would, each as soon as it is known.</summary>
    public void Prove()
    {
        Findings.Begin(_loaded.Value);
        var analysis = _workspace.Analyse(_loaded.Value, Findings, Superseded);
        analysis.CheckAll(_workspace.Parallelism);
        Findings.End(analysis.Report(ReportDetail.Verdicts).Diagnostics);
    }

    /// <summary>
    /// Only cancels. Analyses that are under way still hold the token, and a token of a disposed source can throw.
    /// </summary>
    public void Dispose() => _superseded.Cancel();

    private static (DateTime Written, long Length) StampOf(string path) =>
        File.Exists(path) && new FileInfo(path) is { Exists: true } file
            ? (file.LastWriteTimeUtc, file.Length)
            : default;

    private LoadedModule Load()
    {
        if (Source.Text.Contains("import", StringComparison.Ordinal))
        {
            var checks = Imports.Require(_unchecked.Value.Bound.Syntax, _workspace, Superseded);
            Findings.AwaitImports(_unchecked.Value);
            checks.Wait(Superseded);
        }
        else
        {
            Imports.Require(new ModuleSyntax(Source, [], null), _workspace, Superseded);
        }

        return _workspace.Load(ModuleInput.FromText(Source), Superseded);
    }
}
