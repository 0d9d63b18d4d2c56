using System.Collections.Immutable;
using System.Numerics;

namespace Relational.Soundness.Generation;

/// <summary>
/// Writes closed, well-formed types over the prelude's aliases, each safe to put inside another. If
/// <paramref name="decidable"/>, they have no constraint, arrow or quantifier.
/// </summary>
internal sealed class TypeGenerator(Dice dice, bool decidable)
{
    private static readonly string[] Atoms =
        ["@", "0", "1", "2", "Nat", "Nat", "Even", "Odd", "Bool", "TOP", "TOP", "BOT", "[]", "(<a> @)", "(<b> @)"];

    private static readonly string[] EverydayAtoms =
        ["Int", "-1", "(<negative> Nat)", "Char", "Text", "\"\"", "\"a\"", "Data", "Data", "Ping", "Rose(Nat)"];

    private static readonly string[] Relations = ["Leq", "Less", "Same", "Twice", "Length", "NoLonger"];

    private static readonly string[] Unary =
    [
        "(<a> #1)", "(<b> #1)", "(<succ> #1)", "{a: #1}", "{left: #1}", "List(#1)", "(<negative> #1)", "{a = #1}",
        "{{b = 0} with a: #1}", "{{a: 0} with a: #1}",
    ];

    private static readonly string[] Binary =
    [
        "(#1 | #2)", "(#1 | #2)", "(#1 & #2)", "(#1, #2)", "(#1, #2)", "{a: #1, b: #2}", "(<cons>(#1, #2))",
        "{a = #1, b = #2}",
    ];

    /// <summary>Two sides that a law relates in one direction at least. Each is asked in both directions.</summary>
    private static readonly (string, string)[] DataLaws =
    [
        ("(#1 | #2, #3)", "((#1, #3) | (#2, #3))"),
        ("(#1 | #2, #1 | #2)", "((#1, #1) | (#2, #2))"),
        ("(#1 & (#2 | #3))", "(#1 & #2 | #1 & #3)"),
        ("List(#1 | #2)", "(List(#1) | List(#2))"),
        ("List(#1 & #2)", "(List(#1) & List(#2))"),
        ("{left: #1, right: #2}", "(#1, #2)"),
        ("{a: #1 | #2, b: #3}", "({a: #1} | {a: #2, b: #3})"),
        ("{a = #1 | #2, b = #3}", "({a = #1, b = #3} | {a: #2} & Data)"),
        ("{{a: #1, b: #2} with a: #3}", "{a: #3, b: #2}"),
        ("{(#1, #2) with left: #3}", "(#3, #2)"),
        ("Rose(#1 | #2)", "(Rose(#1) | (#2, List(Rose(#1 | #2))))"),
    ];

    private static readonly (string, string)[] OtherLaws =
    [
        ("((#1 -> #3) & (#2 -> #3))", "(#1 | #2 -> #3)"),
        ("((#1 -> #3) | (#2 -> #3))", "(#1 & #2 -> #3)"),
        ("((#1 -> #2) | (#1 -> #3))", "(#1 -> #2 | #3)"),
        ("((#1 -> #2) & (#2 -> #3))", "(#1 | #2 -> #2 | #3)"),
        ("((#1 -> #2) & (#2 -> #3))", "(#1 | #2 -> #2 & #3)"),
        ("(ALL[T] T -> T)", "(#1 -> #1 | #2)"),
        ("(ALL[T ; T <: #1] T -> (T, #2))", "(#3 -> (#3, #2))"),
        ("(EXI[V ; V <: #1] (V, V))", "(#1, #1)"),
        ("{{a = #1} | #3 with b: #2}", "({a = #1, b = #2} | {#3 with b: #2})"),
        ("{{a: #1} & {a: #2} with a: #3}", "{a: #3}"),
        ("{{a: #1, b: #2} \\ {a: #3} with a: @}", "{a: @, b: #2}"),
        ("Stream(#1 | #2)", "(Stream(#1) | Stream(#2))"),
    ];

    private int _variables;

    public string Type(int depth) => Type(depth, []);

    /// <summary>Two types that are alike, since one random type is seldom within another for a deep reason.</summary>
    public (string Lower, string Upper) Neighbours(int depth)
    {
        var (first, second) = Alike(depth);
        return dice.Percent(50) ? (first, second) : (second, first);
    }

    private (string, string) Alike(int depth)
    {
        switch (dice.Below(depth <= 0 ? 30 : 100))
        {
            case < 10:
                var same = Type(depth);
                return (same, same);
            case < 20:
                return (Type(depth), Type(depth));
            case < 30:
                var kept = Type(depth);
                return (kept, dice.Percent(50) ? $"({kept} | {Type(1)})" : $"({kept} \\ {Subtrahend(1)})");
            case < 50:
                var (left, right) = dice.Pick(decidable || dice.Percent(25) ? DataLaws : OtherLaws);
                string[] parts = [Type(depth - 2), Type(depth - 2), Type(depth - 2)];
                return (Fill(left, parts), Fill(right, parts));
            case < 60:
                return AlikeFixpoints();
            case < 68:
                return AlikeRanges();
            case < 80 when !decidable:
                return (Relational(), Relational());
            default:
                var form = !decidable && dice.Percent(35) ? "(#1 -> #2)" : dice.Pick(dice.Percent(35) ? Unary : Binary);
                var (one, two) = (Alike(depth - 1), Alike(depth - 2));
                return (Fill(form, one.Item1, two.Item1), Fill(form, one.Item2, two.Item2));
        }
    }

    /// <summary>A range, and nearly the same integers written another way.</summary>
    private (string, string) AlikeRanges()
    {
        var low = Numerals.Any(dice);
        var middle = low + 1 + BigInteger.Abs(Numerals.Any(dice));
        var high = middle + 2 + BigInteger.Abs(Numerals.Any(dice));
        var other = dice.Below(decidable ? 4 : 6) switch
        {
            0 => $"({low}..{middle} | {middle + dice.Below(3)}..{high})",
            1 => $"(<succ> ({low - dice.Below(2)}..{high - 1}))",
            2 => $"(({low}..) \\ ({high + dice.Below(2)}..))",
            3 => $"(({low}..{high}) & (Even | Odd | <negative> {dice.OneOf("Nat", "Odd", "(2..)")}))",
            4 => $"(n : Int if {low} <= n && n {dice.OneOf("<", "<=")} {high})",
            _ => $"(n : {low}.. if n / 2 <= {high} / 2)",
        };
        return ($"({low}..{high})", other);
    }

    /// <summary>Recursive types with the same step, taken a different number of times at once.</summary>
    private (string, string) AlikeFixpoints()
    {
        var name = Fresh("R");
        var step = dice.OneOf("(<succ> #1)", "(<a> #1)", $"({Type(0)}, #1)", "(#1, #1)", "{a: #1}");
        var start = Type(0);
        string Steps(int count) => count == 0 ? name : Fill(step, Steps(count - 1));
        string Fixpoint() => $"(LFP[{name}] {start} | {(dice.Percent(40) ? Fill(step, start) + " | " : "")}"
            + $"{Steps(1 + dice.Below(step == "(#1, #1)" ? 2 : 3))})";
        return (Fixpoint(), Fixpoint());
    }

    private string Type(int depth, ImmutableList<string> recursive)
    {
        if (depth <= 0)
        {
            return !recursive.IsEmpty && dice.Percent(55) ? dice.Pick(recursive) : Atom();
        }

        string Part() => Type(depth - 1 - dice.Below(2), recursive);
        switch (dice.Below(decidable ? 72 : 100))
        {
            case < 18:
                return Fill(dice.Pick(Unary), Part());
            case < 52:
                return Fill(dice.Pick(Binary), Part(), Part());
            case < 62:
                return $"({Part()} \\ {Subtrahend(depth - 1)})";
            case < 72:
                var name = Fresh("R");
                return $"(LFP[{name}] {Type(0, [])} | {Type(Math.Max(1, depth - 1), recursive.Add(name))})";
            case < 86:
                return $"({Type(depth - 1, [])} -> {Part()})";
            case < 90:
                var variable = Fresh("T");
                return $"(ALL[{variable}] {Fill(dice.OneOf("#1", "List(#1)", "(#1, #2)"), variable, Type(0, []))}"
                    + $" -> {Fill(dice.OneOf("#1", "List(#1)", "#1 | #2"), variable, Type(0, []))})";
            default:
                return Relational();
        }
    }

    private string Atom() => dice.Below(10) switch
    {
        0 => Numerals.Range(dice),
        < 3 => dice.Pick(EverydayAtoms),
        _ => dice.Pick(Atoms),
    };

    private string Subtrahend(int depth) =>
        new TypeGenerator(dice, decidable: true) { _variables = _variables + 100 }.Type(depth);

    private string Relational()
    {
        string Term() => dice.OneOf("X", "Y", "X", "Y", "Z", "<succ> X", "<succ> Y", "0");
        string Constraint() => dice.Percent(70)
            ? $" ; ({Term()}, {Term()}) <: {dice.Pick(Relations[..4])}"
            : $" ; {dice.OneOf("X", "Y", "Z")} <: {dice.OneOf("Nat", "Even", "Odd")}";

        return dice.Below(13) switch
        {
            >= 10 => $"(a : {Atom()}, b : {dice.OneOf("Nat", "Int")} if "
                + $"{new FormulaGenerator(dice, [Calculable.A, Calculable.B]).Test(0).Text})",
            < 3 => dice.Pick(Relations),
            3 => $"({dice.Pick(Relations)} & ({Type(0)}, {Type(0)}))",
            4 => $"(ALL[X] X -> EXI[Y ; (X, Y) <: {dice.Pick(Relations)}] Y)",
            _ => $"(EXI[X Y Z{Constraint()}{(dice.Percent(60) ? Constraint() : "")}] ({Term()}, {Term()}))",
        };
    }

    private string Fresh(string stem) => $"{stem}{++_variables}";

    private static string Fill(string form, params string[] parts) => Enumerable.Range(0, parts.Length)
        .Aggregate(form, (text, index) => text.Replace($"#{index + 1}", parts[index], StringComparison.Ordinal));
}
