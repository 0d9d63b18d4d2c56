using System.Diagnostics;
using System.Text.Json;
using Relational.Tests.Lsp;
using Relational.Tests.Modules;

namespace Relational.Tests.Editors;

/// <summary>A test that needs Neovim, and says that it is skipped where there is none.</summary>
public sealed class NeovimFactAttribute : FactAttribute
{
    public NeovimFactAttribute()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        if (!folders.Any(folder => File.Exists(Path.Join(folder, OperatingSystem.IsWindows() ? "nvim.exe" : "nvim"))))
        {
            Skip = "Neovim (nvim) is not on the PATH.";
        }
    }
}

/// <summary>Drives the tool, as a process, from a real client with the plug-in in editors/neovim.</summary>
public class NeovimTests
{
    [NeovimFact]
    public async Task ASessionInNeovimGetsEveryAnswer()
    {
        using var project = new TestProject(
            ("lib.rel", TestProject.Nat + TestProject.Double),
            ("main.rel", "import \"lib\"\nlet 𝔸 = 1 let wrong : 3 = double(𝔸)\n"));
        string[] arguments = ["--headless", "--clean", "-n", "--cmd", "lua dofile(vim.env.SESSION)"];
        var start = new ProcessStartInfo("nvim", arguments)
        {
            WorkingDirectory = project.Folder,
            RedirectStandardInput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["SESSION"] = Repository.PathOf("Relational.Tests/Editors/session.lua"),
                ["PLUGIN"] = Repository.PathOf("editors/neovim"),
                ["TOOL"] = Environment.GetEnvironmentVariable("RELATIONAL_TOOL")
                    ?? Path.Join(AppContext.BaseDirectory, "relational.dll"),
                ["XDG_CACHE_HOME"] = project.Folder,
                ["XDG_STATE_HOME"] = project.Folder,
            },
        };
        using var editor = Process.Start(start)!;
        try
        {
            var messages = await editor.StandardError.ReadToEndAsync().WaitAsync(2 * TestClient.Patience);
            await editor.WaitForExitAsync();
            Assert.True(editor.ExitCode == 0, messages);
        }
        finally
        {
            editor.Kill(entireProcessTree: true);
        }

        var seen = JsonElement.Parse(await File.ReadAllTextAsync(project.PathOf("seen.json")));
        Assert.Equal("relationalKeyword", seen.Text("highlight"));
        Assert.Equal("annotation-refuted", seen.Text("code"));
        Assert.Contains("double : Nat -> ", seen.Text("hover"), StringComparison.Ordinal);
        Assert.Equal("lib.rel:2", seen.Text("definition"));
        Assert.Equal("𝔸 wrong", seen.Text("symbols"));
        Assert.StartsWith("𝔸 double ", seen.Text("completions"), StringComparison.Ordinal);
        Assert.Equal(": 1", seen.Text("hints"));
        Assert.Equal("import \"lib\"\nlet 𝔸 = 1 let wrong : 2 = double(𝔸)", seen.Text("acceptedText"));
        Assert.Equal("import \"lib\"\nlet 𝔸 = 1\nlet wrong : 2 = double(𝔸)", seen.Text("formattedText"));
        Assert.Equal(0, seen.At("exitStatus").GetInt32());
    }
}
