using System.CommandLine;
using Relational.Cli.Commands;
using Relational.Erlang;
using Relational.Modules;

namespace Relational.Cli.Erlang;

/// <summary><c>erlang</c>: the commands for Erlang and Elixir.</summary>
internal sealed class ErlangCommand : Command
{
    public ErlangCommand(Terminal terminal)
        : base("erlang", "Prove the specs of Erlang and Elixir modules, or show calls that break them.")
    {
        Subcommands.Add(new ErlangCheckCommand(terminal));
        Subcommands.Add(new ErlangInferCommand(terminal));
        Subcommands.Add(new ErlangExplainCommand(terminal));
    }
}

/// <summary>What the commands for Erlang share: how code is found and compiled, and the VM.</summary>
internal abstract class ErlangSubcommand : Command
{
    private readonly Option<string[]> includes = new("-I")
    {
        HelpName = "DIR",
        Description = "Look for included files here too.",
    };
    private readonly Option<string[]> defines = new("-D")
    {
        HelpName = "NAME[=VALUE]",
        Description = "Define a macro.",
    };
    private readonly Option<string[]> codePaths = new("-pa")
    {
        HelpName = "DIR",
        Description = "Look for compiled modules here too.",
    };

    protected ErlangSubcommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        this.AddOptions(includes, defines, codePaths, Common.Budget, Common.NoCache);
        SetAction(Start);
    }

    protected Terminal Terminal { get; }

    protected CommonOptions Common { get; } = new();

    protected Argument<string[]> Paths { get; } =
        new("PATH")
        {
            Arity = ArgumentArity.OneOrMore,
            Description = ".erl or .beam files, folders of them, or rebar3 or mix projects.",
        };

    protected Option<string[]> Only { get; } =
        new("--only") { HelpName = "NAME/ARITY", Description = "Take only this function." };

    protected Option<bool> Polymorphic { get; } =
        new("--polymorphic")
        {
            Description = "Take a type variable that has no bound and occurs twice to stand for any type.",
        };

    protected virtual IEnumerable<string> PathsOf(ParseResult parsed) => parsed.GetRequiredValue(Paths);

    protected virtual string[] FunctionsOf(ParseResult parsed) => parsed.GetValue(Only) ?? [];

    protected abstract int Run(ParseResult parsed, ErlangChecker checker);

    private int Start(ParseResult parsed)
    {
        var options = new ErlangOptions
        {
            Includes = [.. parsed.GetValue(includes) ?? []],
            Defines = [.. parsed.GetValue(defines) ?? []],
            CodePaths = [.. parsed.GetValue(codePaths) ?? []],
            Only = [.. FunctionsOf(parsed)],
            IsPolymorphic = Options.Contains(Polymorphic) && parsed.GetValue(Polymorphic),
            Budget = parsed.GetValue(Common.Budget) ?? 1,
        };
        var erl = OutsidePrograms.Find("erl");
        if ((options.FindFault() ?? (erl is null ? ErlangVm.Missing : null)) is { } fault)
        {
            Terminal.Complain(fault);
            return ExitStatus.Invalid;
        }

        try
        {
            using var checker = new ErlangChecker(
                PathsOf(parsed),
                options,
                erl!,
                parsed.GetValue(Common.NoCache) ? null : DiskCacheStore.ForUser()
            );
            return Run(parsed, checker);
        }
        catch (ErlangVmException failure)
        {
            Terminal.Complain(failure.Message);
            return ExitStatus.Invalid;
        }
    }
}
