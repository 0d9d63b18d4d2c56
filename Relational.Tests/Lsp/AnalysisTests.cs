using Relational.Cli.Lsp;
using Relational.Tests.Modules;

namespace Relational.Tests.Lsp;

public sealed class AnalysisTests : IDisposable
{
    private const string Halve =
        "let halve : Nat -> Nat = loop($ self => $ 0 => 0 $ <succ> <succ> n => <succ> self(n))\n";

    private readonly TestProject _project = new();

    private string Main => UriOf("main.rel");

    [Fact]
    public async Task ARefutationShowsItsCounterexampleUntilItIsFixed()
    {
        await using var client = await OpenAsync(TestProject.Nat + Halve);
        var error = Assert.Single(await client.DiagnosticsAsync(Main));
        Assert.Equal(("annotation-refuted", "1"), (error.Text("code"), error.Text("range.start.line")));
        Assert.Contains("halve(1)", error.Text("message"), StringComparison.Ordinal);

        await client.ChangeAsync(
            Main, 2, new { text = TestProject.Nat + Halve.Replace(": Nat", ": 2", StringComparison.Ordinal) });
        Assert.Empty(await client.DiagnosticsAsync(Main, version: 2));
    }

    [Fact]
    public async Task ClosingClearsTheDiagnostics()
    {
        await using var client = await OpenAsync("let a = b");
        Assert.Single(await client.DiagnosticsAsync(Main));
        await client.NotifyAsync("textDocument/didClose", new { textDocument = new { uri = Main } });
        Assert.Empty(await client.DiagnosticsAsync(Main, version: null));
    }

    [Fact]
    public async Task HoverShowsTheCommentTheShapeAndTheFullType()
    {
        await using var client = await OpenAsync(TestProject.Nat + "// Twice ```it```.\n" + TestProject.Double);
        var lines = (await HoverAsync(client, 2, 5)).Split('\n');
        Assert.Equal(["```relational", "// Twice ```it```."], lines[..2]);
        Assert.StartsWith("double : Nat -> ", lines[2], StringComparison.Ordinal);
        Assert.Equal("  in full: ALL[X] X -> EXI[Y ; (X, Y) <: Double] Y", lines[3]);
        Assert.Contains(lines, line => line.StartsWith("type Double = ", StringComparison.Ordinal));
    }

    [Fact]
    public async Task HoverShowsTheShapeOfALocal()
    {
        await using var client = await OpenAsync(TestProject.Nat + TestProject.Double);
        var use = TestProject.Double.LastIndexOf("n)", StringComparison.Ordinal);
        Assert.Equal("```relational\nn : Nat\n```", await HoverAsync(client, 1, use));
    }

    [Fact]
    public async Task HalfWrittenCodeLeavesTheOtherDeclarationsTheirAnswers()
    {
        await using var client = await OpenAsync("let a = 1\nlet b = $ x => (a,\nlet c = (a, a)\nlet d : 2 = a");
        Assert.Equal(
            ["syntax", "annotation-refuted"], (await client.DiagnosticsAsync(Main)).Select(each => each.Text("code")));
        Assert.Contains("c : (1, 1)", await HoverAsync(client, 2, 4), StringComparison.Ordinal);
        Assert.Contains("a : 1", await HoverAsync(client, 1, 16), StringComparison.Ordinal);
        Assert.Equal(["0:5 : 1", "2:5 : (1, 1)"], await HintsAsync(client, 0, 9));
    }

    [Fact]
    public async Task HintsAreOnlyForTheLinesAskedFor()
    {
        await using var client = await OpenAsync("let a = 1\nlet b = 2\nlet c = 3");
        Assert.Equal(["1:5 : 2"], await HintsAsync(client, 1, 2));
    }

    [Fact]
    public async Task TypesAndEarlierErrorsDoNotWaitForASlowProof()
    {
        using var release = new ManualResetEventSlim();
        _project.OnQuestion = (question, name) =>
            Assert.True((question, name) != ("Check", "slow") || release.Wait(TestClient.Patience));
        var pacing = new Pacing(TimeSpan.Zero, Interim: TimeSpan.FromMilliseconds(1));
        await using var client = await OpenAsync("let wrong : 1 = 2\nlet slow = 3\nlet later : 4 = 5", pacing);
        Assert.Equal("0", Assert.Single(await client.DiagnosticsAsync(Main)).Text("range.start.line"));
        Assert.Contains("slow : 3", await HoverAsync(client, 1, 4), StringComparison.Ordinal);
        release.Set();
        Assert.Equal(2, (await client.DiagnosticsAsync(Main)).Length);
    }

    [Fact]
    public async Task AnEditCancelsTheAnalysisUnderWay()
    {
        var started = new TaskCompletionSource<CancellationToken>(TaskCreationOptions.RunContinuationsAsynchronously);
        var engine = _project.Workspace.Engine;
        _project.Workspace = _project.Workspace with
        {
            Engine = (module, options, cancellation) =>
            {
                if (module.Scope.FindValue("endless") is not null)
                {
                    started.TrySetResult(cancellation);
                    cancellation.WaitHandle.WaitOne(TestClient.Patience);
                    cancellation.ThrowIfCancellationRequested();
                }

                return engine(module, options, cancellation);
            },
        };
        await using var client = await OpenAsync("let endless = 1");
        var analysis = await started.Task.WaitAsync(TestClient.Patience);
        var withdrawn = await client.BeginAsync("textDocument/hover", At(0, 4));
        var outdated = await client.BeginAsync("textDocument/hover", At(0, 4));

        await client.NotifyAsync("$/cancelRequest", new { id = withdrawn });
        Assert.Equal(-32800, (await client.ResponseAsync(withdrawn)).At("error.code").GetInt32());
        Assert.False(analysis.IsCancellationRequested);

        await client.ChangeAsync(Main, 2, new { text = "let quick = 1" });
        Assert.Equal(-32801, (await client.ResponseAsync(outdated)).At("error.code").GetInt32());
        Assert.True(analysis.IsCancellationRequested);
        Assert.Empty(await client.DiagnosticsAsync(Main, version: 2));
    }

    [Fact]
    public async Task AFaultInTheEngineCostsOneAnswer()
    {
        _project.OnQuestion = (_, name) => Assert.NotEqual("bad", name);
        await using var client = await OpenAsync("let bad = 1\nlet good = 2");
        Assert.Equal("internal-error", Assert.Single(await client.DiagnosticsAsync(Main)).Text("code"));
        Assert.Equal(-32603, await client.ErrorCodeAsync("textDocument/hover", At(0, 4)));
        Assert.Contains("good : 2", await HoverAsync(client, 1, 4), StringComparison.Ordinal);
    }

    [Fact]
    public async Task DefinitionAndHoverCrossImports()
    {
        _project.Write("my lib/größe.rel", "type One = 1\n\n// The first.\nlet one : One = 1");
        await using var client = await OpenAsync("import \"my lib/größe\"\nlet a : One = one");
        var value = await client.ResultAsync("textDocument/definition", At(1, 15));
        Assert.Equal((UriOf("my lib/größe.rel"), "3:4-3:7"), (value.Text("uri"), value.Range()));
        Assert.Equal("0:5-0:8", (await client.ResultAsync("textDocument/definition", At(1, 9))).Range());
        Assert.Contains("// The first.\none : One", await HoverAsync(client, 1, 15), StringComparison.Ordinal);
    }

    [Fact]
    public async Task DefinitionOpensACopyOfTheStandardLibraryThatEndsWithTheSession()
    {
        string copy;
        await using (var client = await OpenAsync("import \"std/bool\"\ntype B = Bool"))
        {
            var target = await client.ResultAsync("textDocument/definition", At(1, 10));
            copy = FileUris.ToPath(target.Text("uri"));
            var line = (await File.ReadAllLinesAsync(copy))[target.At("range.start.line").GetInt32()];
            Assert.StartsWith("type Bool ", line, StringComparison.Ordinal);
        }

        Assert.False(File.Exists(copy));
    }

    [Fact]
    public async Task AnImporterFollowsTheUnsavedTextAndThenTheFile()
    {
        _project.Write("lib.rel", "let one = 1");
        await using var client = await OpenAsync("import \"lib\"\nlet a : 1 = one");
        Assert.Empty(await client.DiagnosticsAsync(Main));

        await client.OpenAsync(UriOf("lib.rel"), "let one = 2");
        Assert.Equal("annotation-refuted", Assert.Single(await client.DiagnosticsAsync(Main)).Text("code"));

        await client.NotifyAsync("textDocument/didClose", new { textDocument = new { uri = UriOf("lib.rel") } });
        Assert.Empty(await client.DiagnosticsAsync(Main));

        _project.Write("lib.rel", "let one = (");
        await client.NotifyAsync(
            "workspace/didChangeWatchedFiles", new { changes = new[] { new { uri = UriOf("lib.rel"), type = 2 } } });
        var error = Assert.Single(await client.DiagnosticsAsync(Main));
        Assert.Equal(("import-failed", "0"), (error.Text("code"), error.Text("range.start.line")));
    }

    [Fact]
    public async Task AClientThatCanWatchFilesIsAskedTo()
    {
        await using var client = await TestClient.StartAsync(
            capabilities: new { workspace = new { didChangeWatchedFiles = new { dynamicRegistration = true } } });
        var request = await client.NotificationAsync("client/registerCapability");
        Assert.Equal("**/*.rel", request.At("registrations")[0].At("registerOptions.watchers")[0].Text("globPattern"));
    }

    [Fact]
    public async Task DeepNestingGetsAnswers()
    {
        await using var client =
            await OpenAsync($"let a = 1\nlet b = {string.Concat(Enumerable.Repeat("<t> ", 9000))}a");
        Assert.Equal("0:4-0:5", (await client.ResultAsync("textDocument/definition", At(1, 8 + 36000))).Range());
        Assert.Empty(await client.DiagnosticsAsync(Main));
    }

    public void Dispose() => _project.Dispose();

    private string UriOf(string name) => FileUris.Of(_project.PathOf(name));

    private object At(int line, int character) =>
        new { textDocument = new { uri = Main }, position = new { line, character } };

    private async Task<TestClient> OpenAsync(string text, Pacing? pacing = null)
    {
        var client = await TestClient.StartAsync(_project.Workspace, pacing);
        await client.OpenAsync(Main, text);
        return client;
    }

    private async Task<string> HoverAsync(TestClient client, int line, int character) =>
        (await client.ResultAsync("textDocument/hover", At(line, character))).Text("contents.value");

    private async Task<IEnumerable<string>> HintsAsync(TestClient client, int fromLine, int toLine)
    {
        var range = new { start = new { line = fromLine, character = 0 }, end = new { line = toLine, character = 0 } };
        var hints =
            await client.ResultAsync("textDocument/inlayHint", new { textDocument = new { uri = Main }, range });
        return hints.EnumerateArray().Select(hint => $"{hint.Place("position")} {hint.Text("label")}");
    }
}
