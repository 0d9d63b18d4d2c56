using CsCheck;
using Relational.Inference;
using Relational.Modules;
using Relational.Parsing;
using Relational.Soundness;
using Relational.Soundness.Generation;

namespace Relational.Tests.Soundness;

/// <summary>The laws of inclusion, on random types. In a law, #A, #B and #C stand for those types.</summary>
public class SubtypingLaws
{
    private static readonly Auditor Auditor = new(new Workspace(WorkspaceParser.Instance));

    [Fact]
    public void Reflexivity() => Holds("#A", "#A", decidable: false);

    [Theory]
    [InlineData("BOT", "#A")]
    [InlineData("#A", "TOP")]
    [InlineData("#A", "#A | #B")]
    [InlineData("#A & #B", "#B")]
    public void BoundsOfAnyTypes(string lower, string upper) => Holds(lower, upper, decidable: false);

    [Theory]
    [InlineData("#A | #B", "#B | #A")]
    [InlineData("#A & #B", "#B & #A")]
    [InlineData("(#A | #B) | #C", "#A | (#B | #C)")]
    [InlineData("#A | #A & #B", "#A")]
    [InlineData("#A & (#A | #B)", "#A")]
    [InlineData("#A & (#B | #C)", "#A & #B | #A & #C")]
    [InlineData("#A | #B & #C", "(#A | #B) & (#A | #C)")]
    [InlineData(@"#A \ #B | #A & #B", "#A")]
    [InlineData(@"#A \ (#B | #C)", @"(#A \ #B) & (#A \ #C)")]
    [InlineData("(#A | #B, #C)", "(#A, #C) | (#B, #C)")]
    [InlineData("<t> (#A & #B)", "<t> #A & <t> #B")]
    public void LatticeEquations(string one, string other)
    {
        Holds(one, other, decidable: true);
        Holds(other, one, decidable: true);
    }

    [Theory]
    [InlineData("<t> #A", "<t> (#A | #B)")]
    [InlineData("(#A & #B, #C)", "(#A, #C | #B)")]
    [InlineData("{a: #A & #B, b: #C}", "{a: #A}")]
    [InlineData("List(#A & #B)", "List(#A)")]
    [InlineData("Stream(#A)", "Stream(#A | #B)")]
    [InlineData("#C -> #A", "#C -> #A | #B")]
    [InlineData("#A | #B -> #C", "#A -> #C")]
    [InlineData("(#A -> #C) -> #C", "(#A | #B -> #C) -> #C")]
    [InlineData("(#A -> #C) & (#B -> #C)", "#A | #B -> #C")]
    [InlineData("(#C -> #A) & (#C -> #B)", "#C -> #A & #B")]
    public void Variance(string lower, string upper) => Holds(lower, upper, decidable: true);

    [Fact]
    public void Transitivity()
    {
        var chains = 0;
        Gen.Int.SampleSeeded(
            seed =>
            {
                var generator = new TypeGenerator(new Dice(seed, 0), decidable: true);
                var (first, second) = generator.Neighbours(1);
                string[] types =
                    [first, second, generator.Type(0), generator.Type(1), $"{second} | {generator.Type(0)}"];
                var above = types.Select(lower => Enumerable.Range(0, types.Length)
                    .Where(upper => Decide(lower, types[upper]) == Inclusion.Holds).ToHashSet()).ToList();
                foreach (var (lower, middles) in above.Index())
                {
                    Assert.All(middles, middle => Assert.Subset(middles, above[middle]));
                    chains += middles.Count(middle => middle != lower && above[middle].Except([lower, middle]).Any());
                }
            },
            count: 20);
        Assert.InRange(chains, 20, int.MaxValue);
    }

    private static void Holds(string lower, string upper, bool decidable) => Gen.Int.SampleSeeded(
        seed =>
        {
            var generator = new TypeGenerator(new Dice(seed, 0), decidable);
            var types = "ABC".ToDictionary(name => $"#{name}", _ => generator.Type(2));
            string Fill(string law) =>
                types.Aggregate(law, (text, type) => text.Replace(type.Key, type.Value, StringComparison.Ordinal));
            Assert.True(Decide(Fill(lower), Fill(upper)) == Inclusion.Holds, $"{Fill(lower)} <: {Fill(upper)}");
        },
        count: 20);

    private static Inclusion Decide(string lower, string upper)
    {
        var module = Auditor.Load(Preamble.Complete($"assume lower : {lower}\nassume upper : {upper}\n")).Bound;
        var (first, second) = (module.Definitions[0].Annotation!, module.Definitions[1].Annotation!);
        return Auditor.Workspace.CreateAnalyser(module).Decide(first, second, maxSolutions: 1).Status;
    }
}
