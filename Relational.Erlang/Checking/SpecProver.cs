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
    private readonly List<Encoded> encodings = [];

    /// <summary>The program in its plainest layout.</summary>
    /// <exception cref="OutOfBudgetException">It is too large.</exception>
    public LoweredProgram Program => Plain.Program;

    public long Steps => encodings.Sum(encoded => encoded.Prover.Engine.Meter.Steps);

    private Encoded Plain => field ??= Encode(new Layout());

    // A type variable cannot be split by the atoms that it may hold.
    private Encoded? Sharp => field ??= variables == 0 ? Encode(Program.Wanted.Copy(isSharp: true)) : null;

    public bool IsProved(SpecClaim claim) => Enumerable.Range(0, clauses.Length).All(clause => proofs.ContainsKey((claim, clause)));

    public IEnumerable<Attempt.Proved> ProofsOf(SpecClaim claim) =>
        proofs.Where(entry => entry.Key.Item1 == claim).Select(entry => entry.Value);

    public void ProveAtOnce(SpecClaim claim)
    {
        Attempt.Proved? In(Encoded? encoded, int clause) => encoded?.Prover.ProveAtOnce(encoded.ClaimOf(claim, clause));
        ProveEach(claim, clause => In(Plain, clause) ?? In(Sharp, clause));
    }

    public void Search(SpecClaim claim)
    {
        Attempt.Proved? In(Encoded? encoded, int clause, long steps) =>
            encoded?.Prover.Prove(encoded.ClaimOf(claim, clause), steps) as Attempt.Proved;
        ProveEach(claim, clause => In(Plain, clause, budget.SpecSearch));
        if (Environment.GetEnvironmentVariable("ERDEBUG") is not null)
        {
            Console.Error.WriteLine($"SEARCH {function} {claim} {IsProved(claim)} {Steps}");
        }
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
        static (CoreType, CoreType) EncodeClause(LoweredProgram program, SpecClause clause) => (
            program.DomainOf(clause.Parameters.Select(parameter => program.Types.Encode(parameter, Slack.Wider))),
            program.Types.Encode(clause.Result, Slack.Narrower));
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
