using System.Collections.Concurrent;
using Relational.Cli.Inspection;
using Relational.Diagnostics;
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

    public Document(string uri, int? version, SourceText source, Workspace workspace)
    {
        (Uri, Version, Source, Superseded) = (uri, version, source, _superseded.Token);
        _workspace = workspace with { BeforeReading = path => _filesRead.TryAdd(path, StampOf(path)) };
        _unchecked = new(() => _workspace.LoadUnchecked(ModuleInput.FromText(source), Superseded));
        _loaded = new(() => _workspace.Load(ModuleInput.FromText(source), Superseded));
        _inspector = new(CreateInspector);
        _typeQueries = new Worker(Superseded);
    }

    public string Uri { get; }

    public int? Version { get; }

    public SourceText Source { get; }

    public CancellationToken Superseded { get; }

    /// <summary>Those of this file that have been found so far.</summary>
    public ConcurrentQueue<Diagnostic> Diagnostics { get; } = [];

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

    /// <summary>
    /// Finds the diagnostics that <c>relational check</c> would, and reports each as soon as it is known.
    /// </summary>
    public void Prove(Action<IEnumerable<Diagnostic>> report)
    {
        report(_loaded.Value.Diagnostics);
        var inspector = CreateInspector();
        foreach (var definition in inspector.Bodies)
        {
            report(inspector.Check(definition).Diagnostics);
        }
    }

    /// <summary>
    /// Only cancels. Analyses that are under way still hold the token, and a token of a disposed source can throw.
    /// </summary>
    public void Dispose() => _superseded.Cancel();

    private static (DateTime Written, long Length) StampOf(string path) =>
        File.Exists(path) && new FileInfo(path) is { Exists: true } file
            ? (file.LastWriteTimeUtc, file.Length)
            : default;

    private Inspector CreateInspector() => new(_workspace, _loaded.Value.Bound, Superseded);
}
