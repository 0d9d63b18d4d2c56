using System.CommandLine;
using Relational.Calculi;
using Relational.Cli.Commands;

namespace Relational.Cli.Calculus;

/// <summary><c>calculus</c>: puts a question to one of the earlier systems.</summary>
internal sealed class CalculusCommand : Command
{
    public CalculusCommand(Terminal terminal)
        : base("calculus", "Put a question to an earlier system: BCD, lambda-Y or liquid intersection types.")
    {
        Subcommands.Add(new CalculusSubCommand(terminal));
        Subcommands.Add(new CalculusCheckCommand(terminal));
        Subcommands.Add(new CalculusReduceCommand(terminal));
        Subcommands.Add(new LiquidCommand(terminal));
    }

    public static Option<long?> StepsOption(string what) =>
        CommonOptions.Positive<long>(
            "--steps", "N", $"Stop {what} after N steps. [default: {Budgets.CalculusSteps}]");
}
