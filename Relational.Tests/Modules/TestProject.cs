using System.Collections.Concurrent;
using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Kernel;
using Relational.Modules;
using Relational.Parsing;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Tests.Modules;

/// <summary>Files in a temporary folder, and a workspace whose engine can be watched and made to fail.</summary>
internal sealed class TestProject : IDisposable
{
    public const string Nat = "type Nat = 0 | <succ> Nat\n";
    public const string Double = "let double = loop($ self => $ 0 => 0 $ <succ> n => <succ> <succ> self(n))\n";

    private readonly ConcurrentQueue<string> _analysed = new();

    public TestProject(params (string Name, string Text)[] files)
    {
        foreach (var (name, text) in files)
        {
            Write(name, text);
        }

        var plain = new Workspace(WorkspaceParser.Instance);
        Workspace = plain with
        {
            Engine = (module, options, cancellation) =>
            {
                _analysed.Enqueue(Path.GetFileName(module.Syntax.Source.Path));
                return new WatchedAnalyser(plain.Engine(module, options, cancellation), this);
            },
        };
    }

    public string Folder { get; } =
        new ModulePaths().RealPath(Directory.CreateTempSubdirectory("relational-").FullName);

    public Workspace Workspace { get; set; }

    /// <summary>Called before each question to the engine, with the method's name and the definition's.</summary>
    public Action<string, string> OnQuestion { get; set; } = (_, _) => { };

    public string PathOf(string name) => Path.Join(Folder, name);

    public void Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
    }

    public ModuleInput Input(string name) => ModuleInput.FromFile(PathOf(name));

    public FileReport Check(string name, ReportDetail detail = ReportDetail.Verdicts) =>
        Workspace.Check(Input(name), detail);

    public List<FileReport> CheckAll(ReportDetail detail, params IEnumerable<string> names) =>
        [.. Workspace.Check([.. names.Select(Input)], detail)];

    /// <summary>The files that reached the engine since the last call, sorted.</summary>
    public List<string> TakeAnalysed()
    {
        List<string> names = [.. _analysed.Distinct().Order(StringComparer.Ordinal)];
        _analysed.Clear();
        return names;
    }

    /// <summary>Each diagnostic as <c>file:line code</c>.</summary>
    public List<string> Places(IEnumerable<Diagnostic> diagnostics) =>
    [
        .. diagnostics.Select(each =>
            $"{Path.GetRelativePath(Folder, each.Source.Path)}:"
            + $"{each.Source.PositionOf(each.Span.Start).Line} {each.Code}"),
    ];

    /// <summary>Everything in a report, as text to compare.</summary>
    public static string Describe(FileReport report) => string.Join('\n',
    [
        $"{report.Path} {report.Status}",
        .. report.Aliases.Select(Print),
        .. report.Entries.Select(each =>
            $"{each.Name} {each.Span} {each.Status} {each.Worlds} {each.Steps} "
            + $": {Print(each.Type)} / {Print(each.Shape)}"),
        .. report.Diagnostics.Select(each =>
            $"{each.Source.Path} {each.Span} {each.Severity} {each.Code} {each.Message} "
            + $"{each.Label} {string.Join('|', each.Notes)} {each.Counterexample} {string.Join('|', each.Edits)}"),
    ]);

    public static string Print(SyntaxNode? node) => node is null ? "" : SyntaxPrinter.Print(node);

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private sealed class WatchedAnalyser(IAnalyser engine, TestProject project) : IAnalyser
    {
        public ImmutableArray<TypeDeclaration> Aliases => engine.Aliases;

        public Verdict Check(Definition definition) => engine.Check(Asked(nameof(Check), definition));

        public Verdict CheckQuickly(Definition definition) => engine.CheckQuickly(Asked(nameof(Check), definition));

        public void PassOver(Definition definition, Verdict verdict, IEnumerable<Archived> lemmas) =>
            engine.PassOver(definition, verdict, lemmas);

        public Verdict Search(Definition definition, Verdict unfinished, SearchSetting setting) =>
            engine.Search(Asked(nameof(Search), definition), unfinished, setting);

        public Harvest TakeHarvest() => engine.TakeHarvest();

        public TypeExpr TypeOf(Definition definition) => engine.TypeOf(Asked(nameof(TypeOf), definition));

        public TypeExpr ShapeOf(Definition definition) => engine.ShapeOf(Asked(nameof(ShapeOf), definition));

        public TypeExpr? ShapeOfLocal(Definition definition, TextSpan binder) =>
            engine.ShapeOfLocal(definition, binder);

        public SubtypingAnswer Decide(TypeExpr lower, TypeExpr upper, int maxSolutions) =>
            engine.Decide(lower, upper, maxSolutions);

        public Explanation Explain(Definition definition) => engine.Explain(definition);

        public Archived Export(Alias alias) => engine.Export(alias);

        public Archived Export(Definition definition) => engine.Export(Asked(nameof(Export), definition));

        private Definition Asked(string method, Definition definition)
        {
            project.OnQuestion(method, definition.Name.Text);
            return definition;
        }
    }
}
