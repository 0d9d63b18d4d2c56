using Relational.Diagnostics;
using Relational.Inference;
using Relational.Kernel;
using Relational.Parsing;
using Relational.Search;
using Relational.Subtyping;
using Relational.Syntax;

namespace Relational.Tests.Inference;

/// <summary>A program that imports nothing, and must parse and bind.</summary>
internal sealed class CheckedText
{
    private readonly BoundModule module;

    public CheckedText(string text)
    {
        var parsed = SourceParser.ParseModule(new SourceText("test.rel", text));
        module = Binder.Bind(parsed.Value);
        Assert.True(parsed.Diagnostics.IsEmpty && module.Diagnostics.IsEmpty, text);
    }

    /// <summary>Checks every definition in order, and gives the verdict on the last.</summary>
    public Verdict Verdict(CheckOptions? options = null) => LargeStack.Run(() =>
        module.Definitions.Select(new Analyser(module, options ?? new(), CancellationToken.None).Check).ToList()[^1]);

    public Diagnostic OnlyDiagnostic(CheckOptions? options = null) => Assert.Single(Verdict(options).Diagnostics);

    /// <summary>What would be said of the last annotation if the search had given up on it at once.</summary>
    public Diagnostic Advice() => LargeStack.Run(() =>
    {
        var (engine, budget, last) = (new Engine(CancellationToken.None), new Budgets(1), module.Definitions[^1]);
        var bindings = new Bindings(engine.Terms, new TypeLifter(engine.Terms), engine.Meter, budget.Claim, engine.Terms.Opaque);
        var prover = new Prover(engine, budget, testsFirst: true);
        var goal = Acceptance.MembershipOf(bindings.Lift(last), bindings.AnnotationOf(last))!;
        var open = new Attempt.Open(prover.ObligationsOf(goal)[0].Statement, null);
        var bare = Diagnostic.Error(DiagnosticCodes.AnnotationUnproved, "", last.Source, last.NameSpan);
        return new UnknownWording(engine, bindings, prover, last, CancellationToken.None).AddAdvice(bare, goal, open);
    });
}
