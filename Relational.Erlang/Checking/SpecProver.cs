using System.Collections.Immutable;

namespace Relational.Erlang;

/// <summary>Proves the claims of one spec. Each proof is a theorem of the kernel about the lowered program.</summary>
/// <param name="variables">How many type variables the clauses have.</param>
internal sealed class SpecProver(
    CodeAnalysis code, FunctionId function, ImmutableArray<SpecClause> clauses, int variables, Budgets budget, CancellationToken cancellation)
{
    private readonly ImmutableArray<TypeVariable> typeVariables =
        [.. Enumerable.Range(0, variables).Select(place => new TypeVariable($"T{place}", VariableSort.Type))];

    private readonly Dictionary<(SpecClaim, int Clause), Attempt.Proved> proofs = [];
    private readonly List<Encoded> encodings = [];

    /// <summary>The program in its plainest layout.</summary>
    /// <exception cref="OutOfBudgetException">It is too large.</exception>
    public LoweredProgram Program => Plain.Program;

    public long Steps => encodings.Sum(encoded => encoded.Prover.Engine.Meter.Steps);

    private Encoded Plain => field ??= Encode(new Layout());

    /// <summary>The layout that keeps tuples apart by their first atoms: more exact, and larger.</summary>
    private Encoded? Led => field ??= Program.Wanted.Leads.Count > 0 && variables == 0 ? Encode(Program.Wanted.Copy(withLeads: true)) : null;

    public bool IsProved(SpecClaim claim) => Enumerable.Range(0, clauses.Length).All(clause => proofs.ContainsKey((claim, clause)));

    public IEnumerable<Attempt.Proved> ProofsOf(SpecClaim claim) =>
        proofs.Where(entry => entry.Key.Item1 == claim).Select(entry => entry.Value);

    public void ProveAtOnce(SpecClaim claim)
    {
        Attempt.Proved? In(Encoded? encoded, int clause) => encoded?.Prover.ProveAtOnce(encoded.ClaimOf(claim, clause));
        ProveEach(claim, clause => In(Plain, clause) ?? In(Led, clause));
    }

    public void Search(SpecClaim claim)
    {
        Attempt.Proved? In(Encoded? encoded, int clause, long steps) =>
            encoded?.Prover.Prove(encoded.ClaimOf(claim, clause), steps) as Attempt.Proved;
        ProveEach(claim, clause => In(Plain, clause, budget.SpecSearch));
    }

    /// <summary>All that the automata see a clause's calls return, and whether they see them crash.</summary>
    public (Summary Summary, Layout Layout) Summarise(int clause)
    {
        var encoded = Led ?? Plain;
        return (encoded.Prover.Summarise(encoded.Program.Entry, encoded.Types[clause].Domain), encoded.Program.Layout);
    }

    private void ProveEach(SpecClaim claim, Func<int, Attempt.Proved?> prove)
    {
        foreach (var clause in Enumerable.Range(0, clauses.Length).Where(clause => !proofs.ContainsKey((claim, clause))))
        {
            if (prove(clause) is not { } proof)
            {
                return;
            }

            proofs[(claim, clause)] = proof;
        }
    }

    private Encoded Encode(Layout start)
    {
        (CoreType, CoreType) EncodeClause(LoweredProgram program, SpecClause clause)
        {
            var parameters = clause.Parameters.Select(parameter => program.Types.Encode(parameter, Slack.Wider));
            return (
                TypeEncoder.Pack([.. program.TakesPath ? parameters.Prepend(new CoreType.Top()) : parameters]),
                program.Types.Encode(clause.Result, Slack.Narrower));
        }

        var (lowered, types) = LoweredProgram.Of(
            code, function, start, program => clauses.Select(clause => EncodeClause(program, clause)).ToList(), typeVariables);
        encodings.Add(new Encoded(lowered, types, typeVariables, new CallProver(budget, cancellation)));
        return encodings[^1];
    }

    private sealed record Encoded(
        LoweredProgram Program, List<(CoreType Domain, CoreType Result)> Types, ImmutableArray<TypeVariable> Variables, CallProver Prover)
    {
        public CallClaim ClaimOf(SpecClaim claim, int clause) =>
            new(Program.Entry, Types[clause].Domain, claim == SpecClaim.Result ? Types[clause].Result : null, Variables);
    }
}
