using Relational.Diagnostics;
using Relational.Evaluation;
using Relational.Kernel;
using Relational.Model;
using Relational.Printing;
using Relational.Refutation;
using Relational.Search;
using Relational.Subtyping;
using Relational.Syntax;

namespace Relational.Inference;

/// <summary>
/// Looks for a lemma to offer. A candidate is written as a <c>let</c>, and it is that text which is bound, tested and
/// tried in the proof, so what the user pastes is what has passed.
/// </summary>
internal sealed class LemmaAdviser(
    Engine engine,
    Bindings bindings,
    Prover prover,
    Definition definition,
    CancellationToken cancellation
)
{
    /// <param name="goal">What the lemma must finish the proof of.</param>
    /// <param name="stuck">The goals to draw it from. It must say more than any of them.</param>
    public LetDeclaration? Find(Goal goal, IReadOnlyList<Goal> stuck) =>
        engine.Meter.Within(
            prover.Budget.Advice,
            () =>
            {
                var worlds = stuck.Select(each => World.Of(engine, each)).OfType<World>().ToList();
                var seen = worlds.Select(world => Conjecture.Of(engine, world.Goal).Key).ToHashSet();
                var needed = prover.ObligationsOf(goal).Select(obligation => obligation.Key).ToHashSet();
                return worlds
                    .SelectMany(prover.Generalisations)
                    .Where(conjecture => seen.Add(conjecture.Key))
                    .Select(conjecture =>
                        LemmaSyntax.Of(
                            new ProgramNames(engine, bindings, definition),
                            conjecture.Statement,
                            FreshName()
                        )
                    )
                    .OfType<LetDeclaration>()
                    .Take(Budgets.SuggestedLemmas)
                    .FirstOrDefault(lemma =>
                        Bind(lemma) is { } bound && Finishes(bound, goal, needed) && PassesTests(bound)
                    );
            },
            null
        );

    /// <summary>Puts a lemma above the definition and its comments.</summary>
    public SuggestedEdit Insertion(LetDeclaration lemma)
    {
        var source = definition.Source;
        var first = definition.Recursion is null ? definition.Name : ((LetRecExpr)definition.Value!).Functions[0].Name;
        var start = Math.Max(0, source.Text.AsSpan(0, first.Span.Start).LastIndexOf("let"));
        bool IsComment(TextSpan line) =>
            source.Text.AsSpan(line.Start, line.End - line.Start).TrimStart().StartsWith("//");

        for (
            var (line, column) = source.PositionOf(start);
            column == 1 && line > 1 && IsComment(source.LineSpan(line - 1));
            line--
        )
        {
            start = source.LineSpan(line - 1).Start;
        }

        return new SuggestedEdit(
            $"Insert the lemma `{lemma.Name.Text}`",
            new(start, start),
            SyntaxPrinter.Layout(lemma) + "\n"
        );
    }

    private string FreshName()
    {
        var stem = definition.DisplayName.TrimEnd('\'') + "Lemma";
        var name = stem;
        for (var number = 2; definition.Scope.FindValue(name) is not null; number++)
        {
            name = $"{stem}{number}";
        }

        return name;
    }

    // A condition that is stuck on its own bounds shows that a variable was given the wrong type.
    private Definition? Bind(LetDeclaration lemma)
    {
        var module = Binder.Bind(new ModuleSyntax(ValueSyntax.Source, [lemma], null), outer: definition.Scope);
        var isWellFormed =
            module.Definitions is [{ IsInvalid: false }] && StuckConditions.Find(module, cancellation).IsEmpty;
        return isWellFormed ? module.Definitions[0] : null;
    }

    private bool Finishes(Definition lemma, Goal goal, HashSet<Term> needed)
    {
        var supposed = prover.ObligationsOf(
            Acceptance.MembershipOf(bindings.Lift(lemma), bindings.AnnotationOf(lemma))!
        );

        // A lemma that leaves the very same obligation is the claim in other words.
        return supposed.Count > 0
            && !supposed.Exists(each =>
                needed.Contains(each.Key) && each.Statement.Claims is not [{ Upper.Kind: Kind.Safe }]
            )
            && prover.WouldProve(goal, supposed, prover.Budget.Direct);
    }

    private bool PassesTests(Definition lemma) =>
        new Evaluator(Budgets.LemmaTestSteps, cancellation).Evaluate(lemma) is Returned(var function)
        && new ModelChecker(Budgets.LemmaTestSteps, cancellation: cancellation) { Origin = lemma }
            .Contains(lemma.DeclaredType!, function)
            .Answer <= ModelAnswer.Tested;
}
