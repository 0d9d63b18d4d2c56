using CsCheck;
using Relational.Parsing;
using Relational.Printing;
using Relational.Syntax;
using Relational.Tests.Parsing;
using static Relational.Tests.Parsing.MarkedSource;

namespace Relational.Tests.Printing;

public class SyntaxPrinterTests
{
    private static readonly Gen<(ModuleSyntax Module, bool Plain, int Width)> Printings =
        Gen.Select(SyntaxGenerators.Module(), Gen.Bool, Gen.Int[10, 200]);

    [Fact]
    public void PrintedSyntaxParsesBackWithNoWarning() => Printings.SampleSeeded(
        sample =>
        {
            var (module, plain, width) = sample;
            var parsed = SourceParser.ParseModule(Source(SyntaxPrinter.Print(module, plain, width)));
            Assert.Empty(parsed.Diagnostics);
            Assert.Equal(Trees(module), Trees(parsed.Value));
        },
        count: 1000,
        print: sample => SyntaxPrinter.Print(sample.Module, sample.Plain, sample.Width));

    [Theory]
    [InlineData("<succ> <succ> <zero> @", "2", "<succ> <succ> <zero> @")]
    [InlineData("<succ> 1 | <succ> <succ> N", "2 | <succ> <succ> N", "<succ> <succ> <zero> @ | <succ> <succ> N")]
    [InlineData("<cons> A * [0]", "[A, 0]", "<cons>(A, <cons>(<zero> @, <nil> @))")]
    [InlineData("<cons> A * <cons> B * L", "<cons>(A, <cons>(B, L))", "<cons>(A, <cons>(B, L))")]
    [InlineData("((A * (B * C)) -> ((D) -> E))", "(A, B, C) -> D -> E", "(A, B, C) -> D -> E")]
    [InlineData("(A & (B \\ C)) | (D | E)", "A & B \\ C | D | E", "A & B \\ C | D | E")]
    [InlineData("<negative> 1", "-1", "<negative> <succ> <zero> @")]
    [InlineData("<text> [0]", "\"\\u0000\"", "<text> <cons>(<zero> @, <nil> @)")]
    public void TypesUseSugarUnlessPlain(string text, string sugared, string plain) =>
        Assert.Equal((sugared, plain), (SyntaxPrinter.Print(Type(text)), SyntaxPrinter.Print(Type(text), plain: true)));

    [Fact]
    public void ALargeNumberIsNeverSpelledOutAsTags() =>
        Assert.Equal("10002", SyntaxPrinter.Print(Type("<succ> <succ> <succ> 9999"), plain: true));

    [Fact]
    public void OperatorsWithTooFewOperandsPrintAsTheirMeaning() => Assert.Equal(
        "BOT -> TOP", SyntaxPrinter.Print(new ArrowType(new UnionType([]), new UnionType([new IntersectionType([])]))));

    [Fact]
    public void LongTextBreaksAtItsOutermostOperators()
    {
        const string Text = """
            type Add = (EXI[Y] (0, Y, Y))
                | (EXI[X Y Z ; (X, Y, Z) <: Add] (<succ> X, Y, <succ> Z))
            assume sum : ALL[X Y ; X <: Nat ; Y <: Nat] (X, Y)
                -> EXI[Z ; (X, Y, Z) <: Add] Z
            let add = loop($ self =>
                $ 0, m => m
                $ <succ> n, m => <succ> self(n, m))
            in add(1, 2)

            """;
        Assert.Equal(Text, SyntaxPrinter.Print(Module(Text), width: 64));
    }

    private static IEnumerable<string> Trees(ModuleSyntax module) =>
        module.Declarations.Append<SyntaxNode?>(module.Result).OfType<SyntaxNode>().Select(TreeText.Of);
}
