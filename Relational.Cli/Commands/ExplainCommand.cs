using System.CommandLine;
using System.Text;
using Relational.Cli.Explaining;
using Relational.Cli.Inspection;
using Relational.Diagnostics;
using Relational.Modules;
using Relational.Syntax;

namespace Relational.Cli.Commands;

/// <summary><c>explain</c>: the worlds of a binding, and its proof or the run of its counterexample.</summary>
internal sealed class ExplainCommand : Command
{
    private readonly Terminal _terminal;
    private readonly CommonOptions _options = new();
    private readonly Argument<string> _path = new("FILE") { Description = "A source file, or - for standard input." };
    private readonly Argument<string> _name =
        new("NAME") { Description = "A top-level let, or - for the final expression." };
    private readonly Option<bool> _html = new("--html") { Description = "Write one self-contained page." };
    private readonly Option<bool> _dot = new("--dot") { Description = "Write the graph for Graphviz." };

    private readonly Option<string> _output = new("--output", "-o")
    {
        HelpName = "PATH",
        Description = "Write to this file, not to standard output.",
    };

    public ExplainCommand(Terminal terminal)
        : base("explain", "Show the worlds of a binding, and its proof or the run of its counterexample.")
    {
        _terminal = terminal;
        Arguments.Add(_path);
        Arguments.Add(_name);
        foreach (var option in new Option[] { _html, _dot, _output, _options.Budget, _options.NoCache })
        {
            Options.Add(option);
        }

        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var (path, target) = (parsed.GetRequiredValue(_path), parsed.GetValue(_output));
        if (parsed.GetValue(_html) && parsed.GetValue(_dot))
        {
            return Refuse("--html and --dot ask for different formats");
        }

        if (target is not null && (target is "" || target.EndsWith(ModulePaths.Extension, StringComparison.Ordinal)
            || new ModulePaths().RealPath(target) == new ModulePaths().RealPath(path)))
        {
            return Refuse($"--output needs a path that is not a source file, not `{target}`");
        }

        var workspace = _options.WorkspaceOf(parsed);
        var loaded = workspace.Load(InputFiles.Open(path, _terminal));
        _terminal.Report(loaded.Diagnostics);
        if (Find(loaded, parsed.GetRequiredValue(_name)) is not { IsInvalid: false } definition)
        {
            return ExitStatus.Invalid;
        }

        var inspector = new Inspector(workspace, loaded.Bound, CancellationToken.None);
        var account = Account.Of(inspector, definition, CancellationToken.None);
        if (target is null)
        {
            Write(account, parsed, _terminal.Out, _terminal.OutHasColour);
        }
        else if (Save(account, parsed, target) is { } reason)
        {
            return Refuse($"cannot write {target}: {reason}");
        }

        return ExitStatus.Of(Statuses.Worst(account.Verdict.Status, loaded.Status));
    }

    /// <summary>The last <c>let</c> of that name, which is the one that the end of the file sees.</summary>
    private Definition? Find(LoadedModule loaded, string name)
    {
        var module = loaded.Bound;
        var found = name is "-" ? module.Result : module.Definitions.LastOrDefault(each => each.Name.Text == name);
        if (found is { IsInvalid: true } or { Value: not null }
            || loaded is { Status: Status.Invalid, Source.Text: "" })
        {
            return found;
        }

        var hint = Spelling.DidYouMean(name, module.Definitions.Select(each => each.Name.Text));
        _terminal.Complain(
            name is "-" ? $"{loaded.Source.Path} has no final expression"
            : found is not null ? $"`{name}` is assumed, so it has no proof"
            : module.Scope.FindValue(name) is { } imported ? $"`{name}` is imported from {imported.Source.Path}"
            : module.Scope.FindType(name) is not null ? $"`{name}` is a type; explain takes the name of a `let`"
            : $"{loaded.Source.Path} has no `let {name}`{(hint is null ? "" : $"; {hint}")}");
        return null;
    }

    private void Write(Account account, ParseResult parsed, TextWriter output, bool hasColour)
    {
        if (parsed.GetValue(_html))
        {
            new HtmlAccount(output).Write(account);
        }
        else if (parsed.GetValue(_dot))
        {
            new DotAccount(output).Write(account);
        }
        else
        {
            new TextAccount(output, hasColour).Write(account);
        }
    }

    /// <returns>Why the file could not be written; null if it was.</returns>
    private string? Save(Account account, ParseResult parsed, string path)
    {
        using var text = new StringWriter { NewLine = "\n" };
        Write(account, parsed, text, hasColour: false);
        try
        {
            AtomicFile.Write(path, Encoding.UTF8.GetBytes(text.ToString()));
            return null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return failure switch
            {
                _ when Directory.Exists(path) => "it is a folder",
                DirectoryNotFoundException => "its folder does not exist",
                UnauthorizedAccessException => "permission is denied",
                _ => failure.Message,
            };
        }
    }

    private int Refuse(string message)
    {
        _terminal.Complain(message);
        return ExitStatus.Invalid;
    }
}
