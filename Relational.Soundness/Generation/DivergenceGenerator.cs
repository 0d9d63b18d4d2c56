using System.Text;

namespace Relational.Soundness.Generation;

/// <summary>
/// Writes claims about a function parameter that may never return. Its type is an intersection of arrows, some into
/// <c>BOT</c>. Earlier claims about the same expressions can serve as lemmas, and a call at the end passes a function
/// that really runs for ever. A proof that takes a call to return when it need not can then prove anything.
/// </summary>
internal sealed class DivergenceGenerator(Dice dice)
{
    private const string Functions = """
        let spin = loop($ self => $ x => self(x))

        """;

    private readonly List<string> _used = [];

    public GeneratedProgram Program()
    {
        var text = new StringBuilder(Functions).Append("let walk = ").Append(Walk()).Append('\n');
        for (var lemma = dice.Pick([0, 1, 1, 1, 1, 1, 1, 2]); lemma > 0; lemma--)
        {
            text.Append(Lemma($"lemma{lemma}"));
        }

        return GeneratedProgram.Of(text + Claim());
    }

    private string Walk()
    {
        var end = dice.OneOf("m", "m", "m", "<succ> m", "f(m)", "0", "(let _ = f(m) in m)");
        var step = dice.OneOf(
            "self(f, n, m)", "self(f, n, m)", "<succ> self(f, n, m)", "self(f, n, <succ> m)", "self(f, n, f(m))",
            "self(f, <succ> n, m)");
        return $"loop($ self => $ f, 0, m => {end} $ f, <succ> n, m => {step})";
    }

    private string Lemma(string name)
    {
        var (one, other) = (dice.Percent(85) ? $"f({Variable()})" : Number(1), Number(1));
        _used.AddRange([one, other, other]);
        var sides = dice.Percent(70) ? $"{one}, {other}" : $"{other}, {one}";
        var (relation, body) = dice.Below(10) switch
        {
            < 7 => ($"{AllNumbers($"R{name}")} | {RecursiveTypeGenerator.NumberRelation(dice, $"R{name}")}", sides),
            7 => (RecursiveTypeGenerator.NumberRelation(dice, $"R{name}"), sides),
            8 => ("Leq", $"{one}, add({sides})"),
            _ => ("Same", $"({sides}), ({sides})"),
        };
        return $"type R{name} = {relation}\nlet {name} : (Nat -> Nat, Nat, Nat) -> R{name} = $ f, n, m => {body}\n";
    }

    // Clauses that hold of any two numbers, but only by cases or by induction, so that the proof leaves a lemma.
    private string AllNumbers(string relation) => dice.OneOf(
        "(0, TOP) | (<succ> TOP, TOP)", "(TOP, 0) | (TOP, <succ> Nat)", "(Even, Nat) | (Odd, TOP)",
        $"(0, TOP) | (EXI[X Y ; (X, Y) <: {relation}] (<succ> X, Y))");

    private string Claim()
    {
        var namesValue = dice.Percent(75);
        var arrows = Enumerable.Range(0, 1 + (dice.Below(4) / 3)).Select(_ => Arrow(namesValue)).ToList();
        arrows.Insert(dice.Below(arrows.Count + 1), dice.Percent(85) ? "(Nat -> Nat)" : "(Even -> Even)");
        var (result, pattern) =
            dice.Pick([("0", "0"), ("0", "0"), ("BOT", "@"), ("<succ> Nat", "<succ> _"), ("Nat", "_")]);
        var inputs = $"{string.Join(" & ", arrows)}, Nat, {(namesValue ? "X" : "Nat")}";
        var type = $"{(namesValue ? "ALL[X ; (X, @) <: (Nat, @)] " : "")}({inputs}) -> {result}";
        var body = _used.Count > 0 && dice.Percent(80) ? dice.Pick(_used) : Number(2);
        var last = dice.Below(4);
        return $"let claim : {type} = $ f, n, m => {body}\n"
            + $"in claim({Function(last)}, {dice.Below(3)}, {last}) |> ($ {pattern} => @)\n";
    }

    private string Arrow(bool namesValue)
    {
        var result = dice.Percent(80) ? "BOT" : dice.OneOf("0", "Odd", "(Even & Odd)");
        var domain = dice.OneOf("0", "Nat", "Odd", "(<succ> Nat)", "TOP");
        if (namesValue && dice.Percent(80))
        {
            var constraint =
                dice.OneOf("(Z, @) <: (X, @)", "(Z, X) <: Same", "(Z, X) <: Leq", "(<succ> Z, @) <: (X, @)");
            return dice.Percent(25) ? $"(X -> {result})" : $"(ALL[Z ; {constraint}] Z -> {result})";
        }

        return dice.Percent(25) ? $"(ALL[Z ; Z <: {domain}] Z -> {result})" : $"({domain} -> {result})";
    }

    private string Function(int number) => dice.OneOf(
        "spin", "spin", "spin", $"($ {number} => spin(0) $ k => k)", "($ 0 => 0 $ k => spin(k))",
        "loop($ self => $ 0 => 0 $ 1 => self(1) $ <succ> <succ> k => self(k))");

    private string Variable() => dice.OneOf("m", "m", "m", "n");

    private string Number(int depth)
    {
        if (depth < 0)
        {
            return dice.Percent(85) ? Variable() : "0";
        }

        return dice.Below(30) switch
        {
            < 2 => Variable(),
            < 4 => $"f({Number(depth - 1)})",
            < 6 => $"add({Number(depth - 1)}, {Number(depth - 1)})",
            < 8 => $"(let _ = f({Variable()}) in {Number(depth - 1)})",
            8 => $"(<succ> {Number(depth - 1)})",
            9 => $"(f({Variable()}), {Number(depth - 1)}).right",
            10 => $"(if isZero({Variable()}) then spin(0) else {Number(depth - 1)})",
            11 => $"double({Variable()})",
            _ => "walk(f, n, m)",
        };
    }
}
