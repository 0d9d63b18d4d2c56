using System.Collections.Immutable;
using Relational.Evaluation;
using Relational.Inference;
using Relational.Language;
using Relational.Model;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Soundness;

/// <summary>Puts an inclusion to the engine and to the model, and compares their answers.</summary>
/// <param name="Answer">Null if the engine crashed or hung.</param>
/// <param name="Model">Null for a query with unknowns, which the model does not solve.</param>
internal sealed record InclusionAudit(SubtypingAnswer? Answer, ModelAnswer? Model, Fault? Fault)
{
    private const int MostSolutions = 10;

    /// <param name="isDecidable">The types have no constraint, arrow or quantifier, so an answer is owed.</param>
    public static InclusionAudit Run(
        Auditor auditor, BoundModule module, TypeExpr lower, TypeExpr upper, bool isDecidable = false)
    {
        using var watchdog = new Watchdog(auditor.Cancellation);
        var audit = new InclusionAudit(null, null, null);
        var fault = watchdog.Watch(() =>
        {
            var answer = auditor.Workspace.CreateAnalyser(module, watchdog.Token).Decide(lower, upper, MostSolutions);
            audit = audit with { Answer = answer };
            if (!QueryBinder.Unknowns(lower, upper, module.Scope).IsEmpty)
            {
                return null;
            }

            var model = auditor.Model(watchdog);
            var judgement = model.Includes(lower, upper, module.Scope);
            audit = audit with { Model = judgement.Answer };
            return Compare(answer, judgement, isDecidable)
                ?? Confirm(answer.Counterexample, model, lower, upper, module.Scope);
        });
        return audit with { Fault = fault };
    }

    /// <summary>
    /// Tests that the type inferred for a copy of an assumed name has the same values as the assumed type.
    /// </summary>
    public static Fault? TestCopy(Auditor auditor, BoundModule module, TypeExpr written, Definition copy)
    {
        using var watchdog = new Watchdog(auditor.Cancellation);
        return watchdog.Watch(() =>
        {
            var analyser = auditor.Workspace.CreateAnalyser(module, watchdog.Token);
            analyser.Check(copy);
            TypeExpr[] types = [analyser.TypeOf(copy), analyser.ShapeOf(copy)];
            var printed = PrintedTypes.Read(auditor.Workspace.Parser, module, analyser.Aliases, types);
            if (printed.Types is not [var type, var shape])
            {
                return printed.Fault;
            }

            Fault? Within(TypeExpr lower, TypeExpr upper, string change) =>
                SyntaxPrinter.Print(lower) != SyntaxPrinter.Print(upper)
                && auditor.Model(watchdog).Includes(lower, upper, printed.Scope).Witness is { } witness
                    ? new Fault(FaultKind.ChangedMeaning, $"{change}: {Describe(witness)}")
                    : null;

            var name = copy.Name.Text;
            return Within(written, type, $"the type of {name}, {SyntaxPrinter.Print(type)}, has lost a value")
                ?? Within(type, written, $"the type of {name}, {SyntaxPrinter.Print(type)}, has gained a value")
                ?? Within(written, shape, $"the shape of {name}, {SyntaxPrinter.Print(shape)}, has lost a value");
        });
    }

    private static Fault? Compare(SubtypingAnswer answer, Judgement judgement, bool isDecidable) => answer switch
    {
        { Status: Inclusion.Holds } when judgement.Witness is { } witness =>
            new Fault(FaultKind.FalseInclusion, $"the inclusion is said to hold, but {Describe(witness)}"),
        { Status: Inclusion.Fails } when judgement.Answer == ModelAnswer.Yes =>
            new Fault(FaultKind.FalseRefutation, "the inclusion is said to fail, but it holds for every value"),
        { Status: Inclusion.Unknown } when isDecidable =>
            new Fault(FaultKind.Undecided, "a decidable inclusion is unknown"),
        { Status: Inclusion.Fails, Counterexample: null } when isDecidable =>
            new Fault(FaultKind.Undecided, "a decidable inclusion fails with no counterexample"),
        _ => null,
    };

    private static Fault? Confirm(
        TypeExpr? counterexample, ModelChecker model, TypeExpr lower, TypeExpr upper, Scope scope)
    {
        if (counterexample is null || ValueOf(counterexample) is not { } value)
        {
            return null;
        }

        var flaw = model.Contains(lower, value, scope).Answer == ModelAnswer.No ? "is not in the lower type"
            : model.Contains(upper, value, scope).Answer == ModelAnswer.Yes ? "is in the upper type"
            : null;
        return flaw is null ? null : new Fault(FaultKind.FalseRefutation, $"the counterexample {value} {flaw}");
    }

    private static string Describe(Witness witness) => witness.Describe(witness.Subject ?? new NameExpr("value"));

    /// <summary>The value that a counterexample spells; null if it is written with any other kind of type.</summary>
    private static Value? ValueOf(TypeExpr type) => type switch
    {
        UnitType => UnitValue.Instance,
        NumeralType(var number) => Values.Integer(number),
        IntegerType(var number) => Values.Integer(number),
        TextType(var text) =>
            Values.Tag(
                Notation.Text, Values.List([.. text.EnumerateRunes().Select(rune => Values.Integer(rune.Value))])),
        TagType(var tag, var body) when ValueOf(body) is { } content => Values.Tag(tag, content),
        PairType(var left, var right) when ValuesOf([left, right]) is [var first, var second] =>
            new PairValue(first, second),
        ListType(var items) when ValuesOf(items) is { } values => Values.List(values.AsSpan()),
        RecordType(var fields) => RecordOf(fields),
        ExactRecordType(var fields) => RecordOf(fields),
        _ => null,
    };

    private static Value? RecordOf(ImmutableArray<Field<TypeExpr>> fields) =>
        ValuesOf(fields.Select(field => field.Value)) is { } values
            ? RecordValue.Create([.. fields.Select(field => field.Label.Text)], values)
            : null;

    private static ImmutableArray<Value>? ValuesOf(IEnumerable<TypeExpr> types) =>
        types.Select(ValueOf).ToList() is var values && values.Contains(null) ? null : [.. values.OfType<Value>()];
}
