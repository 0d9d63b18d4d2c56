using System.Text.RegularExpressions;
using Relational.Diagnostics;

namespace Relational.Tests.Inference;

public class RefutationWordingTests
{
    private const string Connectives = """
        let and = $ <true> @, b => b $ <false> @, _ => false
        let implies = $ <true> @, b => b $ <false> @, _ => true

        """;

    [Theory]
    [InlineData(
        "let up = $ <a> @ => 0\nlet move = $ x => up(x)\nlet f : <b> @ -> TOP = move",
        "the match that fails is in up at line 1, called from move at line 2")]
    [InlineData(
        "let rec a = $ x => b(x)\nand b = $ 0 => 0\nlet f : 1 -> TOP = a",
        "the match that fails is in b at line 2, called from a at line 1")]
    [InlineData("let half = $ n => 2 / n\nlet f : 0 -> TOP = half", "it is stuck in half at line 1")]
    [InlineData(
        "let f : {log: List(Nat)} = {log = [0, 1, -1]}",
        "item 3 of the field log of the result is -1, which is not in Nat")]
    [InlineData("let f : (Nat, Nat, Nat) = (0, -1, 0)", "part 2 of the result is -1, which is not in Nat")]
    [InlineData("let f : {a: {b: Nat}} = {a = {c = 0}}", "{c = 0} has no field b")]
    [InlineData("let f : EXI[V] (V, V) = ([1, 2], [1, 3])", "the two differ in item 2: 2 against 3")]
    [InlineData(
        "let f : 7 -> (r : Int if r > 0 && r < 5) = $ n => n", "in f at line 1, `r < 5` is false: it is 7 < 5")]
    [InlineData(
        "let rec up = $ x :: y :: r => x <= y && up(y :: r) $ _ => true\nlet f : [1, 3, 2] -> True = up",
        "in up at line 1, `x <= y` is false: it is 3 <= 2")]
    [InlineData(
        Connectives + "let f : 1 -> True = $ n => implies(n > 0, and(n > 2, n < 9))",
        "in f at line 3, `n > 2` is false: it is 1 > 2")]
    [InlineData("let f : 1 -> True = $ n => let big = n > 0 in !big", "in f at line 1, `n > 0` is true: it is 1 > 0")]
    public void TheNotesLocateTheFault(string program, string note) =>
        Assert.Contains(
            note, new CheckedText(program).OnlyDiagnostic().Notes.Select(each => Regex.Replace(each, @", column \d+", "")));

    [Fact]
    public void AnAnnotationThatHidesTheReasonIsNamedAndNoInputIsShown()
    {
        var diagnostic = new CheckedText("let id : Nat -> Nat = $ n => n\nlet f : Nat -> EXI[V] (V, V) = $ n => id(n), n")
            .OnlyDiagnostic();

        Assert.Equal("the annotation of f does not follow from that of id", diagnostic.Message);
        Assert.Null(diagnostic.Counterexample);
        Assert.Contains(diagnostic.Notes, note => note.Contains("id at line 1", StringComparison.Ordinal));
        Assert.DoesNotContain(diagnostic.Notes, note => note.Contains(" when ", StringComparison.Ordinal));
    }

    [Fact]
    public void AFaultBehindTwoRarePremisesIsFound()
    {
        const string Program = Connectives + """
            type Letter = <a> @ | <b> @ | <c> @
            type Shape = <none> @ | <any> @ | <one> Letter | <many> Shape | <both>(Shape, Shape)
            let rec fits =
                $ <one> c, [d] => c == d
                $ <many> s, c :: cs => fits(s, [c]) && (cs == [] || fits(<many> s, cs))
                $ <both>(s, t), cs => fits(s, cs) && fits(t, cs)
                $ _ => false
            let join = $ <many> s, <many> _, u, v => fits(<many> s, u ++ v) $ _ => true
            let f : (Shape, Shape, List(Letter), List(Letter)) -> True =
                $ s, t, u, v => implies(and(fits(s, u), fits(t, v)), join(s, t, u, v))
            """;

        Assert.NotNull(new CheckedText(Program).OnlyDiagnostic().Counterexample);
    }

    [Fact]
    public void AValueThatIsTooLongToWorkOutIsKnownByItsTypes()
    {
        const string Peano = """
            let add = loop($ self => $ 0, m => m $ <succ> n, m => <succ> self(n, m))
            let mul = loop($ self => $ 0, _ => 0 $ <succ> n, m => add(m, self(n, m)))
            let big = mul(2000, 2000)

            """;
        var verdict = new CheckedText(Peano + "let number : Nat = big").Verdict();

        Assert.Equal(Status.Accepted, verdict.Status);
        Assert.InRange(verdict.Steps, 0, 500_000);
        Assert.NotEqual(Status.Accepted, new CheckedText(Peano + "let zero : 0 = big").Verdict(new() { Budget = 0.02 }).Status);
    }
}
