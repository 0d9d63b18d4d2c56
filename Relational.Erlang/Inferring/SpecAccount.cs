using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Erlang;

/// <summary>What <c>erlang explain</c> says of one function.</summary>
/// <param name="Report">Null if it has no spec.</param>
internal sealed record SpecAccount(List<string> Lines, SpecReport? Report)
{
    private const int MostCases = 12;
    private const int MostFunctions = 12;

    /// <summary>One for each function that the options select.</summary>
    public static List<SpecAccount> AllOf(ModuleSpecs module) =>
        [
            .. module.Specs.Select(spec => Of(module, spec)),
            .. module.Unspecified().Select(function => Of(module, function.Id)),
        ];

    private static SpecAccount Of(ModuleSpecs module, FunctionId function)
    {
        var domain = module.InferenceOf(function).Infer()?.Parameters;
        return new(
            [
                $"{Dialect.Of(function.Module).Qualified(function)} has no spec",
                .. Relation(module, function, domain is { } found ? [found] : []),
            ],
            null
        );
    }

    private static SpecAccount Of(ModuleSpecs module, SpecDeclaration spec)
    {
        var check = new SpecCheck(module, spec, default);
        var report = check.Run();
        var dialect = Dialect.Of(spec.Function.Module);
        List<string> lines =
        [
            dialect.Qualified(report.Function),
            .. Relation(
                module,
                spec.Function,
                module.NewAnalysis().Types.Read(spec).Select(clause => clause.Parameters)
            ),
            $"result: {Reasons(check, SpecClaim.Result, report.Result)}",
            $"safety: {Reasons(check, SpecClaim.Safety, report.Safety)}",
        ];
        if (report.Result == ClaimVerdict.Proved || report.Safety == ClaimVerdict.Proved)
        {
            var used = check
                .Prover!.Program.Functions.Where(other => other != spec.Function)
                .Select(dialect.Qualified)
                .ToList();
            var more = used.Count > MostFunctions ? $" and {used.Count - MostFunctions} more" : "";
            lines.AddRange(
                used.Count == 0 ? [] : [$"follows the code of: {string.Join(", ", used.Take(MostFunctions))}{more}"]
            );
        }

        lines.AddRange(report.Assumes.IsEmpty ? [] : [$"assumes the specs of: {string.Join(", ", report.Assumes)}"]);
        lines.AddRange(report.Unsupported is null ? [] : [$"met: {report.Unsupported}"]);
        return new SpecAccount(lines, report);
    }

    /// <summary>
    /// A proved line for each way to choose among the alternatives of the arguments' types, while those are few.
    /// </summary>
    private static IEnumerable<string> Relation(
        ModuleSpecs module,
        FunctionId function,
        IEnumerable<ImmutableArray<ErlangType>> domains
    )
    {
        static List<ImmutableArray<ErlangType>> Split(List<ImmutableArray<ErlangType>> cases, int place) =>
            cases.SelectMany(each => each[place].Alternatives().Select(member => each.SetItem(place, member))).ToList()
                is var finer
            && finer.Count > cases.Count
            && finer.Count <= MostCases
                ? finer
                : cases;
        var spelling = new TypeSpelling(function.Module);
        return from domain in domains
               from arguments in Enumerable
                   .Range(0, domain.Length)
                   .Aggregate(new List<ImmutableArray<ErlangType>> { domain }, Split)
               let spec = module.InferenceOf(function).Infer(arguments)
               where spec is not null
               select $"  ({spelling.Join(arguments)}) -> {spelling.Of(spec.Result)}";
    }

    private static string Reasons(SpecCheck check, SpecClaim claim, ClaimVerdict verdict)
    {
        if (verdict != ClaimVerdict.Proved)
        {
            return verdict == ClaimVerdict.Refuted
                ? "refuted, by a run on the VM"
                : $"unknown; {check.Tester?.Runs ?? 0} runs on the VM kept it, and no proof was found";
        }

        var (seen, pending) = (
            new HashSet<Proof>(ReferenceEqualityComparer.Instance),
            new Stack<Proof?>(check.Prover!.ProofsOf(claim).Select(each => each.Proof))
        );
        var isInductive = false;
        while (pending.TryPop(out var proof))
        {
            if (proof is null || !seen.Add(proof))
            {
                continue;
            }

            IEnumerable<Citation> cited = proof.Step switch
            {
                Step.Repeat repeat => [repeat.Citation],
                Step.Use use => use.Citations,
                Step.Rewrite rewrite => rewrite.Rewritings.Select(each => each.Citation),
                _ => [],
            };
            isInductive |= proof.Step is Step.Recurse || cited.Any(citation => citation.Lemma is null);
            proof
                .Children.Concat(cited.Select(citation => (citation.Lemma as FoundLemma)?.Proof))
                .ToList()
                .ForEach(pending.Push);
        }

        if (seen.All(proof => proof.Step is Step.Derive))
        {
            return "proved, by running the code on the types of its arguments";
        }

        return $"proved, by {(isInductive ? "induction" : "cases")} in {seen.Count} steps";
    }
}
