using System.Collections.Immutable;
using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Model;
using Relational.Modules;
using Relational.Printing;
using Relational.Soundness;
using Relational.Syntax;

namespace Relational.Cli.Corpus;

/// <summary>A declaration that must be accepted, rejected, refuted or invalid.</summary>
internal sealed class ClaimEntry(
    string file, string name, SourceText source, Mark mark, ImmutableArray<Snippet> library, Snippet claim)
    : MarkedEntry(file, name, source, mark, library)
{
    /// <summary>The entry as a file of its own.</summary>
    public string Program => Snippet.Join([.. Library, claim]);

    protected override EntryResult RunWhole(Auditor auditor)
    {
        var result = Judge(auditor, Program, isSealed: false);
        return result.Attainment == Attainment.Met && Mark.Counterexample is { } recorded && recorded != result.Detail
            ? result with { Staleness = $"the counterexample was {recorded}" }
            : result;
    }

    /// <summary>
    /// Runs the claim with each unannotated <c>let</c> before it replaced by an <c>assume</c> of its printed type.
    /// </summary>
    protected override EntryResult? RunSealed(Auditor auditor)
    {
        if (Mark.Keyword == Mark.Invalid || !Library.Any(snippet => snippet.IsUnannotatedLet))
        {
            return null;
        }

        var input = ModuleInput.FromText(Source.Path, Snippet.Join(Library));
        var report = auditor.Workspace.Check(input, ReportDetail.Types, auditor.Cancellation);
        if (report.Status != Status.Accepted)
        {
            const string Reason = "the definitions that it uses are not accepted";
            return Crash(report) ?? Result(JsonOutput.NameOf(report.Status), Attainment.Short, Reason);
        }

        var types = new Queue<TypeExpr?>(report.Bindings.Select(binding => binding.Type));
        string Seal(Snippet snippet)
        {
            List<TypeExpr?> own = snippet.Keyword == "let" ? [.. snippet.Names.Select(_ => types.Dequeue())] : [];
            return snippet.IsUnannotatedLet && !own.Contains(null)
                ? string.Join(
                    '\n', snippet.Names.Zip(own, (each, type) => $"assume {each} : {SyntaxPrinter.Print(type!)}"))
                : snippet.Text;
        }

        var declaresValue = Library.ToLookup(snippet => snippet.Keyword is "let" or "assume");
        string[] lines =
        [
            .. declaresValue[false].Select(snippet => snippet.Text),
            .. report.Aliases.Select(alias => SyntaxPrinter.Print(alias)),
            .. declaresValue[true].Select(Seal),
            claim.Text,
        ];
        return Judge(auditor, string.Join('\n', lines), isSealed: true);
    }

    protected override Mark Revise(Mark revised, EntryResult whole) =>
        revised.Keyword == Mark.Refuted && whole.Attainment == Attainment.Met
            ? revised with { Argument = $"by {whole.Detail}" }
            : revised;

    private EntryResult Judge(Auditor auditor, string program, bool isSealed)
    {
        var loaded = auditor.Load(program, Source.Path);
        if (loaded.Status == Status.Invalid)
        {
            var invalid = IllFormed(loaded);
            return Mark.Keyword == Mark.Invalid ? invalid with { Attainment = Attainment.Met } : invalid;
        }

        // A sealed program has no bodies for the model to run.
        var last = ProgramAudit.DefinitionsOf(loaded.Bound).LastOrDefault();
        var audit =
            ProgramAudit.Run(auditor, loaded, definition => !isSealed && definition == last, testsUnproved: true);
        var result = audit.Fault is { } fault ? Failed(fault) : Judge(audit, isSealed);
        return result with
        {
            Model = audit.Bindings is [.., var tested] ? tested.Model : null,
            Worlds = audit.Bindings.Sum(binding => binding.Verdict.Worlds),
            Steps = audit.Bindings.Sum(binding => binding.Verdict.Steps),
        };
    }

    private EntryResult Judge(ProgramAudit audit, bool isSealed)
    {
        var failed = audit.Bindings.FirstOrDefault(binding => binding.Verdict.Status != Status.Accepted);
        var errors = failed?.Verdict.Diagnostics.Errors().ToList() ?? [];
        var counterexample = errors.Select(error => error.Counterexample).FirstOrDefault(text => text is not null);
        var verdict = counterexample is null ? JsonOutput.NameOf(audit.Status) : Mark.Refuted;
        var detail = counterexample ?? errors.FirstOrDefault()?.Message;
        if (Mark.Keyword == Mark.Accepted && audit.Bindings is [.., { Model: ModelAnswer.No, Witness: var witness }])
        {
            return Result(verdict, Attainment.Wrong, $"the claim is false: {witness}");
        }

        var attainment = (Mark.Keyword, verdict) switch
        {
            (Mark.Accepted, Mark.Accepted) => Attainment.Met,
            (Mark.Accepted, Mark.Refuted) or (_, Mark.Accepted) or (Mark.Invalid, _) => Attainment.Wrong,
            (Mark.Accepted, _) => Attainment.Short,

            // A false claim must fail for its own sake, not for that of a definition that it uses.
            _ when !ReferenceEquals(failed, audit.Bindings is [.., var last] ? last : null) => Attainment.Short,
            (_, Mark.Refuted) or (Mark.Rejected, Mark.Rejected) => Attainment.Met,
            _ => isSealed ? Attainment.Met : Attainment.Short,
        };
        return Result(verdict, attainment, detail);
    }
}
