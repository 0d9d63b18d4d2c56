using CsCheck;
using Relational.Evaluation;
using Relational.Model;
using Relational.Printing;
using Relational.Syntax;
using static Relational.Tests.Evaluation.Programs;

namespace Relational.Tests.Model;

public class ModelSubtypingTests
{
    private static readonly Gen<string> DataTypes = Nest(
        Gen.OneOf("@", "TOP", "BOT", "0", "1", "Nat", "Even", "Bool"),
        Gen.OneOf("<succ> A", "(A, B)", "{a: A}", "{left: A}", "A | B", "A | B", "A & B", @"A \ B", "[A]"),
        depth: 3);

    private static readonly Gen<string> Data = Nest(
        Gen.OneOf("@", "0", "1", "2", "<true> @", "{}"),
        Gen.OneOf("<succ> A", "(A, B)", "{a = A}", "{a = A, left = B}", "[A]"),
        depth: 2);

    [Theory]
    [InlineData("Nat", "Even", "1")]
    [InlineData("Even", @"Nat \ 4", "4")]
    [InlineData("(Bool, <true> @)", "Same", "(<false> @, <true> @)")]
    [InlineData("Nat", "EXI[X Y ; (X, Y) <: Halve] X", "1")]
    [InlineData("{left: 0, right: 0}", "(Nat, Nat)", "{left = 0, right = 0, extra = @}")]
    [InlineData("Even -> Nat", "Nat -> Nat", "$ 0 => 0 $ <succ> <succ> _ => 0")]
    public void AFalseInclusionHasAWitness(string lower, string upper, string witness) =>
        Assert.Equal(witness, SyntaxPrinter.Print(Judge(lower, upper).Witness!.Subject!));

    [Theory]
    [InlineData("(Bool, Bool)", "(<true> @, Bool) | (Bool, <true> @) | (<false> @, <false> @)", "Yes")]
    [InlineData("LFP[R] R", "BOT", "Yes")]
    [InlineData("(TOP, TOP) & {more: TOP}", "BOT", "Yes")]
    [InlineData("Even", "Nat", "Tested")]
    [InlineData("Nat -> Even", "Even -> Nat", "Tested")]
    [InlineData("Stream(Even)", "Stream(Nat)", "Tested")]
    [InlineData("Stream(Nat)", "Stream(Even)", "No")]
    [InlineData("Bool -> Bool", "(Bool -> <true> @) | (Bool -> <false> @)", "No")]
    [InlineData("Nat -> Nat", "ALL[A] A -> A", "No")]
    [InlineData("ALL[A] A -> A", "Nat -> Nat", "Tested")]
    public void InclusionsAreJudged(string lower, string upper, string answer) =>
        Assert.Equal(answer, Judge(lower, upper).Answer.ToString());

    [Fact]
    public void MembershipOfDataAgreesWithTheDefinition() => Gen.Select(DataTypes, Data).SampleSeeded(
        sample =>
        {
            var (type, value) = (Type(sample.Item1), ValueOf(sample.Item2));
            var expected = Holds(type, value) ? ModelAnswer.Yes : ModelAnswer.No;
            Assert.Equal(expected, new ModelChecker().Contains(type, value, Library).Answer);
        },
        count: 600);

    [Fact]
    public void WitnessesAreRealAndNoneIsDenied() => Gen.Select(DataTypes, DataTypes, Data.Array[20]).SampleSeeded(
        sample =>
        {
            var (lower, upper, values) = sample;
            bool Separates(string value) => Holds(Type(lower), ValueOf(value)) && !Holds(Type(upper), ValueOf(value));

            var judgement = Judge(lower, upper);
            Assert.True(judgement.Witness is null || Separates(SyntaxPrinter.Print(judgement.Witness.Subject!)));
            Assert.False(judgement.Answer == ModelAnswer.Yes && values.Any(Separates));
        },
        count: 300);

    [Fact]
    public void NoLawOfArrowsIsRefuted() => Gen.Select(DataTypes, DataTypes, DataTypes).SampleSeeded(
        sample =>
        {
            var (a, b, c) = ($"({sample.Item1})", $"({sample.Item2})", $"({sample.Item3})");
            Assert.Null(Judge($"({a} -> {c}) & ({b} -> {c})", $"{a} | {b} -> {c}").Witness);
            Assert.Null(Judge($"({a} -> {b}) & ({a} -> {c})", $"{a} -> {b} & {c}").Witness);
            Assert.Null(Judge($"({a} & {b} -> {c}) -> {a}", $"({a} -> {c} & {b}) -> {a} | {b}").Witness);
        },
        count: 100);

    private static Judgement Judge(string lower, string upper) =>
        new ModelChecker(steps: 4000).Includes(Type(lower), Type(upper), Library);

    private static Gen<string> Nest(Gen<string> leaves, Gen<string> shapes, int depth)
    {
        if (depth == 0)
        {
            return leaves;
        }

        var parts = Nest(leaves, shapes, depth - 1).Select(part => $"({part})");
        var compound = Gen.Select(shapes, parts, parts, (shape, a, b) =>
            string.Concat(shape.Select(letter => letter switch { 'A' => a, 'B' => b, _ => $"{letter}" })));
        return Gen.Frequency((1, leaves), (2, compound));
    }

    /// <summary>The contract's table of types, read directly. It is enough for data without variables.</summary>
    private static bool Holds(TypeExpr type, Value value) => type switch
    {
        TopType => true,
        UnitType => value is UnitValue,
        NumeralType numeral => (value as IntegerValue)?.Number == numeral.Value,
        NamedType named => Holds(Library.FindType(named.Name)!.Declaration.Body, value),
        TagType tag => value is TagValue tagged && tagged.Tag == tag.Tag && Holds(tag.Body, tagged.Body),
        PairType pair => value is PairValue halves && Holds(pair.Left, halves.Left) && Holds(pair.Right, halves.Right),
        ListType { Items: [var item] } =>
            Holds(new TagType("cons", new PairType(item, new TagType("nil", new UnitType()))), value),
        RecordType record =>
            record.Fields.All(it => value.FindField(it.Label.Text) is { } field && Holds(it.Value, field)),
        UnionType union => union.Members.Any(member => Holds(member, value)),
        IntersectionType both => both.Members.All(member => Holds(member, value)),
        DifferenceType rest => Holds(rest.Kept, value) && !rest.Removed.Any(removed => Holds(removed, value)),
        _ => false,
    };
}
