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

    // A type variable cannot be split by the atoms that it may hold.
    private LayoutStyle Sharp => variables == 0 ? LayoutStyle.Sharp : LayoutStyle.Plain;

    public bool IsProved(SpecClaim claim) => Enumerable.Range(0, clauses.Length).All(clause => proofs.ContainsKey((claim, clause)));

    public IEnumerable<Attempt.Proved> ProofsOf(SpecClaim claim) =>
        proofs.Where(entry => entry.Key.Item1 == claim).Select(entry => entry.Value);

    public void ProveAtOnce(SpecClaim claim) => ProveEach(
        claim, [LayoutStyle.Loose, LayoutStyle.Loose | Sharp, Sharp], (encoded, clause) => encoded.Prover.ProveAtOnce(encoded.ClaimOf(claim, clause)));

    /// <param name="steps">For each layout that is tried.</param>
    public void Search(SpecClaim claim, long steps)
    {
        const LayoutStyle Usual = LayoutStyle.Inductive | LayoutStyle.Loose;
        LayoutStyle[] styles = [Program.Wanted.Orders && !Program.Layout.HasFloats ? Usual | LayoutStyle.Numeric : Usual, Usual, LayoutStyle.Inductive];
        var tried = new HashSet<int>();
        ProveEach(claim, styles, (encoded, clause) =>
        {
            var isNumeric = encoded.Program.Layout.Style.HasFlag(LayoutStyle.Numeric);
            if (tried.Contains(clause) || (isNumeric && claim == SpecClaim.Result && encoded.Search(SpecClaim.Safety, clause, steps) is not Attempt.Proved))
            {
                return null;
            }

            // A layout that makes the claim false is the reason to try another. One that is merely hard is not.
            var attempt = encoded.Search(claim, clause, steps);
            if (attempt is Attempt.Open)
            {
                tried.Add(clause);
            }

            return attempt as Attempt.Proved;
        });
    }

    private void ProveEach(SpecClaim claim, LayoutStyle[] styles, Func<Encoded, int, Attempt.Proved?> prove)
    {
        // Without term(), a loose layout is the same as the other.
        var layouts = styles.Select(style => Program.Layout.HasAnyTerm ? style : style | LayoutStyle.Loose).Distinct().Select(In);
        foreach (var clause in Enumerable.Range(0, clauses.Length).Where(clause => !proofs.ContainsKey((claim, clause))))
        {
            if (layouts.Select(encoded => prove(encoded, clause)).FirstOrDefault(found => found is not null) is not { } proof)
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
        private readonly Dictionary<(SpecClaim, int), Attempt> attempts = [];

        public Attempt Search(SpecClaim claim, int clause, long steps)
        {
            if (!attempts.TryGetValue((claim, clause), out var attempt))
            {
                var (before, clock) = (Prover.Engine.Meter.Steps, System.Diagnostics.Stopwatch.StartNew()); // DEBUG
                attempts[(claim, clause)] = attempt = Prover.Prove(ClaimOf(claim, clause), steps);
                if (Environment.GetEnvironmentVariable("ERDEBUG") is { } level) Console.Error.WriteLine($"SEARCH {Program.Functions.FirstOrDefault()} {claim} {attempt.GetType().Name} {Prover.Engine.Meter.Steps - before} {Program.Layout.Style} {clock.ElapsedMilliseconds}ms" + (level == "2" && attempt is Attempt.Open open ? "\n  GOAL " + new GoalText(Prover.Engine, open.Goal).Sentence + "\n  IMPASSE " + (open.Impasse is null ? "" : new GoalText(Prover.Engine, open.Impasse).Sentence) : "")); // DEBUG
            }

            return attempt;
        }

        public CallClaim ClaimOf(SpecClaim claim, int clause) =>
            new(Program.Entry, Types[clause].Domain, claim == SpecClaim.Result ? Types[clause].Result : null, Variables);
    }
}
