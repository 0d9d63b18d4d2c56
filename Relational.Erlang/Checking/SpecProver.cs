using System.Collections.Immutable;
using Relational.Inference;
using Relational.Language;
using Relational.Search;

namespace Relational.Erlang;

/// <summary>Proves the claims of one spec. Each proof is a theorem of the kernel about the lowered program.</summary>
/// <param name="variables">How many type variables the clauses have.</param>
internal sealed class SpecProver(
    CodeAnalysis code, FunctionId function, ImmutableArray<SpecClause> clauses, int variables, Budgets budget, CancellationToken cancellation)
{
    private readonly ImmutableArray<TypeVariable> typeVariables =
        [.. Enumerable.Range(0, variables).Select(place => new TypeVariable($"T{place}", VariableSort.Type))];

    private readonly Dictionary<(SpecClaim, int Clause), Attempt.Proved> proofs = [];
    private readonly Dictionary<LayoutStyle, Encoded> encodings = [];

    /// <summary>The program in the layout that is tried first.</summary>
    /// <exception cref="OutOfBudgetException">It is too large.</exception>
    public LoweredProgram Program => In(LayoutStyle.Loose).Program;

    public long Steps => encodings.Values.Sum(encoded => encoded.Prover.Engine.Meter.Steps);

    // A type variable cannot be split by the atoms that it may hold.
    private LayoutStyle Sharp => variables == 0 ? LayoutStyle.Sharp : LayoutStyle.Plain;

    public bool IsProved(SpecClaim claim) => Enumerable.Range(0, clauses.Length).All(clause => proofs.ContainsKey((claim, clause)));

    public IEnumerable<Attempt.Proved> ProofsOf(SpecClaim claim) =>
        proofs.Where(entry => entry.Key.Item1 == claim).Select(entry => entry.Value);

    public void ProveAtOnce(SpecClaim claim) => ProveEach(
        claim, [LayoutStyle.Loose, LayoutStyle.Loose | Sharp, Sharp], (prover, goal) => prover.ProveAtOnce(goal));

    public void Search(SpecClaim claim) => ProveEach(
        claim, [LayoutStyle.Loose, LayoutStyle.Plain], (prover, goal) =>
        {
            var (before, clock) = (prover.Engine.Meter.Steps, System.Diagnostics.Stopwatch.StartNew());
            var attempt = prover.Prove(goal, budget.SpecSearch);
            if (Environment.GetEnvironmentVariable("ERDEBUG") is { } level)
            {
                Console.Error.WriteLine($"SEARCH {function} {claim} {attempt.GetType().Name} {prover.Engine.Meter.Steps - before} after {before} {encodings.First(e => e.Value.Prover == prover).Key} {clock.ElapsedMilliseconds}ms");
                if (level == "2" && attempt is Attempt.Open open)
                {
                    Console.Error.WriteLine("  GOAL " + new GoalText(prover.Engine, open.Goal).Sentence);
                    Console.Error.WriteLine("  IMPASSE " + (open.Impasse is null ? "" : new GoalText(prover.Engine, open.Impasse).Sentence));
                }
            }

            return attempt as Attempt.Proved;
        });

    private void ProveEach(SpecClaim claim, LayoutStyle[] styles, Func<CallProver, CallClaim, Attempt.Proved?> prove)
    {
        // Without term(), a loose layout is the same as the other.
        var layouts = styles.Select(style => Program.Layout.HasAnyTerm ? style : style | LayoutStyle.Loose).Distinct().Select(In);
        foreach (var clause in Enumerable.Range(0, clauses.Length).Where(clause => !proofs.ContainsKey((claim, clause))))
        {
            if (layouts.Select(encoded => prove(encoded.Prover, encoded.ClaimOf(claim, clause))).FirstOrDefault(found => found is not null) is not { } proof)
            {
                return;
            }

            proofs[(claim, clause)] = proof;
        }
    }

    private Encoded In(LayoutStyle style)
    {
        if (encodings.TryGetValue(style, out var known))
        {
            return known;
        }

        var start = style == LayoutStyle.Loose ? new Layout { Style = style } : Program.Wanted.Copy(style);
        static (CoreType, CoreType) EncodeClause(LoweredProgram program, SpecClause clause) => (
            program.DomainOf(clause.Parameters.Select(parameter => program.Types.Encode(parameter, Slack.Wider))),
            program.Types.Encode(clause.Result, Slack.Narrower));
        var (lowered, types) = LoweredProgram.Of(
            code, function, start, program => clauses.Select(clause => EncodeClause(program, clause)).ToList(), typeVariables);
        return encodings[style] = new Encoded(lowered, types, typeVariables, new CallProver(budget, cancellation));
    }

    private sealed record Encoded(
        LoweredProgram Program, List<(CoreType Domain, CoreType Result)> Types, ImmutableArray<TypeVariable> Variables, CallProver Prover)
    {
        public CallClaim ClaimOf(SpecClaim claim, int clause) =>
            new(Program.Entry, Types[clause].Domain, claim == SpecClaim.Result ? Types[clause].Result : null, Variables);
    }
}
