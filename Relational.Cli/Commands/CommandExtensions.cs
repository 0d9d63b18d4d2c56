using System.CommandLine;

namespace Relational.Cli.Commands;

internal static class CommandExtensions
{
    public static void AddOptions(this Command command, params Option[] options)
    {
        foreach (var option in options)
        {
            command.Options.Add(option);
        }
    }
}
