using System.Collections.Concurrent;
using System.Collections.Immutable;

namespace Relational.Erlang;

/// <summary>Where a module is read from.</summary>
/// <param name="Request">How the VM is asked for it.</param>
/// <param name="IsInstalled">It is on the VM's own path, so the VM can call it as it is.</param>
internal sealed record ModuleOrigin(string Path, ErlangTerm Request, bool IsInstalled = false);

/// <param name="Clauses">In OTP's abstract format.</param>
internal sealed record SpecDeclaration(
    FunctionId Function,
    ImmutableArray<ErlangTerm> Clauses,
    string File,
    int Line,
    int Column
);

internal sealed record TypeAttribute(ImmutableArray<string> Parameters, ErlangTerm Body, bool IsOpaque);

/// <summary>One function of a module. Its code is decoded when it is first needed.</summary>
internal sealed class ErlangFunction(FunctionId id, int line, bool isBuiltIn, ErlangTerm encoded)
{
    public FunctionId Id { get; } = id;

    public int Line { get; } = line;

    public bool IsBuiltIn { get; } = isBuiltIn;

    public CoreErlang.Fun Code => Decoded.Code;

    public int Size => Decoded.Nodes.Length;

    public ImmutableArray<CoreErlang> Nodes => Decoded.Nodes;

    /// <summary>What runs is not its Erlang code, but the VM's own or a library's.</summary>
    public bool IsNative => IsBuiltIn || Decoded.IsStub;

    private Decoding Decoded => field ??= Decode();

    private Decoding Decode()
    {
        var code = (CoreErlang.Fun)new CoreErlangReader(Id.Module, []).Read(encoded);
        ImmutableArray<CoreErlang> nodes = [.. code.Descendants()];
        return new Decoding(
            code,
            nodes,
            nodes.Any(node => node is CoreErlang.Call { Function: ("erlang", "nif_error", _) })
        );
    }

    private sealed record Decoding(CoreErlang.Fun Code, ImmutableArray<CoreErlang> Nodes, bool IsStub);
}

/// <summary>The code and the declarations of one module.</summary>
internal sealed class ErlangModule
{
    private readonly HashSet<(string, int)> exports = [("module_info", 0), ("module_info", 1)];
    private bool exportsAll;

    public ErlangModule(ErlangTerm description, ModuleOrigin origin)
    {
        Origin = origin;
        Name = description.Elements[1].AtomName;
        foreach (var parts in description.Elements[2].Elements.Select(function => function.Elements))
        {
            var id = new FunctionId(Name, parts[0].AtomName, parts[1].Number);
            Functions[id] = new ErlangFunction(id, parts[2].Number, parts[3].AtomName == "true", parts[4]);
        }

        foreach (var declaration in description.Elements[3].Elements)
        {
            Declare(declaration.Label, declaration.Elements);
        }
    }

    public string Name { get; }

    public ModuleOrigin Origin { get; }

    public Dictionary<FunctionId, ErlangFunction> Functions { get; } = [];

    public Dictionary<FunctionId, SpecDeclaration> Specs { get; } = [];

    public Dictionary<(string Name, int Arity), TypeAttribute> Types { get; } = [];

    public Dictionary<string, ImmutableArray<(string Name, ErlangTerm Type)>> Records { get; } = [];

    /// <summary>The name of each property, by the function that was made of it; by itself, if none could be.</summary>
    public Dictionary<FunctionId, string> Properties { get; } = [];

    /// <summary>The functions whose warnings it accepts.</summary>
    public HashSet<(string Name, int Arity)> Allowed { get; } = [];

    /// <summary>Its source and what that includes, as they were named to the compiler.</summary>
    public List<string> Files { get; } = [];

    /// <summary>The other modules that have been looked for on its behalf.</summary>
    public ConcurrentDictionary<string, bool> Consulted { get; } = [];

    public bool HasOnLoad { get; private set; }

    public bool Exports(FunctionId function) => exportsAll || exports.Contains((function.Name, function.Arity));

    private static IEnumerable<(string, int)> NamesIn(ErlangTerm term) =>
        term.Descendants()
            .Where(part =>
                part is ErlangTerm.Tuple([ErlangTerm.Atom, ErlangTerm.Integer { Value.Sign: >= 0 } arity])
                && arity.Value < 256
            )
            .Select(pair => (pair.Elements[0].AtomName, pair.Elements[1].Number));

    private void Declare(string? kind, ImmutableArray<ErlangTerm> parts)
    {
        switch (kind)
        {
            case "file":
                Files.Add(parts[1].Utf8);
                break;
            case "spec":
                var function = new FunctionId(Name, parts[1].Elements[^2].AtomName, parts[1].Elements[^1].Number);
                var place = parts[4].Elements;
                Specs[function] = new SpecDeclaration(
                    function,
                    parts[2].Elements,
                    parts[3].Utf8,
                    place[0].Number,
                    place[1].Number
                );
                break;
            case "record":
                Records[parts[1].AtomName] =
                [
                    .. parts[2].Elements.Select(entry => (entry.Elements[0].AtomName, entry.Elements[1])),
                ];
                break;
            case "type" or "opaque" or "nominal":
                var type = parts[1].Elements;
                ImmutableArray<string> parameters =
                [
                    .. type[2].Elements.Select(variable => variable.Elements[2].AtomName),
                ];
                Types[(type[0].AtomName, parameters.Length)] = new TypeAttribute(parameters, type[1], kind == "opaque");
                break;
            case "export":
                exports.UnionWith(NamesIn(parts[1]));
                break;
            case "compile":
                exportsAll |= parts[1].Descendants().Contains(new ErlangTerm.Atom("export_all"));
                break;
            case "on_load":
                HasOnLoad = true;
                break;
            case "relational":
                Allowed.UnionWith(parts[1].Descendants().Where(part => part.Label == "allow").SelectMany(NamesIn));
                break;
            case "property":
                Properties[new FunctionId(Name, parts[2].AtomName, parts[3].Number)] = parts[1].AtomName;
                break;
            default:
                throw new InvalidDataException($"{kind} is no declaration");
        }
    }
}
