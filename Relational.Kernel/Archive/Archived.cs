using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>
/// One declaration's term, apart from any <see cref="Terms"/>. It owns the functions, type definitions and opaque
/// values that it was the first to mention. Every other entry refers to such a symbol by its <see cref="Home"/> and
/// never copies it, so two symbols that are read are one exactly when their homes are. Any thread may read it.
/// </summary>
/// <param name="nodes">MessagePack: the labels, then the numbers of each <see cref="NodeKind"/> in turn.</param>
/// <param name="names">MessagePack: the names for messages, which mean nothing. No place in the source is kept.</param>
/// <param name="uses">The entries whose symbols it refers to.</param>
internal sealed class Archived(ReadOnlyMemory<byte> nodes, ReadOnlyMemory<byte> names, ImmutableArray<Archived> uses)
{
    /// <summary>The symbols that are the same in every <see cref="Terms"/>.</summary>
    public static readonly ImmutableArray<Symbol> Constants =
    [
        Symbol.Unit,
        Symbol.Pair,
        Symbol.Call,
        Symbol.Top,
        Symbol.Bottom,
        Symbol.Union,
        Symbol.Intersection,
        Symbol.Not,
        Symbol.Arrow,
        Symbol.Safe,
        Symbol.Returns,
        Symbol.Image,
        Symbol.Data,
        Symbol.TotalArrow,
    ];

    public ReadOnlyMemory<byte> Nodes { get; } = nodes;

    public ReadOnlyMemory<byte> Names { get; } = names;

    public ImmutableArray<Archived> Uses { get; } = uses;
}

/// <summary>A top-level value or alias that may come from another module's interface.</summary>
internal interface IImportable
{
    /// <summary>If it does, all that is known of it.</summary>
    Archived? Archived { get; }
}

/// <summary>The entry that owns a symbol, and the symbol's position among that entry's nodes.</summary>
internal readonly record struct Home(Archived Entry, int Position);

/// <summary>
/// What a node of an entry makes. A node is its kind, a count, and that many numbers, most of which are positions of
/// earlier nodes. A body is a node of its own that comes after its symbol, since it may mention that symbol. A new
/// symbol needs a kind here, and an arm in each of <see cref="TermWriter"/> and <see cref="TermReader"/>.
/// </summary>
internal enum NodeKind
{
    Term,
    Block,
    Foreign,
    Constant,
    Numeral,
    Range,
    Operator,
    Predeclared,
    Tag,
    Field,
    Record,
    Slot,
    Variable,
    Temporary,
    Binder,
    Opaque,
    Definition,
    DefinitionBody,
    Function,
    FunctionBody,

    /// <summary>What the entry stands for. The bodies come after it, and are read only when one is needed.</summary>
    Root,

    /// <summary>The root of an entry that states a theorem.</summary>
    Theorem,
}
