namespace Relational.Soundness.Generation;

/// <summary>Guesses annotations that say more than a sort does. Many are false, which is what tests a prover.</summary>
internal sealed class ClaimGenerator(Dice dice)
{
    public string Claim(FunctionSort sort)
    {
        if (Measure(sort.Domain, "x") is { } input && Measure(sort.Result, "y") is { } output && dice.Percent(30))
        {
            var needed = dice.Percent(40) ? $" if {Comparison(input, $"{dice.Below(3)}")}" : "";
            var promised = Comparison(output, input + dice.OneOf("", "", " + 1", " - 1", " * 2"));
            return $"(x : {sort.Domain.Type}{needed}) -> (y : {sort.Result.Type} if {promised})";
        }

        if (Relation(sort.Domain, sort.Result) is { } relation && dice.Percent(40))
        {
            var pair = sort.Domain == sort.Result && dice.Percent(50) ? "(Y, X)" : "(X, Y)";
            var bound = dice.Percent(25) ? "" : $" ; X <: {Refine(sort.Domain)}";
            return $"ALL[X{bound}] X -> EXI[Y ; {pair} <: {relation}] Y";
        }

        return dice.Percent(15) ? $"{Refine(sort)} & {Refine(sort)}" : Refine(sort);
    }

    /// <summary>A relation of the prelude between the two sorts, if there is one.</summary>
    public string? Relation(Sort first, Sort second) => (first, second) switch
    {
        _ when first == Sort.Nat && second == Sort.Nat => dice.OneOf("Leq", "Leq", "Same", "Less", "Twice"),
        (ListSort, _) when second == Sort.Nat => "Length",
        (ListSort, ListSort) => dice.OneOf("NoLonger", "Same"),
        _ when first == second && (first == Sort.Bool || first == Sort.Tree) => "Same",
        _ => null,
    };

    /// <summary>A type near the sort: most often a part of it, now and then more.</summary>
    public string Refine(Sort sort) => sort switch
    {
        FunctionSort(var domain, var result) => $"({Refine(domain)} -> {Refine(result)})",
        _ when dice.Percent(4) => "TOP",
        PairSort(var left, var right) when Relation(left, right) is { } relation && dice.Percent(25) =>
            $"({relation} & {sort.Type})",
        PairSort(var left, var right) => $"({Refine(left)}, {Refine(right)})",
        RecordSort(var a, var b) => dice.OneOf(
            $"{{a: {Refine(a)}, b: {Refine(b)}}}", $"{{a = {Refine(a)}, b = {Refine(b)}}}",
            $"{{{sort.Type} with a: {Refine(a)}}}"),
        StreamSort(var element) => $"Stream({Refine(element)})",
        _ when dice.Percent(50) => sort.Type,
        _ when dice.Percent(6) => $"({sort.Type} & Data)",
        _ when Measure(sort, "v") is { } size && dice.Percent(20) =>
            $"(v : {sort.Type} if {Comparison(size, $"{dice.Below(4)}")})",
        _ when sort == Sort.Int || (sort == Sort.Nat && dice.Percent(20)) =>
            dice.OneOf(Numerals.Range(dice), "Nat", "(Int \\ 0)"),
        _ when sort == Sort.Text => dice.OneOf("(Text \\ \"\")", "(\"\" | \"a\" | \"ab\")", "(<text> List(97..98))"),
        ListSort(var element) =>
            dice.OneOf(
                $"List({Refine(element)})", $"<cons>({Refine(element)}, {sort.Type})", $"([] | [{element.Type}])"),
        MaybeSort(var element) => dice.OneOf($"Maybe({Refine(element)})", $"(<some> {Refine(element)})"),
        _ when sort == Sort.Nat =>
            dice.OneOf("Even", "Even", "Odd", "(<succ> Nat)", "(<succ> Nat)", "0", "(0 | 1 | 2)", "(Nat \\ 3)"),
        _ when sort == Sort.Bool => dice.OneOf("(<true> @)", "(<false> @)"),
        _ => dice.OneOf(sort.Type, $"({sort.Type} \\ {sort.Constructors[0].Format})"),
    };

    /// <summary>An integer that depends on the named value, if the sort has one.</summary>
    private static string? Measure(Sort sort, string name) => sort switch
    {
        ListSort => $"length({name})",
        PairSort pair => Measure(pair.Left, $"{name}.left"),
        RecordSort record => Measure(record.A, $"{name}.a"),
        _ => sort == Sort.Nat || sort == Sort.Int ? name : null,
    };

    private string Comparison(string left, string right) =>
        $"{left} {dice.OneOf("<=", "<=", ">=", ">=", "==", "!=", "<", ">")} {right}";
}
