using System.Collections.Immutable;
using Relational.Syntax;

namespace Relational.Cli.Repl;

internal enum CommandKind
{
    Type,
    Sub,
    Explain,
    Load,
    Reload,
    Names,
    Help,
    Quit,
}

/// <param name="Parameter">How the help names what follows; empty if nothing does.</param>
internal sealed record CommandInfo(CommandKind Kind, string Name, string Parameter, string Description);

/// <summary>An entry that starts with a colon.</summary>
/// <param name="Command">The first command whose name starts with what was typed; null if there is none.</param>
/// <param name="Name">Where the name is, with its colon.</param>
internal sealed record ColonCommand(CommandInfo? Command, TextSpan Name, string Argument)
{
    public static ImmutableArray<CommandInfo> All { get; } =
    [
        new(CommandKind.Type, ":type", "EXPRESSION", "show the full type, without running anything"),
        new(CommandKind.Sub, ":sub", "LOWER <: UPPER", "decide an inclusion, or solve for its unknowns"),
        new(CommandKind.Explain, ":explain", "NAME", "show the worlds of a name, and its proof or counterexample"),
        new(CommandKind.Load, ":load", "FILE", "check a file and bring in its names"),
        new(CommandKind.Reload, ":reload", "", "load the last file again"),
        new(CommandKind.Names, ":names", "", "list the values and types in scope"),
        new(CommandKind.Help, ":help", "", "show this"),
        new(CommandKind.Quit, ":quit", "", "leave; so does Ctrl-D"),
    ];

    public static ColonCommand Read(string entry)
    {
        var start = entry.IndexOf(':');
        var end = start + 1;
        while (end < entry.Length && (char.IsLetter(entry[end]) || entry[end] == '?'))
        {
            end++;
        }

        var typed = entry[start..end] is ":?" or ":" ? ":help" : entry[start..end];
        var command = All.FirstOrDefault(each => each.Name.StartsWith(typed, StringComparison.Ordinal));
        return new ColonCommand(command, new TextSpan(start, end), entry[end..].Trim());
    }
}
