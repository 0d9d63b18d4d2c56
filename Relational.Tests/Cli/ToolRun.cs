using System.Text;
using System.Text.Json;
using Relational.Cli;

namespace Relational.Tests.Cli;

/// <summary>What one command line did, run in this process.</summary>
internal sealed record ToolRun(int Status, string Out, string Error)
{
    /// <summary>The output, read as one JSON object a line.</summary>
    public JsonElement[] JsonLines =>
        [.. Out.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];

    public static ToolRun Of(params string[] arguments) => WithInput("", arguments);

    public static ToolRun WithInput(string input, params string[] arguments)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        var status =
            Program.Run(arguments, new Terminal(output, error, () => new MemoryStream(Encoding.UTF8.GetBytes(input))));
        return new ToolRun(status, output.ToString(), error.ToString());
    }
}
