using System.Diagnostics;
using System.Text;
using Relational.Kernel;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Types;

/// <summary>
/// Words a term for goals and messages, with calls written as in a program. The text is cut short when it is long, and
/// is not meant to be parsed.
/// </summary>
internal sealed class TermText(Func<Term, string?> nameOf)
{
    private const int LongestText = 400;
    private const int Loose = 0;
    private const int InUnion = 1;
    private const int InIntersection = 2;
    private const int Tight = 3;

    private readonly StringBuilder text = new();
    private readonly HashSet<Symbol> unfolding = [];

    public static string Of(Term term, Func<Term, string?>? nameOf = null)
    {
        var writer = new TermText(nameOf ?? (_ => null));
        writer.Write(term, null, Loose);
        return writer.text.Length > LongestText ? writer.text.ToString(0, LongestText) + "…" : writer.text.ToString();
    }

    private static bool IsRecord(Term intersection) =>
        intersection.Arguments.Where(member => member.Kind == Kind.Field).DistinctBy(field => field.Head).Count()
        == intersection.Arguments.Length;

    private static bool IsCharacter(Term term) =>
        term.Number is { Sign: >= 0 } code && code < int.MaxValue && Rune.IsValid((int)code);

    private static List<Term>? ItemsOf(Term term)
    {
        var items = new List<Term>();
        for (; term.IsTag(Notation.Cons) && term[0].Kind == Kind.Pair; term = term[0][1])
        {
            items.Add(term[0][0]);
        }

        return term.IsTag(Notation.Nil) && term[0].Kind == Kind.Unit ? items : null;
    }

    private void Write(Term term, string[]? slots, int tightness)
    {
        if (text.Length > LongestText)
        {
            return;
        }

        var needed = term.Kind switch
        {
            Kind.Arrow or Kind.Exists or Kind.All => Loose,
            Kind.Call when term.Head is Connective && term.Arguments.Length > 1 => Loose,
            Kind.Call when term.Operator is { Kind: not PrimitiveKind.SetField } operation =>
                operation.IsComparison ? Loose : operation.Kind <= PrimitiveKind.Subtract ? InUnion : InIntersection,
            Kind.Named when term.Head is TypeDefinition { Alias: null } and not RangeDefinition
                && !unfolding.Contains(term.Head) => Loose,
            Kind.Union => InUnion,
            Kind.Intersection when IsRecord(term) => Tight,
            Kind.Intersection or Kind.Not => InIntersection,
            _ => Tight,
        };
        text.Append(needed < tightness ? "(" : "");
        WriteBare(term, slots);
        text.Append(needed < tightness ? ")" : "");
    }

    private void WriteBare(Term term, string[]? slots)
    {
        switch (term.Head)
        {
            case Numbered number:
                text.Append(
                    term.Kind == Kind.Slot
                        ? slots?[number.Index] ?? $"#{number.Index}"
                        : nameOf(term)
                            ?? (
                                term.Kind == Kind.TypeVariable ? "T"
                                : term.Kind == Kind.Open ? "w"
                                : "v"
                            ) + Math.Abs(number.Index)
                );
                break;
            case Connective connective:
                WriteConnective(connective, term, slots);
                break;
            case OpaqueSymbol opaque:
                text.Append(opaque.Name);
                break;
            case Label { Kind: Kind.Tag } tag:
                WriteTag(tag, term, slots);
                break;
            case Label field:
                WriteList($"{{{field.Text}: ", term.Arguments, "", "}", slots, Loose);
                break;
            case RecordSymbol record:
                WriteRecord(record, term, slots);
                break;
            case Function function:
                text.Append(function.IsNamed ? function.Name : function.Name + "'");
                WriteArguments(term, slots);
                break;
            case RangeDefinition range:
                text.Append(range is { Low: null, High: null } ? "Int" : $"{range.Low}..{range.High}");
                break;
            case TypeDefinition definition:
                WriteNamed(definition, term, slots);
                break;
            case Quantification binder:
                WriteBinder(binder, term, slots);
                break;
            default:
                WritePlain(term, slots);
                break;
        }
    }

    private void WritePlain(Term term, string[]? slots)
    {
        switch (term.Kind)
        {
            case Kind.Pair:
                var items = new List<Term>();
                for (; term.Kind == Kind.Pair; term = term[1])
                {
                    items.Add(term[0]);
                }

                WriteList("(", [.. items, term], ", ", ")", slots, Loose);
                break;
            case Kind.Call when term.Operator is { Kind: PrimitiveKind.SetField } update:
                WriteList("{", term[1].Arguments, $" with {update.Label} = ", "}", slots, Tight);
                break;
            case Kind.Call when term.Operator is { } operation:
                var isProduct = operation.IsArithmetic && operation.Kind > PrimitiveKind.Subtract;
                WriteList("", [term[1][0]], "", $" {operation.Symbol} ", slots, isProduct ? InIntersection : InUnion);
                Write(term[1][1], slots, isProduct ? Tight : operation.IsArithmetic ? InIntersection : InUnion);
                break;
            case Kind.Call:
                Write(term[0], slots, Tight);
                var bare = term[1].Kind == Kind.Pair;
                WriteList(bare ? "" : "(", [term[1]], "", bare ? "" : ")", slots, Loose);
                break;
            case Kind.Union:
                WriteList("", term.Arguments, " | ", "", slots, InIntersection);
                break;
            case Kind.Intersection when IsRecord(term):
                foreach (var (index, field) in term.Arguments.Index())
                {
                    var start = $"{(index > 0 ? ", " : "{")}{((Label)field.Head).Text}: ";
                    WriteList(start, field.Arguments, "", "", slots, Loose);
                }

                text.Append('}');
                break;
            case Kind.Intersection or Kind.Not:
                var members = term.Kind == Kind.Not ? [term] : term.Arguments;
                var kept = members.Where(member => member.Kind != Kind.Not).ToList();
                WriteList(kept.Count == 0 ? "TOP" : "", kept, " & ", "", slots, Tight);
                foreach (var removed in members.Where(member => member.Kind == Kind.Not))
                {
                    WriteList(" \\ ", removed.Arguments, "", "", slots, Tight);
                }

                break;
            case Kind.Arrow:
                WriteList("", [term[0]], "", " -> ", slots, InUnion);
                Write(term[1], slots, Loose);
                break;
            case Kind.Returns:
                WriteList("RETURNS(", term.Arguments, "", ")", slots, Loose);
                break;
            case Kind.Image:
                WriteList("IMAGE(", term.Arguments, ", ", ")", slots, Loose);
                break;
            default:
                text.Append(
                    term.Kind switch
                    {
                        Kind.Unit => "@",
                        Kind.Top => "TOP",
                        Kind.Safe => "SAFE",
                        Kind.Data => "Data",
                        Kind.Bottom => "BOT",
                        _ => throw new UnreachableException($"A term of kind {term.Kind} has no text."),
                    }
                );
                break;
        }
    }

    private void WriteTag(Label tag, Term term, string[]? slots)
    {
        if (term.Number is { } value)
        {
            text.Append(value);
        }
        else if (tag.Text == Notation.Text && ItemsOf(term[0]) is { } codes && codes.TrueForAll(IsCharacter))
        {
            text.Append(Notation.Quote(string.Concat(codes.Select(code => new Rune((int)code.Number!.Value)))));
        }
        else if (ItemsOf(term) is { } items)
        {
            WriteList("[", items, ", ", "]", slots, Loose);
        }
        else
        {
            WriteList($"<{tag.Text}>{(term[0].Kind == Kind.Pair ? "" : " ")}", term.Arguments, "", "", slots, Tight);
        }
    }

    private void WriteRecord(RecordSymbol record, Term term, string[]? slots)
    {
        text.Append('{');
        foreach (var (index, label) in record.Labels.Index())
        {
            WriteList($"{(index > 0 ? ", " : "")}{label.Text} = ", [term[index]], "", "", slots, Loose);
        }

        text.Append(record.IsOpen ? ", …}" : "}");
    }

    private void WriteNamed(TypeDefinition definition, Term term, string[]? slots)
    {
        if (definition.Alias is { } alias)
        {
            text.Append(alias.Name);
            WriteArguments(term, slots);
        }
        else if (unfolding.Add(definition))
        {
            text.Append(definition.IsRecursive ? "LFP[R] " : "");
            Write(definition.Body, [.. term.Arguments.Select(argument => Part(argument, slots))], Loose);
            unfolding.Remove(definition);
        }
        else
        {
            text.Append('R');
        }
    }

    private void WriteBinder(Quantification binder, Term term, string[]? slots)
    {
        var names = binder.Variables.Select(variable => variable.Name).ToList();
        string[] inner = [.. term.Arguments.Select(argument => Part(argument, slots)), .. names];
        text.Append(binder.Kind == Kind.All ? "ALL[" : "EXI[")
            .AppendJoin(' ', binder.IsRelationalArrow ? names[..1] : names);
        foreach (var bound in binder.IsRelationalArrow ? [] : binder.Constraints)
        {
            if (bound.ConditionOf() is null)
            {
                WriteList(" ; ", [bound.Lower, bound.Upper], " <: ", "", inner, Loose);
            }
            else
            {
                var test = ConditionOutline.Of(bound);
                WriteList(" ; if ", test is null ? [] : [test], "", test is null ? "…" : "", inner, Loose);
            }
        }

        WriteList("] ", [binder.Body], "", "", inner, Loose);
    }

    private void WriteConnective(Connective connective, Term term, string[]? slots)
    {
        var joinsTests = connective == Connective.And || connective == Connective.Or;
        foreach (var (index, part) in term.Arguments.Index())
        {
            var isBare = joinsTests && (part.Head == connective || part.Head is not Connective);
            Write(part, slots, isBare ? Loose : Tight);
            text.Append(index == 0 ? connective.Text : "");
        }
    }

    private void WriteArguments(Term term, string[]? slots)
    {
        if (term.Arguments.Length > 0)
        {
            WriteList("(", term.Arguments, ", ", ")", slots, Loose);
        }
    }

    private void WriteList(
        string open,
        IReadOnlyList<Term> items,
        string between,
        string close,
        string[]? slots,
        int tightness
    )
    {
        text.Append(open);
        for (var index = 0; index < items.Count && text.Length <= LongestText; index++)
        {
            text.Append(index > 0 ? between : "");
            Write(items[index], slots, tightness);
        }

        text.Append(close);
    }

    private string Part(Term term, string[]? slots)
    {
        var start = text.Length;
        Write(term, slots, Tight);
        var part = text.ToString(start, text.Length - start);
        text.Length = start;
        return part;
    }
}
