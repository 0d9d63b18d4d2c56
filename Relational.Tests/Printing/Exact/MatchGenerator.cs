using Relational.Soundness.Generation;

namespace Relational.Tests.Printing.Exact;

/// <summary>
/// Writes functions out of matches that overlap and nest, on inputs, captures and results alike. They need not make
/// sense: it is the trees that flatten into clauses and are rebuilt from them that matter.
/// </summary>
/// <param name="isEveryday">It also writes operators, guards, updates, and or- and as-patterns.</param>
internal sealed class MatchGenerator(Dice dice, bool isEveryday = false)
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

    private string Path(List<string> scope, int depth)
    {
        var pattern = Pattern(scope, 2);
        var guard = isEveryday && dice.Percent(35) ? $" if {Test(scope, 1)}" : "";
        return $"$ {pattern}{guard} => {Expression(scope, depth - 1)}";
    }

    private string Test(List<string> scope, int depth) => dice.Below(depth > 0 ? 7 : 1) switch
    {
        < 4 => $"{Sum(scope, 1)} {dice.OneOf("<", "<=", ">", ">=", "==", "==", "!=")} {Sum(scope, 1)}",
        4 => $"!({Test(scope, depth - 1)})",
        _ => $"({Test(scope, depth - 1)} {dice.OneOf("&&", "||")} {Test(scope, depth - 1)})",
    };

    private string Sum(List<string> scope, int depth) => depth == 0 || dice.Percent(50)
        ? Atom(scope)
        : $"({Sum(scope, depth - 1)} {dice.OneOf("+", "-", "*", "/", "%")} {Sum(scope, depth - 1)})";

    private string EverydayExpression(List<string> scope, int depth) => dice.Below(depth > 0 ? 12 : 4) switch
    {
        < 3 => Sum(scope, 2),
        3 => $"({Test(scope, 1)})",
        < 7 => $"(if {Test(scope, 1)} then {Expression(scope, depth - 1)} else {Expression(scope, depth - 1)})",
        7 => $"{Paths(scope, depth)}({Sum(scope, 2)})",
        8 => $"{{({Expression(scope, depth - 1)}) with {dice.OneOf("p", "left")} = {Atom(scope)}}}",
        9 => $"({dice.Pick(callees)}({Sum(scope, 1)}) + {Sum(scope, 1)})",
        10 => $"(assert({Test(scope, 0)}), {Expression(scope, depth - 1)})",
        _ => $"{dice.OneOf("fail", "unreachable")}(@)",
    };

    private string EverydayPattern(List<string> scope, int depth)
    {
        if (dice.Percent(40))
        {
            return dice.OneOf("(0 | 1)", "-1", "100000000000", "(<a> _ | 2)");
        }

        var named = Pattern(scope, depth - 1);
        scope.Add($"v{names++}");
        return $"({named} as {scope[^1]})";
    }

    private string Pattern(List<string> scope, int depth)
    {
        if (isEveryday && dice.Percent(15))
        {
            return EverydayPattern(scope, depth);
        }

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

    private string Expression(List<string> scope, int depth) =>
        isEveryday && dice.Percent(50) ? EverydayExpression(scope, depth) : PlainExpression(scope, depth);

    private string PlainExpression(List<string> scope, int depth) => dice.Below(depth > 0 ? 14 : 3) switch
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
