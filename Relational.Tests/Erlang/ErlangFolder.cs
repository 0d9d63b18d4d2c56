using System.Text.Json;
using Relational.Erlang;
using Relational.Modules;
using Relational.Tests.Cli;

namespace Relational.Tests.Erlang;

/// <summary>A test that is skipped, with the reason, where a program is not installed.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class ErlangFactAttribute : FactAttribute
{
    public ErlangFactAttribute(string program = "erl")
    {
        Program = program;
        Skip = OutsidePrograms.Find(program) is null ? $"{program} is not on the PATH" : null;
    }

    public string Program { get; }
}

/// <summary>A scratch folder of Erlang files. Its name has a space and a quote, as a user's may.</summary>
internal sealed class ErlangFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("relational o'erlang ").FullName;

    public static string Verdicts(JsonElement function) =>
        $"{function.GetProperty("result")} {function.GetProperty("safety")}";

    public string Write(string path, string text)
    {
        var file = new FileInfo(Path.Join(Root, path));
        file.Directory!.Create();
        File.WriteAllText(file.FullName, text);
        return file.FullName;
    }

    public string Module(string name, string text) =>
        Write($"{name}.erl", $"-module({name}).\n-compile([export_all, nowarn_export_all]).\n{text}\n");

    public ToolRun Check(params string[] options) => ToolRun.Of(["erlang", "check", Root, "--no-cache", .. options]);

    public ErlangChecker Open(ICacheStore? cache = null, string? erl = null, TimeSpan? patience = null) =>
        new([Root], new ErlangOptions(), erl ?? OutsidePrograms.Find("erl")!, cache, patience);

    /// <summary>Runs one of OTP's or Elixir's own tools here.</summary>
    public string Run(string program, params string[] arguments)
    {
        var start = new System.Diagnostics.ProcessStartInfo(OutsidePrograms.Find(program)!, arguments)
        {
            WorkingDirectory = Root,
            RedirectStandardOutput = true,
        };
        using var process = System.Diagnostics.Process.Start(start)!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, output);
        return output;
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
