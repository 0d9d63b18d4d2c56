using Relational.Kernel;
using Relational.Language;
using Relational.Subtyping;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Inference;

/// <summary>Where a name in a message comes from.</summary>
internal enum Provenance
{
    /// <summary>The top level of the file, or the language itself.</summary>
    Known,

    Imported,

    /// <summary>A <c>let</c> inside a definition.</summary>
    Local,

    /// <summary>The search defined it.</summary>
    MadeUp,
}

/// <summary>The names of things as one definition sees them.</summary>
internal sealed class ProgramNames(Engine engine, Bindings bindings, Definition definition) : SymbolNames
{
    private readonly Scope scope = definition.Scope;

    public Engine Engine => engine;

    public override bool PrefersCons { get; } = definition.Source.Text.Contains("::", StringComparison.Ordinal);

    public AliasFinder Aliases => field ??= new AliasFinder(engine, [.. VisibleAliases()]);

    private Dictionary<Term, string> Constants => field ??= FindConstants();

    public override string? OfValue(Term value) =>
        value.Arguments.Length > 0 && value.Kind != Kind.Tag ? Constants.GetValueOrDefault(value) : null;

    public override bool IsTaken(string name) => scope.FindValue(name) is not null || scope.FindType(name) is not null;

    public override bool IsVisible(Symbol symbol) => symbol switch
    {
        TypeDefinition type => AliasOf(type) is not null,
        Function { Predeclared: not null } => scope.FindValue(OwnName(symbol))?.Value is PredeclaredExpr,
        _ => DefinitionOf(symbol) is not null,
    };

    /// <summary>The visible top-level definition whose whole value this is.</summary>
    public Definition? DefinitionOf(Symbol symbol) =>
        scope.FindValue(OwnName(symbol)) is { IsInvalid: false, Value: not PredeclaredExpr } found
        && bindings.ValueOf(found).Head == symbol
            ? found
            : null;

    public Provenance ProvenanceOf(Symbol symbol) => symbol switch
    {
        TypeDefinition type => ProvenanceOf(AliasOf(type)?.Source, type),
        OpaqueSymbol { IsMadeUp: true } or PrimitiveSymbol or Function { Predeclared: not null } => Provenance.Known,
        OpaqueSymbol { IsAnnotation: true } => Provenance.Local,
        OpaqueSymbol => ProvenanceOf(DefinitionOf(symbol)?.Source, symbol),
        Function function when DefinitionOf(function) is { } named => ProvenanceOf(named.Source, symbol),
        Function { Outer: null } => Provenance.MadeUp,
        Function { Outer: { IsThunk: true, Outer: null } } function when IsTopLevel(function) =>
            IsInThisFile(function) ? Provenance.Known : Provenance.Imported,
        _ => Provenance.Local,
    };

    /// <summary>Where a place is, in a function of this file.</summary>
    public LinePosition? PositionOf(Function function, TextSpan span) =>
        IsInThisFile(function) ? definition.Source.PositionOf(span.Start) : null;

    protected override bool MustRename(Symbol symbol) =>
        !IsVisible(symbol)
        && symbol is not (OpaqueSymbol { IsMadeUp: true } or TypeDefinition)
        && (symbol is not Function function || function.Name != definition.DisplayName || !IsTopLevel(function));

    // The functions of one `let rec` stand in the text of the first that was lifted.
    private bool IsTopLevel(Function function) =>
        function.Outer is { IsThunk: true } thunk
        && (function.Name == thunk.Name || function.Name == definition.DisplayName || IsTaken(function.Name));

    private Provenance ProvenanceOf(SourceText? source, Symbol symbol)
    {
        var isPredeclared = symbol is TypeDefinition type
            && Predeclared.Scope.FindType(type.Alias!.Name) is { } alias
            && bindings.Types.DefinitionOf(alias) == type;
        return source == definition.Source || isPredeclared ? Provenance.Known : Provenance.Imported;
    }

    private bool IsInThisFile(Function function)
    {
        while (function.Outer is { } outer)
        {
            function = outer;
        }

        return new[] { definition, scope.FindValue(function.Name) }.Any(owner =>
            owner is { IsInvalid: false, Value: not null }
            && owner.Source == definition.Source
            && bindings.Lift(owner).Thunk == function);
    }

    private Alias? AliasOf(TypeDefinition type) =>
        scope.FindType(OwnName(type)) is { IsInvalid: false } alias && bindings.Types.DefinitionOf(alias) == type
            ? alias
            : null;

    // Of equal aliases the first is the plainest: Nat before Address, and Bool before Flag.
    private IEnumerable<TypeDefinition> VisibleAliases() =>
        Predeclared.TypeNames.Select(scope.FindType)
            .Concat(scope.Types)
            .OfType<Alias>()
            .Where(alias => !alias.IsInvalid && !alias.HoldsFunctions)
            .Distinct()
            .Select(bindings.Types.DefinitionOf);

    private Dictionary<Term, string> FindConstants()
    {
        var constants = new Dictionary<Term, string>();
        foreach (var used in Dependencies.Written(definition).Where(used => scope.FindValue(used.DisplayName) == used))
        {
            constants.TryAdd(bindings.ValueOf(used), used.DisplayName);
        }

        return constants;
    }
}
