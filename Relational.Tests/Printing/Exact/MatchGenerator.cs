using Relational.Soundness.Generation;

namespace Relational.Tests.Printing.Exact;

/// <summary>
/// Writes functions out of matches that overlap and nest, on inputs, captures and results alike. They need not make
/// sense: it is the trees that flatten into clauses and are rebuilt from them that matter.
/// </summary>
internal sealed class MatchGenerator(Dice dice)
{
    private const int Functions = 3;

    private readonly List<string> callees = ["id"];
    private int names;

    public string Program()
    {
        var text = "let id = $ x => x\n";
        for (var index = 0; index < Functions; index++)
        {
            callees.Add("self");
            var loop = $"loop($ self => {Paths([], 2)})";
            callees.Remove("self");
            text += $"let f{index} = {(dice.Percent(40) ? loop : Paths([], 3))}\n";
            callees.Add($"f{index}");
        }

        return text;
    }

    private string Paths(List<string> outer, int depth) => $"({string.Join(' ', Enumerable
        .Range(0, depth > 1 && dice.Percent(8) ? 10 : 1 + dice.Below(3))
        .Select(_ => Path([.. outer], depth)))})";

    private string Path(List<string> scope, int depth) => $"$ {Pattern(scope, 2)} => {Expression(scope, depth - 1)}";

    private string Pattern(List<string> scope, int depth)
    {
        switch (dice.Below(depth > 0 ? 11 : 5))
        {
            case 0:
                return dice.OneOf("@", "0", "_");
            case < 5:
                scope.Add($"v{names++}");
                return scope[^1];
            case < 7:
                return $"{dice.OneOf("<a>", "<b>", "<succ>")} {Pattern(scope, depth - 1)}";
            case < 9:
                return $"({Pattern(scope, depth - 1)}, {Pattern(scope, depth - 1)})";
            default:
                var second = dice.Percent(40) ? $", {dice.OneOf("q", "right")} = {Pattern(scope, depth - 1)}" : "";
                return $"{{{dice.OneOf("p", "left")} = {Pattern(scope, depth - 1)}{second}}}";
        }
    }

    private string Expression(List<string> scope, int depth) => dice.Below(depth > 0 ? 14 : 3) switch
    {
        < 3 => Atom(scope),
        3 => $"<a> {Expression(scope, depth - 1)}",
        4 => $"({Expression(scope, depth)}, {Expression(scope, depth - 1)})",
        5 => $"{{p = {Expression(scope, depth - 1)}}}",
        6 => Paths(scope, depth),
        7 or 8 => $"{dice.Pick(callees)}({Expression(scope, depth - 1)})",
        9 => $"{Paths(scope, depth)}({dice.Pick(callees)}({Atom(scope)}), {Atom(scope)})",
        10 => $"{Paths(scope, depth)}({Atom(scope)}, {Atom(scope)})",
        _ => $"{Paths(scope, depth)}({Atom(scope)})",
    };

    private string Atom(List<string> scope) =>
        scope.Count > 0 && dice.Percent(85) ? dice.Pick(scope) : $"{dice.Below(4)}";
}
