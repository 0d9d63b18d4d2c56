using System.Collections.Immutable;
using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Model;
using Relational.Modules;
using Relational.Printing;
using Relational.Soundness;
using Relational.Syntax;

namespace Relational.Cli.Corpus;

/// <summary>A <c>let</c> whose printed type or shape must be at least as strong as the one in its mark.</summary>
internal sealed class TypeEntry : MarkedEntry
{
    private readonly Snippet _definition;
    private readonly TypeExpr _expected;

    public TypeEntry(string file, SourceText source, Mark mark, ImmutableArray<Snippet> library, Snippet definition)
        : base(file, $"{mark.Keyword} of {definition.Name}", source, mark, library)
    {
        (_definition, _expected) = (definition, ParseType(mark.Argument));
        if (definition.Keyword != "let")
        {
            throw CorpusException.At(source, mark.Span.Start, $"`{mark.Keyword}` must stand before a `let`");
        }
    }

    protected override EntryResult RunWhole(Auditor auditor)
    {
        // The assumption has the binder check the mark's type, in which no name may be an unknown.
        var program = Snippet.Join([.. Library, _definition]) + $"assume expected' : {Mark.Argument}\n";
        var loaded = auditor.Load(program, Source.Path);
        if (loaded.Status == Status.Invalid)
        {
            return IllFormed(loaded);
        }

        var audit = ProgramAudit.Run(auditor, loaded, definition => definition.Name.Text == _definition.Name);
        if (audit.Fault is not null || audit.Status != Status.Accepted)
        {
            return audit.Fault is { } fault
                ? Failed(fault)
                : Result(JsonOutput.NameOf(audit.Status), Attainment.Short, null);
        }

        var binding = audit.Bindings[^1];
        return Compare(auditor, program) with
        {
            Model = binding.Model ?? ModelAnswer.Unknown,
            Worlds = binding.Verdict.Worlds,
            Steps = binding.Verdict.Steps,
        };
    }

    private EntryResult Compare(Auditor auditor, string program)
    {
        var report = auditor.Workspace.Check(
            ModuleInput.FromText(Source.Path, program), ReportDetail.Types, auditor.Cancellation);
        if (Crash(report) is { } crash)
        {
            return crash;
        }

        var printed = (Mark.Keyword == Mark.Shape ? report.Bindings[^1].Shape : report.Bindings[^1].Type)!;
        var aliases = string.Concat(report.Aliases.Select(alias => SyntaxPrinter.Print(alias) + "\n"));
        var inclusion =
            InclusionAudit.Run(auditor, auditor.Load(program + aliases, Source.Path).Bound, printed, _expected);
        var text = SyntaxPrinter.Print(printed);
        return inclusion.Fault is { } fault ? Failed(fault)
            : inclusion.Answer!.Status == Inclusion.Holds ? Result(Mark.Accepted, Attainment.Met, text)
            : Result("weaker", Attainment.Short, text);
    }
}
