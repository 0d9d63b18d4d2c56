using System.Collections.Immutable;
using Relational.Diagnostics;

namespace Relational.Modules;

/// <summary>Reads some files and all that they import, each once, and links each import to its module.</summary>
internal sealed class ModuleLoader(Workspace workspace, ModuleCache? cache, CancellationToken cancellation)
{
    private readonly ModulePaths _paths = new();
    private readonly Dictionary<string, SourceModule> _files = [];
    private readonly Dictionary<string, SourceModule> _standard = [];
    private readonly Dictionary<string, string> _overlays = [];
    private List<SourceModule> _unread = [];

    public ModuleGraph Load(IEnumerable<ModuleInput> inputs)
    {
        foreach (var (path, text) in workspace.Overlays)
        {
            _overlays[_paths.RealPath(path)] = text;
        }

        ImmutableArray<SourceModule> roots = [.. inputs.Select(AddInput)];
        List<SourceModule> modules = [];

        // Reading is parallel, but linking is not, so the path that a file is shown under never depends on timing.
        while (_unread is [_, ..] level)
        {
            _unread = [];
            Read(level);
            modules.AddRange(level);
            foreach (var module in level)
            {
                foreach (var import in module.Imports)
                {
                    Link(module, import);
                }
            }
        }

        modules.ForEach(CutUnreadableImports);
        return new ModuleGraph(roots);
    }

    private SourceModule AddInput(ModuleInput input)
    {
        var realPath = _paths.RealPath(input.Path);
        var module = input.Source is null ? FileAt(realPath, () => input.Path) : Add(input, realPath);
        _files.TryAdd(realPath, module);
        module.IsInput = true;
        return module;
    }

    private SourceModule FileAt(string realPath, Func<string> shownPath)
    {
        if (!_files.TryGetValue(realPath, out var module))
        {
            workspace.BeforeReading?.Invoke(realPath);
            var input = _overlays.TryGetValue(realPath, out var text)
                ? ModuleInput.FromText(shownPath(), text)
                : ModuleInput.FromFile(shownPath());
            _files[realPath] = module = Add(input, realPath);
        }

        return module;
    }

    private SourceModule Add(ModuleInput input, string? realPath)
    {
        var module = new SourceModule(input, realPath, workspace.Parser);
        _unread.Add(module);
        return module;
    }

    private void Read(List<SourceModule> level)
    {
        cancellation.ThrowIfCancellationRequested();
        if (level is [var only])
        {
            only.Read(cache);
            return;
        }

        using var schedule = new Schedule<SourceModule>(
            level, _ => [], (module, _) => module.Read(cache), workspace.Parallelism, cancellation);
        level.ForEach(schedule.WaitFor);
    }

    private void Link(SourceModule importer, Import import)
    {
        var path = import.Declaration.Path;
        var isStandard = path.StartsWith(StandardLibrary.Prefix, StringComparison.Ordinal);
        if ((isStandard ? StandardModule(path) : ImportedFile(importer, path)) is { } target)
        {
            target.IsImported = true;
            import.Resolve(target);
            return;
        }

        import.Fail(Unresolved(importer, import, $"the standard library has no module \"{path}\"") with
        {
            Notes =
            [
                $"it has {string.Join(", ", StandardLibrary.Names)}",
                $"for a file of your own, write \"./{path}\"",
            ],
        });
    }

    private SourceModule? StandardModule(string name)
    {
        var path = ModulePaths.WithExtension(name);
        if (!_standard.TryGetValue(path, out var module) && StandardLibrary.Find(path) is { } source)
        {
            _standard[path] = module = Add(ModuleInput.FromText(source), realPath: null);
        }

        return module;
    }

    private SourceModule ImportedFile(SourceModule importer, string written)
    {
        var folder = Path.GetDirectoryName(importer.RealPath) ?? "";
        var path = ModulePaths.WithExtension(written);
        if (path != written && !Exists(Path.Combine(folder, path)) && Exists(Path.Combine(folder, written)))
        {
            path = written;
        }

        var realPath = _paths.RealPath(Path.Combine(folder, path));
        return FileAt(realPath, () => _paths.Show(importer.Source.Path, path, realPath));
    }

    private bool Exists(string path) => File.Exists(path) || _overlays.ContainsKey(_paths.RealPath(path));

    /// <summary>A file that cannot be read has no place of its own, so the error stands at each import of it.</summary>
    private static void CutUnreadableImports(SourceModule importer)
    {
        foreach (var import in importer.Imports)
        {
            if (import.Target is { ReadError: { } error } target)
            {
                import.Fail(Unresolved(importer, import, $"cannot import \"{import.Declaration.Path}\"") with
                {
                    Notes = [$"{target.Source.Path}: {error.Message}"],
                });
            }
        }
    }

    private static Diagnostic Unresolved(SourceModule importer, Import import, string message) =>
        Diagnostic.Error(DiagnosticCodes.UnresolvedImport, message, importer.Source, import.Declaration.Span);
}
