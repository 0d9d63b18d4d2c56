using System.Collections.Immutable;
using Relational.Describing;
using Relational.Kernel;
using Relational.Reading;
using Relational.Search;
using Relational.Shapes;
using Relational.Subtyping;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Inference;

/// <summary>The engine for one module: it joins lifting, proving and printing.</summary>
internal sealed class Analyser : IAnalyser
{
    private readonly BoundModule module;
    private readonly Engine engine;
    private readonly TypeLifter types;
    private readonly Bindings bindings;
    private readonly Prover prover;
    private readonly DefinitionChecker checker;
    private readonly Lazy<TypePrinter> printer;
    private readonly Lazy<Queries> queries;
    private readonly Lazy<Summariser> summariser;
    private int offeredImports;

    public Analyser(BoundModule module, CheckOptions options, CancellationToken cancellation)
    {
        this.module = module;
        engine = new Engine(cancellation);
        types = new TypeLifter(engine.Terms);
        var reader = new ExactTypeReader(engine.Terms, types, engine.CallGraph);
        bindings = new Bindings(engine.Terms, types, engine.Meter, new Budgets(options.Budget).Claim, reader.Read);
        prover = new Prover(engine, new Budgets(options.Budget, options.ClaimShare), options.SeeksCounterexamples);
        checker = new DefinitionChecker(engine, bindings, prover, options, DomainOf, cancellation)
        {
            Totality = options.Total ? new TotalityChecker(engine, prover, reader.Read) : null,
        };
        prover.Lemmas.Imported.Offer(module.OuterLemmas);
        printer = new(() => new TypePrinter(engine.Terms, types, engine.CallGraph, module));
        queries = new(() => new Queries(engine, types, prover, printer.Value, module.Scope, options, cancellation));
        summariser = new(() => NewSummariser(module.Scope, options));
    }

    public ImmutableArray<TypeDeclaration> Aliases => printer.IsValueCreated ? printer.Value.Aliases : [];

    public Verdict Check(Definition definition)
    {
        OfferLemmasBefore(definition);
        return checker.Check(definition);
    }

    public Verdict CheckQuickly(Definition definition)
    {
        OfferLemmasBefore(definition);
        return checker.CheckQuickly(definition);
    }

    public void PassOver(Definition definition, Verdict verdict, IEnumerable<Archived> lemmas)
    {
        OfferLemmasBefore(definition);
        checker.PassOver(definition, verdict);
        prover.Lemmas.Imported.Offer(lemmas);
    }

    public Verdict Search(Definition definition, Verdict unfinished, SearchSetting setting)
    {
        types.EntryOf = setting.EntryOf;
        OfferLemmasBefore(definition);
        prover.Lemmas.Imported.Offer(setting.Lemmas);
        return checker.Search(definition, unfinished);
    }

    public Harvest TakeHarvest()
    {
        var taken = prover.TakeLemmas();
        ImmutableArray<Archived> lemmas = [.. taken.Select(lemma => lemma.Entry)];
        prover.Lemmas.Imported.Offer(lemmas);
        var theorems = checker.LastTheorems.Concat(taken.Select(lemma => lemma.Theorem));
        return new Harvest(lemmas, GroundEntries.Of(engine.Terms, theorems));
    }

    public TypeExpr TypeOf(Definition definition) => printer.Value.Print(bindings.ValueOf(definition));

    public TypeExpr ShapeOf(Definition definition) => printer.Value.Print(ShapeTermOf(definition));

    public TypeExpr? ShapeOfLocal(Definition definition, TextSpan binder) =>
        definition is { IsInvalid: false, Value: not null }
        && summariser.Value.ShapeOfLocal(bindings.Lift(definition), binder, ShapeTermOf(definition))
            is var (type, names)
            ? printer.Value.Print(type, names)
            : null;

    public SubtypingAnswer Decide(TypeExpr lower, TypeExpr upper, int maxSolutions)
    {
        OfferLemmasBefore(null);
        return queries.Value.Decide(lower, upper, maxSolutions);
    }

    public Explanation Explain(Definition definition) =>
        new Explainer(engine, bindings, prover, definition).Explain(checker.AttemptsOf(definition));

    public Archived Export(Alias alias) => engine.Terms.Archive.Write(types.DefinitionOf(alias));

    public Archived Export(Definition definition) => engine.Terms.Archive.Write(bindings.ValueOf(definition));

    // A lemma may rest on its module's definitions having returned, which they have not before the import.
    private void OfferLemmasBefore(Definition? definition)
    {
        for (; offeredImports < module.Imports.Length; offeredImports++)
        {
            var (position, names) = module.Imports[offeredImports];
            if (definition is not null && module.Definitions.IndexOf(definition, 0, position) >= 0)
            {
                return;
            }

            prover.Lemmas.Imported.Offer(names.Lemmas);
        }
    }

    // Shapes have a prover of their own, so that asking for them cannot change a verdict by leaving lemmas behind.
    private Summariser NewSummariser(Scope scope, CheckOptions options)
    {
        var verifier = new Prover(engine, new Budgets(options.Budget, options.ClaimShare), testsFirst: true);
        return new Summariser(engine, types, scope, Proves, (definition, name) =>
            printer.Value.Suggest(definition, name)
        );

        bool Proves(Term value, Term type, Likelihood likelihood)
        {
            var goal = new Goal([], [new Bound(value, type)]);
            var holds = verifier.ProveAtOnce(goal) is not null
                || (likelihood == Likelihood.High && verifier.Prove(goal, verifier.Budget.Shape) is Attempt.Proved);

            // Guesses get tighter, so the last that is proved serves the callers best.
            if (holds && value.Kind == Kind.Closure)
            {
                verifier.OfferSignature(value, type);
            }

            return holds;
        }
    }

    private Term ShapeTermOf(Definition definition) =>
        !definition.IsInvalid
        && bindings.AnnotationOf(definition) is { } annotation
        && !Weakening.IsRelational(annotation)
            ? annotation
            : summariser.Value.ShapeOf(Runnable(bindings.ValueOf(definition)));

    // Shapes are found far sooner by running a function than by reasoning from its type. If the reader makes a function
    // of a relational arrow, that function has the relation's domain and its only answers, and so the same shapes.
    private Term Runnable(Term value) =>
        value.Head is OpaqueSymbol opaque
        && EndsInRelationalArrow(opaque.Type)
        && new ExactTypeReader(engine.Terms, types, engine.CallGraph).Read(opaque.Name, opaque.Type)
            is { Kind: Kind.Closure } function
            ? function
            : value;

    private bool EndsInRelationalArrow(Term type) =>
        engine.Terms.RelationOf(type = engine.Terms.Expand(type)) is not null
        || (
            type.Head is Quantification { Kind: Kind.All, Constraints: [] }
            && engine.Terms.Open(type).Body
                is { Kind: Kind.Arrow, Arguments: [{ Kind: Kind.TypeVariable }, var result] }
            && EndsInRelationalArrow(result)
        );

    private Term? DomainOf(Term function) => summariser.Value.DomainOf(function);
}
