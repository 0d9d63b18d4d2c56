using System.Text.Json;
using Relational.Tests.Cli;

namespace Relational.Tests.Erlang;

/// <summary>
/// Each spec of the modules beside this file follows a line <c>%= RESULT SAFETY</c>, and <c>effects</c> after that says
/// that it assumes something. <c>false</c> marks a claim that is false only for arguments too rare to be found: it must
/// not be proved. <c>true</c> marks one that holds and is beyond the prover: it must not be refuted.
/// </summary>
public sealed class ErlangVerdictTests
{
    [ErlangFact]
    public void EachSpecGetsTheVerdictsOfItsMark()
    {
        var run = ToolRun.Of(
            "erlang",
            "check",
            Repository.PathOf("Relational.Tests/Erlang"),
            "--json",
            "--no-cache",
            "--budget",
            "0.5"
        );
        var wrong = new List<string>();
        foreach (var module in run.JsonLines)
        {
            var lines = File.ReadAllLines(module.GetProperty("file").GetString()!);
            var functions = module.GetProperty("functions").EnumerateArray().ToList();
            Assert.Equal(lines.Count(line => line.StartsWith("%=", StringComparison.Ordinal)), functions.Count);
            wrong.AddRange(
                from function in functions
                let mark = lines[function.GetProperty("line").GetInt32() - 2].Split(' ')[1..]
                where !Meets(function, mark)
                select $"{module.GetProperty("module")}: {function}"
            );
        }

        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
        Assert.Equal(1, run.Status);
    }

    private static bool Meets(JsonElement function, string[] mark) =>
        mark.Contains("effects") == (function.GetProperty("assumes").GetArrayLength() > 0)
        && ErlangFolder
            .Verdicts(function)
            .Split(' ')
            .Zip(mark)
            .All(pair =>
                pair.Second switch
                {
                    "false" => pair.First != "proved",
                    "true" => pair.First != "refuted",
                    _ => pair.First == pair.Second,
                }
            );
}
