using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>One <c>import</c>: the module that it leads to, or why it leads nowhere.</summary>
internal sealed class Import(ImportDeclaration declaration)
{
    public ImportDeclaration Declaration { get; } = declaration;

    public SourceModule? Target { get; private set; }

    public Diagnostic? Fault { get; private set; }

    public void Resolve(SourceModule target) => Target = target;

    public void Fail(Diagnostic fault) => (Target, Fault) = (null, fault);
}

/// <summary>
/// A file as one run sees it. It is filled in by stages (read, linked, checked), each on one thread, and is read by
/// other threads only after that.
/// </summary>
/// <param name="realPath">What its imports are relative to; null for the standard library.</param>
internal sealed class SourceModule(ModuleInput input, string? realPath, IModuleParser parser)
{
    private ParsedModule? _parsed;
    private Dictionary<string, SourceModule?>? _targets;

    public ModuleInput Input { get; } = input;

    public string? RealPath { get; } = realPath;

    /// <summary>What tells it from every other module that can be imported.</summary>
    public string Identity => RealPath ?? Input.Path;

    public SourceText Source { get; private set; } = input.Source ?? new SourceText(input.Path, "");

    public Diagnostic? ReadError { get; private set; } = input.ReadError;

    /// <summary>The hash of the identity and the text; null if this module is not to be cached.</summary>
    public Fingerprint? Content { get; private set; }

    /// <summary>What an earlier run stored for this text. Its imports may have changed since.</summary>
    public CacheEntry? Stored { get; private set; }

    public ImmutableArray<Import> Imports { get; private set; } = [];

    /// <summary>The modules that it imports, less those that are missing or would close a cycle.</summary>
    public IEnumerable<SourceModule> Dependencies => Imports.Select(import => import.Target).OfType<SourceModule>();

    /// <summary>It was asked for by name.</summary>
    public bool IsInput { get; set; }

    public bool IsImported { get; set; }

    /// <summary>Once checked: the result, without the messages of other files.</summary>
    public FileReport? Report { get; set; }

    /// <summary>Once checked: what importers see. Null if it is invalid or nothing imports it.</summary>
    public ModuleInterface? Interface { get; set; }

    /// <summary>Once checked with a cache: <see cref="Interface"/> with its keys.</summary>
    public StoredInterface? StoredInterface { get; set; }

    /// <summary>Once checked with a cache: the hash of all the text that running it may reach.</summary>
    public Fingerprint Bodies { get; set; }

    /// <summary>Gets the text and the list of imports, without parsing if that can be helped.</summary>
    public void Read(ModuleCache? cache)
    {
        if (Input.Source is null)
        {
            // An input such as /dev/stdin can be opened only under the path that was given.
            SourceReader.TryRead(IsInput ? Input.Path : RealPath!, out var source, out var error, Input.Path);
            (Source, ReadError) = (source, error);
        }

        if (cache is not null && ReadError is null && Input.Syntax is null)
        {
            Content = Fingerprint.Of([Fingerprint.Of(Identity), Fingerprint.Of(Source.Text)]);
            Stored = cache.Find(Content.Value, Source);
        }

        if (Stored is null && (Input.Syntax is not null || Source.Text.Contains("import", StringComparison.Ordinal)))
        {
            _parsed = Parse();
        }

        var imports = Stored?.Imports ?? _parsed?.Syntax.Declarations.OfType<ImportDeclaration>() ?? [];
        Imports = [.. imports.Select(declaration => new Import(declaration))];
    }

    /// <summary>The module that an import of this path leads to. Call it once the graph is complete.</summary>
    public SourceModule? TargetOf(ImportDeclaration declaration)
    {
        // Threads that race here build equal tables.
        _targets ??= Imports
            .DistinctBy(import => import.Declaration.Path)
            .ToDictionary(import => import.Declaration.Path, import => import.Target);
        return _targets[declaration.Path];
    }

    /// <summary>
    /// Binds the file against what it sees of each import. The syntax is not kept here, so that a run over many
    /// files holds only the trees that are in use or imported.
    /// </summary>
    public (ParsedModule Parsed, BoundModule Bound) Bind(Func<SourceModule, ImportedNames?> namesOf)
    {
        var parsed = Interlocked.Exchange(ref _parsed, null) ?? Parse();
        return (parsed, Binder.Bind(parsed.Syntax, import => TargetOf(import) is { } target ? namesOf(target) : null));
    }

    private ParsedModule Parse()
    {
        if (ReadError is not null)
        {
            return Unparsed([ReadError]);
        }

        if (Input.Syntax is not { } syntax)
        {
            return parser.Parse(Source);
        }

        var faults = BuiltSyntax.Check(syntax);
        return faults.IsEmpty ? new ParsedModule(syntax, []) : Unparsed(faults);
    }

    private ParsedModule Unparsed(ImmutableArray<Diagnostic> errors) => new(new ModuleSyntax(Source, [], null), errors);
}
