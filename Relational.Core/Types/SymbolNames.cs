using Relational.Kernel;

namespace Relational.Types;

/// <summary>
/// What one message or page calls the functions, aliases and declared values in it. No two get the same name.
/// </summary>
internal class SymbolNames
{
    private readonly Dictionary<Symbol, string> names = [];
    private readonly List<Symbol> mentioned = [];

    /// <summary>Those that have been named, in order. Wording the definition of one may add more.</summary>
    public IReadOnlyList<Symbol> Mentioned => mentioned;

    /// <summary>The program writes <c>x :: xs</c>.</summary>
    public virtual bool PrefersCons => false;

    public string Of(Symbol symbol)
    {
        if (names.TryGetValue(symbol, out var name))
        {
            return name;
        }

        name = OwnName(symbol);
        while (MustRename(symbol) && (IsTaken(name) || names.ContainsValue(name)))
        {
            name += "'";
        }

        mentioned.Add(symbol);
        return names[symbol] = name;
    }

    /// <summary>The name that the program gives to exactly this value, if it has one.</summary>
    public virtual string? OfValue(Term value) => null;

    /// <summary>Its own name means it, at the place that the text is for.</summary>
    public virtual bool IsVisible(Symbol symbol) => false;

    /// <summary>A variable of this name would hide a value of the program.</summary>
    public virtual bool IsTaken(string name) => false;

    protected static string OwnName(Symbol symbol) => symbol switch
    {
        Function function => function.Name is "" ? "it" : function.Name,
        OpaqueSymbol opaque => opaque.Name,
        TypeDefinition { Alias: { } alias } => alias.Name,
        _ => throw new ArgumentException($"A symbol of kind {symbol.Kind} has no name.", nameof(symbol)),
    };

    protected virtual bool MustRename(Symbol symbol) => false;
}
