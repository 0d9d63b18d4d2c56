using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>What a <see cref="Term"/> is. The first group names one value; the second forms sets of values.</summary>
internal enum Kind
{
    Unit,
    Tag,
    Pair,

    /// <summary>A record that is not a pair; see <see cref="RecordSymbol"/>.</summary>
    Record,

    /// <summary>A <see cref="Function"/> with the values that it captured or, as a type, with their types.</summary>
    Closure,

    /// <summary>The result of calling the first argument on the second.</summary>
    Call,

    /// <summary>A value chosen by someone else (the paper's closed variable).</summary>
    Closed,

    /// <summary>A value that the solver may choose (the paper's open variable).</summary>
    Open,

    /// <summary>A value known only by its declared type; see <see cref="OpaqueSymbol"/>.</summary>
    Opaque,

    /// <summary>A numbered hole in a function, a definition or a binder.</summary>
    Slot,

    Top,
    Bottom,

    /// <summary>Every record whose field is in the argument.</summary>
    Field,
    Union,
    Intersection,
    Not,
    Arrow,

    /// <summary>A variable that stands for any type.</summary>
    TypeVariable,

    /// <summary>An alias or a least fixed point; see <see cref="TypeDefinition"/>.</summary>
    Named,

    /// <summary><c>EXI</c>; see <see cref="Quantification"/>.</summary>
    Exists,

    /// <summary><c>ALL</c>; see <see cref="Quantification"/>.</summary>
    All,

    /// <summary>The pairs of a function and an argument on which it is not stuck.</summary>
    Safe,

    /// <summary>The pairs of a function and an argument on which it returns a value of a type.</summary>
    Returns,

    /// <summary>What the functions of one type return on the values of another.</summary>
    Image,

    /// <summary>The values that hold no function.</summary>
    Data,
}

/// <summary>What occurs anywhere in a term, the bodies of its definitions and binders included.</summary>
[Flags]
internal enum Contents
{
    None = 0,
    Slot = 1,
    Closed = 2,
    Open = 4,
    TypeVariable = 8,
    Opaque = 16,
    Call = 32,
    Closure = 64,

    /// <summary>A former of sets: without one, a term is a singleton type.</summary>
    Set = 128,
    Arrow = 256,
    Exists = 512,
    All = 1024,
    Recursion = 2048,
    Negation = 4096,
    Primitive = 8192,
    Data = 16384,

    Variable = Closed | Open | TypeVariable,

    /// <summary>What keeps a type from being a plain tree automaton.</summary>
    Irregular = Variable | Opaque | Call | Closure | Arrow | Exists | All | Primitive,
}

/// <summary>The head of a term. Symbols are compared by reference.</summary>
internal class Symbol(Kind kind, Contents contents)
{
    public static readonly Symbol Unit = new(Kind.Unit, Contents.None);
    public static readonly Symbol Pair = new(Kind.Pair, Contents.None);
    public static readonly Symbol Call = new(Kind.Call, Contents.Call);
    public static readonly Symbol Top = new(Kind.Top, Contents.Set);
    public static readonly Symbol Bottom = new(Kind.Bottom, Contents.Set);
    public static readonly Symbol Data = new(Kind.Data, Contents.Set | Contents.Data);
    public static readonly Symbol Union = new(Kind.Union, Contents.Set);
    public static readonly Symbol Intersection = new(Kind.Intersection, Contents.Set);
    public static readonly Symbol Not = new(Kind.Not, Contents.Set | Contents.Negation);
    public static readonly Symbol Arrow = new(Kind.Arrow, Contents.Set | Contents.Arrow);
    public static readonly Symbol Safe = new(Kind.Safe, Contents.Set | Contents.Arrow);
    public static readonly Symbol Returns = new(Kind.Returns, Contents.Set | Contents.Arrow);
    public static readonly Symbol Image = new(Kind.Image, Contents.Set | Contents.Arrow);

    /// <summary>An arrow whose functions also return on all of its domain.</summary>
    public static readonly Symbol TotalArrow = new(Kind.Arrow, Contents.Set | Contents.Arrow);

    public Kind Kind { get; } = kind;

    public Contents Contents { get; } = contents;
}

/// <summary>The name of a tag or the label of a field.</summary>
internal sealed class Label(Kind kind, string text) : Symbol(kind, kind == Kind.Field ? Contents.Set : Contents.None)
{
    public string Text { get; } = text;
}

/// <summary>
/// A record with one argument for each of its sorted labels. A type cannot say that a record has no other field, so
/// one that was read from a type is open: it has a last argument that stands for the record itself.
/// </summary>
internal sealed class RecordSymbol(ImmutableArray<Label> labels, bool isOpen) : Symbol(Kind.Record, Contents.None)
{
    public ImmutableArray<Label> Labels { get; } = labels;

    public bool IsOpen { get; } = isOpen;
}

/// <summary>A slot or a variable, told from the others of its kind by a number.</summary>
internal sealed class Numbered(Kind kind, int index)
    : Symbol(
        kind,
        kind switch
        {
            Kind.Slot => Contents.Slot,
            Kind.Closed => Contents.Closed,
            Kind.Open => Contents.Open,
            _ => Contents.TypeVariable | Contents.Set,
        })
{
    public int Index { get; } = index;
}

/// <summary>One fixed value of which only the type is known: an <c>assume</c>, or what an annotation hides.</summary>
internal class OpaqueSymbol(string name, Term type, Contents contents = Contents.Opaque) : Symbol(Kind.Opaque, contents)
{
    public string Name { get; } = name;

    public Term Type { get; } = type;

    /// <summary>
    /// It is the identity at type <c>T -&gt; T</c> through which a local annotation <c>T</c> passes its value.
    /// </summary>
    public bool IsAnnotation { get; init; }

    /// <summary>A test made it up. No such value need exist, so the kernel does not believe its type.</summary>
    public bool IsMadeUp { get; init; }
}
