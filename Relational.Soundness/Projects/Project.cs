using System.Collections.Immutable;
using System.Text.RegularExpressions;

namespace Relational.Soundness.Projects;

/// <param name="IsEdit">It takes the place of an earlier text, once the project has been checked with that.</param>
internal sealed record ProjectFile(string Path, string Text, bool IsEdit = false);

/// <summary>
/// Some files, and then edits to them. As one text, each stands under a line <c>// file PATH</c> or
/// <c>// edit PATH</c>.
/// </summary>
internal sealed partial record Project(ImmutableArray<ProjectFile> Files)
{
    /// <summary>The name of the files that are checked and run. The others are only imported.</summary>
    public const string MainName = "main.rel";

    public string Text =>
        string.Concat(Files.Select(file => $"// {(file.IsEdit ? "edit" : "file")} {file.Path}\n{file.Text}"));

    public static Project Parse(string text) => new([.. Section().Matches(text).Select(section =>
        new ProjectFile(section.Groups[2].Value, section.Groups[3].Value, section.Groups[1].Value == "edit"))]);

    /// <summary>The text of each path, at first and after each edit.</summary>
    public IEnumerable<ImmutableSortedDictionary<string, string>> States()
    {
        var state = Files
            .Where(file => !file.IsEdit)
            .ToImmutableSortedDictionary(file => file.Path, file => file.Text, StringComparer.Ordinal);
        yield return state;
        foreach (var edit in Files.Where(file => file.IsEdit))
        {
            state = state.SetItem(edit.Path, edit.Text);
            yield return state;
        }
    }

    /// <summary>Drops whole files, and shrinks the others, for as long as the project stays wanted.</summary>
    public Project Shrink(Func<Project, bool> isWanted, Func<string, Func<string, bool>, string> shrinkFile)
    {
        var project = this;
        for (var size = int.MaxValue; project.Text.Length < size;)
        {
            size = project.Text.Length;
            for (var at = project.Files.Length - 1; at >= 0; at--)
            {
                var (files, index) = (project.Files, at);
                Project With(string text) =>
                    new(files.SetItem(index, files[index] with { Text = text.TrimEnd() + "\n" }));
                var without = new Project(files.RemoveAt(at));
                project = isWanted(without)
                    ? without
                    : With(shrinkFile(files[at].Text, text => isWanted(With(text))));
            }
        }

        return project;
    }

    [GeneratedRegex(@"^// (file|edit) (\S+)\n(.*?)(?=^// (?:file|edit) |\z)",
        RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Section();
}
