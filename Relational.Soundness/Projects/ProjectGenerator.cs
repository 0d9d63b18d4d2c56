using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Relational.Soundness.Generation;

namespace Relational.Soundness.Projects;

/// <summary>
/// Lays modules out in folders, and edits them. A second folder has the same texts, but for one or none. An import
/// names a file beside it or one in a given folder, so equal texts may import one module twice, or two that look alike.
/// </summary>
internal sealed partial class ProjectGenerator(Dice dice, IModuleWriter modules)
{
    private readonly string[] _folders = dice.Percent(60) ? ["x", "y"] : ["x"];

    /// <summary>Stands for an import until the folders are chosen.</summary>
    public static string Import(int module) => $"import \"m{module}\"\n";

    public Project Generate()
    {
        var texts = Enumerable.Range(0, modules.Count).Select(module => Respell(modules.TextOf(module))).ToList();
        var changed = dice.Below(modules.Count);
        var files = ImmutableArray.CreateBuilder<ProjectFile>();
        foreach (var folder in _folders)
        {
            foreach (var (module, text) in texts.Index())
            {
                var differs = folder != _folders[0] && module == changed && module < modules.Count - 1;
                files.Add(new ProjectFile(PathOf(folder, module), differs ? Respell(modules.Variant(module)) : text));
            }
        }

        for (var edits = dice.Pick([0, 1, 1, 2]); edits > 0; edits--)
        {
            var module = dice.Below(modules.Count);
            var text = dice.Below(10) switch
            {
                < 6 => Respell(modules.Variant(module)),
                < 9 => Respell(modules.TextOf(module)),
                _ => "// moved down a line\n" + texts[module],
            };
            files.Add(new ProjectFile(PathOf(dice.Pick(_folders), module), text, IsEdit: true));
        }

        return new Project(files.ToImmutable());
    }

    [GeneratedRegex("import \"(m\\d+)\"")]
    private static partial Regex ImportOfModule();

    private string PathOf(string folder, int module) =>
        $"{folder}/{(module == modules.Count - 1 ? Project.MainName : $"m{module}.rel")}";

    private string Respell(string text) => ImportOfModule().Replace(
        text,
        import => dice.Percent(60) ? import.Value : $"import \"../{dice.Pick(_folders)}/{import.Groups[1].Value}\"");
}
