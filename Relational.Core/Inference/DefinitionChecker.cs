using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Evaluation;
using Relational.Invariants;
using Relational.Kernel;
using Relational.Language;
using Relational.Paths;
using Relational.Refutation;
using Relational.Search;
using Relational.Subtyping;
using Relational.Syntax;

namespace Relational.Inference;

/// <summary>
/// Decides the verdict on each definition: evaluating it is safe, its paths can succeed, and its annotation holds.
/// </summary>
internal sealed partial class DefinitionChecker
{
    private readonly Engine engine;
    private readonly Terms terms;
    private readonly Bindings bindings;
    private readonly Prover prover;
    private readonly CheckOptions options;
    private readonly Func<Term, Term?> domainOf;
    private readonly CancellationToken cancellation;
    private readonly PathChecker paths;
    private readonly EndlessRuns endlessRuns;
    private readonly Dictionary<Definition, (Verdict Verdict, ImmutableArray<Attempt> Attempts)> verdicts = [];

    /// <param name="domainOf">A readable type on which a function is safe, for messages.</param>
    public DefinitionChecker(
        Engine engine,
        Bindings bindings,
        Prover prover,
        CheckOptions options,
        Func<Term, Term?> domainOf,
        CancellationToken cancellation
    )
    {
        (this.engine, terms, this.bindings, this.prover) = (engine, engine.Terms, bindings, prover);
        (this.options, this.domainOf, this.cancellation) = (options, domainOf, cancellation);
        paths = new PathChecker(engine, Decide);
        endlessRuns = new EndlessRuns(engine, bindings, prover, cancellation);
    }

    /// <summary>Null unless proofs of termination are asked for.</summary>
    public TotalityChecker? Totality { get; init; }

    public Verdict Check(Definition definition) => Checked(definition).Verdict;

    /// <summary>How each goal of a definition ended.</summary>
    public ImmutableArray<Attempt> AttemptsOf(Definition definition) => Checked(definition).Attempts;

    /// <summary>The values that a search may speak of. Working out any other value may take long.</summary>
    public static IEnumerable<Definition> SeenBy(Definition definition) =>
        definition
            .Scope.Values.Reverse()
            .Where(other => !other.IsInvalid)
            .Where(other =>
                other.Annotation is not null || other.Body is null or Expression.Function or Expression.Loop
            )
            .Take(Budgets.Inventory);

    public static Status StatusOf(Diagnostic diagnostic) =>
        diagnostic switch
        {
            { Severity: Severity.Warning } => Status.Accepted,
            { Code: DiagnosticCodes.AnnotationUnproved or DiagnosticCodes.SafetyUnproved } => Status.Unknown,
            { Code: DiagnosticCodes.TerminationUnproved } => Status.Unknown,
            _ => Status.Rejected,
        };

    private (Verdict Verdict, ImmutableArray<Attempt> Attempts) Checked(Definition definition)
    {
        if (definition.IsInvalid || definition.Value is null)
        {
            return (new Verdict(definition.IsInvalid ? Status.Invalid : Status.Accepted, [], 0, 0), []);
        }

        if (!verdicts.TryGetValue(definition, out var result))
        {
            verdicts[definition] = result = Judge(definition, null);
            Meet(definition);
        }

        return result;
    }

    // Later definitions then find this one's type ready, and a long chain of them needs no deep recursion.
    private void Meet(Definition definition) => bindings.ValueOf(definition);

    /// <param name="unfinished">What the quick stage found, if it ran in another engine.</param>
    private (Verdict Verdict, ImmutableArray<Attempt> Attempts) Judge(Definition definition, Verdict? unfinished)
    {
        labour = Labour.None;
        LastTheorems.Clear();
        var (worlds, steps, attempts) = (prover.Worlds, engine.Meter.Steps, new List<Attempt>());
        var wording = new VerdictWording(
            engine,
            bindings,
            definition,
            new DomainErrors(terms, definition.Source, domainOf)
        );
        ImmutableArray<Diagnostic> diagnostics = [.. Diagnose(definition, wording, attempts, unfinished)];
        LastTheorems.AddRange(attempts.OfType<Attempt.Proved>().Select(proved => proved.Theorem));
        var best = labour != Labour.Unfinished && IsAccepted(definition) ? Status.Accepted : Status.Unknown;
        if (
            best == Status.Unknown
            && labour != Labour.Unfinished
            && diagnostics.All(each => each.Severity != Severity.Error)
        )
        {
            diagnostics = diagnostics.Insert(0, wording.Unconfirmed());
        }

        var verdict = new Verdict(
            diagnostics.Select(StatusOf).Append(best).Max(),
            diagnostics,
            prover.Worlds - worlds + attempts.Count,
            engine.Meter.Steps - steps
        )
        {
            Labour = labour,
            Places = [.. wording.Domains.Places.Union(diagnostics.SelectMany(FaultPlace.NamedIn))],
        };
        return (verdict, [.. attempts]);
    }

    private bool IsAccepted(Definition definition) =>
        Acceptance.Of(terms, bindings.Lift(definition), bindings.AnnotationOf(definition), LastTheorems) is not null;

    private List<Diagnostic> Diagnose(
        Definition definition,
        VerdictWording wording,
        List<Attempt> attempts,
        Verdict? unfinished
    )
    {
        var lifted = bindings.Lift(definition);
        if (lifted.BadLoops.Count > 0)
        {
            return [.. lifted.BadLoops.Select(wording.BadLoop)];
        }

        NoteIfLong(definition, lifted);
        prover.Inventory.Visible = SeenBy(definition).Select(bindings.ValueOf);
        var diagnostics = PathFaults(lifted, wording.Domains, unfinished);
        if (labour != Labour.Unfinished && FindFault(definition, lifted, wording, attempts) is { } fault)
        {
            // An annotation that fails on a path that is always stuck is one fault, best shown by its counterexample.
            diagnostics.RemoveAll(other =>
                fault.Counterexample is not null
                && other.Severity == Severity.Error
                && (
                    other.Code == DiagnosticCodes.AnnotationRefuted
                    || (fault.Span.Start <= other.Span.Start && other.Span.End <= fault.Span.End)
                )
            );
            if (!diagnostics.Exists(other => StatusOf(other) >= StatusOf(fault) && other.Span == fault.Span))
            {
                diagnostics.Insert(0, fault);
            }
        }
        else if (Totality is not null && definition.Annotation is not null && labour != Labour.Unfinished)
        {
            Note(Labour.Searched);
            diagnostics.AddRange(Totality.Check(definition, LastTheorems) is { } endless ? [endless] : []);
        }

        if (
            options.SeeksCounterexamples
            && labour != Labour.Unfinished
            && diagnostics.TrueForAll(other => StatusOf(other) != Status.Rejected)
            && endlessRuns.Find(definition) is { } warning
        )
        {
            diagnostics.Add(warning);
        }

        return diagnostics;
    }

    // The kernel's evaluation is slow, and would spend a claim's whole budget before it found the value out of reach.
    private void NoteIfLong(Definition definition, Lifted lifted)
    {
        bool WorkOut()
        {
            new Normaliser(engine.Context, new Congruence(engine.Context)).Reduce(lifted.Value);
            return true;
        }

        if (lifted.Value.Callee == lifted.Thunk && !engine.Meter.Within(Budgets.ShortValueSteps, WorkOut, false))
        {
            lifted.Thunk.IsLong =
                new Evaluator(Budgets.LongValueSteps, cancellation).Evaluate(definition) is OutOfSteps;
        }
    }

    private Diagnostic? FindFault(Definition definition, Lifted lifted, VerdictWording wording, List<Attempt> attempts)
    {
        if (Acceptance.SafetyOf(terms, lifted) is { } safety)
        {
            var (attempt, counterexample) = Settle(definition, safety, found => found.IsDefinitionStuck);
            attempts.AddRange(attempt is null ? [] : [attempt]);
            if (labour == Labour.Unfinished)
            {
                return null;
            }

            if (attempt is not Attempt.Proved)
            {
                var failure = FailureOf(lifted.Value, attempt);
                return counterexample is null && attempt is Attempt.Open unproved
                    ? Advised(wording.SafetyUnproved(failure), definition, safety, unproved)
                    : wording.Unsafe(attempt as Attempt.Refuted, counterexample, failure);
            }
        }

        if (bindings.AnnotationOf(definition) is not { } annotation)
        {
            return null;
        }

        var membership = Acceptance.MembershipOf(lifted, annotation)!;
        var (result, witness) = Settle(definition, membership, _ => true);
        attempts.AddRange(result is null ? [] : [result]);
        if (result is Attempt.Proved)
        {
            prover.KeepForLemmas(membership);
        }

        if (witness is not null)
        {
            return wording.Unmet(
                annotation,
                witness,
                witness.Stuck is null ? null : domainOf(bindings.Simplified(definition))
            );
        }

        return result switch
        {
            Attempt.Open open => Advised(wording.AnnotationUnproved(), definition, membership, open),
            Attempt.Refuted refuted => wording.Unmet(refuted),
            _ => null,
        };
    }

    // A test of the prover reads no message.
    private Diagnostic Advised(Diagnostic diagnostic, Definition definition, Goal goal, Attempt.Open open) =>
        options.SeeksCounterexamples
            ? new UnknownWording(engine, bindings, prover, definition, cancellation).AddAdvice(diagnostic, goal, open)
            : diagnostic;

    // The other way to check an annotated loop: its body, with the annotation assumed of the loop's own variable.
    private FixpointInduction? AssumingItself(Goal goal) =>
        goal.Claims is [{ Lower: { Head: Function { IsLoop: true } loop, Arguments: [] }, Upper: var annotation }]
            ? FixpointInduction.Of(
                terms,
                goal.Claims,
                [(loop, annotation.Kind == Kind.Named ? terms.UnfoldGuarded(annotation) : annotation)],
                engine.CallGraph.Members(loop)
            )
            : null;

    /// <summary>A run that goes wrong ends the matter, so a short search for one comes before any long proof.</summary>
    private (Attempt? Attempt, Counterexample? Counterexample) Settle(
        Definition definition,
        Goal goal,
        Func<Counterexample, bool> isRelevant
    )
    {
        Counterexample? Refute(Effort effort) =>
            Refuter.Find(definition, options, effort, cancellation) is { } found && isRelevant(found) ? found : null;

        Note(Labour.AtOnce);
        if (prover.ProveAtOnce(goal) is { } atOnce)
        {
            return (atOnce, null);
        }

        var induction = AssumingItself(goal);
        if (induction is not null && prover.ProveAtOnce(goal, induction) is { } byItself)
        {
            return (byItself, null);
        }

        Note(Labour.Searched);
        if (prover.ProveBriefly(goal) is { } brief)
        {
            return (brief, null);
        }

        Counterexample? Solve(long allowance) =>
            !options.SeeksCounterexamples
                ? null
                : new Unrolling(engine).Find(goal, [], allowance, values =>
                    Refuter.Try(
                        definition,
                        [.. values.Select(SolvedInputs.ValueOf)],
                        options,
                        Effort.Quick,
                        cancellation
                    )
                        is { } found
                    && isRelevant(found)
                        ? found
                        : null
                );

        if (
            (Refute(Effort.Quick) ?? (prover.IsAboutIntegers(goal) ? Solve(prover.Budget.Brief * 2) : null)) is
            { } quick
        )
        {
            return (null, quick);
        }

        Counterexample? RefuteAtLength() => Solve(prover.Budget.Unrolling) ?? Refute(Effort.Thorough);

        if (stage == Stage.Quick)
        {
            return RefuteOrPutOff(goal) is { } refuted ? (refuted, RefuteAtLength()) : (null, null);
        }

        var attempt =
            induction is not null && prover.Prove(goal, induction, prover.Budget.Direct) is { } other
                ? other
                : prover.Prove(goal, prover.Budget.Claim);
        return (attempt, attempt is Attempt.Proved ? null : RefuteAtLength());
    }

    // Follows a stuck call down to the demand that fails.
    private Failure? FailureOf(Term call, Attempt? attempt) =>
        engine.Meter.Within(
            prover.Budget.Claim,
            () =>
            {
                var normaliser = (attempt as Attempt.Refuted)?.World.Normaliser
                    ?? new Normaliser(engine.Context, new Congruence(engine.Context));
                (TextSpan Span, (Term, Term)? Call)? first = null;
                while (normaliser.Reduce(call).IsStuck)
                {
                    var (function, unfolding) = (call.Callee!, normaliser.Unfold(call));
                    if (unfolding.Failure is var (block, value))
                    {
                        return new Failure(
                            first?.Span ?? block.Span,
                            first?.Call,
                            new FailedDemand(value, function, block)
                        );
                    }

                    if (unfolding.Calls is not [.., var (inner, step)])
                    {
                        break;
                    }

                    first ??= (step.Span, (inner[0], inner[1]));
                    if (inner.Callee is null)
                    {
                        var demand = inner[0].IsConstructed
                            ? new FailedDemand(inner[0], function, null)
                            : new FailedDemand(inner[1], function, null, inner[0]);
                        return new Failure(first.Value.Span, first.Value.Call, demand);
                    }

                    call = inner;
                }

                return null;
            },
            null
        );
}
