using System.Numerics;
using Relational.Language;

namespace Relational.Kernel;

/// <summary>Integers, which are tags that are stored compactly, and the constants of the language.</summary>
internal sealed partial class Terms
{
    private readonly Dictionary<BigInteger, Term> numerals = [];
    private readonly Dictionary<(BigInteger?, BigInteger?), Term> ranges = [];
    private readonly Dictionary<Primitive, Term> primitives = [];
    private readonly Dictionary<Global, Term> prelude = [];

    public Label Zero { get; }

    public Label Succ { get; }

    public Label Negative { get; }

    public Term True => field ??= Tag(Notation.True, Unit);

    public Term False => field ??= Tag(Notation.False, Unit);

    public Term Integers => field ??= Range(null, null);

    public Term Data => field ??= Make(Symbol.Data);

    public Term Boolean(bool truth) => truth ? True : False;

    public Term Numeral(BigInteger value)
    {
        if (!numerals.TryGetValue(value, out var numeral))
        {
            var head = value.IsZero ? Zero : value.Sign > 0 ? Succ : Negative;
            numerals[value] = numeral = new Term.Numeral(count++, head, value, this);
        }

        return numeral;
    }

    /// <summary>The integers from one bound to the other, both included. Null is no bound.</summary>
    public Term Range(BigInteger? low, BigInteger? high)
    {
        if (low >= high)
        {
            return low == high ? Numeral(low.Value) : Bottom;
        }

        return ranges.TryGetValue((low, high), out var range)
            ? range
            : ranges[(low, high)] = Make(new RangeDefinition(this, low, high));
    }

    public Term Operator(Primitive primitive) =>
        primitives.TryGetValue(primitive, out var constant)
            ? constant
            : primitives[primitive] = Make(new PrimitiveSymbol(primitive, PrimitiveTypes.Declared(this, primitive)));

    public Term Operation(Primitive primitive, Term left, Term right) => Call(Operator(primitive), Pair(left, right));

    public Term Operation(PrimitiveKind kind, Term left, Term right) => Operation(new Primitive(kind), left, right);

    /// <summary>A member of the <see cref="Prelude"/>, which is the same function in every module.</summary>
    public Term Predeclared(Global member)
    {
        if (!prelude.TryGetValue(member, out var value))
        {
            var lifter = new Lifter(this, new TypeLifter(this), member.DisplayName);
            prelude[member] = value = member == Prelude.Fail ? Endless(member) : lifter.Lift(member.Body!).Value;
            ((Function)value.Head).Predeclared = member;
        }

        return value;
    }

    // No type can tell a run that stops on purpose from one that goes on for ever.
    private Term Endless(Global member)
    {
        var function = new Function(member.DisplayName) { IsNamed = true, CaptureSlots = [], SlotNames = [null, null] };
        function.Body = new Block([new CallStep(1, Make(function), Slot(0), default)], Slot(1), [], default);
        return Make(function);
    }

    private Term? NumeralOf(Symbol head, Term part)
    {
        if (head == Zero)
        {
            return part.Kind == Kind.Unit ? Numeral(0) : null;
        }

        return part.Number switch
        {
            { Sign: >= 0 } number when head == Succ => Numeral(number + 1),
            { Sign: > 0 } number when head == Negative => Numeral(-number),
            _ => null,
        };
    }
}

/// <summary>A range is a type of tags like any other, but its body is made only when it is looked into.</summary>
internal sealed class RangeDefinition(Terms terms, BigInteger? low, BigInteger? high)
    : TypeDefinition(0, Contents.None, isRecursive: true)
{
    public BigInteger? Low { get; } = low;

    public BigInteger? High { get; } = high;

    public Term Spelled() => terms.Union(
        Low > 0 || High < 0 ? terms.Bottom : terms.Numeral(0),
        Below(terms.Succ, Low > 0 ? Low - 1 : 0, High - 1),
        Below(terms.Negative, High < 0 ? -High : 1, -Low));

    private Term Below(Label tag, BigInteger? from, BigInteger? to) =>
        from > to ? terms.Bottom : terms.Make(tag, terms.Range(from, to));
}

/// <summary>An operator, as a function on pairs that returns on all of its domain.</summary>
internal sealed class PrimitiveSymbol(Primitive primitive, Term type)
    : OpaqueSymbol(primitive.Symbol, type, Contents.Primitive)
{
    public Primitive Primitive { get; } = primitive;
}
