using System.Diagnostics;
using System.Text;
using System.Text.Json;
using CsCheck;
using Relational.Cli.Lsp;
using Relational.Tests.Cli;
using Relational.Tests.Modules;

namespace Relational.Tests.Lsp;

/// <summary>What the protocol allows and the usual editors seldom do.</summary>
public class UnusualClientTests
{
    private const string ImportsLib = "import \"lib\"\nlet b : 1 = a";

    [Theory]
    [InlineData("\\ud800")]
    [InlineData("\\udc00")]
    [InlineData("\u00FF")]
    public async Task TextThatIsNotUnicodeKeepsItsPositions(string latin1)
    {
        await using var client = await TestClient.StartAsync();
        var document = $$"""{"uri":"untitled:a","version":1,"text":"// {{latin1}}!\nlet a = 1"}""";
        await client.SendAsync(Encoding.Latin1.GetBytes(
            $$$"""{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{{{document}}}}}"""));
        Assert.Empty(await client.DiagnosticsAsync("untitled:a"));

        var place = new { line = 0, character = 4 };
        var change = new { range = new { start = place, end = place }, text = "\nlet b = c //" };
        await client.ChangeAsync("untitled:a", 2, change);
        Assert.Equal("1:8-1:9", Assert.Single(await client.DiagnosticsAsync("untitled:a", 2)).Range());
    }

    [Fact]
    public void ValidTextIsReadAsJsonSays() =>
        Gen.OneOf<string>("a", "é", "𝔸", "\\", "u", "\"", "/", "\b", "\f", "\n", "\r", "\t", "\u0001").Array[0, 8]
            .SampleSeeded(
                parts =>
                {
                    var json = JsonSerializer.Serialize(new { text = string.Concat(parts) });
                    var read = JsonSerializer.Deserialize(json, ProtocolJson.Default.ContentChange);
                    Assert.Equal(string.Concat(parts), read!.Text);
                },
                count: 100);

    [Theory]
    [InlineData("file:")]
    [InlineData("file://localhost")]
    [InlineData("FILE://")]
    public async Task EverySpellingOfAFileFindsItsImports(string prefix)
    {
        using var project = new TestProject(("a b/lib.rel", "let a = 2"));
        await using var client = await TestClient.StartAsync();
        var uri = prefix + FileUris.Of(project.PathOf("a b/main.rel"))["file://".Length..];
        await client.OpenAsync(uri, ImportsLib);
        Assert.Equal("annotation-refuted", Assert.Single(await client.DiagnosticsAsync(uri)).Text("code"));
    }

    [Fact]
    public async Task AnotherSchemeImportsItsOpenNeighboursAndHasNoErrorForTheRest()
    {
        await using var client = await TestClient.StartAsync();
        await client.OpenAsync("memfs:/p/main.rel", ImportsLib);
        Assert.Equal("3", Assert.Single(await client.DiagnosticsAsync("memfs:/p/main.rel")).Text("severity"));

        await client.OpenAsync("memfs:/p/lib.rel", "let a = 2");
        var found = Assert.Single(await client.DiagnosticsAsync("memfs:/p/main.rel"));
        Assert.Equal("annotation-refuted", found.Text("code"));

        await client.OpenAsync("memfs:/p/other.rel", "import \"std/none\"");
        Assert.Equal("1", Assert.Single(await client.DiagnosticsAsync("memfs:/p/other.rel")).Text("severity"));
    }

    [Fact]
    public void AnOldVersionOfAFileDoesNotStandForIt() => Assert.Distinct(
        "file:///p/a.rel git:/p/a.rel?ref=1 git:/p/a.rel?ref=2".Split(' ').Select(FileUris.ToPath));

    [Theory]
    [InlineData("""{"jsonrpc":"2.0","id":999,"result":null}""")]
    [InlineData("""{"jsonrpc":"2.0","id":"x","error":{"code":1,"message":"no"}}""")]
    [InlineData("""{"jsonrpc":"2.0","id":null,"error":{"code":-32700,"message":"no"}}""")]
    public async Task AnAnswerToNothingIsIgnored(string body)
    {
        await using var client = await TestClient.StartAsync();
        await client.SendAsync(body);
        Assert.Equal(JsonValueKind.Null, (await client.ResultAsync("shutdown")).ValueKind);
    }

    [Fact]
    public async Task InitializeMayBeTriedAgainAfterAFailure()
    {
        await using var client = new TestClient();
        Assert.Equal(-32602, await client.ErrorCodeAsync("initialize", new { processId = "me" }));
        Assert.Equal(-32002, await client.ErrorCodeAsync("shutdown"));
        var result = await client.ResultAsync("initialize", new { capabilities = new { } });
        Assert.Equal("relational", result.Text("serverInfo.name"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task TheServerEndsWithItsClient(bool isOnCommandLine)
    {
        using var editor =
            Process.Start(new ProcessStartInfo(OutsidePrograms.Find("cat")!) { RedirectStandardInput = true })!;
        await using var client = new TestClient(processId: isOnCommandLine ? editor.Id : null);
        await client.ResultAsync("initialize", new { processId = isOnCommandLine ? (int?)null : editor.Id });
        Assert.False(client.Session.IsCompleted);

        editor.StandardInput.Close();
        Assert.False(await client.Session.WaitAsync(TestClient.Patience));
    }

    [Fact]
    public void TheCommandTakesTheClientsProcessId()
    {
        var run = ToolRun.Of("lsp", "--stdio", $"--clientProcessId={Environment.ProcessId}");
        Assert.Equal((1, ""), (run.Status, run.Error));
    }

    [Fact]
    public async Task ASaveFindsAnImportThatChangedUnwatched()
    {
        using var project = new TestProject(("lib.rel", "let a = 1"));
        await using var client = await TestClient.StartAsync();
        var uri = FileUris.Of(project.PathOf("main.rel"));
        await client.OpenAsync(uri, ImportsLib);
        Assert.Empty(await client.DiagnosticsAsync(uri));

        project.Write("lib.rel", "let a = 22");
        await client.NotifyAsync("textDocument/didSave", new { textDocument = new { uri } });
        Assert.Equal("annotation-refuted", Assert.Single(await client.DiagnosticsAsync(uri)).Text("code"));
    }
}
