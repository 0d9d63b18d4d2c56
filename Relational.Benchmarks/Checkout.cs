using System.Runtime.InteropServices;

namespace Relational.Benchmarks;

/// <summary>The source tree that this program was built in.</summary>
internal static class Checkout
{
    private static string Root
    {
        get
        {
            var folder = new DirectoryInfo(AppContext.BaseDirectory);
            while (folder is not null && !File.Exists(Path.Join(folder.FullName, "Relational.sln")))
            {
                folder = folder.Parent;
            }

            return folder?.FullName ?? throw new IOException("the benchmark must be run from a checkout");
        }
    }

    public static IEnumerable<(string Title, string Path)> PaperExamples =>
        Directory.EnumerateFiles(Path.Join(Root, "corpus", "paper"), "*.rel")
            .Order(StringComparer.Ordinal)
            .Prepend(Path.Join(Root, "examples", "paper.rel"))
            .Select(path => ($"`{Path.GetRelativePath(Root, path)}`", path));

    public static string Read(string path) => File.ReadAllText(Path.Join(Root, path));

    /// <summary>Publishes the native build, and gives the path of the program.</summary>
    public static string PublishNative()
    {
        var folder = Path.Join(Root, "artifacts", "native");
        Console.Error.WriteLine($"Publishing the native build to {folder}");
        var system = OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsMacOS() ? "osx" : "linux";
        var runtime = $"{system}-{RuntimeInformation.OSArchitecture.ToString().ToLowerInvariant()}";
        var project = Path.Join(Root, "Relational.Cli");
        string[] arguments = ["publish", project, "-c", "Release", "-r", runtime, "-p:PublishAot=true", "-o", folder];
        var run = new Invocation("dotnet", arguments) { Limit = TimeSpan.FromMinutes(30) }.Once();
        return run.Succeeded
            ? Path.Join(folder, "relational")
            : throw new IOException($"the build failed:\n{run.Output}");
    }
}
