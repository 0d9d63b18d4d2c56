using System.Collections.Concurrent;
using Relational.Modules;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>
/// Checks the imports of one open file, under tokens that its own edits do not cancel. The results go to the cache,
/// where each version of the file finds them. So nothing that is reported depends on these checks.
/// </summary>
internal sealed class ImportChecks : IDisposable
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, Check> _byPath = [];

    /// <summary>Starts the checks that a version lacks, and stops those that it no longer needs.</summary>
    /// <param name="superseded">That version's token.</param>
    public Task Require(ModuleSyntax module, Workspace workspace, CancellationToken superseded)
    {
        var imports = module.Declarations.OfType<ImportDeclaration>().ToList();
        lock (_gate)
        {
            superseded.ThrowIfCancellationRequested();
            StopEach(check => !imports.Exists(import => import.Path == check.Path));
            foreach (var import in imports.Where(import => !_byPath.ContainsKey(import.Path)))
            {
                // One follows another, so that a file which two of them reach is checked once.
                _byPath[import.Path] = new Check(import, module.Source, workspace, All());
            }

            return All();
        }
    }

    /// <summary>Stops the checks that have read one of these files, or may yet read it from an old buffer.</summary>
    public void Outdate(IReadOnlyList<string> realPaths)
    {
        lock (_gate)
        {
            StopEach(check =>
                (check.FilesRead.IsEmpty && !check.Done.IsCompleted) || realPaths.Any(check.FilesRead.ContainsKey));
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            StopEach(_ => true);
        }
    }

    private Task All() => Task.WhenAll(_byPath.Values.Select(check => check.Done));

    private void StopEach(Func<Check, bool> isStale)
    {
        foreach (var check in _byPath.Values.Where(isStale).ToList())
        {
            _byPath.Remove(check.Path);
            check.Dispose();
        }
    }

    private sealed class Check : IDisposable
    {
        private readonly CancellationTokenSource _stop = new();

        public Check(ImportDeclaration import, SourceText importer, Workspace workspace, Task turn)
        {
            Path = import.Path;
            var watched = workspace with { BeforeReading = path => FilesRead.TryAdd(path, true) };
            Done = RunAsync(watched, ModuleInput.FromSyntax(new ModuleSyntax(importer, [import], null)), turn);
        }

        public string Path { get; }

        public ConcurrentDictionary<string, bool> FilesRead { get; } = [];

        /// <summary>It never fails: the document's own load meets any fault again, and reports it.</summary>
        public Task Done { get; }

        /// <summary>Only cancels, since the check may still hold the token.</summary>
        public void Dispose() => _stop.Cancel();

        private async Task RunAsync(Workspace workspace, ModuleInput importer, Task turn)
        {
            await turn.WaitAsync(_stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Worker.RunAloneAsync(() => workspace.Load(importer, _stop.Token), _stop.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
