using System.Collections.Immutable;
using System.Text;
using System.Text.RegularExpressions;
using Relational.Diagnostics;
using Relational.Kernel;
using Relational.Modules;

namespace Relational.Erlang;

/// <summary>A file to check, or a path that gave none.</summary>
/// <param name="Shown">The path as the user would write it.</param>
/// <param name="Origin">Null if there is a problem.</param>
internal sealed record ErlangTarget(string Shown, ModuleOrigin? Origin, string? Problem = null);

/// <summary>The files that some paths stand for, and where their includes and their callees are.</summary>
internal sealed class ErlangProject
{
    private static readonly string[] Profiles = ["default", "dev", "test", "prod"];

    private readonly ErlangOptions options;
    private readonly Dictionary<string, ModuleOrigin> targetsByName = [];
    private readonly List<string> sourceFolders = [];
    private readonly List<string> codeFolders = [];

    /// <param name="erl">The path of the VM.</param>
    public ErlangProject(IEnumerable<string> paths, ErlangOptions options, string erl)
    {
        this.options = options;
        codeFolders.AddRange(options.CodePaths.Select(Path.GetFullPath));
        Targets = [.. paths.SelectMany(Expand).DistinctBy(target => target.Origin?.Path ?? target.Shown)];
        var elixir = OutsidePrograms.Find("elixir") is { } found
            ? Path.GetDirectoryName(Path.GetDirectoryName(RealPath(found)))
            : null;
        codeFolders.AddRange(
            elixir is null ? [] : Folders(Path.Join(elixir, "lib")).Select(library => Path.Join(library, "ebin"))
        );
        CodeFolders = [.. codeFolders.Distinct().Where(Directory.Exists)];

        // The script that starts the VM is written anew whenever OTP is installed.
        var vm = new FileInfo(RealPath(erl));
        var versions = new[] { typeof(ErlangProject), typeof(Diagnostic), typeof(Theorem) }.Select(type =>
            type.Module.ModuleVersionId
        );
        Toolchain = Fingerprint.Of($"{string.Join(' ', versions)} {vm.FullName} {vm.LastWriteTimeUtc.Ticks} {elixir}");
    }

    public ImmutableArray<ErlangTarget> Targets { get; }

    /// <summary>Where the VM looks for modules, after OTP's own folders.</summary>
    public ImmutableArray<string> CodeFolders { get; }

    /// <summary>Changes with this tool and with OTP.</summary>
    public Fingerprint Toolchain { get; }

    /// <summary>Changes if a module's name could come to stand for another file.</summary>
    public Fingerprint Surroundings =>
        Fingerprint.Of(
            string.Join(
                '\0',
                [
                    Environment.GetEnvironmentVariable("ERL_LIBS"),
                    .. targetsByName.Values.Select(origin => origin.Path),
                    .. sourceFolders
                        .Distinct()
                        .Concat(CodeFolders)
                        .SelectMany(folder => Files(folder, "*.erl").Concat(Files(folder, "*.beam")).Prepend(folder)),
                ]
            )
        );

    public static ModuleOrigin Built(string path) => new(path, ErlangTerm.Tagged("beam", ErlangTerm.Text(path)));

    public ModuleOrigin? TargetNamed(string module) => targetsByName.GetValueOrDefault(module);

    /// <summary>A source that lies beside the targets.</summary>
    public ModuleOrigin? SourceNamed(string module) =>
        module.AsSpan().ContainsAny('/', '\\', '\0')
            ? null
            : sourceFolders
                .Select(folder => Path.Join(folder, module + ".erl"))
                .Where(File.Exists)
                .Select(Source)
                .FirstOrDefault();

    private static string RealPath(string path) => new ModulePaths().RealPath(path);

    private static IEnumerable<string> Folders(string folder) =>
        Directory.Exists(folder)
            ? Directory.EnumerateDirectories(folder, "*", new EnumerationOptions()).Order(StringComparer.Ordinal)
            : [];

    private static IEnumerable<string> Files(string folder, string pattern) =>
        Directory.Exists(folder)
            ? Directory.EnumerateFiles(folder, pattern, new EnumerationOptions()).Order(StringComparer.Ordinal)
            : [];

    private static IEnumerable<string> FilesBelow(string folder, string pattern) =>
        Files(folder, pattern)
            .Concat(
                Folders(folder)
                    .Where(inner =>
                        Path.GetFileName(inner) is not ("_build" or "deps" or "_checkouts")
                        && new DirectoryInfo(inner).LinkTarget is null
                    )
                    .SelectMany(inner => FilesBelow(inner, pattern))
            );

    private static IEnumerable<string> Ancestors(string path)
    {
        for (var folder = Path.GetDirectoryName(path); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            yield return folder;
        }
    }

    private static bool Has(string folder, string file) => File.Exists(Path.Join(folder, file));

    private static bool IsProject(string folder) => Has(folder, "rebar.config") || Has(folder, "mix.exs");

    private static IEnumerable<string> Applications(string project) =>
        Folders(Path.Join(project, "apps")).Prepend(project);

    private static IEnumerable<string> Libraries(string project) =>
        Profiles.SelectMany(profile => Folders(Path.Join(project, "_build", profile, "lib")));

    private static ErlangTerm Define(string text) =>
        text.Split('=', 2) switch
        {
            [var name, var value] => ErlangTerm.Tagged(name, ErlangTerm.Text(value)),
            _ => ErlangTerm.Tagged(text),
        };

    private IEnumerable<ErlangTarget> Expand(string path)
    {
        if (!Directory.Exists(path))
        {
            return [TargetOf(path)];
        }

        var files = Has(path, "mix.exs") ? BuiltByMix(path) : Sources(path);
        if (files.Count == 0)
        {
            files.AddRange(FilesBelow(path, "*.beam"));
        }

        var problem = Has(path, "mix.exs")
            ? "this project has not been built; run `mix compile` first"
            : "this folder has no .erl or .beam file";
        return files.Count == 0 ? [new ErlangTarget(path, null, problem)] : files.ConvertAll(TargetOf);
    }

    // The tests of a project need its test profile, so they are checked only when they are named.
    private static List<string> Sources(string folder)
    {
        var own = Has(folder, "rebar.config")
            ? Applications(folder).Select(application => Path.Join(application, "src"))
            : [];
        return
        [
            .. own.Where(Directory.Exists).DefaultIfEmpty(folder).SelectMany(sources => FilesBelow(sources, "*.erl")),
        ];
    }

    // What mix builds of a dependency lies beside the project's own applications, which its mix.exs files name.
    private static List<string> BuiltByMix(string project)
    {
        var manifests = Applications(project)
            .Select(application => FileStamps.Content(Path.Join(application, "mix.exs")) ?? [])
            .ToList();
        bool IsOwn(string library) =>
            manifests.Exists(manifest =>
                Regex.IsMatch(
                    Encoding.UTF8.GetString(manifest),
                    $@"(app:|@app)\s*:{Regex.Escape(Path.GetFileName(library))}\b"
                )
            );
        return
        [
            .. Libraries(project)
                .Where(IsOwn)
                .DistinctBy(Path.GetFileName)
                .SelectMany(library => Files(Path.Join(library, "ebin"), "*.beam")),
        ];
    }

    private ErlangTarget TargetOf(string shown)
    {
        var problem = Path.GetExtension(shown) switch
        {
            _ when !File.Exists(shown) => "there is no such file or folder",
            ".erl" or ".beam" => null,
            ".ex" or ".exs" => "Elixir is read from what it compiles to; give the mix project, or a .beam file",
            _ => "this is not an .erl or a .beam file",
        };
        if (problem is not null)
        {
            return new ErlangTarget(shown, null, problem);
        }

        var path = Path.GetFullPath(shown);
        var isSource = Path.GetExtension(path) == ".erl";
        var origin = isSource ? Source(path) : Built(path);
        targetsByName.TryAdd(Path.GetFileNameWithoutExtension(path), origin);
        (isSource ? sourceFolders : codeFolders).Add(Path.GetDirectoryName(path)!);
        foreach (var project in Ancestors(path).Where(IsProject))
        {
            codeFolders.AddRange(Libraries(project).Select(library => Path.Join(library, "ebin")));
        }

        return new ErlangTarget(shown.StartsWith("./", StringComparison.Ordinal) ? shown[2..] : shown, origin);
    }

    private ModuleOrigin Source(string path)
    {
        var application = Ancestors(path)
            .Where(folder => Path.GetFileName(folder) is "src" or "test")
            .Select(Path.GetDirectoryName)
            .FirstOrDefault();
        var projects = Ancestors(path).Where(IsProject).ToList();
        IEnumerable<string> includes =
        [
            .. options.Includes.Select(Path.GetFullPath),
            .. projects
                .Prepend(application)
                .OfType<string>()
                .SelectMany(folder => new[] { Path.Join(folder, "include"), Path.Join(folder, "src") }),
            // These let -include_lib find an application that has not been built.
            .. projects.Select(project => Path.Join(project, "apps")),
            .. application is null ? [] : new[] { Path.GetDirectoryName(application) ?? application },
            // OTP's own applications are built with the headers of its kernel.
            .. Folders(Path.GetDirectoryName(application) ?? "")
                .Where(folder => Path.GetFileName(folder).Split('-')[0] == "kernel")
                .Select(folder => Path.Join(folder, "include")),
        ];
        return new ModuleOrigin(
            path,
            ErlangTerm.Tagged(
                "source",
                ErlangTerm.Text(path),
                ErlangTerm.ListOf(includes.Distinct().Select(ErlangTerm.Text)),
                ErlangTerm.ListOf(options.Defines.Select(Define)),
                ErlangTerm.ListOf(
                    projects
                        .Select(project => Path.Join(project, "rebar.config"))
                        .Where(File.Exists)
                        .Select(ErlangTerm.Text)
                )
            )
        );
    }
}
