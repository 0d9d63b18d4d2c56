using System.Collections.Immutable;
using Relational.Inference.Reading;
using Relational.Printing;
using Relational.Search;
using Relational.Subtyping;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Inference;

/// <summary>The engine for one module: it joins lifting, proving and printing.</summary>
internal sealed class Analyser : IAnalyser
{
    private readonly Engine engine;
    private readonly TypeReader types;
    private readonly Bindings bindings;
    private readonly Prover prover;
    private readonly DefinitionChecker checker;
    private readonly Lazy<TypePrinter> printer;
    private readonly Lazy<Queries> queries;

    public Analyser(BoundModule module, CheckOptions options, CancellationToken cancellation)
    {
        engine = new Engine(cancellation);
        types = new TypeReader(engine.Terms);
        var reader = new ExactTypeReader(engine.Terms, types, engine.Recursion);
        bindings = new Bindings(engine.Terms, types, Simplify, (name, type) => Simplify(reader.Read(name, type)));
        prover = new Prover(engine, new SearchBudget(options.Budget));
        checker = new DefinitionChecker(engine, bindings, prover, options, DomainOf, cancellation);
        printer = new(() => new TypePrinter(engine.Terms, types, engine.Recursion, module));
        queries = new(() => new Queries(engine, types, prover, printer.Value, module.Scope, options, cancellation));
    }

    public ImmutableArray<TypeDeclaration> Aliases => printer.IsValueCreated ? printer.Value.Aliases : [];

    public Verdict Check(Definition definition) => checker.Check(definition);

    public TypeExpr TypeOf(Definition definition) =>
        printer.Value.Print(bindings.AnnotationOf(definition) ?? bindings.ValueOf(definition));

    public TypeExpr ShapeOf(Definition definition) => TypeOf(definition);

    public TypeExpr? ShapeOfLocal(Definition definition, TextSpan binder) => null;

    public SubtypingAnswer Decide(TypeExpr lower, TypeExpr upper, int maxSolutions) => queries.Value.Decide(lower, upper, maxSolutions);

    public Explanation Explain(Definition definition) =>
        new Explainer(engine.Terms).Explain(definition.Value is null ? null : bindings.Lift(definition), checker.OutcomesOf(definition));

    /// <summary>It is proved, on a small budget, that a closed value is in a type.</summary>
    private bool Holds(Term value, Term type)
    {
        var goal = new Goal([], [new Bound(value, type)]);
        return (prover.ProveAtOnce(goal) ?? prover.Prove(goal, prover.Budget.Shape)) is Outcome.Proved;
    }

    private Term? DomainOf(Term function) => null;

    // A value that is never returned has no type but BOT, and so it causes no errors in later definitions.
    private Term Simplify(Term value) => !value.Has(Contents.Call) ? value
        : engine.Meter.Within(prover.Budget.Claim, () => new Normaliser(engine, new Knowledge(engine)).Normalise(value), value)
            ?? engine.Terms.Opaque("never", engine.Terms.Bottom);
}
