using System.Collections.Immutable;
using System.Numerics;
using Relational.Language;
using static Relational.Erlang.Forms;

namespace Relational.Erlang;

// The size of a bit string is exact: its whole bytes, and 0 to 7 further bits. What it holds, and what is read from
// it, are unknown functions of how it was made.
internal sealed partial class ErlangLowering
{
    private static Expression BitsOf(ErlangTerm.Bits bits) =>
        Tag(
            Tags.Bits,
            Numeral(bits.Size / 8),
            Numeral(bits.Size % 8),
            Tag("#" + Convert.ToHexString(bits.Bytes.AsSpan()))
        );

    private static Expression IfEmpty(Expression[] bits, Knowledge known, Onward yes, Onward no) =>
        known.IfNumber(bits[0], 0, then => then.IfNumber(bits[1], 0, yes, no), no);

    /// <summary>Moves the whole bytes among some bits, of which there may be fewer than none, to the bytes.</summary>
    private static Expression Carry(
        Expression bytes,
        Expression bits,
        Knowledge known,
        Func<Expression, Expression, Expression> next
    ) =>
        known.Calculate(PrimitiveKind.Divide, bits, Numeral(8), whole =>
            known.Calculate(PrimitiveKind.Add, bytes, whole, total =>
                known.Calculate(PrimitiveKind.Remainder, bits, Numeral(8), further => next(total, further))
            )
        );

    /// <summary>The sum or the difference of two sizes.</summary>
    private static Expression Combine(
        PrimitiveKind kind,
        Expression[] left,
        Expression[] right,
        Knowledge known,
        Func<Expression, Expression, Expression> next
    ) =>
        known.Calculate(kind, left[0], right[0], bytes =>
            known.Head(right[1]) is Expression.Numeral { Value.IsZero: true }
                ? next(bytes, left[1])
                : known.Calculate(kind, left[1], right[1], bits => Carry(bytes, bits, known, next))
        );

    private static Expression IfMultiple(Expression[] size, int unit, Knowledge known, Onward yes, Onward no) =>
        unit switch
        {
            1 => yes(known),
            8 => known.IfNumber(size[1], 0, yes, no),
            _ => known.Calculate(PrimitiveKind.Multiply, size[0], Numeral(8), bits =>
                known.Calculate(PrimitiveKind.Add, bits, size[1], total =>
                    known.Calculate(PrimitiveKind.Remainder, total, Numeral(unit), left =>
                        known.IfNumber(left, 0, yes, no)
                    )
                )
            ),
        };

    /// <summary>Works out the size that a segment is written with.</summary>
    private static Expression IfSized(Expression count, int unit, Knowledge known, WithParts yes, Onward no) =>
        known.IfInteger(
            count,
            (number, now) =>
                now.IfLess(number, Numeral(0), no, then =>
                    unit % 8 == 0
                        ? then.Calculate(PrimitiveKind.Multiply, number, Numeral(unit / 8), bytes =>
                            yes([bytes, Numeral(0)], then)
                        )
                        : then.Calculate(PrimitiveKind.Multiply, number, Numeral(unit), bits =>
                            Carry(Numeral(0), bits, then, (bytes, further) => yes([bytes, further], then))
                        )
                ),
            no
        );

    /// <summary>Gives what is left of a size after another, if that is no larger.</summary>
    private static Expression IfRoom(
        Expression[] whole,
        Expression[] part,
        Knowledge known,
        WithParts yes,
        Onward no
    ) =>
        known.Head(part[1]) is Expression.Numeral { Value.IsZero: true }
            ? known.IfLess(whole[0], part[0], no, then =>
                Combine(PrimitiveKind.Subtract, whole, part, then, (bytes, bits) => yes([bytes, bits], then))
            )
            : Combine(PrimitiveKind.Subtract, whole, part, known, (bytes, bits) =>
                known.IfLess(bytes, Numeral(0), no, then => yes([bytes, bits], then))
            );

    private Expression Some(
        string name,
        CoreType type,
        Expression[] source,
        Knowledge known,
        Func<Expression, Expression> next
    ) => Let(Call(program.Opaque(name, () => type), known.Resolve(source)), next);

    private Expression SomeBits(
        Expression bytes,
        Expression bits,
        string how,
        Expression[] source,
        Knowledge known,
        WithValue next
    ) => Some(how, new CoreType.Top(), source, known, content => next(Tag(Tags.Bits, bytes, bits, content), known));

    private Expression Perhaps(string name, Expression[] source, Knowledge known, Onward yes, Onward no) =>
        Some(name, new CoreType.Range(0, 1), source, known, answer => known.IfNumber(answer, 0, no, yes));

    private Expression LowerBinary(CoreErlang.Binary binary, Context context, Knowledge known, WithValue next) =>
        LowerAll([.. binary.Parts()], context, known, (values, start) =>
        {
            Expression From(int place, Expression bytes, Expression bits, Knowledge now)
            {
                if (place == binary.Segments.Length)
                {
                    return SomeBits(
                        bytes,
                        bits,
                        $"write {string.Join(", ", binary.Segments.Select(each => each.Format))}",
                        values,
                        now,
                        next
                    );
                }

                Expression Add(Expression[] size, Knowledge then) =>
                    Combine(PrimitiveKind.Add, [bytes, bits], size, then, (sum, further) =>
                        From(place + 1, sum, further, then)
                    );
                return IfWritable(
                    binary.Segments[place],
                    values[2 * place],
                    values[(2 * place) + 1],
                    now,
                    Add,
                    Crash("badarg", context)
                );
            }

            return From(0, Numeral(0), Numeral(0), start);
        });

    /// <summary>Gives the size that a segment takes.</summary>
    private Expression IfWritable(
        Segment segment,
        Expression value,
        Expression count,
        Knowledge known,
        WithParts yes,
        Onward no
    )
    {
        Expression Sized(Knowledge then, WithParts use) => IfSized(count, segment.Unit, then, use, no);
        return segment.Type switch
        {
            "integer" => known.IfInteger(value, (_, then) => Sized(then, yes), no),
            "binary" => known.IfTag(
                value,
                Tags.Bits,
                3,
                (bits, now) =>
                    segment.TakesAll
                        ? IfMultiple(bits, segment.Unit, now, then => yes(bits, then), no)
                        : Sized(now, (size, then) => IfRoom(bits, size, then, (_, later) => yes(size, later), no)),
                no
            ),
            "float" => Sized(known, (size, now) =>
                IfModel("fits_float", [value, Integer(size[0]), Integer(size[1])], now, then => yes(size, then), no)
            ),
            _ => IfModel(
                "is_code_point",
                [value],
                known,
                then =>
                    Some($"width {segment.Type}", new CoreType.Range(1, 4), [value], then, width =>
                        yes([width, Numeral(0)], then)
                    ),
                no
            ),
        };
    }

    private Expression MatchSegments(
        ImmutableArray<Segment> segments,
        Expression[] bits,
        Context context,
        Knowledge known,
        Onward no,
        Matched yes
    )
    {
        if (segments.IsEmpty)
        {
            return IfEmpty(bits, known, then => yes(context, then), no);
        }

        var segment = segments[0];
        if (segment.TakesAll)
        {
            return IfMultiple(
                bits,
                segment.Unit,
                known,
                then => MatchOne(segment.Value, Tag(Tags.Bits, bits), context, then, no, yes),
                no
            );
        }

        Expression Take(Expression[] size, Knowledge start) =>
            IfRoom(
                bits,
                size,
                start,
                (left, now) =>
                    ReadSegment(segment, bits[2], size, now, no, (value, then) =>
                        MatchOne(segment.Value, value, context, then, no, (inner, later) =>
                            Some("drop", new CoreType.Top(), [.. bits, .. size], later, rest =>
                                MatchSegments(segments[1..], [.. left, rest], inner, later, no, yes)
                            )
                        )
                    ),
                no
            );
        if (segment.Type is "integer" or "binary" or "float")
        {
            return Lower(
                segment.Size,
                context with
                {
                    OnError = no,
                },
                known,
                new Sequel((count, then) => IfSized(count, segment.Unit, then, Take, no))
            );
        }

        return Perhaps(
            $"starts with {segment.Format}",
            bits,
            known,
            then =>
                Some($"first width {segment.Format}", new CoreType.Range(1, 4), bits, then, width =>
                    Take([width, Numeral(0)], then)
                ),
            no
        );
    }

    private Expression ReadSegment(
        Segment segment,
        Expression content,
        Expression[] size,
        Knowledge known,
        Onward no,
        WithValue yes
    )
    {
        Expression[] source = [content, .. size];
        var name = $"read {segment.Format}";
        Expression Number(BigInteger? low, BigInteger? high) =>
            Some($"{name} {high}", new CoreType.Range(low, high), source, known, number => yes(Integer(number), known));
        var isSigned = segment.Flags.Contains("signed");
        switch (segment.Type)
        {
            case "binary":
                return SomeBits(size[0], size[1], "take", source, known, yes);
            case "float":
                program.Wanted.HasFloats = true;
                return Perhaps(
                    $"can {name}",
                    source,
                    known,
                    then => Some(name, new CoreType.Top(), source, then, number => yes(Tag(Tags.Float, number), then)),
                    no
                );
            case "integer"
                when (known.Head(size[0]), known.Head(size[1]))
                    is (Expression.Numeral(var bytes), Expression.Numeral(var bits))
                    && bytes < LongestShift:
                var values = BigInteger.One << (int)((8 * bytes) + bits);
                return isSigned && values > 1 ? Number(-values / 2, (values / 2) - 1) : Number(0, values - 1);
            case "integer":
                return Number(isSigned ? null : 0, null);
            default:
                var codes = TypeEncoder.Either(new CoreType.Range(0, 0xD7FF), new CoreType.Range(0xE000, 0x10FFFF));
                return Some(name, codes, source, known, code => yes(Integer(code), known));
        }
    }
}
