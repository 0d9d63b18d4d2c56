using Relational.Diagnostics;
using Relational.Kernel;
using Relational.Paths;
using Relational.Search;
using Relational.Syntax;

namespace Relational.Inference;

/// <summary>Checking in two stages: a quick one, and a long search that may run in another engine.</summary>
internal sealed partial class DefinitionChecker
{
    private Stage stage = Stage.Whole;
    private Labour labour;

    private enum Stage
    {
        /// <summary>Each goal gets all the search that it needs.</summary>
        Whole,

        /// <summary>A goal that needs a long search leaves the verdict unfinished.</summary>
        Quick,

        /// <summary>The local annotations are known to hold.</summary>
        Passing,
    }

    /// <summary>What was proved for the definition that was checked last.</summary>
    public List<Theorem> LastTheorems { get; } = [];

    public Verdict CheckQuickly(Definition definition)
    {
        stage = Stage.Quick;
        var verdict = Judge(definition, null).Verdict;
        if (verdict.Labour == Labour.Unfinished)
        {
            prover.Lemmas.Forget();
        }

        Meet(definition);
        return verdict;
    }

    /// <summary>
    /// A fault is reported once, so the paths of what later definitions can look into are gone through again.
    /// </summary>
    public void PassOver(Definition definition, Verdict verdict)
    {
        if (definition.Annotation is null && bindings.Lift(definition) is { BadLoops: [] } lifted)
        {
            NoteIfLong(definition, lifted);
            stage = verdict.Diagnostics.Any(IsAboutAnnotation) ? Stage.Quick : Stage.Passing;
            paths.Check(lifted, new DomainErrors(terms, definition.Source, _ => null));
            prover.Lemmas.Forget();
        }

        Meet(definition);
    }

    public Verdict Search(Definition definition, Verdict unfinished)
    {
        var verdict = Judge(definition, unfinished).Verdict;
        return verdict with
        {
            Worlds = unfinished.Worlds + verdict.Worlds,
            Steps = unfinished.Steps + verdict.Steps,
            Places = [.. unfinished.Places, .. verdict.Places],
        };
    }

    private static bool IsAboutAnnotation(Diagnostic diagnostic) =>
        diagnostic.Code is DiagnosticCodes.AnnotationRefuted or DiagnosticCodes.AnnotationUnproved;

    // Only the engine that began a verdict has seen the faults of earlier definitions, so its word on paths stands.
    private List<Diagnostic> PathFaults(Lifted lifted, DomainErrors wording, Verdict? unfinished)
    {
        var found = paths.Check(lifted, wording);
        if (unfinished is null)
        {
            return found;
        }

        var earlier = unfinished.Diagnostics.Where(each => !IsAboutAnnotation(each));
        return [.. earlier.Concat(found.Where(IsAboutAnnotation)).OrderBy(each => each.Span.Start)];
    }

    private bool? Decide(Term value, Term type)
    {
        if (stage == Stage.Passing)
        {
            return true;
        }

        var goal = new Goal([], [new Bound(value, type)]);
        Note(Labour.AtOnce);
        Attempt? attempt = prover.ProveAtOnce(goal);
        if (attempt is null)
        {
            Note(Labour.Searched);
            attempt = stage == Stage.Quick
                ? (Attempt?)prover.ProveBriefly(goal) ?? RefuteOrPutOff(goal)
                : prover.Prove(goal, prover.Budget.Claim);
        }

        if (attempt is Attempt.Proved proved)
        {
            LastTheorems.Add(proved.Theorem);
            return true;
        }

        return attempt is Attempt.Refuted ? false : null;
    }

    private Attempt.Refuted? RefuteOrPutOff(Goal goal)
    {
        var refuted = prover.RefuteBriefly(goal);
        if (refuted is null)
        {
            Note(Labour.Unfinished);
        }

        return refuted;
    }

    private void Note(Labour done) => labour = done > labour ? done : labour;
}
