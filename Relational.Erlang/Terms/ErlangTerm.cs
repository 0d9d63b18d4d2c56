using System.Collections.Immutable;
using System.Numerics;

namespace Relational.Erlang;

/// <summary>An Erlang value, or a way to build one that has no literal. Equality is <c>=:=</c>.</summary>
internal abstract record ErlangTerm
{
    private ErlangTerm() { }

    public static List Nil { get; } = new([]);

    public static ErlangTerm Of(bool truth) => new Atom(truth ? "true" : "false");

    public static Bits Text(string text) => new([.. System.Text.Encoding.UTF8.GetBytes(text)]);

    public static List ListOf(IEnumerable<ErlangTerm> items) => new([.. items]);

    /// <summary>A tuple that starts with an atom.</summary>
    public static Tuple Tagged(string tag, params IEnumerable<ErlangTerm> items) => new([new Atom(tag), .. items]);

    /// <summary>Some items before any tail.</summary>
    public static ErlangTerm Prepend(ImmutableArray<ErlangTerm> items, ErlangTerm tail) =>
        tail switch
        {
            _ when items.IsEmpty => tail,
            List rest => new List([.. items, .. rest.Items], rest.Tail),
            _ => new List(items, tail),
        };

    /// <summary>The terms that are directly inside it.</summary>
    public ImmutableArray<ErlangTerm> Parts() =>
        this switch
        {
            Tuple tuple => tuple.Items,
            List list => list.Tail is null ? list.Items : list.Items.Add(list.Tail),
            Map map => [.. map.Entries.SelectMany(entry => new[] { entry.Key, entry.Value })],
            Call call => call.Arguments,
            Fun { Rule: { } rule } => [rule],
            _ => [],
        };

    /// <summary>The same form around other parts, given in the order of <see cref="Parts"/>.</summary>
    public ErlangTerm WithParts(ImmutableArray<ErlangTerm> parts) =>
        this switch
        {
            Tuple => new Tuple(parts),
            List { Tail: null } => new List(parts),
            List => Prepend(parts[..^1], parts[^1]),
            Map => new Map([.. parts.Chunk(2).Select(pair => (Key: pair[0], pair[1])).DistinctBy(entry => entry.Key)]),
            Call call => call with { Arguments = parts },
            Fun { Rule: not null } fun => fun with { Rule = (Tuple)parts[0] },
            _ => this,
        };

    public IEnumerable<ErlangTerm> Descendants() => Parts().SelectMany(part => part.Descendants()).Prepend(this);

    public sealed override string ToString() => Dialect.Erlang.Print(this);

    private static int HashOf(ImmutableArray<ErlangTerm> items) =>
        items.Aggregate(items.Length, (hash, item) => HashCode.Combine(hash, item));

    public sealed record Atom(string Name) : ErlangTerm;

    public sealed record Integer(BigInteger Value) : ErlangTerm;

    public sealed record Float(double Value) : ErlangTerm;

    public sealed record Tuple(ImmutableArray<ErlangTerm> Items) : ErlangTerm
    {
        /// <summary>The name of the atom that it starts with, if it does.</summary>
        public string? Tag => Items is [Atom first, ..] ? first.Name : null;

        public bool Equals(Tuple? other) => other is not null && Items.SequenceEqual(other.Items);

        public override int GetHashCode() => HashOf(Items);
    }

    /// <param name="Tail">What ends an improper list, which has at least one item. It is never a list.</param>
    public sealed record List(ImmutableArray<ErlangTerm> Items, ErlangTerm? Tail = null) : ErlangTerm
    {
        public bool Equals(List? other) => other is not null && Tail == other.Tail && Items.SequenceEqual(other.Items);

        public override int GetHashCode() => ~HashOf(Items);
    }

    public sealed record Map(ImmutableArray<(ErlangTerm Key, ErlangTerm Value)> Entries) : ErlangTerm
    {
        public bool Equals(Map? other) =>
            other is not null && Entries.Length == other.Entries.Length && Entries.All(other.Entries.Contains);

        public override int GetHashCode() => Entries.Aggregate(0, (hash, entry) => hash ^ entry.GetHashCode());
    }

    /// <param name="Unused">The low bits of the last byte that are no part of it. They are zero.</param>
    public sealed record Bits(ImmutableArray<byte> Bytes, int Unused = 0) : ErlangTerm
    {
        public int Size => (8 * Bytes.Length) - Unused;

        public bool Equals(Bits? other) => other is not null && Size == other.Size && Bytes.SequenceEqual(other.Bytes);

        public override int GetHashCode() => Bytes.Aggregate(Size, (hash, next) => (31 * hash) + next);
    }

    /// <param name="Rule">
    /// For one made for a test, what it returns: <c>{constant, V}</c>, <c>{argument, N}</c>, <c>{ordered}</c>, or
    /// <c>{choice, Key, Hit, Miss}</c> by whether its first argument is the key.
    /// </param>
    public sealed record Fun(int Arity, Tuple? Rule = null) : ErlangTerm;

    /// <param name="Kind"><c>pid</c>, <c>port</c> or <c>reference</c>.</param>
    public sealed record Handle(string Kind) : ErlangTerm;

    /// <summary>What a function returns for some arguments.</summary>
    public sealed record Call(string Module, string Name, ImmutableArray<ErlangTerm> Arguments) : ErlangTerm
    {
        public FunctionId Function => new(Module, Name, Arguments.Length);

        public bool Equals(Call? other) => Function == other?.Function && Arguments.SequenceEqual(other.Arguments);

        public override int GetHashCode() => HashCode.Combine(Name, HashOf(Arguments));
    }
}

internal readonly record struct FunctionId(string Module, string Name, int Arity)
{
    public override string ToString() => Dialect.Erlang.Qualified(this);
}

/// <summary>Reads the replies of the VM, whose forms are known.</summary>
internal static class ErlangTermReading
{
    extension(ErlangTerm term)
    {
        /// <summary>The items of a list or a tuple.</summary>
        public ImmutableArray<ErlangTerm> Elements =>
            term is ErlangTerm.List list ? list.Items : ((ErlangTerm.Tuple)term).Items;

        public string AtomName => ((ErlangTerm.Atom)term).Name;

        public int Number => (int)((ErlangTerm.Integer)term).Value;

        public string Utf8 => System.Text.Encoding.UTF8.GetString(((ErlangTerm.Bits)term).Bytes.AsSpan());

        /// <summary>The name of the atom that a tuple starts with.</summary>
        public string? Label => (term as ErlangTerm.Tuple)?.Tag;
    }
}
