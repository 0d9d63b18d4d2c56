using System.Collections.Immutable;
using Relational.Calculi.Logic;
using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Calculi.Liquid;

/// <param name="Type">Null if none was found. After a failure, an annotation is still what later code sees.</param>
internal sealed record LiquidBinding(string Name, Status Status, LiquidType? Type)
{
    public string? PrintedType { get; init; }
}

internal sealed record LiquidReport(
    IReadOnlyList<LiquidBinding> Bindings, IReadOnlyList<Diagnostic> Diagnostics, Status Status);

/// <summary>
/// Takes a liquid program from text to types, one definition at a time, each with a budget of its own.
/// </summary>
internal sealed class LiquidChecker
{
    private readonly SourceText source;
    private readonly ISolver solver;
    private readonly long steps;
    private readonly List<LiquidBinding> bindings = [];
    private readonly List<Diagnostic> diagnostics = [];
    private readonly Dictionary<Formula, Formula> constants = [];

    // Names that got no type, with the status of their failure. What uses one is passed over without a second error.
    private readonly Dictionary<string, Status> failed = [];
    private ImmutableDictionary<string, Polytype> schemes = ImmutableDictionary<string, Polytype>.Empty;
    private LiquidScope scope = LiquidScope.Empty;

    private LiquidChecker(SourceText source, ISolver solver, long steps) =>
        (this.source, this.solver, this.steps) = (source, solver, steps);

    /// <summary>It recurses as deep as the program nests.</summary>
    /// <exception cref="SolverException">An outside solver did not work.</exception>
    public static LiquidReport Check(SourceText source, ISolver solver, long steps = Budgets.CalculusSteps)
    {
        LiquidProgram program;
        try
        {
            program = new LiquidParser(source).ReadProgram();
            foreach (var qualifier in program.Qualifiers)
            {
                new AlgorithmW(source, new Meter(long.MaxValue)).CheckQualifier(qualifier);
            }
        }
        catch (CalculusException bad)
        {
            return new LiquidReport([], [bad.Diagnostic], Status.Invalid);
        }

        var checker = new LiquidChecker(source, solver, steps);
        var status =
            program.Definitions.Select(d => checker.Define(d, program.Qualifiers)).Append(Status.Accepted).Max();
        return new LiquidReport(checker.bindings, checker.diagnostics, status);
    }

    private Status Define(LiquidDefinition definition, IReadOnlyList<LiquidTerm> qualifiers)
    {
        var found = new Progress();
        Status status;
        try
        {
            status = Infer(definition, qualifiers, found);
        }
        catch (CalculusException bad)
        {
            diagnostics.Add(bad.Diagnostic);
            status = bad.Diagnostic.Code == DiagnosticCodes.ShapeMismatch ? Status.Rejected : Status.Invalid;
        }
        catch (UntypableException untypable)
        {
            diagnostics.Add(Describe(untypable.Misfit, definition));
            status = Status.Rejected;
        }
        catch (OutOfBudgetException)
        {
            var message = $"the search for the type of this definition ended after {steps:N0} steps";
            diagnostics.Add(Diagnostic.Error(DiagnosticCodes.OutOfSteps, message, source, definition.Span) with
            {
                Notes = ["an annotation or fewer qualifiers make the search smaller; --steps allows more"],
            });
            status = Status.Unknown;
        }

        Record(definition, status, found);
        return status;
    }

    private Status Infer(LiquidDefinition definition, IReadOnlyList<LiquidTerm> qualifiers, Progress found)
    {
        var budget = new Meter(steps);
        var shapes = new AlgorithmW(source, budget);
        found.Polytype = shapes.Define(definition, schemes);
        if (shapes.Mentions.Find(failed.ContainsKey) is { } broken)
        {
            return failed[broken];
        }

        var start = scope.Mentioning(shapes.Mentions);
        var prover = new Validity(solver, constants, budget);
        var inference = new LiquidInference(source, shapes.Table, new Qualifiers(qualifiers, budget), prover, budget);
        found.Type = definition.Annotation is { } annotation
            ? Embedding.Annotation(annotation, start, shapes.Table, source)
            : inference.TypeOf(definition.Body!, start);
        if (definition is { Annotation: not null, Body: not null })
        {
            inference.Check(new Facts(), definition, found.Type, start);
        }

        return Status.Accepted;
    }

    private void Record(LiquidDefinition definition, Status status, Progress found)
    {
        var (name, type) = (definition.Name, found.Type);
        if (definition.Body is not null)
        {
            var shown = type is not null && definition.Annotation is null
                ? LiquidPrinter.WithoutBareArrows(type)
                : type;
            bindings.Add(new LiquidBinding(name, status, type) { PrintedType = shown?.ToString() });
        }

        // A name with no shape gets the one that fits everywhere.
        var anything = Monotype.Variable();
        var scheme = (found.Polytype ?? new Polytype(anything, anything)) with { IsTopLevel = true };
        schemes = schemes.SetItem(name, scheme);
        if (type is null)
        {
            failed[name] = status;
            return;
        }

        failed.Remove(name);
        var variable = Formula.Variable(name, type.Carrier);
        scope = scope.WithParameter(variable, type, scheme.Shape);
        if (type is BaseType refined)
        {
            constants[variable] = refined.About(variable);
        }
    }

    private Diagnostic Describe(Misfit fault, LiquidDefinition definition)
    {
        var notes = new List<string>();
        for (var cause = fault.Cause; cause is not null; cause = cause.Cause)
        {
            notes.Add(cause.Reason());
        }

        var place = fault.Place ?? definition.Span;
        var error = Diagnostic.Error(DiagnosticCodes.RefinementMismatch, fault.Reason(), source, place);
        return error with { Notes = [.. notes] };
    }

    /// <summary>As much as was found of a definition before a failure.</summary>
    private sealed class Progress
    {
        public Polytype? Polytype { get; set; }

        public LiquidType? Type { get; set; }
    }
}
