using System.Collections.Immutable;
using Relational.Inference;

namespace Relational.Erlang;

/// <summary>
/// Settles the two claims of one spec. A run on the VM is the only way to "refuted", and a theorem to "proved".
/// </summary>
internal sealed class SpecCheck(ModuleSpecs module, SpecDeclaration spec, CancellationToken cancellation)
{
    private static readonly SpecClaim[] Claims = [SpecClaim.Result, SpecClaim.Safety];

    private readonly CodeAnalysis code = module.NewAnalysis();
    private readonly FunctionId function = spec.Function;
    private readonly Dialect dialect = Dialect.Of(spec.Function.Module);
    private readonly Budgets budget = new(module.Options.Budget);
    private string? obstacle;

    public SpecTester? Tester { get; private set; }

    public SpecProver? Prover { get; private set; }

    public ImmutableArray<SpecClause> Clauses { get; private set; } = [];

    /// <summary>The VM died or hung in a test.</summary>
    public bool WasInterrupted { get; private set; }

    private bool IsLaw => Clauses.All(clause => clause.Result.Alternatives() is [ErlangType.Atom("true")]);

    private IEnumerable<SpecClaim> OpenClaims => Claims.Where(claim => VerdictOn(claim) == ClaimVerdict.Unknown);

    public SpecReport Run()
    {
        if (spec.Clauses.IsEmpty)
        {
            obstacle = "a generator that is not a plain type";
        }
        else
        {
            Settle();
        }

        var shown = module.ShownAs(function);
        var isProved = Claims.Any(claim => VerdictOn(claim) == ClaimVerdict.Proved);
        return new SpecReport(
            shown,
            spec.File,
            spec.Line,
            spec.Column,
            VerdictOn(SpecClaim.Result),
            VerdictOn(SpecClaim.Safety)
        )
        {
            Assumes = isProved ? [.. Prover!.Assumed] : [],
            Unsupported = OpenClaims.Any() ? obstacle : null,
            Counterexamples =
            [
                .. Tester?.Found.OrderBy(found => found.Key).Select(found => Describe(found.Key, found.Value)) ?? [],
            ],
            IsLaw = IsLaw,
            IsAllowed = module.Module.Allowed.Contains((shown.Name, shown.Arity)),
        };
    }

    private ClaimVerdict VerdictOn(SpecClaim claim)
    {
        if (Tester?.Found.ContainsKey(claim) == true)
        {
            return ClaimVerdict.Refuted;
        }

        return Prover?.IsProved(claim) == true ? ClaimVerdict.Proved : ClaimVerdict.Unknown;
    }

    private void Settle()
    {
        var names = new List<string>();
        ErlangType Variable(string name)
        {
            names.AddRange(names.Contains(name) ? [] : [name]);
            return new ErlangType.Variable(name);
        }

        Clauses = code.Types.Read(spec, module.Options.IsPolymorphic ? Variable : null);
        List<ImmutableArray<SpecClause>> instances = [code.Types.Read(spec)];
        if (names.Count > 0)
        {
            instances.Add(code.Types.Read(spec, name => new ErlangType.Atom(name.ToLowerInvariant())));
            instances.Add(
                code.Types.Read(spec, name => new ErlangType.Integers(
                    (10 * names.IndexOf(name)) + 2,
                    (10 * names.IndexOf(name)) + 4
                ))
            );
        }

        Test(() => (Tester = module.TesterOf(code, function, instances)).Try(Budgets.FirstCalls));
        Prover = new SpecProver(code, function, Clauses, names.Count, budget, cancellation);
        var isLowered = Prove(Prover.ProveAtOnce);
        if (OpenClaims.Any() && !WasInterrupted)
        {
            Test(() => Tester!.Try(Budgets.FurtherCalls));
        }

        if (!isLowered || !OpenClaims.Any())
        {
            return;
        }

        var callees = module.ReportsBelow(function);
        if (
            Prove(claim => Prover.ProveFromSpecs(claim, Proved(callees, claim)))
            && Prove(Solve)
            && Prove(_ => Prover.ProveByItems(), SpecClaim.Result)
        )
        {
            Prove(claim => Prover.Search(claim, PersistenceFor(claim, callees.Values)));
        }
    }

    // Where a callee's own claim was too hard, the search would most likely fail again in the same place.
    private Persistence PersistenceFor(SpecClaim claim, IEnumerable<SpecReport> callees)
    {
        if (IsLaw)
        {
            return Persistence.Thorough;
        }

        var verdicts = callees.Select(callee => claim == SpecClaim.Result ? callee.Result : callee.Safety);
        return verdicts.Contains(ClaimVerdict.Unknown) ? Persistence.Short : Persistence.ForInvariants;
    }

    // A call that is stuck does not return, so a claim about results needs nothing of the callees' safety.
    private static Dictionary<FunctionId, ImmutableArray<string>> Proved(
        Dictionary<FunctionId, SpecReport> callees,
        SpecClaim claim
    ) =>
        callees
            .Where(callee =>
                callee.Value.Result == ClaimVerdict.Proved
                && (claim == SpecClaim.Result || callee.Value.Safety == ClaimVerdict.Proved)
            )
            .ToDictionary(callee => callee.Key, callee => callee.Value.Assumes);

    private void Solve(SpecClaim claim)
    {
        if (!WasInterrupted && Prover!.Suspects(claim) is { Count: > 0 } suspects)
        {
            Test(() => Tester!.Try(suspects));
        }
    }

    private void Test(Action test)
    {
        try
        {
            test();
        }
        catch (ErlangVmException failure)
        {
            WasInterrupted = true;
            obstacle ??= $"while it was being tested, {failure.Message}";
        }
    }

    /// <summary>False if no proof can be looked for.</summary>
    private bool Prove(Action<SpecClaim> prove, SpecClaim? only = null)
    {
        if (!OpenClaims.Any())
        {
            return false;
        }

        try
        {
            // Its own spec is all that is known of it, and that cannot prove itself.
            if (
                module.Module.Functions[function].IsNative
                && Prover!.Program.Assumed.Contains(dialect.Qualified(function))
            )
            {
                obstacle ??= "it is native code, and has no model";
                return false;
            }

            obstacle ??= Prover!.Program.Gaps is [var gap, ..] ? Describe(gap) : Prover.Program.Types.Unknown;
            OpenClaims.Where(claim => claim == (only ?? claim)).ToList().ForEach(prove);
            return true;
        }
        catch (Exception failure) when (failure is OutOfBudgetException or InsufficientExecutionStackException)
        {
            obstacle ??= "it reaches more code or types than one proof can hold";
        }
        catch (NotSupportedException failure)
        {
            obstacle ??= failure.Message;
        }
        catch (Exception failure)
            when (failure is not (OperationCanceledException or ErlangVmException)
                && Environment.GetEnvironmentVariable("RELATIONAL_DEBUG") != "1"
            )
        {
            obstacle = $"a fault in relational itself ({failure.Message}); RELATIONAL_DEBUG=1 shows where";
        }

        return false;
    }

    private string Describe(Unmodelled gap) =>
        $"{gap.What}, in {dialect.Qualified(module.ShownAs(gap.Within))}"
        + (gap.Line > 0 ? $" on line {gap.Line}" : "");

    private SpecCounterexample Describe(SpecClaim claim, BreakingCall found)
    {
        var records = module.Module.Records;
        var readable =
            dialect != Dialect.Erlang
                ? dialect
                : new ErlangDialect(name =>
                    records.TryGetValue(name, out var fields) ? [.. fields.Select(entry => entry.Name)] : null
                );
        var (call, subject) = (dialect.Print(found.Call), readable.Print(found.Call));
        if (module.Module.Properties.TryGetValue(function, out var property))
        {
            var arguments = found.Call.Arguments;
            call = dialect.Print(
                new ErlangTerm.Call(
                    "proper",
                    "check",
                    [new ErlangTerm.Call(function.Module, property, []), new ErlangTerm.List(arguments)]
                )
            );
            subject = $"for {string.Join(" and ", arguments.Select(readable.Print))}, it";
        }

        if (found.End is CallEnd.Raised(var kind, var reason))
        {
            return new(
                claim,
                call,
                $"{kind}:{dialect.Print(reason)}",
                $"{subject} raises {readable.Print(reason)}",
                found.BreaksOpacity
            );
        }

        var value = ((CallEnd.Returned)found.End).Value;
        var story = property is not null
            ? $"{subject} is false"
            : $"{subject} returns {readable.Print(value)}, which is not in "
                + new TypeText(dialect).Of(found.Clause.Written);
        return new(claim, call, dialect.Print(value), story, found.BreaksOpacity);
    }
}
