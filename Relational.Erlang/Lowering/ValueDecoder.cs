using System.Collections.Immutable;
using System.Globalization;
using Relational.Evaluation;
using Relational.Language;

namespace Relational.Erlang;

/// <summary>
/// Reads core values as the Erlang values that they stand for. Where a part is left open, it picks a small one.
/// </summary>
internal sealed class ValueDecoder(ValueLayout layout)
{
    private const int LargestBinary = 1 << 16;

    public ImmutableArray<ErlangTerm> Decode(Value packed, int count) =>
        [.. Unpack(packed, count).Select(part => Decode(part))];

    public ErlangTerm Decode(Value value)
    {
        if (value is not TagValue { Tag: var tag, Body: var body })
        {
            return new ErlangTerm.Integer(0);
        }

        return tag switch
        {
            Tags.Integer => new ErlangTerm.Integer((body as IntegerValue)?.Number ?? 0),
            Tags.Atom => new ErlangTerm.Atom(body is TagValue { Tag: ['\'', ..] } name ? Tags.AtomOf(name.Tag) : "a"),
            Notation.True or Notation.False => new ErlangTerm.Atom(tag),
            Notation.Nil => ErlangTerm.Nil,
            Notation.Cons => ErlangTerm.Prepend(Decode(body, 2)[..1], DecodeList(Unpack(body, 2)[1])),
            Tags.AnyTuple => new ErlangTerm.Tuple(ItemsOf(DecodeList(body))),
            Tags.Fun => new ErlangTerm.Fun(Count(Unpack(body, 2)[0])),
            Tags.Float => DecodeFloat(body is TagValue { Tag: Tags.Moderate } moderate ? moderate.Body : body),
            Tags.Bits => DecodeBits(Unpack(body, 3)),
            Tags.Map => DecodeMap(Unpack(body, layout.Keys.Count + 1)),
            Tags.Handle => new ErlangTerm.Handle((body as TagValue)?.Tag ?? "pid"),
            _ => DecodeTuple(tag, body),
        };
    }

    private static Value[] Unpack(Value packed, int count) =>
        count switch
        {
            0 => [],
            1 => [packed],
            _ when packed is PairValue pair => [pair.Left, .. Unpack(pair.Right, count - 1)],
            _ => [.. Enumerable.Repeat(packed, count)],
        };

    private static int Count(Value value) =>
        value is IntegerValue { Number: var number } && number >= 0 && number < LargestBinary ? (int)number : 0;

    private static ImmutableArray<ErlangTerm> ItemsOf(ErlangTerm list) => (list as ErlangTerm.List)?.Items ?? [];

    private static ErlangTerm.Float DecodeFloat(Value name) =>
        new(double.TryParse((name as TagValue)?.Tag, CultureInfo.InvariantCulture, out var number) ? number : 1);

    private static ErlangTerm.Bits DecodeBits(Value[] parts)
    {
        var unused = (8 - (Count(parts[1]) % 8)) % 8;
        var bytes = parts[2] is TagValue { Tag: ['#', .. var digits] }
            ? Convert.FromHexString(digits)
            : new byte[Count(parts[0]) + Math.Sign(unused)];
        return new ErlangTerm.Bits([.. bytes], unused);
    }

    private ErlangTerm DecodeList(Value value) => value is TagValue ? Decode(value) : ErlangTerm.Nil;

    private ErlangTerm.Map DecodeMap(Value[] parts)
    {
        var slots = layout
            .Keys.Zip(parts)
            .SelectMany(slot => ItemsOf(DecodeList(slot.Second)).Select(item => (slot.First, item)));
        var others = ItemsOf(DecodeList(parts[^1]))
            .OfType<ErlangTerm.List>()
            .Where(cell => !cell.Items.IsEmpty)
            .Select(cell => (cell.Items[0], ErlangTerm.Prepend(cell.Items[1..], cell.Tail ?? ErlangTerm.Nil)));
        return new ErlangTerm.Map([.. slots.Concat(others).DistinctBy(entry => entry.Item1)]);
    }

    private ErlangTerm.Tuple DecodeTuple(string tag, Value body)
    {
        var arity = layout.Arities.FirstOrDefault(size => Tags.Tuple(size) == tag);
        if (layout.LeadsOf(arity).Count == 0 || body is not TagValue inner)
        {
            return new ErlangTerm.Tuple(Decode(body, arity));
        }

        return inner.Tag == Tags.Unled
            ? new ErlangTerm.Tuple(Decode(inner.Body, arity))
            : ErlangTerm.Tagged(Tags.AtomOf(inner.Tag), Decode(inner.Body, arity - 1));
    }
}
