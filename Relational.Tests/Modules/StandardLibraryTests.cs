using Relational.Diagnostics;
using Relational.Evaluation;
using Relational.Modules;
using Relational.Parsing;

namespace Relational.Tests.Modules;

public class StandardLibraryTests
{
    private static readonly Workspace Workspace = new(WorkspaceParser.Instance) { Cache = new MemoryCacheStore() };

    private static readonly string Imports =
        string.Concat(StandardLibrary.Names.Select(name => $"import \"{name}\"\n"));

    public static TheoryData<string> Names => [.. StandardLibrary.Names];

    [Fact]
    public void EveryModuleIsEmbedded() =>
        Assert.Equal(
            ["bool", "int", "list", "map", "nat", "option", "result", "sequence", "set", "text", "tree"],
            StandardLibrary.Names.Select(name => name[StandardLibrary.Prefix.Length..]));

    [Theory]
    [MemberData(nameof(Names))]
    public void EachModuleIsAcceptedWithNoWarning(string name) => AssertAccepted(StandardLibrary.Find(name)!.Text);

    [Fact]
    public void NoModuleHidesANameOfAnother()
    {
        var modules = StandardLibrary.Names
            .Select(name => Workspace.LoadUnchecked(ModuleInput.FromText(StandardLibrary.Find(name)!)).Bound)
            .ToList();

        Assert.Distinct(modules.SelectMany(Exports.ValuesOf).Select(value => value.Name.Text));
        Assert.Distinct(modules.SelectMany(Exports.TypesOf).Select(alias => alias.Declaration.Name.Text));
    }

    /// <summary>The value is found twice: by running the bodies, and by proof from the imported types alone.</summary>
    [Theory]
    [InlineData("[not(true), and(true, false), or(false, false)]", "[<false> @, <false> @, <false> @]")]
    [InlineData("[xor(true, true), xor(false, true)]", "[<false> @, <true> @]")]
    [InlineData("[implies(false, false), isZero(0), isEven(4), isOdd(3)]", "[<true> @, <true> @, <true> @, <true> @]")]
    [InlineData("[equal(2, 3), leq(2, 2), less(2, 2)]", "[<false> @, <true> @, <false> @]")]
    [InlineData("[pred(3), add(2, 3), sub(5, 2), sub(2, 5), mul(2, 3), pow(2, 3)]", "[2, 5, 3, 0, 6, 8]")]
    [InlineData("[double(3), halve(4), min(2, 3), max(2, 3)]", "[6, 2, 2, 3]")]
    [InlineData("[unwrap(mapOption(double)(some(1))), withDefault(3)(andThen(some)(none))]", "[2, 3]")]
    [InlineData("[orElse(none, some(1)), isSome(none), isNone(none)]", "[<some> 1, <false> @, <true> @]")]
    [InlineData("[head([1, 2]), last([1, 2]), nth(1, [4, 5]), length([0, 0]), sum([1, 2])]", "[1, 2, 5, 2, 3]")]
    [InlineData(
        "[tail([1, 2]), concat([[1], [2]]), reverse([1, 2]), replicate(2, 0)]", "[[2], [1, 2], [2, 1], [0, 0]]")]
    [InlineData("[take(1, [1, 2]), take(3, [1]), drop(1, [1, 2]), drop(3, [1])]", "[[1], [1], [2], []]")]
    [InlineData("[unzip(zip([1, 2], [3, 4]))]", "[([1, 2], [3, 4])]")]
    [InlineData("[map(double)([1, 2]), filter(isEven)([1, 2]), sort([2, 0, 1])]", "[[2, 4], [2], [0, 1, 2]]")]
    [InlineData("[foldRight(sub)(1)([5, 3]), foldLeft(sub)(5, [1, 2]), count(1, [1, 0, 1])]", "[3, 2, 2]")]
    [InlineData("[all(isEven)([0, 1]), any(isEven)([0, 1]), find(isOdd)([0, 1])]", "[<false> @, <true> @, <some> 1]")]
    [InlineData(
        "[isEmpty([0]), contains(1, [0, 1]), search(2, fromList([2, 0, 1]))]", "[<false> @, <true> @, <true> @]")]
    [InlineData("flatten(mirror(mapTree(double)(fromList([2, 0, 1]))))", "[4, 2, 0]")]
    [InlineData("[size(fromList([2, 0, 1])), height(fromList([2, 0, 1]))]", "[3, 2]")]
    [InlineData("foldTree($ l, x, r => [l, x, r])(0)(singleton(1))", "[0, 1, 0]")]
    [InlineData(
        "[abs(-3), sign(-3), sign(0), minOf(-1, 2), maxOf(-1, 2), clamp(0, 9, 12)]",
        "[3, -1, 0, -1, 2, 9]")]
    [InlineData("[quotient(-7, 2), remainder(-7, 2), quotient(7, -2), remainder(7, -2)]", "[-3, -1, -3, 1]")]
    [InlineData(
        "[power(-2, 5), gcd(-12, 18), lcm(4, -6), lcm(0, 0), squareRoot(99), squareRoot(100)]",
        "[-32, 6, 12, 0, 9, 10]")]
    [InlineData(
        "[even(-2) && odd(-3) && divides(-3, 6) && !divides(0, 1), compare(1, 2)]",
        "[<true> @, <less> @]")]
    [InlineData(
        "[total(range(-1, 4)), product([2, -3]), minimum([2, -3]), maximum([2, -3])]",
        "[5, -6, -3, 2]")]
    [InlineData(
        """[itemAt(1, [4, 5]), itemAt(-1, [4]), indexOf("b", ["a", "b"])]""",
        "[<some> 5, <none> @, <some> 1]")]
    [InlineData(
        """[elem("a", ["b"]), isAscending([-1, -1, 0]), occurrences(@, [@, 0, @])]""",
        "[<false> @, <true> @, 2]")]
    [InlineData(
        "[replaceAt(1, 0, [4, 5]), intersperse(0, [1, 2]), sortInts([1, -1, 0])]",
        "[[4, 0], [1, 0, 2], [-1, 0, 1]]")]
    [InlineData(
        "[takeWhile(odd)([1, 2, 3]), dropWhile(odd)([1, 2, 3]), partition(odd)([1, 2])]",
        "[[1], [2, 3], ([1], [2])]")]
    [InlineData(
        """[flatMap($ n => [n, n])([1]), filterMap(parseInt)(["x", "1"]), zipWith(minOf)([1, 5], [2])]""",
        "[[1, 1], [1], [1]]")]
    [InlineData("sortBy($ a, b => a.right <= b.right)(indexed([7, 5, 7]))", "[(1, 5), (0, 7), (2, 7)]")]
    [InlineData(
        """[toUpper("aé1"), toLower("AZ["), trim(" a b\n"), slice(1, 2, "abcd")]""",
        """["Aé1", "az[", "a b", "bc"]""")]
    [InlineData(
        """[padStart(3, "a"), padEnd(2, "abc"), repeatText(2, "ab"), join("-", ["a", "b"])]""",
        """["  a", "abc", "abab", "a-b"]""")]
    [InlineData(
        """[split(",", "a,,b"), words(" a\tb "), lines("a\n")]""",
        """[["a", "", "b"], ["a", "b"], ["a", ""]]""")]
    [InlineData(
        """[startsWith("ab", "abc") && endsWith("bc", "abc") && includes("b", "abc") && !includes("ac", "abc")]""",
        "[<true> @]")]
    [InlineData(
        """[textInOrder("a", "ab"), textInOrder("b", "ab"), isLetter(head(characters("_")))]""",
        "[<true> @, <false> @, <false> @]")]
    [InlineData(
        """[showInt(0), showInt(-120), parseInt("-120"), parseInt("-"), parseInt("1x")]""",
        """["0", "-120", <some> -120, <none> @, <none> @]""")]
    [InlineData(
        "[mapOk(abs)(ok(-1)), mapError(abs)(error(-1)), thenTry(error)(ok(2))]",
        "[<ok> 1, <error> 1, <error> 2]")]
    [InlineData(
        "[allOk([ok(1), ok(2)]), allOk([ok(1), error(2), error(3)]), okOr(0)(error(1))]",
        "[<ok> [1, 2], <error> 2, 0]")]
    [InlineData(
        """[put("a", 3, put("b", 2, put("a", 1, emptyMap))), delete(1, [(1, 2)])]""",
        """[[("a", 3), ("b", 2)], []]""")]
    [InlineData(
        "[values(merge([(1, 2)], [(1, 3), (4, 5)])), update(withDefault(7))(1, emptyMap)]",
        "[[2, 5], [(1, 7)]]")]
    [InlineData(
        "[union([1, 2], [2, 3]), intersection([1, 2], [2, 3]), difference([1, 2], [2, 3])]",
        "[[1, 2, 3], [2], [1]]")]
    [InlineData(
        "[sameSet(toSet([1, 2, 1]), [1, 2]), isSet([1, 1]), exclude(1, [1, 2])]",
        "[<true> @, <false> @, [2]]")]
    public void FunctionsComputeWhatTheirNamesSay(string expression, string value)
    {
        var loaded = Workspace.LoadUnchecked(ModuleInput.FromText("main.rel", $"{Imports}in {expression}"));

        Assert.Equal(value, Assert.IsType<Returned>(new Evaluator().Run(loaded.Bound)).Value.ToString());
        AssertAccepted($"{Imports}let value : {value} = {expression}");
    }

    [Theory]
    [InlineData("Nat -> Even = double")]
    [InlineData("Even -> Odd = $ n => <succ> n")]
    [InlineData("(Nat, Nat) -> Add = $ x, y => x, y, add(x, y)")]
    [InlineData("(Nat, Nat) -> Mul = $ x, y => x, y, mul(x, y)")]
    [InlineData("(Nat, Nat) -> Leq = $ x, y => min(x, y), max(x, y)")]
    [InlineData("Positive -> Less = $ n => pred(n), n")]
    [InlineData("Bool -> Same = $ b => not(not(b)), b")]
    [InlineData("Option(Nat) -> Nat = withDefault(0)")]
    [InlineData("List(TOP) -> Length = $ xs => xs, length(xs)")]
    [InlineData("List(Nat) -> SameLength = $ xs => xs, map(double)(xs)")]
    [InlineData("(Nat, List(TOP)) -> NoLonger = $ n, xs => take(n, xs), xs")]
    [InlineData("(List(TOP), List(TOP)) -> Append = $ xs, ys => xs, ys, append(xs, ys)")]
    [InlineData("NonEmpty(TOP) -> Member = $ xs => last(xs), xs")]
    [InlineData("List(Nat) -> Sorted = sort")]
    [InlineData("Size = let (t) = fromList([1, 0, 2]) in t, size(t)")]
    [InlineData("Tree(Nat) -> SameShape = $ t => t, mapTree(double)(t)")]
    [InlineData("Perfect = 1, singleton(@)")]
    public void TheRelationsAreProvedOfTheFunctionsAcrossAnImport(string claim) =>
        AssertAccepted($"{Imports}let claim : {claim}");

    [Theory]
    [InlineData("List(Int) -> True = $ xs => length(sortInts(reverse(xs))) == length(xs)")]
    [InlineData("(Text, Map(Text, Int)) -> Int = $ key, counts => unwrap(get(key, put(key, 1, counts)))")]
    [InlineData("(Int, Set(Int), Set(Int)) -> True = $ x, a, b => member(x, union(a, b)) == member(x, union(b, a))")]
    [InlineData("(1.., Int) -> Int = $ a, b => a / gcd(a, b)")]
    public void ImportersProveWhatFollowsFromTheLaws(string claim) => AssertAccepted($"{Imports}let claim : {claim}");

    private static void AssertAccepted(string text)
    {
        var report = Workspace.Check(ModuleInput.FromText("main.rel", text), ReportDetail.Verdicts);

        Assert.Empty(report.Diagnostics.Select(each => each.Message));
        Assert.Equal(Status.Accepted, report.Status);
    }
}
