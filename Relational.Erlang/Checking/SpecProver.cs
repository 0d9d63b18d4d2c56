using System.Collections.Immutable;
using Relational.Inference;
using Relational.Language;
using Relational.Search;
using Relational.Subtyping;

namespace Relational.Erlang;

/// <summary>Proves the claims of one spec. Each proof is a theorem of the kernel about a lowered program.</summary>
/// <param name="variables">How many type variables the clauses have.</param>
internal sealed class SpecProver(
    CodeAnalysis code,
    FunctionId function,
    ImmutableArray<SpecClause> clauses,
    int variables,
    Budgets budget,
    CancellationToken cancellation
)
{
    private const LayoutStyle Usual = LayoutStyle.Inductive | LayoutStyle.Loose;

    private readonly ImmutableArray<TypeVariable> typeVariables =
    [
        .. Enumerable.Range(0, variables).Select(place => new TypeVariable($"T{place}", VariableSort.Type)),
    ];

    private readonly Dictionary<(SpecClaim Claim, int Clause), (Attempt.Proved Proof, LoweredProgram Program)> proofs =
    [];
    private readonly Dictionary<LayoutStyle, Encoded> encodings = [];

    /// <summary>The program in the layout that is tried first.</summary>
    /// <exception cref="OutOfBudgetException">It is too large.</exception>
    public LoweredProgram Program => In(LayoutStyle.Loose).Program;

    /// <summary>What the proofs so far take to give some value of its spec.</summary>
    public IEnumerable<string> Assumed =>
        proofs.Values.SelectMany(each => each.Program.Assumed).Distinct().Order(StringComparer.Ordinal);

    private CodeSelection Selection =>
        field ??= CodeSelection.For(
            code,
            function,
            variables == 0
                ? clauses.Select(clause => clause.Parameters.AsEnumerable())
                : [Enumerable.Repeat(ErlangType.Term, function.Arity)]
        );

    // A type variable cannot be split by the atoms that it may hold.
    private LayoutStyle Sharp => variables == 0 ? LayoutStyle.Sharp : LayoutStyle.Plain;

    public bool IsProved(SpecClaim claim) => !OpenClauses(claim).Any();

    public IEnumerable<Attempt.Proved> ProofsOf(SpecClaim claim) =>
        proofs.Where(entry => entry.Key.Claim == claim).Select(entry => entry.Value.Proof);

    public void ProveAtOnce(SpecClaim claim) =>
        ProveEach(claim, Layouts(LayoutStyle.Loose, LayoutStyle.Loose | Sharp, Sharp), (encoded, clause) =>
            encoded.Prover.ProveAtOnce(encoded.ClaimOf(claim, clause))
        );

    /// <summary>Tries a short proof in which some callees are known by their specs.</summary>
    /// <param name="proved">Callees of which this claim and the result are proved, each with what that assumes.</param>
    public void ProveFromSpecs(SpecClaim claim, Dictionary<FunctionId, ImmutableArray<string>> proved)
    {
        if (proved.Count > 0)
        {
            var modular = Encode(new ProgramPlan(function, Selection, Program.Wanted.Copy(Usual)) { Proved = proved });
            ProveEach(claim, [modular], (encoded, clause) =>
                encoded.Prover.ProveBriefly(encoded.ClaimOf(claim, clause))
            );
        }
    }

    /// <summary>
    /// The automata cannot see that a counter stays positive, and invariants cannot speak of a list's items. So if the
    /// result is a list that holds such numbers, invariants show that no other is put in a list, and the automata the
    /// rest.
    /// </summary>
    public void ProveByItems()
    {
        static IEnumerable<ErlangType> Within(ErlangType type, int depth) =>
            depth == 0
                ? []
                : type.Alternatives()
                    .SelectMany(member =>
                        member switch
                        {
                            ErlangType.Cells cells => Within(cells.Item, depth - 1),
                            ErlangType.Tuple({ } items) => items.SelectMany(item => Within(item, depth - 1)),
                            _ => [member],
                        }
                    );
        var bounds = clauses
            .SelectMany(clause =>
                clause.Result.Alternatives().OfType<ErlangType.Cells>().SelectMany(list => Within(list, 3))
            )
            .OfType<ErlangType.Integers>()
            .Where(range => range.High is null && (range.Low == 0 || range.Low == 1));
        if (IsProved(SpecClaim.Result) || bounds.Min(range => range.Low) is not { } least)
        {
            return;
        }

        Encoded Guessing(LayoutStyle style) =>
            Encode(new ProgramPlan(function, Selection, Program.Wanted.Copy(style)) { LeastItem = (int)least });
        var guess = new Lazy<Encoded>(() => Guessing(Usual));
        ProveEach(SpecClaim.Result, [Guessing(LayoutStyle.Loose | Sharp)], (encoded, clause) =>
            encoded.Prover.ProveAtOnce(encoded.ClaimOf(SpecClaim.Result, clause)) is { } proof
            && guess.Value.Search(SpecClaim.Safety, clause, Persistence.ForInvariants) is Attempt.Proved
                ? proof
                : null
        );
    }

    /// <summary>Arguments on which a claim may fail, from solving the conditions of the program's paths.</summary>
    public List<ImmutableArray<ErlangTerm>> Suspects(SpecClaim claim)
    {
        var encoded = In(Usual);
        var (decoder, skipped) = (new ValueDecoder(encoded.Program.Layout), encoded.Program.TakesPath ? 1 : 0);
        return
        [
            .. OpenClauses(claim)
                .SelectMany(clause => encoded.Prover.Suspects(encoded.ClaimOf(claim, clause)))
                .Select(value => decoder.Decode(value, function.Arity + skipped)[skipped..]),
        ];
    }

    public void Search(SpecClaim claim, Persistence persistence)
    {
        var first = Program.Wanted.Orders && !Program.Layout.HasFloats ? Usual | LayoutStyle.Numeric : Usual;
        var hard = new HashSet<int>();
        ProveEach(claim, Layouts(first, Usual, LayoutStyle.Inductive), (encoded, clause) =>
        {
            var isNumeric = encoded.Program.Layout.Style.HasFlag(LayoutStyle.Numeric);
            if (
                hard.Count > 0
                || (
                    isNumeric
                    && claim == SpecClaim.Result
                    && encoded.Search(SpecClaim.Safety, clause, persistence) is not Attempt.Proved
                )
            )
            {
                return null;
            }

            // A layout that makes the claim false is a reason to try another. One that is merely hard is not.
            var attempt = encoded.Search(claim, clause, persistence);
            if (attempt is Attempt.Open)
            {
                hard.Add(clause);
            }

            return attempt as Attempt.Proved;
        });
    }

    private IEnumerable<int> OpenClauses(SpecClaim claim) =>
        Enumerable.Range(0, clauses.Length).Where(clause => !proofs.ContainsKey((claim, clause)));

    // Without term(), a loose layout is the same as the other.
    private IEnumerable<Encoded> Layouts(params LayoutStyle[] styles) =>
        styles.Select(style => Program.Layout.HasAnyTerm ? style : style | LayoutStyle.Loose).Distinct().Select(In);

    private void ProveEach(SpecClaim claim, IEnumerable<Encoded> layouts, Func<Encoded, int, Attempt.Proved?> prove)
    {
        foreach (var clause in OpenClauses(claim))
        {
            var (proof, program) = layouts
                .Select(encoded => (Proof: prove(encoded, clause), encoded.Program))
                .FirstOrDefault(each => each.Proof is not null);
            if (proof is null)
            {
                return;
            }

            proofs[(claim, clause)] = (proof, program);
        }
    }

    private Encoded In(LayoutStyle style)
    {
        if (!encodings.TryGetValue(style, out var encoded))
        {
            var start = style == LayoutStyle.Loose ? new ValueLayout { Style = style } : Program.Wanted.Copy(style);
            encodings[style] = encoded = Encode(new ProgramPlan(function, Selection, start));
        }

        return encoded;
    }

    private Encoded Encode(ProgramPlan plan)
    {
        static (CoreType, CoreType) EncodeClause(LoweredProgram program, SpecClause clause) =>
            (
                program.DomainOf(clause.Parameters.Select(parameter => program.Types.Encode(parameter, Slack.Wider))),
                program.Types.Encode(clause.Result, Slack.Narrower)
            );
        var (lowered, types) = LoweredProgram.Of(code, plan with { Variables = typeVariables }, program =>
            clauses.Select(clause => EncodeClause(program, clause)).ToList()
        );
        return new Encoded(lowered, types, typeVariables, new CallProver(budget, cancellation));
    }

    private sealed record Encoded(
        LoweredProgram Program,
        List<(CoreType Domain, CoreType Result)> Types,
        ImmutableArray<TypeVariable> Variables,
        CallProver Prover
    )
    {
        private readonly Dictionary<(SpecClaim, int), Attempt> attempts = [];

        public CallClaim ClaimOf(SpecClaim claim, int clause) =>
            new(
                Program.Entry,
                Types[clause].Domain,
                claim == SpecClaim.Result ? Types[clause].Result : null,
                Variables
            );

        public Attempt Search(SpecClaim claim, int clause, Persistence persistence)
        {
            if (!attempts.TryGetValue((claim, clause), out var attempt))
            {
                attempts[(claim, clause)] = attempt = Prover.Prove(ClaimOf(claim, clause), persistence);
            }

            return attempt;
        }
    }
}
