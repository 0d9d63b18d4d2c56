using Relational.Calculi.Intersection;
using Relational.Tests.Cli;

namespace Relational.Tests.Calculi;

/// <summary>
/// ISC as a judge of the main engine. Base types are read as records with distinct labels. The arrow gets an epsilon of
/// 1, since not every value is a function. The converse is false: the engine knows that no function is a pair.
/// </summary>
public class EngineDifferentialTests
{
    private const int Samples = 300;

    private static readonly Constructor Arrow = new("F", 1, 1, 1);

    [Fact]
    public void EachInclusionThatIscDerivesHoldsForTheEngine()
    {
        var types = new TypeGenerators(new ConstructorTable(TypeSystem.Bcd), Arrow, Arrow, Constructor.Product);
        var subtyper = new Subtyper(types.Signature);
        var (derived, missed) = (0, new List<string>());
        types.Query(3).SampleSeeded(
            pair =>
            {
                if (subtyper.Holds(pair.Lower, pair.Upper))
                {
                    derived++;
                    var (lower, upper) = (Translate(pair.Lower), Translate(pair.Upper));
                    var run = ToolRun.Of("sub", lower, upper, "--no-cache");
                    missed.AddRange(run.Status == 0 ? [] : [$"status {run.Status}: sub '{lower}' '{upper}'"]);
                }
            },
            Samples);
        Assert.True(
            missed.Count == 0,
            string.Join('\n', [$"{missed.Count} of {derived} are missed", .. missed.OrderBy(m => m.Length).Take(10)]));
        Assert.InRange(derived, Samples / 3, Samples);
    }

    private static string Translate(IscType type) => type switch
    {
        Meet meet => $"({string.Join(" & ", meet.Members.Select(Translate))})",
        Constructed { Arguments: [var left, var right], Head: var head } =>
            $"({Translate(left)}{(head == Arrow ? " ->" : ",")} {Translate(right)})",
        Constructed { Head.IsAtom: true } => $"{{{type}: TOP}}",
        _ => "TOP",
    };
}
