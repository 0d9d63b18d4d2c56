using Relational.Modules;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>
/// The editor's buffers. An edit replaces its document and those that import it, which cancels their analyses. The
/// methods that change something return whether any other document was affected.
/// </summary>
/// <param name="progressOf">Gives a piece of work with this title; null if the editor cannot show any.</param>
internal sealed class OpenDocuments(
    Workspace workspace,
    Pacing pacing,
    Func<PublishDiagnosticsParams, Task> publish,
    Func<string, WorkProgress?> progressOf) : IDisposable
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, Document> _byUri = [];
    private readonly ICacheStore _cache = workspace.Cache ?? new MemoryCacheStore();
    private bool _isPublishing = true;

    public Document? Find(string uri)
    {
        lock (_gate)
        {
            return _byUri.GetValueOrDefault(uri);
        }
    }

    /// <summary>The client's own spelling if the file is open, since clients differ in what they escape.</summary>
    public string UriOf(string path)
    {
        lock (_gate)
        {
            return _byUri.Values.FirstOrDefault(open => open.Source.Path == path)?.Uri ?? FileUris.Of(path);
        }
    }

    /// <summary>The files as they are now, with each open one read from its buffer.</summary>
    public Workspace Snapshot() => Snapshot(except: null);

    public bool Open(TextDocumentItem item)
    {
        var source = new SourceText(FileUris.ToPath(item.Uri), item.Text);
        return Replace(item.Uri, item.Version, source, new Findings(source));
    }

    public bool Change(TextDocumentIdentifier identifier, IEnumerable<ContentChange> changes)
    {
        if (Find(identifier.Uri) is not { } old)
        {
            return false;
        }

        var (source, findings) = (old.Source, old.Findings.After(old.Source));
        foreach (var change in changes)
        {
            source = source.Apply(change);
            findings = findings.After(source);
        }

        return Replace(identifier.Uri, identifier.Version, source, findings);
    }

    public bool Close(string uri)
    {
        lock (_gate)
        {
            if (!_byUri.Remove(uri, out var closed))
            {
                return false;
            }

            closed.Dispose();
            closed.Imports.Dispose();
            _ = publish(new PublishDiagnosticsParams(uri, []));
            return RestartImporters([closed.Source.Path], except: null);
        }
    }

    /// <summary>An open file is read from its buffer, so what happens to it on disk changes nothing.</summary>
    public bool ChangedOnDisk(IEnumerable<TextDocumentIdentifier> files)
    {
        lock (_gate)
        {
            var paths = files.Select(file => FileUris.ToPath(file.Uri));
            return RestartImporters(paths.Except(_byUri.Values.Select(open => open.Source.Path)), except: null);
        }
    }

    /// <summary>Finds the changes on disk that no client reported, because it watches no files or not those.</summary>
    public bool RereadChangedImports()
    {
        lock (_gate)
        {
            var changed = _byUri.Values.SelectMany(each => each.ChangedFiles());
            var open = _byUri.Values.Select(each => each.Source.Path).Select(new ModulePaths().RealPath);
            return RestartImporters(changed.Except(open), except: null);
        }
    }

    public void StopPublishing()
    {
        lock (_gate)
        {
            _isPublishing = false;
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            foreach (var document in _byUri.Values)
            {
                document.Dispose();
                document.Imports.Dispose();
            }

            _byUri.Clear();
        }
    }

    private bool Replace(string uri, int? version, SourceText source, Findings findings)
    {
        lock (_gate)
        {
            Start(uri, version, source, findings);
            return RestartImporters([source.Path], except: uri);
        }
    }

    private bool RestartImporters(IEnumerable<string> paths, string? except)
    {
        var realPaths = paths.Select(new ModulePaths().RealPath).ToList();
        var importers = _byUri.Values.Where(open => open.Uri != except && realPaths.Any(open.MayImport)).ToList();
        foreach (var importer in importers)
        {
            importer.Dispose();
            importer.Imports.Outdate(realPaths);
            Start(importer.Uri, importer.Version, importer.Source, importer.Findings.After(importer.Source));
        }

        return importers.Count > 0;
    }

    private Workspace Snapshot(string? except)
    {
        Dictionary<string, string> overlays = [];
        lock (_gate)
        {
            foreach (var other in _byUri.Values.Where(open => open.Uri != except))
            {
                overlays[other.Source.Path] = other.Source.Text;
            }
        }

        return workspace with { Overlays = overlays, Cache = _cache };
    }

    private void Start(string uri, int? version, SourceText source, Findings findings)
    {
        var previous = _byUri.GetValueOrDefault(uri);
        previous?.Dispose();
        var imports = previous?.Imports ?? new ImportChecks();
        var document = _byUri[uri] = new Document(uri, version, source, Snapshot(except: uri), findings, imports);
        _ = LiveDiagnostics.RunAsync(
            document,
            pacing,
            isEdit: previous is not null,
            found => Publish(document, found),
            progressOf(Path.GetFileName(source.Path)));
    }

    /// <summary>Under the lock, so that the diagnostics of an old text cannot follow those of a newer one.</summary>
    private void Publish(Document document, LspDiagnostic[] diagnostics)
    {
        lock (_gate)
        {
            if (_isPublishing && _byUri.GetValueOrDefault(document.Uri) == document)
            {
                _ = publish(new PublishDiagnosticsParams(document.Uri, diagnostics, document.Version));
            }
        }
    }
}
