using Relational.Modules;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>
/// The editor's buffers. An edit replaces its document and those that import it, which cancels their analyses. The
/// methods that change something return whether any other document was affected.
/// </summary>
internal sealed class OpenDocuments(Workspace workspace, Pacing pacing, Func<PublishDiagnosticsParams, Task> publish)
    : IDisposable
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, Document> _byUri = [];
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

    public bool Open(TextDocumentItem item) =>
        Replace(item.Uri, item.Version, new SourceText(FileUris.ToPath(item.Uri), item.Text));

    public bool Change(TextDocumentIdentifier identifier, IEnumerable<ContentChange> changes) =>
        Find(identifier.Uri) is { } old
        && Replace(identifier.Uri, identifier.Version, changes.Aggregate(old.Source, Positions.Apply));

    public bool Close(string uri)
    {
        lock (_gate)
        {
            if (!_byUri.Remove(uri, out var closed))
            {
                return false;
            }

            closed.Dispose();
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
            }

            _byUri.Clear();
        }
    }

    private bool Replace(string uri, int? version, SourceText source)
    {
        lock (_gate)
        {
            Start(uri, version, source);
            return RestartImporters([source.Path], except: uri);
        }
    }

    private bool RestartImporters(IEnumerable<string> paths, string? except)
    {
        var realPaths = paths.Select(new ModulePaths().RealPath).ToList();
        var importers = _byUri.Values.Where(open => open.Uri != except && realPaths.Any(open.MayImport)).ToList();
        importers.ForEach(importer => Start(importer.Uri, importer.Version, importer.Source));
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

        return workspace with { Overlays = overlays };
    }

    private void Start(string uri, int? version, SourceText source)
    {
        var previous = _byUri.GetValueOrDefault(uri);
        previous?.Dispose();
        var document = _byUri[uri] = new Document(uri, version, source, Snapshot(except: uri));
        _ = LiveDiagnostics.RunAsync(document, pacing, isEdit: previous is not null, found => Publish(document, found));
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
