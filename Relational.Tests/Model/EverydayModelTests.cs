using System.Numerics;
using Relational.Evaluation;
using Relational.Model;
using Relational.Syntax;
using static Relational.Tests.Evaluation.Programs;

namespace Relational.Tests.Model;

public class EverydayModelTests
{
    private static readonly Scope Types = LoadAlone("""
        type Rose(T) = <rose>(T, Forest(T))
        type Forest(U) = List(Rose(U))
        type Even = 0 | <succ> Odd
        type Odd = <succ> Even
        type Below(n) = (i : Nat if i < n)
        """).Scope;

    [Theory]
    [InlineData("1000000000000000000000000", "Nat", true)]
    [InlineData("-1", "0..", false)]
    [InlineData("<negative> 0", "Int", false)]
    [InlineData("-3", "<negative> 1..3", true)]
    [InlineData("\"hé\"", "Text", true)]
    [InlineData("<text> [-1]", "Text", false)]
    [InlineData("{a = 1}", "{a = Nat}", true)]
    [InlineData("{a = 1, b = 2}", "{a = Nat}", false)]
    [InlineData("1, 2", "{right = 2, left = 1}", true)]
    [InlineData("{a = 1, b = 2}", "{{a = 1} with b: Nat}", true)]
    [InlineData("{a = 1, b = 2}", "{{a = 1, b = @} with b: Nat}", true)]
    [InlineData("{a = 2, b = 2}", "{{a = 1} with b: Nat}", false)]
    [InlineData("{a = 1}", "{TOP with b: TOP}", false)]
    [InlineData("[1, {a = \"x\"}]", "Data", true)]
    [InlineData("[1, {a = pred}]", "Data", false)]
    [InlineData("1, 2", "(a : Int, b : Int if a < b)", true)]
    [InlineData("2, 2", "(a : Int, b : Int if a < b)", false)]
    [InlineData("0", "(a : Int if 1 / a == 0)", false)]
    [InlineData("0", "(a : Int if fail(@))", false)]
    [InlineData("0", "Int \\ (a : Int if 1 / a == 0)", true)]
    [InlineData("14", "EXI[x k ; k <: Int ; if x == 2 * k] x", true)]
    [InlineData("4", "Below(5)", true)]
    [InlineData("5", "Below(5)", false)]
    [InlineData("<rose>(1, [<rose>(2, [])])", "Rose(Nat)", true)]
    [InlineData("[<rose>(1, [<rose>(@, [])])]", "Forest(Nat)", false)]
    [InlineData("7", "Odd", true)]
    [InlineData("7", "Even", false)]
    public void MembershipIsDecided(string value, string type, bool isMember) => Assert.Equal(
        isMember ? ModelAnswer.Yes : ModelAnswer.No,
        new ModelChecker().Contains(Type(type), ValueOf(value), Types).Answer);

    [Theory]
    [InlineData("1..12", "0..5 | 6..", "Yes")]
    [InlineData("0..1000000000000", "0..499999999999 | 500000000001..", "No")]
    [InlineData("1..", "<succ> Nat", "Tested")]
    [InlineData("Int", "Nat | <negative> Nat", "Tested")]
    [InlineData("Nat", "0..300 | 302..", "No")]
    [InlineData("5..1", "BOT", "Yes")]
    [InlineData("Text", "Data", "Yes")]
    [InlineData("TOP", "Data", "No")]
    [InlineData("{a: Nat}", "{a = Nat}", "No")]
    [InlineData("{{a = 0..1} with b: 2}", "{a = Nat, b = Nat}", "Yes")]
    [InlineData("(a : Int, b : Int if 0 < a && a < b)", "(1.., 3..)", "No")]
    [InlineData("Forest(0)", "[] | [TOP]", "No")]
    public void InclusionIsTested(string lower, string upper, string answer) =>
        Assert.Equal(answer, new ModelChecker().Includes(Type(lower), Type(upper), Types).Answer.ToString());

    [Fact]
    public void ARangeListsEachMemberOnceAndTheNearestToZeroFirst()
    {
        var bounds = Enumerable.Range(-4, 9).ToList();
        foreach (var (low, high) in bounds.SelectMany(low => bounds.Where(high => high >= low), ValueTuple.Create))
        {
            var members = Enumerable.Range(low, high - low + 1).OrderBy(Math.Abs).ThenByDescending(number => number);
            Assert.Equal(
                members.Select(number => (BigInteger)number),
                Enumerable.Range(0, high - low + 1).Select(new IntegerRange(low, high).Nearest));
        }
    }
}
