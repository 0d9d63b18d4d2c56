using System.Globalization;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using Relational.Cli.Lsp;
using Relational.Modules;
using Relational.Parsing;

namespace Relational.Tests.Lsp;

/// <summary>
/// A client for a server in this process. It frames messages by hand, so it shares nothing with the server.
/// </summary>
internal sealed class TestClient : IAsyncDisposable
{
    /// <summary>Only a guard against a hang: no test depends on it.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Pipe _toServer = new();
    private readonly Pipe _fromServer = new();
    private readonly List<JsonElement> _unread = [];
    private int _lastId;

    /// <summary>
    /// Unless <paramref name="pacing"/> says otherwise, each version's diagnostics come once, when complete.
    /// </summary>
    public TestClient(Workspace? workspace = null, Pacing? pacing = null, int? processId = null) =>
        Session = LanguageServer.ServeAsync(
            _toServer.Reader.AsStream(),
            _fromServer.Writer.AsStream(),
            workspace ?? new Workspace(WorkspaceParser.Instance),
            pacing ?? new Pacing(TimeSpan.Zero, Timeout.InfiniteTimeSpan),
            processId);

    /// <summary>Ends with whether the server was shut down in order.</summary>
    public Task<bool> Session { get; }

    public static async Task<TestClient> StartAsync(
        Workspace? workspace = null, Pacing? pacing = null, object? capabilities = null)
    {
        var client = new TestClient(workspace, pacing);
        await client.ResultAsync("initialize", new { processId = (int?)null, capabilities = capabilities ?? new { } });
        await client.NotifyAsync("initialized", new { });
        return client;
    }

    public async Task SendBytesAsync(string text) => await _toServer.Writer.WriteAsync(Encoding.UTF8.GetBytes(text));

    public Task SendAsync(string body) => SendAsync(Encoding.UTF8.GetBytes(body));

    public async Task SendAsync(byte[] body)
    {
        await SendBytesAsync($"Content-Length: {body.Length}\r\n\r\n");
        await _toServer.Writer.WriteAsync(body);
    }

    public Task NotifyAsync(string method, object? parameters = null) =>
        SendAsync(JsonSerializer.Serialize(new { jsonrpc = "2.0", method, @params = parameters }));

    public async Task<int> BeginAsync(string method, object? parameters = null)
    {
        await SendAsync(
            JsonSerializer.Serialize(new { jsonrpc = "2.0", id = ++_lastId, method, @params = parameters }));
        return _lastId;
    }

    public Task<JsonElement> ResponseAsync(int id) => NextAsync(message =>
        !message.TryGetProperty("method", out _) && message.GetProperty("id").GetRawText() == $"{id}");

    public async Task<JsonElement> ResultAsync(string method, object? parameters = null)
    {
        var response = await ResponseAsync(await BeginAsync(method, parameters));
        Assert.True(response.TryGetProperty("result", out var result), response.ToString());
        return result;
    }

    public async Task<int> ErrorCodeAsync(string method, object? parameters = null) =>
        (await ResponseAsync(await BeginAsync(method, parameters))).At("error.code").GetInt32();

    public Task OpenAsync(string uri, string text) =>
        NotifyAsync(
            "textDocument/didOpen", new { textDocument = new { uri, languageId = "relational", version = 1, text } });

    public Task ChangeAsync(string uri, int version, params object[] contentChanges) =>
        NotifyAsync("textDocument/didChange", new { textDocument = new { uri, version }, contentChanges });

    public async Task<JsonElement> NotificationAsync(string method, Func<JsonElement, bool>? wanted = null) =>
        (await NextAsync(message => message.TryGetProperty("method", out var name) && name.ValueEquals(method)
            && (wanted is null || wanted(message.At("params"))))).At("params");

    public async Task<JsonElement[]> DiagnosticsAsync(string uri, int? version = 1)
    {
        var published = await NotificationAsync("textDocument/publishDiagnostics", each =>
            each.At("uri").ValueEquals(uri)
            && (each.TryGetProperty("version", out var number) ? number.GetInt32() : null) == version);
        return [.. published.At("diagnostics").EnumerateArray()];
    }

    public async Task<JsonElement> NextAsync(Func<JsonElement, bool> wanted)
    {
        while (!_unread.Any(wanted))
        {
            _unread.Add(await ReadAsync().WaitAsync(Patience));
        }

        var at = _unread.FindIndex(message => wanted(message));
        var found = _unread[at];
        _unread.RemoveAt(at);
        return found;
    }

    public async ValueTask DisposeAsync()
    {
        await _toServer.Writer.CompleteAsync();
        await Task.WhenAny(Session).WaitAsync(Patience);
    }

    private async Task<JsonElement> ReadAsync()
    {
        var stream = _fromServer.Reader.AsStream(leaveOpen: true);
        var (header, next) = ("", new byte[1]);
        while (!header.EndsWith("\r\n\r\n", StringComparison.Ordinal))
        {
            await stream.ReadExactlyAsync(next);
            header += (char)next[0];
        }

        var body =
            new byte[int.Parse(header.Split("\r\n")[0]["Content-Length:".Length..], CultureInfo.InvariantCulture)];
        await stream.ReadExactlyAsync(body);
        return JsonElement.Parse(body);
    }
}

internal static class JsonPaths
{
    public static JsonElement At(this JsonElement element, string path) =>
        path.Split('.').Aggregate(element, (parent, name) => parent.GetProperty(name));

    public static string Text(this JsonElement element, string path) => element.At(path).ToString();

    /// <summary>A range as <c>line:character-line:character</c>.</summary>
    public static string Range(this JsonElement element, string path = "range") =>
        $"{element.Place($"{path}.start")}-{element.Place($"{path}.end")}";

    public static string Place(this JsonElement element, string path) =>
        $"{element.Text($"{path}.line")}:{element.Text($"{path}.character")}";
}
