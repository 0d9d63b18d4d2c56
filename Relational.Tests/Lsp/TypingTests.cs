using System.Collections.Concurrent;
using System.Text.Json;
using Relational.Cli.Lsp;
using Relational.Modules;
using Relational.Syntax;
using Relational.Tests.Modules;

namespace Relational.Tests.Lsp;

/// <summary>What the editor sees while long searches are held up.</summary>
public sealed class TypingTests : IDisposable
{
    private const string Slow = EarlyFindingTests.Slow;

    private static readonly Pacing Eager = new(TimeSpan.Zero, Interim: TimeSpan.FromMilliseconds(1));

    private readonly TestProject _project = new();
    private readonly ManualResetEventSlim _maySearch = new();
    private readonly TaskCompletionSource _isSearching = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentQueue<string> _searched = [];

    public TypingTests()
    {
        _project.Workspace = _project.Workspace with { Options = new CheckOptions { Budget = 0.01 } };
        _project.OnQuestion = (question, name) =>
        {
            if (question == "Search")
            {
                _searched.Enqueue(name);
                _isSearching.TrySetResult();
                Assert.True(_maySearch.Wait(TestClient.Patience));
            }
        };
    }

    private string Main => FileUris.Of(_project.PathOf("main.rel"));

    public void Dispose()
    {
        _maySearch.Set();
        _project.Dispose();
    }

    [Fact]
    public async Task ANewErrorDoesNotWaitForASearchAndTheStandingOneMovesWithTheText()
    {
        _maySearch.Set();
        await using var client = await TestClient.StartAsync(_project.Workspace, Eager);
        await client.OpenAsync(Main, Slow);
        await LinesAsync(client, version: 1, count: 1);
        _maySearch.Reset();

        await client.ChangeAsync(Main, 2, Insert(2, "let wrong : 1 = 2"), Insert(0, "let more = 0\n"));

        string[] lines;
        do
        {
            lines = LinesOf(await client.DiagnosticsAsync(Main, version: 2));
            Assert.Contains("2", lines);
        }
        while (lines is not ["2", "3"]);
    }

    [Fact]
    public async Task TypingDoesNotRestartTheCheckOfAnImport()
    {
        _project.Write("lib.rel", Slow);
        await using var client = await TestClient.StartAsync(_project.Workspace, Eager);
        await client.OpenAsync(Main, "import \"lib\"\n");
        await _isSearching.Task.WaitAsync(TestClient.Patience);

        await client.ChangeAsync(Main, 2, Insert(1, "let a = nothing"));
        Assert.Equal(["1"], await LinesAsync(client, version: 2, count: 1));
        _maySearch.Set();

        Assert.Equal(["0", "1"], await LinesAsync(client, version: 2, count: 2));
        Assert.Equal(["slow"], _searched);
    }

    [Fact]
    public async Task RemovingAnImportEndsTheWaitForIt()
    {
        _project.Write("lib.rel", Slow);
        await using var client = await TestClient.StartAsync(_project.Workspace);
        await client.OpenAsync(Main, "import \"lib\"\n");
        await _isSearching.Task.WaitAsync(TestClient.Patience);

        await client.ChangeAsync(Main, 2, new { text = "import \"std/bool\"\nlet wrong : 1 = 2" });

        Assert.Equal(["1"], LinesOf(await client.DiagnosticsAsync(Main, version: 2)));
    }

    [Fact]
    public async Task ALongSearchReportsProgressAndItsEnd()
    {
        await using var client = await TestClient.StartAsync(
            _project.Workspace, Eager, capabilities: new { window = new { workDoneProgress = true } });
        await client.OpenAsync(Main, Slow);
        await _isSearching.Task.WaitAsync(TestClient.Patience);

        var request =
            await client.NextAsync(message => message.ToString().Contains("/create", StringComparison.Ordinal));
        await client.SendAsync($$"""{"jsonrpc": "2.0", "id": {{request.At("id").GetRawText()}}, "result": null}""");
        var begun = await client.NotificationAsync("$/progress");
        Assert.Equal((request.Text("params.token"), "main.rel"), (begun.Text("token"), begun.Text("value.title")));
        if (begun.Text("value.message") != "proving slow")
        {
            await client.NotificationAsync("$/progress", each => each.Text("value.message") == "proving slow");
        }

        _maySearch.Set();
        await client.NotificationAsync("$/progress", each => each.Text("value.kind") == "end");
    }

    [Fact]
    public async Task WhatCheckHasKeptIsNotSearchedAgain()
    {
        _maySearch.Set();
        var shared = _project.Workspace with { VerdictCache = new DiskCacheStore(_project.PathOf("cache")) };
        _project.Write("main.rel", Slow);
        (shared with { Cache = new MemoryCacheStore() }).Check(_project.Input("main.rel"), ReportDetail.Verdicts);

        await using var client = await TestClient.StartAsync(shared);
        await client.OpenAsync(Main, "// Unsaved.\n" + Slow);

        Assert.Equal(["2"], LinesOf(await client.DiagnosticsAsync(Main)));
        Assert.Equal(["slow"], _searched);
    }

    [Theory]
    [InlineData("..--abcd", 4, 8)]
    [InlineData("--abcd..", 2, 6)]
    [InlineData("--abXcd", 2, 7)]
    [InlineData("--ab", 2, 4)]
    [InlineData("cd", 0, 2)]
    [InlineData("--wxyz", null, null)]
    public void ASpanMovesWithAnEdit(string after, int? start, int? end)
    {
        var moved = new TextChange("--abcd", after).Move(new TextSpan(2, 6));

        Assert.Equal((start, end), (moved?.Start, moved?.End));
    }

    private static object Insert(int line, string text) =>
        new { range = new { start = new { line, character = 0 }, end = new { line, character = 0 } }, text };

    private static string[] LinesOf(JsonElement[] diagnostics) =>
        [.. diagnostics.Select(each => each.Text("range.start.line"))];

    private async Task<string[]> LinesAsync(TestClient client, int version, int count)
    {
        while (true)
        {
            if (await client.DiagnosticsAsync(Main, version) is { } diagnostics && diagnostics.Length == count)
            {
                return LinesOf(diagnostics);
            }
        }
    }
}
