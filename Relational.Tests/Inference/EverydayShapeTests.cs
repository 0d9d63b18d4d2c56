using Relational.Tests.Cli;

namespace Relational.Tests.Inference;

public class EverydayShapeTests
{
    private const string Library = """
        type Counter = {n: Nat, limit: Nat}
        type Json = <num> Nat | <null> @ | <arr>(Json, Json)
        type Token = <num> Nat | <comma> @
        let abs = $ n => if n < 0 then -n else n
        let weekday = $ n => n % 7
        let byte = $ n => n % 256
        let divide = $ a, b => a / b
        let ratio = $ a, b => if b == 0 then 0 else a / b
        let greet = $ name => "Hello, " ++ name
        let see = $ r => {r with seen = r.seen + 1}
        let far = $ n => n + 1000000000000000000000000
        let length = loop($ self => $ [] => 0 $ _ :: xs => 1 + self(xs))
        let total = loop($ self => $ [] => 0 $ x :: xs => x + self(xs))
        let take = loop($ self => $ n, x :: xs if n > 0 => x :: self(n - 1, xs) $ _ => [])
        let reverse = loop($ self => $ [] => [] $ x :: xs => self(xs) ++ [x])
        let member = loop($ self => $ _, [] => false $ x, y :: ys => x == y || self(x, ys))
        let tick = $ c => if c.n < c.limit then {c with n = c.n + 1} else c
        let rebuild = $ c => {n = c.limit, limit = c.n}
        let asNumber = $ <num> n => <ok> n $ _ => <error> @
        let echo = loop($ self => $ 0, x => x $ <succ> n, x => let _ = self(n, 3) in x)
        let squash = loop($ self => $ [] => [] $ a :: b => self(a) ++ self(b) $ leaf => [leaf])
        let both = $ a, b => a && b
        let flip = $ a => !a
        let classify = $ <literal> @, n => n $ kind, _ => kind

        """;

    private static readonly Lazy<Dictionary<string, string>> Shapes = new(() => SummariserTests.ShapesOf(Library));

    [Theory]
    [InlineData("abs", "Int -> Nat")]
    [InlineData("weekday", "Int -> 0..6")]
    [InlineData("byte", "Int -> 0..255")]
    [InlineData("divide", @"(Int, Int \ 0) -> Int")]
    [InlineData("ratio", "(Int, Int) -> Int")]
    [InlineData("greet", "Text -> Text")]
    [InlineData("see", "ALL[R ; R <: {seen: Int}] R -> {R with seen: Int}")]
    [InlineData("far", "Int -> Int")]
    [InlineData("length", "List(TOP) -> Nat")]
    [InlineData("total", "List(Int) -> Int")]
    [InlineData("take", "ALL[A] (Int, List(A)) -> List(A)")]
    [InlineData("reverse", "ALL[A] List(A) -> List(A)")]
    [InlineData("member", "(Data, List(Data)) -> Bool")]
    [InlineData("tick", "Counter -> Counter")]
    [InlineData("rebuild", "Counter -> Counter")]
    [InlineData("asNumber", @"ALL[A] (<num> A | TOP \ <num> TOP) -> <ok> A | <error> @")]
    [InlineData("echo", "ALL[A] (Nat, A) -> A")]
    [InlineData("both", "ALL[A] (Bool, A) -> A | <false> @")]
    [InlineData("flip", "(<true> @ -> <false> @) & (<false> @ -> <true> @)")]
    [InlineData("squash", "TOP -> List(TOP)")]
    [InlineData("classify", "ALL[A B] ((<literal> @, A) -> A) & ((B, B) -> B)")]
    public void ABindingHasTheShapeThatAPersonWouldWrite(string name, string shape) =>
        Assert.Equal(shape, Shapes.Value[name]);

    [Fact]
    public void EachShapeIsAcceptedAsAnAnnotation()
    {
        var claims = Shapes.Value.Select(each => $"let {each.Key}' : {each.Value} = {each.Key}\n");

        var run = ToolRun.WithInput(Library + string.Concat(claims), "check", "-");

        Assert.Equal((0, ""), (run.Status, run.Error));
    }
}
