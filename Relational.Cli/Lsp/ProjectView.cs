using System.IO.Enumeration;
using Relational.Modules;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>A file that is bound, with the real paths of all that it imports, however indirectly.</summary>
internal sealed record ViewedFile(LoadedModule Loaded, IReadOnlySet<string> Imported)
{
    public SourceText Source => Loaded.Source;
}

/// <summary>
/// The files of the editor's folders as one request sees them: an open file by its buffer, and any other as it is on
/// disk now. Nothing is kept between requests, so nothing can go stale. Use it on one thread.
/// </summary>
/// <param name="workspace">Its overlays are all the open documents.</param>
internal sealed class ProjectView(Workspace workspace, IReadOnlyList<string> roots, CancellationToken cancellation)
{
    private readonly ModulePaths _paths = new();

    /// <summary>The same for all sources that are one file.</summary>
    public string IdentityOf(SourceText source) =>
        Path.IsPathRooted(source.Path) ? _paths.RealPath(source.Path) : source.Path;

    public ViewedFile Load(SourceText source)
    {
        HashSet<string> imported = [];
        var watched = workspace with { BeforeReading = path => imported.Add(path) };
        return new ViewedFile(watched.LoadUnchecked(ModuleInput.FromText(source), cancellation), imported);
    }

    /// <summary>The project as it would be with these texts in place of their files.</summary>
    public ProjectView With(IReadOnlyList<SourceText> changed)
    {
        var replaced = changed.Select(IdentityOf).ToHashSet();
        var overlays = workspace.Overlays.Where(open => !replaced.Contains(_paths.RealPath(open.Key)))
            .Concat(changed.Select(source => KeyValuePair.Create(source.Path, source.Text)));
        return new ProjectView(workspace with { Overlays = overlays.ToDictionary() }, roots, cancellation);
    }

    /// <summary>The files that hold a word: of those given, open, beside the given or under a root.</summary>
    public IEnumerable<SourceText> SourcesWith(string word, params SourceText[] given)
    {
        var known = given.Concat(workspace.Overlays.Select(open => new SourceText(open.Key, open.Value)))
            .DistinctBy(IdentityOf)
            .ToList();
        var seen = known.Select(IdentityOf).ToHashSet();
        var onDisk = given.SelectMany(source => FilesIn(Path.GetDirectoryName(source.Path), goesDown: false))
            .Concat(roots.SelectMany(root => FilesIn(root, goesDown: true)))
            .Where(path => seen.Add(_paths.RealPath(path)))
            .Order(StringComparer.Ordinal)
            .Select(path => SourceReader.TryRead(path, out var source, out _) ? source : null)
            .OfType<SourceText>();
        return known.Concat(onDisk).Where(source => source.Text.Contains(word, StringComparison.Ordinal));
    }

    /// <summary>The file that an import leads to, whether or not it has errors; null if there is none.</summary>
    public SourceText? TargetOf(SourceText importer, ImportDeclaration import)
    {
        if (import.Path.StartsWith(StandardLibrary.Prefix, StringComparison.Ordinal))
        {
            return StandardLibrary.Find(import.Path);
        }

        // The loader knows the rules. Given this import alone, the first file that it asks for is the target.
        string? target = null;
        var alone = ModuleInput.FromText(importer.Path, importer.Text[import.Span.Start..import.Span.End]);
        (workspace with { BeforeReading = path => target ??= path }).LoadUnchecked(alone, cancellation);
        var open = workspace.Overlays.Keys.FirstOrDefault(path => _paths.RealPath(path) == target);
        return open is not null || File.Exists(target) ? new SourceText(open ?? target!, "") : null;
    }

    private List<string> FilesIn(string? folder, bool goesDown)
    {
        if (!Path.IsPathRooted(folder) || !Directory.Exists(folder))
        {
            return [];
        }

        // By default this skips what is hidden or cannot be read. A pipe has no length, and reading it might not end.
        var options = new EnumerationOptions { RecurseSubdirectories = goesDown };
        var files = new FileSystemEnumerable<string>(folder, (ref entry) => entry.ToFullPath(), options)
        {
            ShouldIncludePredicate = (ref entry) =>
                entry.FileName.EndsWith(ModulePaths.Extension) && !entry.IsDirectory && entry.Length > 0,
            ShouldRecursePredicate = (ref entry) =>
            {
                cancellation.ThrowIfCancellationRequested();
                return entry.FileName is not "node_modules" && !entry.Attributes.HasFlag(FileAttributes.ReparsePoint);
            },
        };
        return [.. files];
    }
}
