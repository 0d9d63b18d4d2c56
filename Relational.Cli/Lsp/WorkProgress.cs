namespace Relational.Cli.Lsp;

internal sealed record ProgressTokenParams(string Token);

internal sealed record ProgressParams(string Token, ProgressValue Value);

/// <param name="Kind"><c>begin</c>, <c>report</c> or <c>end</c>.</param>
internal sealed record ProgressValue(string Kind, string? Title = null, string? Message = null, int? Percentage = null);

/// <summary>One piece of work in the editor's status line. It appears with its first report.</summary>
internal sealed class WorkProgress(LspConnection client, string title)
{
    private readonly string _token = Guid.NewGuid().ToString();
    private (string, int)? _shown;
    private Task _sent = Task.CompletedTask;

    public void Report(string message, int percentage)
    {
        if (_shown is null)
        {
            _sent = client.AskAsync("window/workDoneProgress/create", new ProgressTokenParams(_token));
            _sent = SendAsync(_sent, new ProgressValue("begin", title, message, percentage));
        }
        else if (_shown != (message, percentage))
        {
            _sent = SendAsync(_sent, new ProgressValue("report", Title: null, message, percentage));
        }

        _shown = (message, percentage);
    }

    public void End()
    {
        if (_shown is not null)
        {
            _sent = SendAsync(_sent, new ProgressValue("end"));
        }
    }

    private async Task SendAsync(Task before, ProgressValue value)
    {
        await before;
        await client.TellAsync("$/progress", new ProgressParams(_token, value));
    }
}
