using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>Copies of the embedded standard library's modules, made so that an editor can open them.</summary>
internal sealed class StandardSources : IDisposable
{
    private readonly Lock _gate = new();
    private DirectoryInfo? _folder;

    /// <summary>A file that holds this text. Documents have full paths, so only the library's are relative.</summary>
    public string PathOf(SourceText source)
    {
        if (Path.IsPathRooted(source.Path))
        {
            return source.Path;
        }

        lock (_gate)
        {
            _folder ??= Directory.CreateTempSubdirectory("relational-std-");
            var copy = new FileInfo(Path.Join(_folder.FullName, Path.GetFileName(source.Path)));
            if (!copy.Exists)
            {
                _folder.Create();
                File.WriteAllText(copy.FullName, source.Text);
                copy.Refresh();

                // An edit to the copy would change nothing, and be lost at the end of the session.
                copy.IsReadOnly = true;
            }

            return copy.FullName;
        }
    }

    public void Dispose()
    {
        try
        {
            foreach (var copy in _folder?.GetFiles() ?? [])
            {
                copy.IsReadOnly = false;
            }

            _folder?.Delete(recursive: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // It is a temporary folder, so the system will clear it away.
        }
    }
}
