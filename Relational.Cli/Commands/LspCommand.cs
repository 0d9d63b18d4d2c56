using System.CommandLine;
using Relational.Cli.Lsp;
using Relational.Modules;

namespace Relational.Cli.Commands;

/// <summary><c>lsp</c>: the language server.</summary>
internal sealed class LspCommand : Command
{
    private readonly Terminal _terminal;
    private readonly CommonOptions _options = new();

    private readonly Option<int?> _clientProcess = new("--clientProcessId")
    {
        Description = "Stop when the process with this id ends.",
        HelpName = "PID",
    };

    public LspCommand(Terminal terminal)
        : base("lsp", "Serve an editor, with the Language Server Protocol on standard input and output.")
    {
        _terminal = terminal;

        // Some clients always name the transport.
        Options.Add(new Option<bool>("--stdio") { Hidden = true });
        Options.Add(_options.NoCache);
        Options.Add(_options.Budget);
        Options.Add(_options.Total);
        Options.Add(_clientProcess);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        if (_terminal.IsInteractive)
        {
            _terminal.Error.WriteLine(
                "note: this command is for an editor to run; it now waits for the protocol's messages");
            _terminal.Error.Flush();
        }

        // Each keystroke makes a version of a file, so whole modules stay in memory. A file's verdicts have one place
        // on disk whatever its text, and there `check` finds them too.
        var (workspace, memory) = (_options.WorkspaceOf(parsed), new MemoryCacheStore());
        workspace = workspace with
        {
            Cache = memory,
            VerdictCache = workspace.Cache is { } disk ? new FallbackCacheStore(disk, memory) : memory,
        };
        var session = LanguageServer.ServeAsync(
            _terminal.OpenInput(),
            Console.OpenStandardOutput(),
            workspace,
            Pacing.Default,
            parsed.GetValue(_clientProcess));

        // The protocol asks for 1 if the session ends without a shutdown.
        return session.GetAwaiter().GetResult() ? 0 : 1;
    }
}
