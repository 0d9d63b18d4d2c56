using System.Text.RegularExpressions;
using QuikGraph;
using QuikGraph.Algorithms;

namespace Relational.Tests.KernelRules;

/// <summary>What the compiler does not hold, since the projects see one another's internals.</summary>
public partial class ArchitectureTests
{
    private const string Core = "Relational.Core/";

    private static readonly List<(string Path, string Code)> Sources =
    [
        .. from project in Directory.GetDirectories(Repository.Root, "Relational.*")
           from file in Directory.GetFiles(project, "*.cs", SearchOption.AllDirectories)
           let path = Path.GetRelativePath(Repository.Root, file).Replace('\\', '/')
           where path.Split('/')[1] is not ("bin" or "obj")
           select (path, Comment().Replace(File.ReadAllText(file), "")),
    ];

    // Lowering words its types with the printer of syntax, and the invariant search is one of the prover's methods.
    private static readonly Dictionary<string, string> PartOf = new()
    {
        ["Printing"] = "Syntax",
        ["Invariants"] = "Search",
    };

    [Fact]
    public void TheLayersOfCoreHaveNoCycle()
    {
        var files = Sources.FindAll(file => file.Path.StartsWith(Core, StringComparison.Ordinal));
        var declared = files.SelectMany(file => TypesIn(file.Code), (file, type) => (Folder: FolderOf(file.Path), type))
            .ToLookup(each => each.Folder, each => each.type);

        // The namespace of syntax also holds places in source text, which belong to the language's own project.
        var edges = (
            from file in files
            from used in Using().Matches(file.Code).Select(match => match.Groups[1].Value)
            where used != "Syntax"
                || Word().Matches(file.Code).Select(word => word.Value).Intersect(declared[used]).Any()
            let edge = new SEquatableEdge<string>(LayerOf(FolderOf(file.Path)), LayerOf(used))
            where edge.Source != edge.Target
            select edge).Distinct().ToList();
        var components = new Dictionary<string, int>();
        edges.ToAdjacencyGraph<string, SEquatableEdge<string>>().StronglyConnectedComponents(components);

        Assert.Contains(new SEquatableEdge<string>("Search", "Subtyping"), edges);
        Assert.Equal("", string.Join(", ", edges.Where(edge => components[edge.Source] == components[edge.Target])));
    }

    [Fact]
    public void NoTwoTypesHaveOneName()
    {
        var types = Sources.SelectMany(
            file => TypesIn(file.Code), (file, name) => (Name: name, Home: Namespace().Match(file.Code).Value));
        var shared = types.Distinct().GroupBy(type => type.Name).Where(homes => homes.Count() > 1);

        Assert.Equal("", string.Join(", ", shared.Select(homes => homes.Key)));
    }

    [Theory]
    [InlineData(@"[tT]erms\.Opaque\b", "Reading")]
    [InlineData(@"new OpaqueSymbol\b|: OpaqueSymbol\(|new PrimitiveSymbol\b")]
    [InlineData(@"new Function\(.*\{.*\bDeclared =", "Reading")]
    [InlineData(@"\b(IsOfProgram|Predeclared) = ")]
    [InlineData(@"\bnew (TermWriter|TermReader|Numbered|Quantification|RecordSymbol)\(")]
    [InlineData(@"\bnew Term\(", "Types")] // The outline of a condition is only printed.
    [InlineData(@"\bnew Archived\(", "Modules")]
    public void OnlyTrustedCodeMakesWhatTheKernelBelieves(string making, string? trusted = null)
    {
        var makers = Sources
            .Where(file => file.Code.Contains("using Relational.Kernel;", StringComparison.Ordinal))
            .Where(file => Regex.IsMatch(file.Code, making))
            .Select(file => file.Path)
            .Where(path => !path.StartsWith("Relational.Tests/", StringComparison.Ordinal)
                && FolderOf(path) != trusted);

        Assert.Equal("", string.Join(", ", makers));
    }

    private static string FolderOf(string path) => path.Split('/')[1];

    private static string LayerOf(string folder) => PartOf.GetValueOrDefault(folder, folder);

    private static IEnumerable<string> TypesIn(string code) =>
        Declaration().Matches(code).Select(match => match.Groups[1].Value);

    [GeneratedRegex("//.*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^using (?:static )?Relational\.(\w+)", RegexOptions.Multiline)]
    private static partial Regex Using();

    [GeneratedRegex("^namespace .*", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(
        @"^(?:public|internal)[a-z ]* (?:class|record|struct|enum|interface) ([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex Declaration();
}
