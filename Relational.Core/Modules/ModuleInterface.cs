using Relational.Syntax;

namespace Relational.Modules;

/// <summary>
/// A module as its importers see it: its <see cref="InterfaceText"/>, bound when first needed and shared by all of
/// them. Every alias keeps the scope that it was written in, and only the exported ones enter an importer's scope, so
/// hidden and made-up names can neither clash, capture nor be written.
/// </summary>
internal sealed class ModuleInterface
{
    private readonly SourceModule _module;
    private readonly IModuleParser _parser;
    private readonly Lazy<BoundModule?> _types;
    private readonly Lazy<ImportedNames?> _names;
    private readonly Lazy<BoundModule> _implementation;

    /// <param name="module">Each of its imports already has an interface.</param>
    public ModuleInterface(SourceModule module, InterfaceText text, IModuleParser parser)
    {
        (_module, _parser) = (module, parser);
        _types = new(() => Bind(text.Types, outer: null));
        _names = new(() => BindNames(text.Values));
        _implementation = new(() => module.Bind(NamesOf).Bound);
        if (module.Content is not null)
        {
            var imported = module.Dependencies.Select(target => target.Interface!.TypesHash);
            TypesHash = Fingerprint.Of([Fingerprint.Of(text.Types.Text), .. imported]);
            Hash = Fingerprint.Of([TypesHash, Fingerprint.Of(text.Values.Text)]);
        }
    }

    /// <summary>With a cache: changes whenever the meaning of an exported name or type does.</summary>
    public Fingerprint Hash { get; }

    /// <summary>Why the text could not be read back, once that has been tried. The checker is then at fault.</summary>
    public string? Fault { get; private set; }

    private Fingerprint TypesHash { get; }

    /// <summary>What an import of a checked module brings in; null if that is not known.</summary>
    public static ImportedNames? NamesOf(SourceModule module) => module.Interface?._names.Value;

    private ImportedNames? BindNames(DeclarationText valuesText) =>
        _types.Value is { } types && Bind(valuesText, types.Scope) is { } values
            ? new ImportedNames(
                [.. values.Definitions.Select(WithImplementation)], [.. Exports.TypesOf(types)])
            : null;

    private Definition WithImplementation(Definition assumed) =>
        new(assumed.Name, assumed.Annotation, null, assumed.Scope, assumed.Source)
        {
            Implementation = new(() => LargeStack.Run(() => _implementation.Value).Scope.FindValue(assumed.Name.Text)),
        };

    private BoundModule? Bind(DeclarationText text, Scope? outer)
    {
        var (syntax, fault) = text.Parse(_parser, _module.Source);
        var bound = syntax is null ? null : Binder.Bind(syntax, ImportedTypes, outer);
        fault ??= bound!.Diagnostics.Errors().FirstOrDefault()?.Message;
        if (fault is not null)
        {
            Fault = $"its printed types cannot be read back: {fault}";
        }

        return Fault is null ? bound : null;
    }

    private ImportedNames? ImportedTypes(ImportDeclaration import)
    {
        var imported = _module.TargetOf(import)!.Interface!;
        if (imported._types.Value is { } types)
        {
            return new ImportedNames([], Exports.TypesOf(types));
        }

        Fault = imported.Fault;
        return null;
    }
}
