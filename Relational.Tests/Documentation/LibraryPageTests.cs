using System.Text.RegularExpressions;
using Relational.Modules;
using Relational.Parsing;
using Relational.Printing;

namespace Relational.Tests.Documentation;

/// <summary>
/// Holds the standard library's page to the library. With RELATIONAL_UPDATE_DOCS=1 it rewrites the shapes that differ.
/// </summary>
[Collection(nameof(DocumentationTests))]
public class LibraryPageTests
{
    private static readonly Workspace Workspace = new(WorkspaceParser.Instance) { Cache = new MemoryCacheStore() };
    private static readonly string PagePath = Repository.PathOf("docs/library.md");

    public static TheoryData<string> Names => [.. StandardLibrary.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void ThePageHasEachTypeEachLawAndTheShapeOfEachFunction(string name)
    {
        var input = ModuleInput.FromText(StandardLibrary.Find(name)!);
        var module = Workspace.LoadUnchecked(input).Bound;
        var page = File.ReadAllText(PagePath);
        var section = page.Split("\n## ").Single(part => part.StartsWith($"`{name}`", StringComparison.Ordinal));

        var shapes = Workspace.Check(input, ReportDetail.Types).Bindings.Zip(module.Definitions)
            .Where(each => each.Second.Annotation is null)
            .ToDictionary(each => each.Second.Name.Text, each => SyntaxPrinter.Print(each.First.Shape!));
        var corrected = Regex.Replace(section, @"(?m)^\| `(\w+)` \| `[^`]*`", row =>
            shapes.TryGetValue(row.Groups[1].Value, out var shape) ? Row(row.Groups[1].Value, shape) : row.Value);
        if (Environment.GetEnvironmentVariable("RELATIONAL_UPDATE_DOCS") == "1")
        {
            File.WriteAllText(PagePath, page.Replace(section, corrected, StringComparison.Ordinal));
            section = corrected;
        }

        Assert.All(shapes, each => Assert.Contains(Row(each.Key, each.Value), section, StringComparison.Ordinal));
        Assert.Equal(
            module.Definitions.Select(definition => definition.Name.Text),
            Regex.Matches(section, @"(?m)^\| `(\w+)`").Select(row => row.Groups[1].Value));
        Assert.All(Exports.TypesOf(module), alias => Assert.Matches($@"`{alias.Declaration.Name.Text}\b", section));
    }

    private static string Row(string name, string shape) =>
        $"| `{name}` | `{Regex.Replace(shape, @"\s+", " ").Replace("|", @"\|", StringComparison.Ordinal)}`";
}
