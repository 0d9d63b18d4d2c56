using System.Text;
using System.Text.RegularExpressions;
using Relational.Cli;

namespace Relational.Tests.Documentation;

/// <summary>
/// Runs the examples of one page in the working folder. A <c>rel</c> block is a file that <c>check</c> must accept, or
/// give the status named after <c>rel</c>; a first line such as <c>// sort.rel</c> names it. <c>rel continued</c> adds
/// to the file before it, and <c>rel fragment</c> is not run. A <c>console</c> block is commands with their output.
/// </summary>
internal sealed partial class PageRun(string name)
{
    private const string Prompt = "$ ";

    private readonly List<(PageExample Block, List<string> Lines)> _corrections = [];
    private string _lastFile = "example.rel";
    private int _lastStatus;

    /// <summary>Examples that are wrong whatever their output is said to be.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>Commands whose output differs from the page's.</summary>
    public List<string> Mismatches { get; } = [];

    public void Run(string page)
    {
        foreach (var block in PageExample.In(page))
        {
            if (block is { Language: "rel", Mode: not "fragment" })
            {
                CheckProgram(block);
            }
            else if (block.Language == "console")
            {
                RunCommands(block);
            }
        }
    }

    /// <summary>The page with the real output in place of each one that differs.</summary>
    public string Corrected(string page)
    {
        var lines = page.Split('\n').ToList();
        foreach (var (block, replacement) in Enumerable.Reverse(_corrections))
        {
            lines.RemoveRange(block.FirstLine, block.Lines.Length);
            lines.InsertRange(
                block.FirstLine, replacement.Select(line => (new string(' ', block.Indentation) + line).TrimEnd()));
        }

        return string.Join('\n', lines);
    }

    private static (int Status, string Output) RunTool(string[] arguments, Func<TextWriter, Stream> openInput)
    {
        using var output = new StringWriter { NewLine = "\n" };
        var status = Program.Run(arguments, new Terminal(output, output, () => openInput(output)));
        return (status, output.ToString());
    }

    [GeneratedRegex(@"^// ([\w/.-]+\.rel)\b")]
    private static partial Regex FileName();

    /// <summary>A shell word: quoted and bare pieces with no space between them.</summary>
    [GeneratedRegex("""(?:'(?<piece>[^']*)'|"(?<piece>[^"]*)"|(?<piece>[^\s'"]+))+""")]
    private static partial Regex Word();

    private void CheckProgram(PageExample block)
    {
        var modes = block.Mode.Split(' ', StringSplitOptions.RemoveEmptyEntries).ToList();
        if (modes.Remove("continued"))
        {
            File.AppendAllLines(_lastFile, block.Lines);
        }
        else
        {
            _lastFile = FileName().Match(block.Lines.FirstOrDefault("")) is { Success: true } named
                ? named.Groups[1].Value
                : "example.rel";
            new FileInfo(_lastFile).Directory!.Create();
            File.WriteAllLines(_lastFile, block.Lines);
        }

        int? expected = modes switch
        {
            [] => ExitStatus.Accepted,
            ["rejected"] => ExitStatus.Rejected,
            ["unknown"] => ExitStatus.Unknown,
            ["invalid"] => ExitStatus.Invalid,
            _ => null,
        };
        var (status, output) = RunTool(["check", _lastFile], _ => Stream.Null);
        if (status != expected)
        {
            Faults.Add($"{name}:{block.FirstLine}: `rel {block.Mode}` has status {status}:\n{output}");
        }
    }

    private void RunCommands(PageExample block)
    {
        List<string> corrected = [];
        for (var at = 0; at < block.Lines.Length;)
        {
            var (command, place) = (block.Lines[at], $"{name}:{block.FirstLine + at + 1}");
            string[] expected =
                [.. block.Lines.Skip(at + 1).TakeWhile(line => !line.StartsWith(Prompt, StringComparison.Ordinal))];
            at += expected.Length + 1;
            corrected.Add(command);
            if (OutputOf(command, expected) is not { } actual)
            {
                Faults.Add($"{place}: `{command}` cannot be run; a block marked `sh` is not run");
                corrected.AddRange(expected);
            }
            else if (ExpectedOutput.Matches(expected, actual.Split('\n')))
            {
                corrected.AddRange(expected);
            }
            else
            {
                Mismatches.Add($"{place}: `{command}` printed:\n{actual}");
                corrected.AddRange(ExpectedOutput.Trim(actual.Split('\n')));
            }
        }

        _corrections.Add((block, corrected));
    }

    private string? OutputOf(string command, string[] transcript)
    {
        string[] words =
        [
            .. Word().Matches(command).TakeWhile(word => word.Value != "#")
                .Select(word => string.Concat(word.Groups["piece"].Captures.Select(piece => piece.Value))),
        ];
        switch (words)
        {
            case ["$", "echo", "$?"]:
                return $"{_lastStatus}";
            case ["$", "cat", var path]:
                return File.Exists(path) ? File.ReadAllText(path) : null;
            case ["$", "relational", .. var arguments]:
                return Remember(
                    RunTool(arguments, echo => new TypedInput(arguments is ["repl", ..] ? transcript : [], echo)));
            case ["$", "echo", var input, "|", "relational", .. var arguments]:
                return Remember(RunTool(arguments, _ => new MemoryStream(Encoding.UTF8.GetBytes(input + "\n"))));
            default:
                return null;
        }

        string Remember((int Status, string Output) run)
        {
            _lastStatus = run.Status;
            return run.Output;
        }
    }
}
