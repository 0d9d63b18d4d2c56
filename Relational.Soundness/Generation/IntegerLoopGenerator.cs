namespace Relational.Soundness.Generation;

/// <summary>
/// Writes a loop over integers in one of the styles that programs use, and a true claim about it that takes an
/// invariant to prove. Most programs then have one numeral or one operator nudged, which as a rule breaks the claim.
/// </summary>
internal sealed class IntegerLoopGenerator(Dice dice)
{
    /// <summary>
    /// Ways to add <c>{1}</c> to <c>{0}</c> n times: the declarations, and an expression that uses them.
    /// </summary>
    private static readonly (string Declarations, string Use)[] Repetitions =
    [
        ("", "(let rec go = $ i, s => if i < n then go(i + 1, s + {1}) else s in go(0, {0}))"),
        ("", "(let rec go = $ i => if i <= 0 then {0} else go(i - 1) + {1} in go(n))"),
        ("", "(let rec go = $ 0, s => s $ <succ> i, s => go(i, s + {1}) in go(n, {0}))"),
        ("", "(let rec go = $ i, j, s if i < j => go(i + 1, j - 1, s + {1}) $ _, _, s => s in go(-n, n, {0}))"),
        ("", "(let rec go = $ i, s if i != 2 * n => go(i + 2, s + {1}) $ _, s => s in go(0, {0}))"),
        ("", "(let rec go = $ i, then' => if i >= 1 then go(i - 1, $ s => then'(s + {1})) else then'({0})"
            + " in go(n, $ s => s))"),
        ("", "(let rec go = $ i, get => if i < n then (let s = get(@) in go(i + 1, $ @ => s + {1})) else get(@)"
            + " in go(0, $ @ => {0}))"),
        ("", "(let rec go = $ r if r.i > 0 => go({{r with i = r.i - 1, s = r.s + {1}}}) $ r => r.s"
            + " in go({{i = n, s = {0}}}))"),
        ("let rec ping = $ i, d, s => if i > 0 then pong(i - 1, d, s + d) else s\n"
            + "and pong = $ i, d, s => if i == 0 then s else ping(i - 1, d, s) + d\n", "ping(n, {1}, {0})"),
        ("let rec times = $ n => $ f => $ x => if n <= 0 then x else times(n - 1)(f)(f(x))\n",
            "times(n)($ x => x + {1})({0})"),
        ("let rec copies = $ n, x => if n > 0 then x :: copies(n - 1, x) else []\n"
            + "let rec total = $ [] => 0 $ x :: xs => x + total(xs)\n", "({0} + total(copies(n, {1})))"),
        ("let rec upTo = $ i, n => if i >= n then [] else i :: upTo(i + 1, n)\n"
            + "let rec size = $ [] => 0 $ _ :: xs => 1 + size(xs)\n", "({0} + size(upTo(0, n)) * {1})"),
    ];

    public GeneratedProgram Program()
    {
        var text = dice.Below(10) switch
        {
            < 6 => Repetition(),
            < 8 => Indexing(),
            _ => Bounding(),
        };
        var isTrue = dice.Percent(30);
        return GeneratedProgram.Of(isTrue ? text : Mutator.Nudge(text, dice), BasicTypes.Predeclared)
            with
        { IsTrue = isTrue };
    }

    private string Repetition()
    {
        var (declarations, use) = dice.Pick(Repetitions);
        var start = dice.OneOf("0", "1", "k", "k", $"{Numerals.Any(dice)}");
        var step = dice.Pick([1, 1, 2, 3, -1, -2]);
        var (stride, least) = dice.Percent(12) ? ("(k + 1)", 1) : ($"{step}", step);
        var run = Phrase.Fill(use, start, stride);
        var exact = $"{start} + {stride} * n";
        var order = least > 0 ? ">=" : "<=";
        var promise = dice.OneOf(
            $"r == {exact}", $"r == {exact}", $"r >= {exact}", $"r < {exact} + 1", $"r {order} {start}",
            $"r {order} {start} + {least} * n",
            stride is "2" or "-2" ? $"(r - {start}) % 2 == 0" : $"n == 0 || r != {start}");
        return declarations + Claim($"n : {dice.OneOf("Nat", "Nat", "1..", "0..9")}, k : Nat", "n, k", run, promise);
    }

    private string Indexing()
    {
        var array = "(i : Nat if i < n) -> Nat";
        var run = dice.OneOf(
            "let rec go = $ i, s => if i < n then go(i + 1, s + get(i)) else s in go(0, 0)",
            "let rec go = $ i => if i >= 0 then get(i) + go(i - 1) else 0 in go(n - 1)",
            "let rec go = $ i => if i + 1 < n then get(i) * get(i + 1) + go(i + 2) else 0 in go(0)",
            "let rec go = $ i, j => if i < j then get(i) + get(j) + go(i + 1, j - 1) else 0 in go(0, n - 1)",
            "let rec go = $ i, j => if i > j then 0 else let m = (i + j) / 2 in"
                + " if get(m) < 1 then go(m + 1, j) else go(i, m - 1) in go(0, n - 1)",
            "let set = $ f, i, x => $ j => if j == i then x else f(j) in"
                + " let rec go = $ i, f => if i < n then go(i + 1, set(f, i, f(i) + 1)) else f in"
                + " if n > 0 then go(0, get)(n - 1) - 1 else 0");
        if (dice.Percent(50))
        {
            return $"let claim : (n : Nat) -> ({array}) -> Nat = $ n => $ get => {run}\n";
        }

        var checkedArray = "$ i => let _ = assert(0 <= i && i < n) in i % 2";
        return Claim("n : Nat", "n", $"let get = {checkedArray} in {run}", "r >= 0");
    }

    private string Bounding()
    {
        var limit = 2 + dice.Below(5);
        var (loop, call, promise) = dice.Pick<(string, string, string)>(
        [
            ($"$ i, s => if i < n then go(i + 1, (s + 1) % {limit}) else s", "0, 0", $"r < {limit}"),
            ($"$ i, s => if i < n then go(i + 1, if s < {limit} then s + 1 else 0) else s", "0, 0", $"r <= {limit}"),
            ($"$ i, s => if i < n then go(i + 1, if i == {limit} then s else s + 1) else s", "0, 0", "r >= n - 1"),
            ($"$ i => if i < n then go(i + {limit}) else i", "0", $"n <= r && r < n + {limit}"),
            ($"$ i, q => if i >= {limit} then go(i - {limit}, q + 1) else q", "n, 0", $"r == n / {limit}"),
            ("$ i => if i > 0 then 1 + go(i / 2) else 0", "n", "r <= n"),
            ("$ i => if i > 0 then i + go(i - 1) else 0", "n", dice.OneOf("r >= n", "2 * r == n * (n + 1)")),
            ("$ i => if (i + 1) * (i + 1) <= n then go(i + 1) else i", "0", "r * r <= n"),
            ("$ i, 0 => i $ i, j => go(j, i % j)", $"{limit}, n", "r >= 1"),
            ($"$ i => if i > {limit} then i - 1 else go(go(i + 2))", "n", $"r >= {limit}"),
        ]);
        return Claim("n : Nat", "n", $"let rec go = {loop} in go({call})", promise);
    }

    /// <summary>
    /// The promise is about the result <c>r</c>, and is made as a type or as a test that the run must pass.
    /// </summary>
    private string Claim(string domain, string parameters, string run, string promise) => dice.OneOf(
        $"let claim : ({domain}) -> (r : Int if {promise}) = $ {parameters} => {run}\n",
        $"let claim : ({domain}) -> @ = $ {parameters} => let r = ({run}) in assert({promise})\n",
        $"let claim : ({domain}) -> Int = $ {parameters} =>"
            + $" ({run}) |> ($ r if {promise} => r $ r => unreachable(r))\n");
}
