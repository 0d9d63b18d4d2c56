using System.Text.Json;
using Relational.Cli.Lsp;
using Relational.Syntax;
using Relational.Tests.Modules;

namespace Relational.Tests.Lsp;

/// <summary>A folder in an editor, with main.rel open and the cursor at its ‸.</summary>
internal sealed class EditedProject(TestProject files, TestClient client, SourceText main, int cursor)
    : IAsyncDisposable
{
    public TestClient Client => client;

    public string Uri => FileUris.Of(main.Path);

    public static async Task<EditedProject> OpenAsync(string marked, params (string Name, string Text)[] others)
    {
        var main = marked.Replace("‸", "", StringComparison.Ordinal);
        var files = new TestProject([("main.rel", ""), .. others]);
        var source = new SourceText(files.PathOf("main.rel"), main);
        var project = new EditedProject(files, new TestClient(), source, Math.Max(0, marked.IndexOf('‸')));
        await project.Client.ResultAsync("initialize", new { rootUri = FileUris.Of(files.Folder) });
        await project.Client.OpenAsync(project.Uri, main);
        return project;
    }

    /// <summary>Sends every member that a request about the cursor may need. The server ignores the others.</summary>
    public object Request(string newName = "", object? context = null)
    {
        var (line, character) = main.ToPosition(cursor);
        var position = new { line, character };
        var range = new { start = position, end = position };
        return new { textDocument = new { uri = Uri }, position, range, newName, context };
    }

    public Task<JsonElement> AskAsync(string method, string newName = "", object? context = null) =>
        client.ResultAsync($"textDocument/{method}", Request(newName, context));

    public string NameOf(string uri) => Path.GetRelativePath(files.Folder, FileUris.ToPath(uri));

    /// <summary>The new text of each file that a workspace edit changes.</summary>
    public Dictionary<string, string> Apply(JsonElement edit) => edit.At("changes").EnumerateObject().ToDictionary(
        file => NameOf(file.Name),
        file => file.Value.Deserialize(ProtocolJson.Default.TextEditArray)!
            .Select(each => new ContentChange(each.NewText, each.Range))
            .Reverse()
            .Aggregate(file.Name == Uri ? main : new("", File.ReadAllText(FileUris.ToPath(file.Name))), Positions.Apply)
            .Text);

    public async ValueTask DisposeAsync()
    {
        await client.DisposeAsync();
        files.Dispose();
    }
}
