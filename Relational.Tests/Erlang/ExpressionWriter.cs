using System.Collections.Immutable;

namespace Relational.Tests.Erlang;

/// <summary>
/// Writes random Erlang expressions. Constants pass through <c>cases:id/1</c>, so that the compiler cannot fold them.
/// </summary>
internal sealed class ExpressionWriter(int seed)
{
    private static readonly string[] Constants =
    [
        "0",
        "1",
        "2",
        "-7",
        "300",
        "a",
        "ok",
        "true",
        "false",
        "badarg",
        "[]",
        "[1,2]",
        "[a|b]",
        "\"ab\"",
        "{}",
        "{ok,1}",
        "{a,b,c}",
        "{1,2}",
        "#{}",
        "#{a => 1}",
        "1.0",
        "<<>>",
        "<<1,2>>",
        "<<1:3>>",
    ];

    private static readonly string[] Operators =
    [
        "+",
        "-",
        "*",
        "div",
        "rem",
        "++",
        "--",
        "and",
        "or",
        "andalso",
        "orelse",
    ];
    private static readonly string[] Comparisons = ["=:=", "=/=", "==", "/=", "<", ">", "=<", ">="];
    private static readonly string[] Kinds = ["atom", "integer", "list", "tuple", "map", "number", "boolean", "binary"];

    private readonly Random random = new(seed);
    private int variables;

    public string Expression(int depth, ImmutableList<string> bound)
    {
        string Part() => Expression(depth - 1, bound);
        return (depth == 0 ? -1 : random.Next(17)) switch
        {
            < 1 => bound.Count > 0 && random.Next(3) > 0 ? Pick(bound) : $"cases:id({Pick(Constants)})",
            1 => $"({Part()} {Pick(Operators)} {Part()})",
            2 => $"({Part()} {Pick(Comparisons)} {Part()})",
            3 => $"{{{(random.Next(2) == 0 ? "ok" : Part())}, {Part()}}}",
            4 => $"[{Part()} | {Part()}]",
            5 => $"(#{{a => {Part()}}})#{{{Pick(["a", "b", "cases:id(a)"])} {Pick(["=>", ":="])} {Part()}}}",
            6 => $"try {Part()} of {Clause(depth, bound)} "
                + $"catch {Pick(["error", "throw", "exit", "_"])}:{Clause(depth, bound)} end",
            7 => $"try {Part()} after {Part()} end",
            8 => $"({Pick(["error", "throw", "exit", "catch throw", "hd", "length", "not", "tuple_size"])}({Part()}))",
            9 => Comprehension(depth, bound),
            10 => $"(fun {Clause(depth, bound, "({0})")}; {Clause(depth, bound, "({0})")} end)({Part()})",
            11 => $"<<({Part()}):{Pick(["8", "3", "(cases:id(4))"])}, "
                + $"(cases:id({Pick(Constants[^3..])}))/{Pick(["binary", "bits"])}>>",
            12 => $"(cases:id({Pick(Constants[..5])}) {Pick(["div", "rem", "band", "bsl", "bsr"])} "
                + $"{Pick(["3", "-2", "7", "cases:id(-3)"])})",
            _ => $"case {Part()} of {string.Join("; ", Enumerable.Range(0, 3).Select(_ => Clause(depth, bound)))}"
                + $"{Pick(["", "; _ -> other"])} end",
        };
    }

    private string Pick(IReadOnlyList<string> choices) => choices[random.Next(choices.Count)];

    private string Comprehension(int depth, ImmutableList<string> bound)
    {
        var source = $"[{Expression(depth - 1, bound)}, {Expression(0, bound)} | {Pick(["[]", Expression(0, bound)])}]";
        var pattern = Pattern(1, ref bound);
        return $"[{Expression(depth - 1, bound)} || {pattern} <- {source}, {Guard(1, bound)}]";
    }

    private string Clause(int depth, ImmutableList<string> bound, string head = "{0}")
    {
        var pattern = head.Replace("{0}", Pattern(2, ref bound), StringComparison.Ordinal);
        var guard =
            random.Next(2) == 0
                ? ""
                : $" when {Guard(2, bound)}{Pick(["", $", {Guard(1, bound)}", $"; {Guard(1, bound)}"])}";
        return $"{pattern}{guard} -> {Expression(depth - 1, bound)}";
    }

    private string Pattern(int depth, ref ImmutableList<string> bound)
    {
        switch (random.Next(depth == 0 ? 5 : 10))
        {
            case 0:
                return Pick([.. Constants.Where(constant => !constant.Contains("=>", StringComparison.Ordinal))]);
            case 1 when bound.Count > 0:
                return Pick(bound);
            case < 5:
                bound = bound.Add($"V{variables++}");
                return bound[^1];
            case 5 or 6:
                return $"{{{(random.Next(2) == 0 ? "ok" : Pattern(depth - 1, ref bound))}, "
                    + $"{Pattern(depth - 1, ref bound)}}}";
            case 7:
                return $"[{Pattern(depth - 1, ref bound)} | {Pattern(depth - 1, ref bound)}]";
            case 8:
                return $"#{{a := {Pattern(depth - 1, ref bound)}}}";
            default:
                bound = bound.Add($"V{variables++}");
                return $"<<_:{Pick(["1", "3", "8", "16"])}, {bound[^1]}/{Pick(["binary", "bits"])}>>";
        }
    }

    private string Guard(int depth, ImmutableList<string> bound)
    {
        string Simple() => bound.Count > 0 && random.Next(4) > 0 ? Pick(bound) : Pick(Constants[..12]);
        string Operand() =>
            Pick([
                Simple(),
                Simple(),
                $"length({Simple()})",
                $"element(2, {Simple()})",
                $"({Simple()} + 1)",
                $"map_get(a, {Simple()})",
            ]);
        return random.Next(depth == 0 ? 2 : 5) switch
        {
            0 => $"is_{Pick(Kinds)}({Operand()})",
            1 => $"({Operand()} {Pick(Comparisons)} {Operand()})",
            2 => $"(not {Guard(depth - 1, bound)})",
            _ => $"({Guard(depth - 1, bound)} {Pick(["and", "or", "xor", "andalso", "orelse"])} "
                + $"{Pick([Guard(depth - 1, bound), Guard(0, bound), Simple()])})",
        };
    }
}
