using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Evaluation;
using Relational.Inference;
using Relational.Model;
using Relational.Modules;
using Relational.Printing;
using Relational.Syntax;

namespace Relational;

/// <summary>
/// A program with its names resolved, ready for questions. It is immutable: any number of threads may use it at once,
/// whatever their stacks. A cancelled token surfaces as <see cref="OperationCanceledException"/>.
/// </summary>
public sealed class RelationalModule
{
    private const int FirstBatch = 4;

    private static readonly SourceText QuerySource = new("<query>", "");

    private readonly LoadedModule _loaded;
    private readonly CheckOptions _options;

    internal RelationalModule(LoadedModule loaded, CheckOptions options) => (_loaded, _options) = (loaded, options);

    /// <summary>
    /// The messages from reading the module and its imports. Its own definitions are not checked yet.
    /// </summary>
    public ImmutableArray<Diagnostic> Diagnostics => _loaded.Diagnostics;

    private Scope Scope => _loaded.Bound.Scope;

    /// <summary>Makes a module of syntax that was built in code. It cannot import.</summary>
    public static RelationalModule FromSyntax(ModuleSyntax syntax, CheckOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(syntax);
        var faults = BuiltSyntax.Check(syntax);
        var bound = Binder.Bind(faults.IsEmpty ? syntax : syntax with { Declarations = [], Result = null });
        var diagnostics = faults.AddRange(bound.Diagnostics);
        var status = diagnostics.Errors().Any() ? Status.Invalid : Status.Accepted;
        return new RelationalModule(new LoadedModule(bound, status, diagnostics), options ?? new CheckOptions());
    }

    /// <summary>Proves or refutes each definition.</summary>
    public FileReport Check(CancellationToken cancellation = default) => Analyse(ReportDetail.Verdicts, cancellation);

    /// <summary>As <see cref="Check"/>, and gives each binding's type and shape too.</summary>
    public FileReport Infer(CancellationToken cancellation = default) => Analyse(ReportDetail.Types, cancellation);

    /// <summary>Decides whether one type is included in another. A name that is not bound is an unknown.</summary>
    /// <exception cref="InvalidQueryException">A type is ill formed.</exception>
    public SubtypingResult Decide(
        TypeExpr lower, TypeExpr upper, int maxSolutions = 10, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxSolutions);
        Validate(lower, upper);
        cancellation.ThrowIfCancellationRequested();
        return LargeStack.Run(() =>
        {
            var analyser = new Analyser(_loaded.Bound, _options, cancellation);
            return new SubtypingResult(analyser.Decide(lower, upper, maxSolutions), analyser.Aliases);
        });
    }

    /// <summary>
    /// The solutions of an inclusion with unknowns, smallest first, each sought only when it is near to being asked
    /// for. They end when there are no more or the budget is spent; <see cref="Decide"/> tells which.
    /// </summary>
    /// <exception cref="InvalidQueryException">A type is ill formed.</exception>
    public IEnumerable<SubtypingSolution> Solve(
        TypeExpr lower, TypeExpr upper, CancellationToken cancellation = default)
    {
        Validate(lower, upper);
        return Batches();

        // Doubling repeats at most as much work again, and leaves no thread waiting on an abandoned enumeration.
        IEnumerable<SubtypingSolution> Batches()
        {
            HashSet<string> seen = [];
            for (var wanted = FirstBatch; wanted > 0; wanted *= 2)
            {
                var batch = Decide(lower, upper, wanted, cancellation);
                foreach (var solution in batch.Solutions.Where(solution => seen.Add(solution.ToString())))
                {
                    yield return solution;
                }

                if (batch.IsComplete || batch.Solutions.Length < wanted)
                {
                    yield break;
                }
            }
        }
    }

    /// <summary>
    /// Runs an expression that may use the module's names, each evaluated when it is first needed. Nothing is checked
    /// first. It is reported as stuck only if no definition of the module or its imports runs out of steps.
    /// </summary>
    /// <exception cref="InvalidQueryException">The expression is ill formed.</exception>
    public EvaluationResult Evaluate(
        Expr expression, long maxSteps = Evaluator.DefaultStepLimit, CancellationToken cancellation = default) =>
        LargeStack.Run(() =>
        {
            var outcome = Run(expression, maxSteps, cancellation);
            return new EvaluationResult(outcome is Stuck ? EndlessStart(maxSteps, cancellation) ?? outcome : outcome);
        });

    /// <summary>
    /// Tests an expression's value against a type, by running it and with no use of the prover. It can refute, and it
    /// decides data, but a function it can only try.
    /// </summary>
    /// <exception cref="InvalidQueryException">The expression or the type is ill formed.</exception>
    public ModelCheckResult ModelCheck(
        Expr expression, TypeExpr type, int seed = 0, CancellationToken cancellation = default) => LargeStack.Run(() =>
    {
        ArgumentNullException.ThrowIfNull(type);
        Validate(new AssumeDeclaration(new Identifier("query"), type));
        var steps = (long)Math.Min(ModelChecker.DefaultSteps * _options.Budget, int.MaxValue);
        var judgement = Run(expression, steps, cancellation) switch
        {
            Returned(var value) => new ModelChecker(steps, seed, cancellation).Contains(type, value, Scope),
            Stuck stuck => new Judgement(ModelAnswer.No, new Witness(null, [], stuck, SyntaxPrinter.Print(type))),
            _ => new Judgement(ModelAnswer.Unknown),
        };
        var isUnreached = judgement.Answer == ModelAnswer.No && EndlessStart(steps, cancellation) is not null;
        return new ModelCheckResult(isUnreached ? new Judgement(ModelAnswer.Unknown) : judgement, expression);
    });

    private FileReport Analyse(ReportDetail detail, CancellationToken cancellation) => LargeStack.Run(() =>
    {
        var analysis = new ModuleAnalysis(
            _loaded.Bound,
            () => new Analyser(_loaded.Bound, _options, cancellation),
            Statuses.Worst(_loaded.Status, Status.Unknown),
            cancellation)
        {
            ProvesTermination = _options.Total,
        };
        analysis.CheckAll();
        var report = analysis.Report(detail);
        var diagnostics = Diagnostics.Concat(report.Diagnostics);
        return report with
        {
            Status = Statuses.Worst(report.Status, _loaded.Status),
            Diagnostics = [.. diagnostics.OrderBy(each => each.Source == _loaded.Source ? each.Span.Start : -1)],
        };
    });

    private Outcome Run(Expr expression, long maxSteps, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(expression);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxSteps);
        Validate(new LetDeclaration(new Identifier("query"), null, expression));
        cancellation.ThrowIfCancellationRequested();
        return new Evaluator(maxSteps, cancellation).Evaluate(expression, Scope, QuerySource);
    }

    // Proofs take the module's definitions to have returned. If one does not, no run comes to a later failure.
    private Outcome? EndlessStart(long maxSteps, CancellationToken cancellation) =>
        new Evaluator(maxSteps, cancellation).FindEndless(_loaded.Bound)?.Outcome;

    private void Validate(Declaration query)
    {
        CheckForm(query);
        var bound = Binder.Bind(new ModuleSyntax(QuerySource, [query], null), outer: Scope);
        ThrowIf(bound.Definitions[0].IsInvalid, bound.Diagnostics);
    }

    private void Validate(TypeExpr lower, TypeExpr upper)
    {
        ArgumentNullException.ThrowIfNull(lower);
        ArgumentNullException.ThrowIfNull(upper);
        CheckForm(lower);
        CheckForm(upper);
        var query = QueryBinder.Bind(lower, QuerySource, upper, QuerySource, Scope);
        ThrowIf(query.IsInvalid, query.Diagnostics);
    }

    private static void CheckForm(SyntaxNode query)
    {
        if (BuiltSyntax.Check(query, QuerySource) is { } fault)
        {
            throw new InvalidQueryException([fault]);
        }
    }

    /// <summary>A query with no error of its own is invalid because it uses a declaration that is.</summary>
    private void ThrowIf(bool isInvalid, ImmutableArray<Diagnostic> diagnostics)
    {
        if (isInvalid)
        {
            throw new InvalidQueryException(diagnostics.IsEmpty ? Diagnostics : diagnostics);
        }
    }
}
