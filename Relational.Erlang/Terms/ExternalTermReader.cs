using System.Buffers.Binary;
using System.Collections.Immutable;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;

namespace Relational.Erlang;

/// <summary>The codes of Erlang's external term format.</summary>
internal enum ExternalCode : byte
{
    Float = 70,
    Bits = 77,
    Pid = 88,
    Port = 89,
    Reference = 90,
    Byte = 97,
    Integer = 98,
    Latin1Atom = 100,
    SmallTuple = 104,
    Tuple = 105,
    Nil = 106,
    ByteList = 107,
    List = 108,
    Binary = 109,
    SmallBig = 110,
    Big = 111,
    Fun = 112,
    Export = 113,
    Map = 116,
    Atom = 118,
    SmallAtom = 119,
    WidePort = 120,
    Version = 131,
}

/// <summary>Reads what <c>term_to_binary</c> writes.</summary>
internal sealed class ExternalTermReader(byte[] bytes)
{
    private readonly Dictionary<string, ErlangTerm.Atom> atoms = [];
    private int position = 1;

    /// <exception cref="InvalidDataException">The bytes are no term.</exception>
    public static ErlangTerm Read(byte[] bytes) => new ExternalTermReader(bytes).Next();

    private ErlangTerm Next()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        var code = (ExternalCode)Count(1);
        return code switch
        {
            ExternalCode.Byte => new ErlangTerm.Integer(Count(1)),
            ExternalCode.Integer => new ErlangTerm.Integer(BinaryPrimitives.ReadInt32BigEndian(Take(4))),
            ExternalCode.SmallBig => Big(Count(1)),
            ExternalCode.Big => Big(Count(4)),
            ExternalCode.Float => new ErlangTerm.Float(BinaryPrimitives.ReadDoubleBigEndian(Take(8))),
            ExternalCode.Latin1Atom => Atom(Encoding.Latin1.GetString(Take(Count(2)))),
            ExternalCode.Atom => Atom(Encoding.UTF8.GetString(Take(Count(2)))),
            ExternalCode.SmallAtom => Atom(Encoding.UTF8.GetString(Take(Count(1)))),
            ExternalCode.SmallTuple => new ErlangTerm.Tuple(Several(Count(1))),
            ExternalCode.Tuple => new ErlangTerm.Tuple(Several(Count(4))),
            ExternalCode.Nil => ErlangTerm.Nil,
            ExternalCode.ByteList => ErlangTerm.ListOf(
                Take(Count(2)).ToArray().Select(item => new ErlangTerm.Integer(item))
            ),
            ExternalCode.List => ErlangTerm.Prepend(Several(Count(4)), Next()),
            ExternalCode.Map => new ErlangTerm.Map([
                .. Several(2 * Count(4)).Chunk(2).Select(pair => (pair[0], pair[1])),
            ]),
            ExternalCode.Binary => new ErlangTerm.Bits([.. Take(Count(4))]),
            ExternalCode.Bits => Bits(Count(4), 8 - Count(1)),
            ExternalCode.Fun => new ErlangTerm.Fun(Take(Count(4) - 4)[0]),
            ExternalCode.Export => new ErlangTerm.Fun(Several(3)[2].Number),
            ExternalCode.Pid => Handle("pid", 12),
            ExternalCode.Port => Handle("port", 8),
            ExternalCode.WidePort => Handle("port", 12),
            ExternalCode.Reference => Handle("reference", 4 + (4 * Count(2))),
            _ => throw new InvalidDataException($"{code} starts no Erlang term"),
        };
    }

    private ErlangTerm.Atom Atom(string name) =>
        atoms.TryGetValue(name, out var atom) ? atom : atoms[name] = new ErlangTerm.Atom(name);

    private ErlangTerm.Integer Big(int length)
    {
        var isNegative = Count(1) != 0;
        var size = new BigInteger(Take(length), isUnsigned: true);
        return new ErlangTerm.Integer(isNegative ? -size : size);
    }

    private ErlangTerm.Bits Bits(int length, int unused)
    {
        var content = Take(length).ToArray();
        content[^1] &= (byte)(0xFF << unused);
        return new ErlangTerm.Bits([.. content], unused);
    }

    private ErlangTerm.Handle Handle(string kind, int lengthAfterNode)
    {
        Next();
        Take(lengthAfterNode);
        return new ErlangTerm.Handle(kind);
    }

    private ImmutableArray<ErlangTerm> Several(int count)
    {
        Require(count);
        var items = ImmutableArray.CreateBuilder<ErlangTerm>(count);
        while (items.Count < count)
        {
            items.Add(Next());
        }

        return items.MoveToImmutable();
    }

    private int Count(int width)
    {
        var count = 0;
        foreach (var next in Take(width))
        {
            count = (count << 8) | next;
        }

        return count;
    }

    private ReadOnlySpan<byte> Take(int length)
    {
        Require(length);
        position += length;
        return bytes.AsSpan(position - length, length);
    }

    private void Require(int length)
    {
        if (length < 0 || length > bytes.Length - position)
        {
            throw new InvalidDataException("an Erlang term ends too soon");
        }
    }
}
