using CsCheck;
using Relational.Diagnostics;

namespace Relational.Tests.Inference;

public class UnknownWordingTests
{
    // The search is given almost nothing, and the advice its usual steps.
    private static readonly CheckOptions Hurried = new() { ClaimShare = 0.0004 };

    private static readonly string[] Claims =
    [
        """
        let rec join = $ [], ys => ys $ x :: xs, ys => x :: join(xs, ys)
        let rec rev = $ [] => [] $ x :: xs => join(rev(xs), [x])
        §let claim : List(ITEM) -> SAME = $ NAME => rev(rev(NAME)), NAME
        """,
        """
        let add = loop($ self => $ 0, m => m $ <succ> n, m => <succ> self(n, m))
        let size = loop($ self => $ [] => 0 $ <cons>(_, xs) => <succ> self(xs))
        let join = loop($ self => $ [], ys => ys $ <cons>(x, xs), ys => <cons>(x, self(xs, ys)))
        §let claim : List(ITEM) -> SAME = $ NAME => size(join(NAME, NAME)), add(size(NAME), size(NAME))
        """,
        """
        let rec put = $ x, [] => [x] $ x, y :: ys => if x <= y then x :: y :: ys else y :: put(x, ys)
        let rec sort = $ [] => [] $ x :: xs => put(x, sort(xs))
        let rec up = $ x :: y :: r => x <= y && up(y :: r) $ _ => true
        §let claim : List(Int) -> True = $ NAME => up(sort(NAME))
        """,
        """
        let map = $ f => loop($ self => $ [] => [] $ x :: xs => f(x) :: self(xs))
        let wrap = $ x => {item = x}
        let rec size = $ [] => 0 $ _ :: xs => 1 + size(xs)
        let rec rev = $ [] => [] $ x :: xs => rev(xs) ++ [x]
        §let claim : List(ITEM) -> True = $ NAME => size(rev(map(wrap)(NAME))) == size(NAME)
        """,
    ];

    private static readonly Gen<string> Programs = Gen.Select(
        AnyOf(Claims),
        AnyOf("Nat", "Int", "Bool", "{key: Nat}", "<a> @ | <b> List(Nat)"),
        AnyOf("Same", "(EXI[V] (V, V))"),
        AnyOf("xs", "n1", "items'"),
        AnyOf("", "// About the claim.\n", "let x = 0\nlet xs1 = 0\nlet claimLemma = 0\n", "type List2 = 0 "),
        (claim, item, same, name, before) => (same == "Same" ? "type Same = EXI[V] (V, V)\n" : "")
            + claim.Replace("ITEM", item).Replace("SAME", same).Replace("NAME", name).Replace("§", before));

    [Fact]
    public void EachSuggestedLemmaParsesAndBindsWhereItIsOffered()
    {
        var (random, offered) = (new PCG(1, 2), 0);
        for (var trial = 0; trial < 12; trial++)
        {
            var program = Programs.Generate(random, null, out _);
            var verdict = new CheckedText(program).Verdict(Hurried);
            Assert.Equal(verdict.Status == Status.Accepted, verdict.Diagnostics.IsEmpty);
            foreach (var edit in verdict.Diagnostics.SelectMany(diagnostic => diagnostic.Edits))
            {
                offered++;
                Assert.Contains(edit.NewText.TrimEnd(), verdict.Diagnostics[0].Notes[^1], StringComparison.Ordinal);
                Assert.Equal(Status.Accepted, new CheckedText(program.Insert(edit.Span.Start, edit.NewText)).Verdict().Status);
            }
        }

        Assert.InRange(offered, 4, 12);
    }

    [Fact]
    public void TheCaseIsInTheProgramsOwnNamesAndLines()
    {
        var program = Claims[2].Replace("NAME", "items").Replace("§", "");
        var notes = new CheckedText(program).OnlyDiagnostic(Hurried).Notes;

        Assert.Equal("left to show: up(sort(items))\nfor items <: List(Int)", notes[0]);
    }

    private static Gen<string> AnyOf(params string[] texts) => Gen.Int[0, texts.Length - 1].Select(at => texts[at]);
}
