using System.Collections.Concurrent;
using System.Collections.Immutable;
using Relational.Modules;

namespace Relational.Erlang;

/// <summary>Why a module could not be read.</summary>
/// <param name="Line">0 if the fault has no place.</param>
internal sealed record ReadingProblem(string File, int Line, int Column, string Message);

/// <summary>A module, or why there is none.</summary>
internal sealed record ModuleReading(ErlangModule? Module, ImmutableArray<ReadingProblem> Problems);

/// <summary>All the modules that a run can see. Each is read once, when it is first needed, for any thread.</summary>
internal sealed class Codebase(ErlangVm vm, ErlangProject project, ICacheStore? cache)
{
    public const string ModelsName = "relational_models";

    private readonly ConcurrentDictionary<string, Lazy<ModuleReading>> readings = [];
    private readonly ConcurrentDictionary<string, Lazy<ErlangModule?>> modules = [];
    private readonly ConcurrentDictionary<string, bool> otpModules = [];

    public ErlangVm Vm { get; } = vm;

    /// <summary>The Erlang code that stands for built-ins and native functions in proofs.</summary>
    public ErlangModule Models => Find(ModelsName)!;

    public ModuleReading Read(ModuleOrigin origin) =>
        readings.GetOrAdd(origin.Path, _ => new Lazy<ModuleReading>(() => ReadAnew(origin))).Value;

    /// <summary>The module of this name; null if there is none that can be read.</summary>
    public ErlangModule? Find(string name) =>
        modules.GetOrAdd(name, _ => new Lazy<ErlangModule?>(() => Search(name))).Value;

    /// <summary>The same, for the code or the types of another module, which then depends on it.</summary>
    public ErlangModule? Find(string name, string user)
    {
        if (name != user)
        {
            Find(user)?.Consulted.TryAdd(name, true);
        }

        return Find(name);
    }

    public ErlangFunction? Find(FunctionId function) => Find(function.Module)?.Functions.GetValueOrDefault(function);

    /// <summary>
    /// The modules that a module's verdicts may rest on, itself among them; null for each that is missing.
    /// </summary>
    public Dictionary<string, ErlangModule?> DependenciesOf(ErlangModule module)
    {
        var found = new Dictionary<string, ErlangModule?> { [module.Name] = module };
        var pending = new Stack<ErlangModule>([module]);
        while (pending.TryPop(out var user))
        {
            foreach (var name in user.Consulted.Keys)
            {
                if (found.TryAdd(name, Find(name)) && found[name] is { } used)
                {
                    pending.Push(used);
                }
            }
        }

        return found;
    }

    /// <summary>The file that the VM would load for a module.</summary>
    public string? Locate(string name) =>
        Vm.Ask(ErlangTerm.Tagged("locate", new ErlangTerm.Atom(name))) is ErlangTerm.Bits path ? path.Utf8 : null;

    /// <summary>OTP has a module of this name, whether or not a target stands in for it.</summary>
    public bool IsPartOfOtp(string name) =>
        otpModules.GetOrAdd(name, _ =>
            Vm.Ask(ErlangTerm.Tagged("in_otp", new ErlangTerm.Atom(name))).AtomName == "true"
        );

    private static ReadingProblem ProblemOf(ErlangTerm problem, ModuleOrigin origin)
    {
        var (file, place, what) = (problem.Elements[0].Utf8, problem.Elements[1].Elements, problem.Elements[2]);
        var message = what switch
        {
            ErlangTerm.Atom("no_debug_info") =>
                "this file has no debug info; compile it with +debug_info, or give its source",
            ErlangTerm.Atom("no_elixir") => "this is an Elixir module, and reading it needs `elixir` on the PATH",
            ErlangTerm.Atom => "this is not a .beam file that the installed OTP can read; it may be from a later one",
            _ => what.Utf8,
        };
        return new ReadingProblem(file.Length > 0 ? file : origin.Path, place[0].Number, place[1].Number, message);
    }

    private ErlangModule? Search(string name)
    {
        if (name == ModelsName)
        {
            return Read(
                new ModuleOrigin(name, ErlangTerm.Tagged("text", ErlangTerm.Text(ErlangVm.Script(name))))
            ).Module;
        }

        var origin = project.TargetNamed(name);
        if (origin is null)
        {
            // A source beside the targets is newer than what was built of it, but cannot stand in for a part of OTP.
            origin = IsPartOfOtp(name) ? null : project.SourceNamed(name);
            origin ??= Locate(name) is { } path ? ErlangProject.Built(path) with { IsInstalled = true } : null;
        }

        return origin is not null && Read(origin).Module is { } module && module.Name == name ? module : null;
    }

    private ModuleReading ReadAnew(ModuleOrigin origin)
    {
        var description = Describe(origin);
        if (description.Label == "module")
        {
            return new ModuleReading(new ErlangModule(description, origin), []);
        }

        return new ModuleReading(null, [.. description.Elements[1].Elements.Select(each => ProblemOf(each, origin))]);
    }

    // What a source compiles to depends on its includes and its transforms, so only other modules are kept.
    private ErlangTerm Describe(ModuleOrigin origin)
    {
        var request = ErlangTerm.Tagged("read", origin.Request);
        if (cache is null || origin.Request.Label == "source")
        {
            return Vm.Ask(request);
        }

        var key = Fingerprint.Of([project.Toolchain, Fingerprint.Of("code"), FileStamps.Of(origin.Path)]);
        if (SealedEntries.Read(cache, key) is { } kept)
        {
            return ErlangVm.Decode(kept);
        }

        var reply = Vm.AskForBytes(request);
        var description = ErlangVm.Decode(reply);
        if (description.Label == "module")
        {
            SealedEntries.Write(cache, key, reply);
        }

        return description;
    }
}
