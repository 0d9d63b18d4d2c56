using System.Diagnostics;
using System.Numerics;
using System.Text;

namespace Relational.Erlang;

/// <summary>
/// Writes what <c>binary_to_term</c> reads. A term with no literal becomes a tuple that the runner builds.
/// </summary>
internal sealed class ExternalTermWriter
{
    private const string Marker = "$relational";

    private readonly List<byte> bytes = [(byte)ExternalCode.Version];

    public static byte[] Write(ErlangTerm term)
    {
        var writer = new ExternalTermWriter();
        writer.Add(term);
        return [.. writer.bytes];
    }

    private void Add(ErlangTerm term)
    {
        switch (term)
        {
            case ErlangTerm.Atom atom:
                Start(ExternalCode.Atom, Encoding.UTF8.GetByteCount(atom.Name), 2);
                bytes.AddRange(Encoding.UTF8.GetBytes(atom.Name));
                break;
            case ErlangTerm.Integer(var small) when small.GetBitLength() < 32:
                Start(ExternalCode.Integer, (int)small, 4);
                break;
            case ErlangTerm.Integer(var large):
                var digits = BigInteger.Abs(large).ToByteArray(isUnsigned: true);
                Start(ExternalCode.Big, digits.Length, 4);
                bytes.AddRange([large.Sign < 0 ? (byte)1 : (byte)0, .. digits]);
                break;
            case ErlangTerm.Float number:
                Start(ExternalCode.Float, BitConverter.DoubleToInt64Bits(number.Value), 8);
                break;
            case ErlangTerm.Tuple tuple:
                Start(ExternalCode.Tuple, tuple.Items.Length, 4);
                AddAll(tuple.Items);
                break;
            case ErlangTerm.List { Items.IsEmpty: true }:
                bytes.Add((byte)ExternalCode.Nil);
                break;
            case ErlangTerm.List list:
                Start(ExternalCode.List, list.Items.Length, 4);
                AddAll([.. list.Items, list.Tail ?? ErlangTerm.Nil]);
                break;
            case ErlangTerm.Map map:
                Start(ExternalCode.Map, map.Entries.Length, 4);
                AddAll(map.Parts());
                break;
            case ErlangTerm.Bits bits:
                Start(bits.Unused == 0 ? ExternalCode.Binary : ExternalCode.Bits, bits.Bytes.Length, 4);
                bytes.AddRange(bits.Unused == 0 ? bits.Bytes : [(byte)(8 - bits.Unused), .. bits.Bytes]);
                break;
            case ErlangTerm.Fun fun:
                AddMarked("fun", new ErlangTerm.Integer(fun.Arity), fun.Rule ?? ErlangTerm.Tagged("unknown"));
                break;
            case ErlangTerm.Handle handle:
                AddMarked("handle", new ErlangTerm.Atom(handle.Kind));
                break;
            case ErlangTerm.Call(var module, var name, var arguments):
                AddMarked(
                    "call",
                    new ErlangTerm.Atom(module),
                    new ErlangTerm.Atom(name),
                    new ErlangTerm.List(arguments)
                );
                break;
            default:
                throw new UnreachableException();
        }
    }

    private void AddMarked(string kind, params ErlangTerm[] parts) =>
        Add(ErlangTerm.Tagged(Marker, [new ErlangTerm.Atom(kind), .. parts]));

    private void AddAll(IEnumerable<ErlangTerm> terms)
    {
        foreach (var term in terms)
        {
            Add(term);
        }
    }

    private void Start(ExternalCode code, long number, int width)
    {
        bytes.Add((byte)code);
        for (var shift = 8 * (width - 1); shift >= 0; shift -= 8)
        {
            bytes.Add((byte)(number >> shift));
        }
    }
}
