using System.Collections.Immutable;
using System.Numerics;

namespace Relational.Erlang;

/// <summary>A set of Erlang values, as the reference manual defines types.</summary>
internal abstract record ErlangType
{
    private ErlangType() { }

    public static ErlangType Term { get; } = new Any();

    public static ErlangType None { get; } = new Union([]);

    public static ErlangType Boolean { get; } = new Union([new Atom("false"), new Atom("true")]);

    public static ErlangType Integer { get; } = new Integers(null, null);

    public static ErlangType Number { get; } = new Union([Integer, new Float()]);

    public static ErlangType ListOf(ErlangType item) => new Union([new Nil(), new Cells(item, new Nil())]);

    /// <summary>Its members that are no union and have no name. A type variable stays.</summary>
    public List<ErlangType> Alternatives()
    {
        var (found, seen) = (new List<ErlangType>(), new HashSet<Named>());
        void Add(ErlangType type)
        {
            if (type is Union union)
            {
                union.Members.ToList().ForEach(Add);
            }
            else if (type is not Named named)
            {
                found.Add(type);
            }
            else if (seen.Add(named))
            {
                Add(named.Body);
            }
        }

        Add(this);
        return found;
    }

    public sealed record Any : ErlangType;

    /// <summary>A type that is not defined, or has a form of a later OTP. Nothing is known of it.</summary>
    public sealed record Unknown(string Description) : ErlangType;

    /// <summary>Any one type, the same throughout a clause of a spec.</summary>
    public sealed record Variable(string Name) : ErlangType;

    public sealed record Integers(BigInteger? Low, BigInteger? High) : ErlangType
    {
        public bool Contains(BigInteger number) => !(number < Low) && !(number > High);
    }

    public sealed record Float : ErlangType;

    /// <param name="Name">Null for every atom.</param>
    public sealed record Atom(string? Name) : ErlangType;

    public sealed record Nil : ErlangType;

    /// <summary>
    /// The lists with at least one item whose last tail, which is no cell, is in <paramref name="End"/>.
    /// </summary>
    public sealed record Cells(ErlangType Item, ErlangType End) : ErlangType;

    /// <param name="Items">Null for every tuple.</param>
    public sealed record Tuple(ImmutableArray<ErlangType>? Items) : ErlangType;

    /// <summary>The first association that has a key gives the type of its value.</summary>
    public sealed record Map(ImmutableArray<Association> Associations) : ErlangType;

    /// <summary>The bit strings whose size is the base plus a multiple of the unit.</summary>
    public sealed record Bits(int Base, int Unit) : ErlangType;

    /// <param name="Parameters">Null for any number of them.</param>
    public sealed record Fun(ImmutableArray<ErlangType>? Parameters, ErlangType Result) : ErlangType;

    /// <inheritdoc cref="ErlangTerm.Handle"/>
    public sealed record Handle(string Kind) : ErlangType;

    public sealed record Union(ImmutableArray<ErlangType> Members) : ErlangType;

    /// <summary>
    /// A declared type, a record or a bounded variable. All recursion passes through one, known by identity.
    /// </summary>
    /// <param name="Key">The same for the same declaration with the same arguments.</param>
    public sealed record Named(string Key, Lazy<ErlangType> Definition) : ErlangType
    {
        public ErlangType Body => Definition.Value;

        /// <summary>How the module that uses it writes it, if it has no arguments.</summary>
        public string? Name { get; init; }

        /// <summary>The module and the name of an opaque type.</summary>
        public (string Module, string Name)? Opaque { get; init; }

        public bool Equals(Named? other) => ReferenceEquals(this, other);

        public override int GetHashCode() => Key.GetHashCode(StringComparison.Ordinal);

        public override string ToString() => Key;
    }
}

internal sealed record Association(ErlangType Key, ErlangType Value, bool IsRequired);

/// <summary>One clause of a spec.</summary>
/// <param name="Written">The result as it was declared, in OTP's abstract format.</param>
internal sealed record SpecClause(ImmutableArray<ErlangType> Parameters, ErlangType Result, ErlangTerm Written);
