using System.Collections.Immutable;
using Relational.Cli.Inspection;
using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Syntax;

namespace Relational.Cli.Explaining;

internal sealed record Section(string Title, ImmutableArray<AccountNode> Branches);

/// <summary>All that <c>explain</c> says about one definition, in a form that every format renders.</summary>
internal sealed record Account(
    Definition Definition, TypeCard Signature, Verdict Verdict, ImmutableArray<Section> Sections)
{
    public string Headline => $"{Signature.Name} is {(Verdict.Status == Status.Unknown ? "not proved" : StatusWord)}";

    public string StatusWord => JsonOutput.NameOf(Verdict.Status);

    /// <summary>The engine checks in file order, so the definitions before this one are checked on the way.</summary>
    public static Account Of(Inspector inspector, Definition definition, CancellationToken cancellation)
    {
        foreach (var earlier in inspector.Bodies.TakeWhile(each => each != definition))
        {
            inspector.Check(earlier);
        }

        var verdict = inspector.Check(definition);
        var runs = verdict.Diagnostics.Select(each => each.Counterexample).OfType<string>().Distinct()
            .Select(counterexample => CallTracer.Run(counterexample, definition, cancellation)).OfType<TracedCall>();

        // What is proved or refuted is the annotation itself, so its shape would only distract.
        var signature = definition.Annotation is { } annotation
            ? new TypeCard(definition.Name.Text, annotation, annotation, [])
            : inspector.SignatureOf(definition);

        return Of(definition, signature, verdict, inspector.Analyser.Explain(definition), runs);
    }

    public static Account Of(
        Definition definition,
        TypeCard signature,
        Verdict verdict,
        Explanation explanation,
        IEnumerable<TracedCall> runs)
    {
        var index = new StepIndex([.. explanation.Worlds, .. explanation.Proofs, .. explanation.Lemmas]);
        Section[] sections =
        [
            new("Definitions", [.. explanation.Names.GroupBy(name => name.Provenance).Select(AccountNode.Of)]),
            Steps("Worlds", "gives", explanation.Worlds),
            Steps(verdict.Status == Status.Accepted ? "Proof" : "Not proved", "show", explanation.Proofs),
            Steps("Lemmas", "show", explanation.Lemmas),
            new("Run of the counterexample", [.. runs.Select(run => AccountNode.Of(run, definition.Source))]),
        ];
        return new Account(definition, signature, verdict, [.. sections.Where(section => !section.Branches.IsEmpty)]);

        Section Steps(string title, string goalWord, ImmutableArray<ExplanationStep> steps) =>
            new(title, [.. steps.Select(step => AccountNode.Of(step, parent: null, goalWord, index))]);
    }
}
