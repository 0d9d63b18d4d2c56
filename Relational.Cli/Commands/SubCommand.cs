using System.Collections.Immutable;
using System.CommandLine;
using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Modules;
using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Cli.Commands;

/// <summary><c>sub</c>: decides an inclusion, or solves it for its unknowns.</summary>
internal sealed class SubCommand : Command
{
    private const int DefaultSolutions = 10;

    private readonly Terminal _terminal;
    private readonly CommonOptions _options = new();
    private readonly Argument<string> _lower = new("LOWER")
    {
        Description = "A type. A name that is not bound is an unknown.",
    };
    private readonly Argument<string> _upper = new("UPPER") { Description = "The type that should include it." };
    private readonly Option<string> _with = new("--with")
    {
        HelpName = "FILE",
        Description = "Use the types of this file.",
    };

    private readonly Option<int?> _max =
        CommonOptions.Positive<int>("--max", "N", $"List at most N solutions. [default: {DefaultSolutions}]");

    public SubCommand(Terminal terminal)
        : base("sub", "Decide whether one type is included in another, or solve for unknowns.")
    {
        _terminal = terminal;
        Arguments.Add(_lower);
        Arguments.Add(_upper);
        this.AddOptions(_with, _max, _options.Json, _options.Plain, _options.Budget, _options.NoCache);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var workspace = _options.WorkspaceOf(parsed);
        var library = workspace.Load(
            parsed.GetValue(_with) is { } path ? InputFiles.Open(path, _terminal) : ModuleInput.FromText("", ""));
        var lowerText = new SourceText(_lower.Name, parsed.GetRequiredValue(_lower));
        var upperText = new SourceText(_upper.Name, parsed.GetRequiredValue(_upper));
        var (lower, upper) = (SourceParser.ParseType(lowerText), SourceParser.ParseType(upperText));
        ImmutableArray<Diagnostic> diagnostics = [.. library.Diagnostics, .. lower.Diagnostics, .. upper.Diagnostics];
        var report = new InclusionReport(diagnostics);
        if (library.Status != Status.Invalid && lower.Value is not null && upper.Value is not null)
        {
            var query = QueryBinder.Bind(lower.Value, lowerText, upper.Value, upperText, library.Bound.Scope);
            report = new InclusionReport(diagnostics.AddRange(query.Diagnostics));
            if (!query.IsInvalid)
            {
                var analyser = workspace.CreateAnalyser(library.Bound);
                var answer = analyser.Decide(lower.Value, upper.Value, parsed.GetValue(_max) ?? DefaultSolutions);
                report = report with { Answer = answer, Aliases = analyser.Aliases, Unknowns = query.Unknowns };
            }
        }

        var plain = parsed.GetValue(_options.Plain);
        if (parsed.GetValue(_options.Json))
        {
            report.WriteJson(_terminal.Out, plain);
        }
        else
        {
            report.WriteText(_terminal, plain, library.Bound.Scope);
        }

        return report.Answer?.Status switch
        {
            Inclusion.Holds => ExitStatus.Accepted,
            Inclusion.Fails => ExitStatus.Rejected,
            Inclusion.Unknown => ExitStatus.Unknown,
            _ => ExitStatus.Invalid,
        };
    }
}
