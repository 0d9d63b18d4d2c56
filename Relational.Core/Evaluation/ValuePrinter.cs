using System.Globalization;
using System.Numerics;
using System.Text;
using Relational.Language;

namespace Relational.Evaluation;

/// <summary>
/// Writes values as text. It keeps its own stack and stops at a length, because a value may be millions deep or, by
/// sharing its parts, exponentially large.
/// </summary>
internal sealed class ValuePrinter(int maxLength)
{
    /// <summary>Enough of a value for a sentence.</summary>
    public const int MessageLength = 160;

    public const int DefaultLength = 32 * 1024 * 1024;

    private const int SuccessorLength = 7;

    private readonly StringBuilder text = new();

    // Each entry is a string to write or a value to print.
    private readonly Stack<object> pending = [];

    // Cells of chains that were seen not to end in nil, so that no chain is walked twice.
    private readonly HashSet<Value> improperLists = [];

    /// <summary>
    /// Prints with numerals, quotes and list brackets or, if <paramref name="plain"/>, with tags; a number whose tags
    /// would not fit keeps its digits. A cut ends in "…".
    /// </summary>
    public static string Print(Value value, bool plain = false, int maxLength = DefaultLength)
    {
        var printer = new ValuePrinter(maxLength);
        printer.pending.Push(value);
        while (printer.text.Length <= maxLength && printer.pending.TryPop(out var next))
        {
            printer.Write(next, plain);
        }

        var text = printer.text;
        return text.Length <= maxLength
            ? text.ToString()
            : text.ToString(0, char.IsLowSurrogate(text[maxLength]) ? maxLength - 1 : maxLength) + "…";
    }

    private static PairValue? CellOf(Value value) =>
        value.Resolved is TagValue { Tag: Notation.Cons, Body.Resolved: PairValue cell } ? cell : null;

    private void Write(object next, bool plain)
    {
        switch (next is Value value ? value.Resolved : next)
        {
            case string literal:
                text.Append(literal);
                break;
            case ListTail tail:
                WriteItem(tail.Rest, ", ");
                break;
            case TagValue numeral when Values.NumberOf(numeral) is { } number
                && (!plain || !FitsAsTags(number)):
                text.Append(number.ToString(CultureInfo.InvariantCulture));
                break;
            case TagValue { Tag: Notation.Text } quoted when !plain && Values.TextOf(quoted) is { } spelled:
                text.Append(Notation.Quote(spelled));
                break;
            case TagValue list when !plain && IsList(list):
                text.Append('[');
                WriteItem(list, "");
                break;
            case IntegerValue { Number.Sign: > 0 } natural:
                text.Insert(text.Length, $"<{Notation.Succ}> ", (int)natural.Number).Append($"<{Notation.Zero}> @");
                break;
            case TagValue tagged:
                text.Append('<').Append(tagged.Tag).Append(tagged.Body.Resolved is PairValue ? ">" : "> ");
                pending.Push(tagged.Body);
                break;
            case PairValue pair:
                text.Append('(');
                pending.Push(")");
                PushTuple(pair);
                break;
            case TupleTail tail:
                PushTuple(tail.Rest);
                break;
            case RecordValue record:
                WriteRecord(record);
                break;
            case var leaf:
                text.Append(leaf switch { UnitValue => "@", Hole => "_", _ => "<function>" });
                break;
        }
    }

    private bool FitsAsTags(BigInteger number) =>
        BigInteger.Abs(number) * SuccessorLength <= maxLength - text.Length;

    private bool IsList(TagValue list)
    {
        Value end = list;
        while (!improperLists.Contains(end) && CellOf(end) is { } cell)
        {
            end = cell.Right;
        }

        if (end.Resolved is TagValue { Tag: Notation.Nil, Body.Resolved: UnitValue })
        {
            return true;
        }

        end = list;
        while (CellOf(end) is { } cell && improperLists.Add(end))
        {
            end = cell.Right;
        }

        return false;
    }

    private void WriteItem(Value list, string separator)
    {
        if (CellOf(list) is not { } cell)
        {
            text.Append(']');
            return;
        }

        text.Append(separator);
        pending.Push(new ListTail(cell.Right));
        pending.Push(cell.Left);
    }

    private void PushTuple(PairValue pair)
    {
        pending.Push(pair.Right.Resolved is PairValue rest ? new TupleTail(rest) : pair.Right);
        pending.Push(", ");
        pending.Push(pair.Left);
    }

    private void WriteRecord(RecordValue record)
    {
        text.Append('{');
        pending.Push("}");
        for (var index = record.Labels.Length - 1; index >= 0; index--)
        {
            pending.Push(record.Fields[index]);
            pending.Push($"{(index > 0 ? ", " : "")}{record.Labels[index]} = ");
        }
    }

    private sealed record ListTail(Value Rest);

    private sealed record TupleTail(PairValue Rest);
}
