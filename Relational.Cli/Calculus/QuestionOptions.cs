using System.CommandLine;
using Relational.Calculi;
using Relational.Calculi.Intersection;

namespace Relational.Cli.Calculus;

/// <summary>The options that choose a system with intersections and say what to ask of it.</summary>
internal sealed class QuestionOptions
{
    private static readonly Dictionary<string, TypeSystem> Systems = new()
    {
        ["simple"] = TypeSystem.Simple,
        ["bcd"] = TypeSystem.Bcd,
        ["bcd-eta"] = TypeSystem.BcdEta,
        ["lambda-y"] = TypeSystem.LambdaY,
    };

    public QuestionOptions(params TypeSystem[] without) =>
        System.AcceptOnlyFromAmong([.. Systems.Keys.Where(name => !without.Contains(Systems[name]))]);

    public Option<string> System { get; } = new("--system") { Description = "The system to ask. [default: bcd]" };

    public Option<string[]> Constructors { get; } = new("--constructor")
    {
        HelpName = "K:1:2:0",
        Description = "Declare a constructor by its contravariant arity, covariant arity and epsilon. May be repeated.",
    };

    public Option<string[]> Orders { get; } = new("--order")
    {
        HelpName = "K<L",
        Description = "Put one constructor or base type below another. May be repeated.",
    };

    public Option<string[]> Given { get; } =
        new("--given") { HelpName = "x : A", Description = "Give a free variable a type. May be repeated." };

    public Option<bool> Derivation { get; } = new("--derivation") { Description = "Print the proof." };

    public Option<long?> Steps { get; } = CalculusCommand.StepsOption("the search");

    public Question Read(ParseResult parsed) => new(Systems[parsed.GetValue(System) ?? "bcd"])
    {
        Constructors = parsed.GetValue(Constructors) ?? [],
        Orders = parsed.GetValue(Orders) ?? [],
        Given = parsed.GetValue(Given) ?? [],
        Steps = parsed.GetValue(Steps) ?? Budgets.CalculusSteps,
        WantsDerivation = parsed.GetValue(Derivation),
    };
}
