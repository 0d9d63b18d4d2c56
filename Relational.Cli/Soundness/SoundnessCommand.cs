using System.CommandLine;
using Relational.Cli.Commands;
using Relational.Cli.Corpus;
using Relational.Cli.Rendering;
using Relational.Soundness;

namespace Relational.Cli.Soundness;

/// <summary><c>soundness</c>: tests the engine against the model, on given files or on generated ones.</summary>
internal sealed class SoundnessCommand : Command
{
    private const int DefaultCount = 1000;
    private const int DefaultExamples = 3;

    private readonly Terminal _terminal;
    private readonly CommonOptions _options = new();

    private readonly Argument<string[]> _paths = new("FILE")
    {
        Arity = ArgumentArity.ZeroOrMore,
        Description =
            "Source files, folders of them, or - for standard input. With none, programs and types are generated.",
    };

    private readonly Option<int?> _count = CommonOptions.Positive<int>(
        "--count",
        "N",
        $"How many trials to generate or, with files, about how many tests of each type. [default: {DefaultCount}]");

    private readonly Option<int> _seed =
        new("--seed") { HelpName = "S", Description = "The same seed gives the same results. [default: 0]" };
    private readonly Option<string> _only = new("--only") { Description = "Generate one kind of trial." };

    private readonly Option<int?> _examples = CommonOptions.Positive<int>(
        "--examples",
        "N",
        $"Show N of each kind of failure, and N safe programs not accepted. [default: {DefaultExamples} and none]");

    private readonly Option<int?> _thresholds = CommonOptions.Positive<int>(
        "--thresholds", "N",
        "Lower the engine's size thresholds to N, so that small programs take the ways meant for large ones.");

    public SoundnessCommand(Terminal terminal)
        : base("soundness", "Test what the checker accepts by running it, on files or on generated programs and types.")
    {
        _terminal = terminal;
        _only.AcceptOnlyFromAmong([.. Enum.GetValues<TrialKind>().Select(Names.Of)]);
        Arguments.Add(_paths);
        Option[] options = [_count, _seed, _only, _examples, _thresholds, _options.Json, _options.Budget];
        foreach (var option in options)
        {
            Options.Add(option);
        }

        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var auditor = new Auditor(_options.WorkspaceOf(parsed) with { Cache = null })
        {
            Seed = parsed.GetValue(_seed),
            Thresholds = parsed.GetValue(_thresholds),
        };
        var count = parsed.GetValue(_count) ?? DefaultCount;
        if (parsed.GetValue(_paths) is not { Length: > 0 } paths)
        {
            return Generate(parsed, auditor, count);
        }

        if (parsed.GetValue(_only) is not null || parsed.GetValue(_examples) is not null)
        {
            _terminal.Complain("--only and --examples are for generated trials, and cannot be used with files");
            return ExitStatus.Invalid;
        }

        var audits = new FileAudits(_terminal, parsed.GetValue(_options.Json));
        return Budgets.WithThresholds(
            auditor.Thresholds, () => audits.Run(InputFiles.Expand(paths, _terminal), auditor, count));
    }

    private int Generate(ParseResult parsed, Auditor auditor, int count)
    {
        var campaign = new Campaign(Campaign.Tune(auditor, parsed.GetValue(_options.Budget)), CorpusFolder.TrueClaims())
        {
            Only = Enum.GetValues<TrialKind>().Cast<TrialKind?>()
                .FirstOrDefault(kind => Names.Of(kind) == parsed.GetValue(_only)),
            Specimens = parsed.GetValue(_examples) ?? DefaultExamples,
        };
        var tally = ProgressBar.Show(_terminal, count, advance => campaign.Run(count, advance));
        var report = new CampaignReport(
            auditor.Seed, tally, campaign.Failures(tally), parsed.GetValue(_examples) is null ? [] : tally.Missed);
        if (parsed.GetValue(_options.Json))
        {
            report.WriteJson(_terminal.Out);
        }
        else
        {
            report.WriteText(_terminal);
        }

        return report.Failures.IsEmpty ? ExitStatus.Accepted : ExitStatus.Rejected;
    }
}
