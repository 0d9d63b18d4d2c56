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

    /// <summary>
    /// Sentences on where the fault lies: in which function, in which part of the result, in which test.
    /// </summary>
    public ImmutableArray<string> Details { get; init; } = [];
}

/// <summary>Looks for a run that shows a definition to be wrong. It never proves one right.</summary>
internal static class Refuter
{
    private const long QuickSteps = 12_000;
    private const long ThoroughSteps = 3_000_000;
    private const double MostSteps = 1e15;
    private const int MostSuspects = 8;

    /// <summary>
    /// A counterexample if the definition is stuck or its value is outside its annotation; null if none is found. A run
    /// that needs an <c>assume</c>, or that is stuck in computing another definition, shows nothing.
    /// </summary>
    public static Counterexample? Find(
        Definition definition,
        CheckOptions options,
        Effort effort,
        CancellationToken cancellation = default
    ) =>
        definition.IsInvalid || definition.Value is null || !options.SeeksCounterexamples
            ? null
            : LargeStack.Run(() =>
                Find(definition, [], StepsFor(options, effort), cancellation)
                ?? (effort == Effort.Thorough ? Breed(definition, options, cancellation) : null)
            );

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
        CancellationToken cancellation = default
    ) =>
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
        CancellationToken cancellation = default
    ) =>
        options.SeeksCounterexamples
            ? new ModelChecker(StepsFor(options, effort), cancellation: cancellation)
                .Includes(lower, upper, scope)
                .Witness
            : null;

    private static long StepsFor(CheckOptions options, Effort effort)
    {
        var steps = effort == Effort.Quick ? QuickSteps : ThoroughSteps;
        return (long)Math.Clamp(steps * options.Budget, 1, MostSteps);
    }

    private static Counterexample? Find(
        Definition definition,
        ImmutableArray<Value> arguments,
        long steps,
        CancellationToken cancellation
    )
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
                    Details = [.. FaultPlace.Of(stuck, definition)],
                };
            case Returned returned when definition.DeclaredType is { } annotation:
                var model = new ModelChecker(steps, cancellation: cancellation)
                {
                    Origin = definition,
                    GivenArguments = arguments,
                };
                return model.Contains(annotation, returned.Value).Witness is { } witness
                    ? Present(witness, definition, cancellation)
                    : null;
            default:
                return null;
        }
    }

    private static Counterexample? Breed(Definition definition, CheckOptions options, CancellationToken cancellation)
    {
        var steps = (long)Math.Clamp(Budgets.BreedingSteps * options.Budget, 1, MostSteps);
        if (
            definition.DeclaredType is null
            || new Evaluator(steps, cancellation).Evaluate(definition) is not Returned(var value)
        )
        {
            return null;
        }

        return new InputBreeder(definition, value, steps, cancellation)
            .Suspects()
            .Take(MostSuspects)
            .Select(arguments => Find(definition, arguments, QuickSteps, cancellation))
            .FirstOrDefault(found => found is not null);
    }

    private static Counterexample Present(Witness witness, Definition definition, CancellationToken cancellation)
    {
        var name = new NameExpr(definition.DisplayName);
        var stuck = witness.Outcome is Stuck outcome ? WithinProgram(outcome) : null;
        return new Counterexample(SyntaxPrinter.Print(witness.Apply(name)), witness.Describe(name), stuck)
        {
            Details = [.. stuck is null ? Blame(witness, definition, cancellation) : FaultPlace.Of(stuck, definition)],
        };
    }

    private static IEnumerable<string> Blame(Witness witness, Definition definition, CancellationToken cancellation)
    {
        var result = ((Returned)witness.Outcome).Value;
        if (!FalsePart.IsBoolean(result))
        {
            return new WrongPart(definition, cancellation).Of(result, witness.Type);
        }

        var scope = new ScopeBuilder(definition.Scope);
        scope.Add(definition);
        var use = new ExpressionLowering(scope.Current, ValueSyntax.Source).Lower(
            witness.Apply(new NameExpr(definition.DisplayName))
        );
        return new FalsePart(definition, cancellation).Of(use, ValueSyntax.Source, []);
    }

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
