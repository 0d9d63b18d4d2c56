using System.Collections.Immutable;
using Relational.Evaluation;
using Relational.Model;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Refutation;

/// <summary>How hard to look for a counterexample.</summary>
internal enum Effort
{
    /// <summary>A millisecond or two: cheap enough to come before a long proof.</summary>
    Quick,

    /// <summary>Most of a second: for when a proof has failed.</summary>
    Thorough,
}

/// <summary>An expression that has been run and went wrong.</summary>
/// <param name="Expression">The binding's name with arguments and projections, or the file's final expression.</param>
/// <param name="Explanation">A sentence such as "halve(1) is stuck: no path matches 1".</param>
/// <param name="Stuck">How it is stuck; null if it gives a value outside the annotation.</param>
internal sealed record Counterexample(string Expression, string Explanation, Stuck? Stuck)
{
    /// <summary>The definition is stuck by itself, whatever its annotation says.</summary>
    public bool IsDefinitionStuck { get; init; }
}

/// <summary>Looks for a run that shows a definition to be wrong. It never proves one right.</summary>
internal static class Refuter
{
    private const long QuickSteps = 12_000;
    private const long ThoroughSteps = 3_000_000;
    private const double MostSteps = 1e15;

    /// <summary>
    /// A counterexample if the definition is stuck or its value is outside its annotation; null if none is found. A run
    /// that needs an <c>assume</c>, or that is stuck in computing another definition, shows nothing.
    /// </summary>
    public static Counterexample? Find(
        Definition definition, CheckOptions options, Effort effort, CancellationToken cancellation = default) =>
        definition.IsInvalid || definition.Value is null || !options.SeeksCounterexamples
            ? null
            : LargeStack.Run(() => Find(definition, [], StepsFor(options, effort), cancellation));

    /// <summary>
    /// Like <see cref="Find(Definition, CheckOptions, Effort, CancellationToken)"/>, but with arguments that were found
    /// elsewhere. They are not trusted: they count only if they are in the domain and the run goes wrong.
    /// </summary>
    /// <param name="arguments">For one call after another. An <see cref="OpenPart"/> is left to the search.</param>
    public static Counterexample? Try(
        Definition definition,
        ImmutableArray<Value> arguments,
        CheckOptions options,
        Effort effort,
        CancellationToken cancellation = default) =>
        definition.IsInvalid || definition.Value is null || !options.SeeksCounterexamples
            ? null
            : LargeStack.Run(() => Find(definition, arguments, StepsFor(options, effort), cancellation));

    /// <summary>A value that is in one type and not in another; null if none is found.</summary>
    public static Witness? FindOutside(
        TypeExpr lower,
        TypeExpr upper,
        Scope scope,
        CheckOptions options,
        Effort effort,
        CancellationToken cancellation = default) => options.SeeksCounterexamples
        ? new ModelChecker(StepsFor(options, effort), cancellation: cancellation).Includes(lower, upper, scope).Witness
        : null;

    private static long StepsFor(CheckOptions options, Effort effort)
    {
        var steps = effort == Effort.Quick ? QuickSteps : ThoroughSteps;
        return (long)Math.Clamp(steps * options.Budget, 1, MostSteps);
    }

    private static Counterexample? Find(
        Definition definition, ImmutableArray<Value> arguments, long steps, CancellationToken cancellation)
    {
        var name = definition.Name.Text;
        switch (new Evaluator(steps, cancellation).Evaluate(definition))
        {
            case Stuck stuck when stuck.During == definition:
                var (expression, subject) =
                    name == "" ? (SyntaxPrinter.Print(definition.Value!), "the final expression") : (name, name);
                return new Counterexample(expression, $"{subject} is stuck: {stuck.Describe()}", stuck)
                {
                    IsDefinitionStuck = true,
                };
            case Returned returned when definition.DeclaredType is { } annotation:
                var model = new ModelChecker(steps, cancellation: cancellation)
                {
                    Origin = definition,
                    GivenArguments = arguments,
                };
                return model.Contains(annotation, returned.Value).Witness is { } witness
                    ? Present(witness, new NameExpr(name))
                    : null;
            default:
                return null;
        }
    }

    private static Counterexample Present(Witness witness, NameExpr name) => new(
        SyntaxPrinter.Print(witness.Apply(name)),
        witness.Describe(name),
        witness.Outcome is Stuck stuck ? WithinProgram(stuck) : null);

    /// <summary>Leaves out the places that are in the counterexample's own text, which is in no file.</summary>
    private static Stuck WithinProgram(Stuck stuck)
    {
        static Place? Real(Place? place) => place?.Source == ValueSyntax.Source ? null : place;

        var calls = stuck.Calls.RemoveAll(call => Real(call.Place) is null);
        return stuck with
        {
            Place = Real(stuck.Place) ?? Real(stuck.Paths) ?? calls.FirstOrDefault()?.Place,
            Paths = Real(stuck.Paths),
            Calls = calls,
        };
    }
}
