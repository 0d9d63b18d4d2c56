using System.IO.Enumeration;
using Relational.Diagnostics;
using Relational.Modules;
using Relational.Syntax;

namespace Relational.Cli.Commands;

/// <summary>Turns the paths on a command line into inputs.</summary>
internal static class InputFiles
{
    public const string StandardInput = "-";

    /// <summary>A file, or standard input.</summary>
    public static ModuleInput Open(string path, Terminal terminal) =>
        path == StandardInput ? ModuleInput.FromStream(terminal.OpenInput(), path) : ModuleInput.FromFile(path);

    /// <summary>The inputs in the order given, with each folder replaced by the source files below it.</summary>
    public static List<ModuleInput> Expand(IEnumerable<string> paths, Terminal terminal) =>
        [.. paths.Distinct().SelectMany(path =>
            path != StandardInput && Directory.Exists(path) ? Below(path) : [Open(path, terminal)])];

    /// <summary>One input for each file, under a name that is no link if it was given one.</summary>
    public static List<ModuleInput> OncePerFile(IEnumerable<ModuleInput> inputs)
    {
        var paths = new ModulePaths();
        return
        [
            .. inputs.GroupBy(input => (input.Source, paths.RealPath(input.Path))).Select(names =>
                names.Count() == 1 ? names.First() : names.OrderBy(name => IsLink(name.Path)).First()),
        ];

        static bool IsLink(string path) => File.Exists(path) && new FileInfo(path).LinkTarget is not null;
    }

    /// <summary>
    /// A folder that gives nothing to check is an error: a wrong path in CI must not pass in silence.
    /// </summary>
    private static List<ModuleInput> Below(string folder)
    {
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            IgnoreInaccessible = false,
            AttributesToSkip = 0,
        };
        try
        {
            var files = new FileSystemEnumerable<string>(folder, (ref entry) => entry.ToSpecifiedFullPath(), options)
            {
                ShouldIncludePredicate = (ref entry) =>
                    !entry.IsDirectory
                        && entry.FileName.EndsWith(ModulePaths.Extension, StringComparison.OrdinalIgnoreCase),

                // A link to a folder may lead back up.
                ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
            };
            List<ModuleInput> inputs = [.. files.Order(StringComparer.Ordinal).Select(ModuleInput.FromFile)];
            return inputs.Count > 0
                ? inputs
                : [Unreadable(folder, $"there is no {ModulePaths.Extension} file in this folder")];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return [Unreadable(folder, $"cannot read the folder: {failure.Message}")];
        }
    }

    private static ModuleInput Unreadable(string folder, string message)
    {
        var source = new SourceText(folder, "");
        return new ModuleInput(
            folder, source, Diagnostic.Error(DiagnosticCodes.UnreadableFile, message, source, default));
    }
}
