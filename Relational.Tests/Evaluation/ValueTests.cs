using Relational.Evaluation;
using static Relational.Tests.Evaluation.Programs;

namespace Relational.Tests.Evaluation;

public class ValueTests
{
    [Theory]
    [InlineData("1", "<succ> <zero> @")]
    [InlineData("[@]", "<cons>(@, <nil> @)")]
    [InlineData("<cons>(0, <cons>([], @))", "<cons>(<zero> @, <cons>(<nil> @, @))")]
    [InlineData("<succ> <succ> <other> @", "<succ> <succ> <other> @")]
    [InlineData("((@, @), @, @)", "((@, @), @, @)")]
    [InlineData("{b = {}, a = 0}", "{b = {}, a = <zero> @}")]
    public void DataPrintsAsItIsWrittenOrWithPlainTags(string text, string plain)
    {
        Assert.Equal(text, ValuePrinter.Print(ValueOf(text)));
        Assert.Equal(plain, ValuePrinter.Print(ValueOf(text), plain: true));
    }

    [Fact]
    public void AFunctionPrintsAsAWord() => Assert.Equal("[<function>]", ValuePrinter.Print(ValueOf("[pred]")));

    [Fact]
    public void ADeepValuePrintsInFull() => Assert.Equal(
        ("<succ> ".Length * 90_000) + "<zero> @".Length,
        ValuePrinter.Print(ValueOf("mul(300, 300)"), plain: true).Length);

    [Fact]
    public void AnExponentialValueIsCutShort() =>
        Assert.Equal("((((((((((…", ValuePrinter.Print(ValueOf("share(200)"), maxLength: 10));

    [Theory]
    [InlineData("share(200)", "share(200)", true)]
    [InlineData("share(200), 0", "share(200), 1", false)]
    [InlineData("mul(300, 300)", "mul(900, 100)", true)]
    [InlineData("{a = 0, b = 1}", "{b = 1, a = 0}", true)]
    [InlineData("{a = 0, b = 1}", "{a = 0, c = 1}", false)]
    [InlineData("$ x => x", "$ y => y", null)]
    [InlineData("($ x => x), <a> @", "($ y => y), <b> @", false)]
    public void EqualityIsDecidedForDataOfAnySize(string first, string second, bool? equal) =>
        Assert.Equal(equal, ValueEquality.AreEqual(ValueOf(first), ValueOf(second)));
}
