using CsCheck;
using Relational.Diagnostics;

namespace Relational.Tests.Inference;

public class UnknownWordingTests
{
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
        var offered = 0;
        Programs.SampleSeeded(
            program =>
            {
                var advice = new CheckedText(program).Advice();
                foreach (var edit in advice.Edits)
                {
                    offered++;
                    var amended = new CheckedText(program.Insert(edit.Span.Start, edit.NewText));

                    Assert.EndsWith(edit.NewText.TrimEnd(), advice.Notes[^1], StringComparison.Ordinal);
                    Assert.Equal(Status.Accepted, amended.Verdict().Status);
                }
            },
            count: 24);

        Assert.InRange(offered, 4, 24);
    }

    [Fact]
    public void TheCaseIsInTheProgramsOwnNamesAndLines()
    {
        const string Program = """
            let rec irrational = $ [] => true
                $ (top, bottom) :: rest => top * top != 2 * bottom * bottom && irrational(rest)
            let claim : List((Nat, 1..)) -> True = $ fractions => irrational(fractions)
            """;
        var diagnostic = new CheckedText(Program).OnlyDiagnostic(new() { Budget = 0.1 });

        Assert.Equal(DiagnosticCodes.AnnotationUnproved, diagnostic.Code);
        Assert.StartsWith("left to show: irrational(fractions)\n", diagnostic.Notes[0], StringComparison.Ordinal);
        Assert.StartsWith(
            "it stops in the case fractions = (top, bottom) :: rest (irrational at line 2, column 5):\n",
            diagnostic.Notes[1],
            StringComparison.Ordinal);
    }

    private static Gen<string> AnyOf(params string[] texts) => Gen.Int[0, texts.Length - 1].Select(at => texts[at]);
}
