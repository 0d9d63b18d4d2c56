using Relational.Evaluation;
using Relational.Model;
using Relational.Refutation;
using Relational.Syntax;
using Relational.Tests.Cli;
using static Relational.Tests.Evaluation.Programs;

namespace Relational.Tests.Refutation;

public class EverydayRefuterTests
{
    private const string Library = """
        type Account = {owner = Text, balance = Nat}
        let rec length = $ [] => 0 $ _ :: xs => 1 + length(xs)
        let rec nth = $ x :: _, 0 => x $ _ :: xs, i if i > 0 => nth(xs, i - 1)
        let rec sumTo = $ n => if n <= 0 then 0 else n + sumTo(n - 1)
        let rec sorted = $ x :: (y :: _ as rest) => x <= y && sorted(rest) $ _ => true
        let rec insert = $ x, y :: rest if y < x => y :: insert(x, rest) $ x, rest => x :: rest
        let rec sum = $ get, i => if i < 0 then 0 else get(i) + sum(get, i - 1)

        """;

    [Theory]
    [InlineData("(Int, Int) -> Int = $ a, b => a / b", "f(0, 0)")]
    [InlineData("(Nat, Nat) -> Nat = $ a, b => a - b", "f(0, 1)")]
    [InlineData("1..12 -> 1..12 = $ m => (m + 1) % 12", "f(11)")]
    [InlineData("0..86400 -> 0..23 = $ s => s / 3600", "f(86400)")]
    [InlineData("Int -> Nat = $ n => if n > 77777 && n < 77779 then -1 else 0", "f(77778)")]
    [InlineData("Int -> ..1000000 = sumTo", "f(2000)")]
    [InlineData("Nat -> ..4000000000 = $ n => n / 1000 * 7 + n / 3", "f(18446744073709551616)")]
    [InlineData("Text -> 0 = $ t => if t == \"shutdown\" then 1 else 0", "f(\"shutdown\")")]
    [InlineData("(Text, Text) -> True = $ a, b => a ++ b == b ++ a", "f(\"a\", \"b\")")]
    [InlineData("(xs : List(Text), i : Nat if i <= length(xs)) -> Text = nth", "f([], 0)")]
    [InlineData("(xs : List(Int) if length(xs) > 3) -> Int = $ xs => nth(xs, 4)", "f([0, 0, 0, 0])")]
    [InlineData(
        "(Account, Int) -> Account = $ a, n => {a with balance = a.balance + n}",
        "f({owner = \"\", balance = 0}, -1)")]
    [InlineData("(TOP, TOP) -> Bool = $ a, b => a == b", "f(($ _ => @), @)")]
    [InlineData(
        "(n : Nat) -> ((i : Nat if i < n) -> Int) -> Int = $ n => $ get => sum(get, n)",
        "f(0)($ x if x != 0 => 0)")]
    public void ACounterexampleIsFound(string claim, string expression) =>
        Assert.Equal(expression, Find(claim, Effort.Thorough)?.Expression);

    [Theory]
    [InlineData("(Int, List(Int)) -> (ys : List(Int) if sorted(ys)) = insert")]
    [InlineData("((k : Int) -> (r : Int if r >= k)) -> 1.. = $ g => g(g(0))")]
    [InlineData("Int -> @ = $ n => assert(n % 97 != 45 || n < 100)")]
    [InlineData("(Int, Int, Int) -> @ = $ a, b, c => assert(a < 1000 || a != b || c != b + 1)")]
    [InlineData("(Nat -> Int) -> @ = $ g => assert(g(0) + g(1) != 7 || g(0) < 5)")]
    public void OtherFalseClaimsAreRefuted(string claim) => Assert.NotNull(Find(claim, Effort.Thorough));

    [Theory]
    [InlineData("(xs : List(Text), i : Nat if i < length(xs)) -> Text = nth")]
    [InlineData("(x : Int, xs : List(Int) if sorted(xs)) -> (ys : List(Int) if sorted(ys)) = insert")]
    [InlineData("(n : Nat) -> ((i : Nat if i < n) -> Int) -> Int = $ n => $ get => sum(get, n - 1)")]
    [InlineData("((k : Int) -> (r : Int if r > k)) -> 2.. = $ g => g(g(0))")]
    [InlineData("(Data, Data) -> Bool = $ a, b => a == b")]
    [InlineData("Int -> Nat = $ n => if n < 0 then fail(\"negative\") else n")]
    [InlineData("(Int, Int \\ 0) -> Nat = $ a, b => a % b")]
    [InlineData("BOT = fail(@)")]
    public void TrueClaimsHaveNoCounterexample(string claim) => Assert.Null(Find(claim, Effort.Quick));

    [Fact]
    public void ArgumentsFromElsewhereCountOnlyIfTheyAreInTheDomainAndGoWrong()
    {
        var definition = Define("(Nat, Int -> Int) -> Int = $ n, g => g(n) / (n * n - 1522756000000)");
        string? Try(int n) => Refuter.Try(
            definition, [new PairValue(Values.Integer(n), OpenPart.Instance)], new(), Effort.Quick)?.Expression;

        Assert.Equal("f(1234000, $ _ => 0)", Try(1_234_000));
        Assert.Null(Try(-1_234_000));
        Assert.Null(Try(1_234_001));
    }

    [Theory]
    [InlineData(
        "let f : (a : Int, b : Int if a / b > 0) -> @ = $ _ => @",
        "this condition is stuck when a is 0 and b is 0")]
    [InlineData("type T = (n : Nat) -> (m : Int if m % n == 0)", "this condition is stuck when m is 0 and n is 0")]
    [InlineData("assume a : (n : Nat if n + 1)", "this condition is stuck when n is 0")]
    [InlineData("let f = $ x => let y : (t : Text if t < \"b\") = x in y", "this condition is stuck when t is \"\"")]
    [InlineData("type T = (a : Int, b : Int if b != 0 && a / b > 0)", null)]
    [InlineData("type T = (n : Int if n > 0) -> EXI[m ; m <: Int ; if m > 0 ; if n / m > m / n] m", null)]
    [InlineData("type T(A) = (a : A if a > 0) let f = $ n => let m : (m : Int if m < n) = 0 in m", null)]
    public void AConditionThatIsStuckInItsBoundsGetsAWarning(string program, string? message) =>
        Assert.Equal(message, StuckConditions.Find(LoadAlone(program), default).SingleOrDefault()?.Message);

    [Fact]
    public void APathHiddenByAVariableNamedTrueGetsAHint() => Assert.Contains(
        "in a pattern `true` is a variable",
        ToolRun.WithInput("let f = $ true => 0 $ false => 1", "check", "--json", "-").Out);

    private static Definition Define(string claim) => LoadAlone($"{Library}let f : {claim}").Definitions[^1];

    private static Counterexample? Find(string claim, Effort effort) => Refuter.Find(Define(claim), new(), effort);
}
