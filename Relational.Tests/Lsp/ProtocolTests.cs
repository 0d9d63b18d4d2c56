using System.Text.Json;
using CsCheck;
using Relational.Cli.Lsp;
using Relational.Syntax;

namespace Relational.Tests.Lsp;

public class ProtocolTests
{
    private const string Uri = "untitled:one";

    private static readonly object Document = new { textDocument = new { uri = Uri } };

    [Fact]
    public async Task InitializeListsTheFeatures()
    {
        await using var client = new TestClient();
        var offered = (await client.ResultAsync("initialize", new { capabilities = new { } })).At("capabilities");
        Assert.Equal("utf-16", offered.Text("positionEncoding"));
        Assert.Equal(2, offered.At("textDocumentSync.change").GetInt32());
        Assert.All(
            ["hoverProvider", "definitionProvider", "documentSymbolProvider", "inlayHintProvider"],
            feature => Assert.True(offered.At(feature).GetBoolean()));
    }

    [Fact]
    public async Task NothingIsServedBeforeInitialize()
    {
        await using var client = new TestClient();
        await client.OpenAsync(Uri, "let a = 1");
        Assert.Equal(-32002, await client.ErrorCodeAsync("textDocument/documentSymbol", Document));
        await client.ResultAsync("initialize", new { capabilities = new { } });
        Assert.Equal(JsonValueKind.Null, (await client.ResultAsync("textDocument/documentSymbol", Document)).ValueKind);
        Assert.Equal(-32600, await client.ErrorCodeAsync("initialize", new { capabilities = new { } }));
    }

    [Theory]
    [InlineData("")]
    [InlineData(""","params":null""")]
    [InlineData(""","params":{}""")]
    [InlineData(""","params":[]""")]
    public async Task NothingIsServedAfterShutdown(string parameters)
    {
        await using var client = await TestClient.StartAsync();
        await client.SendAsync($$"""{"jsonrpc":"2.0","id":70,"method":"shutdown"{{parameters}}}""");
        Assert.Equal(JsonValueKind.Null, (await client.ResponseAsync(70)).At("result").ValueKind);
        Assert.Equal(-32600, await client.ErrorCodeAsync("textDocument/documentSymbol", Document));
        await client.NotifyAsync("exit");
        Assert.True(await client.Session.WaitAsync(TestClient.Patience));
    }

    [Fact]
    public async Task ExitWithoutShutdownIsAFailure()
    {
        await using var client = await TestClient.StartAsync();
        await client.NotifyAsync("exit");
        Assert.False(await client.Session.WaitAsync(TestClient.Patience));
    }

    [Fact]
    public async Task UnknownRequestsFailAndUnknownNotificationsAreIgnored()
    {
        await using var client = await TestClient.StartAsync();
        await client.NotifyAsync("$/setTrace", new { value = "off" });
        await client.NotifyAsync("$/cancelRequest", new { id = 99 });
        await client.NotifyAsync("$/cancelRequest", new { id = "named" });
        Assert.Equal(-32601, await client.ErrorCodeAsync("textDocument/moniker", Document));
        Assert.Equal(-32601, await client.ErrorCodeAsync("$/anything"));
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("null")]
    [InlineData("""{"textDocument":null,"position":{"line":0,"character":0}}""")]
    [InlineData("""{"textDocument":{"uri":"a"},"position":{"line":"one","character":0}}""")]
    public async Task BadParametersGetAnErrorWithoutAStackTrace(string parameters)
    {
        await using var client = await TestClient.StartAsync();
        var response =
            await client.ResponseAsync(await client.BeginAsync("textDocument/hover", JsonElement.Parse(parameters)));
        Assert.Equal(-32602, response.At("error.code").GetInt32());
        Assert.DoesNotContain("   at ", response.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{not json")]
    [InlineData("[1]")]
    [InlineData("{}")]
    [InlineData("""{"jsonrpc":"2.0","id":5,"method":7}""")]
    public async Task ABadMessageGetsAnErrorAndTheSessionGoesOn(string body)
    {
        await using var client = await TestClient.StartAsync();
        await client.SendAsync(body);
        var response = await client.NextAsync(message => message.TryGetProperty("error", out _));
        Assert.Equal(JsonValueKind.Null, response.At("id").ValueKind);
        Assert.Equal(JsonValueKind.Null, (await client.ResultAsync("shutdown")).ValueKind);
    }

    [Fact]
    public async Task InputWithoutFramesEndsTheSessionWithAReason()
    {
        await using var client = new TestClient();
        await client.SendBytesAsync("Content-Length: many\r\n\r\n");
        var failure = await Assert.ThrowsAsync<IOException>(() => client.Session.WaitAsync(TestClient.Patience));
        Assert.Contains("Language Server Protocol", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task EditsApplyInOrderAndCountUtf16Units()
    {
        await using var client = await TestClient.StartAsync();
        await client.OpenAsync(Uri, "type 𝔸 = @\r\ntype 𝔹 = 𝔸");
        await client.ChangeAsync(Uri, 2, Replace(1, 10, 12, "𝔸 | X"), Replace(1, 16, 16, "y"));
        var error = Assert.Single(await client.DiagnosticsAsync(Uri, version: 2));
        Assert.Equal(("unbound-type", "1:15-1:17"), (error.Text("code"), error.Range()));

        static object Replace(int line, int from, int to, string text) =>
            new { range = new { start = new { line, character = from }, end = new { line, character = to } }, text };
    }

    [Fact]
    public void AnEditReplacesExactlyItsRange()
    {
        var text = Gen.OneOf<string>("a", "é", "𝔸", " ", "\n", "\r\n").Array[0, 12];
        Gen.Select(text, text, text, text).SampleSeeded(
            parts =>
            {
                var (before, old, after, typed) = parts;
                var (start, length) = (string.Concat(before).Length, string.Concat(old).Length);
                var source = new SourceText("", string.Concat([.. before, .. old, .. after]));
                var change =
                    new ContentChange(string.Concat(typed), source.ToRange(new TextSpan(start, start + length)));
                Assert.Equal(string.Concat([.. before, .. typed, .. after]), source.Apply(change).Text);
            },
            count: 100);
    }

    [Theory]
    [InlineData("plain.rel")]
    [InlineData("a b#c?.rel")]
    [InlineData("100%41 größe.rel")]
    public void APathSurvivesItsUri(string name)
    {
        var path = Path.GetFullPath(name);
        Assert.Equal(path, FileUris.ToPath(FileUris.Of(path)));
    }
}
