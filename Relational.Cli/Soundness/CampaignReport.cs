using System.Collections.Immutable;
using System.Text.Json;
using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Model;
using Relational.Soundness;

namespace Relational.Cli.Soundness;

/// <summary>The mix, the shares and the failures of a campaign, as text or as JSON.</summary>
/// <param name="Missed">Safe programs that were not accepted, to be shown.</param>
internal sealed record CampaignReport(
    int Seed, Tally Tally, ImmutableArray<FaultyTrial> Failures, IReadOnlyList<Specimen> Missed)
{
    private static readonly Status[] Statuses = Enum.GetValues<Status>();

    private static readonly (string Key, string Words, Features Any)[] FeatureRows =
    [
        ("loop", "a loop", Features.Loop),
        ("higherOrderCall", "a higher-order call", Features.HigherOrderCall),
        ("loopOrHigherOrderCall", "either of those", Features.Loop | Features.HigherOrderCall),
        ("nestedMatch", "a nested match", Features.NestedMatch),
        ("annotatedHelper", "an annotated helper", Features.AnnotatedHelper),
    ];

    private static readonly (string Key, string Words, TrialKind Kind)[] SafetyRows =
    [
        ("byConstruction", "safe by construction", TrialKind.Typed),
        ("byRunning", "shown safe by running", TrialKind.Partial),
    ];

    private int Trials => Tally.Count(_ => true);

    private int Faulty => Tally.Count(cell => cell.Fault is not null);

    private int Accepted => Tally.Count(cell => cell.IsAcceptedProgram);

    private IEnumerable<TrialKind> Kinds =>
        Enum.GetValues<TrialKind>().Where(kind => Tally.Count(cell => cell.Kind == kind) > 0);

    private IEnumerable<(string Name, int Count)> Answers =>
        Enum.GetValues<ModelAnswer>().Select(answer => (Names.Of(answer), Tally.Count(cell => cell.Model == answer)));

    public void WriteText(Terminal terminal)
    {
        var mix = new TextTable(["kind", "trials>", .. Statuses.Select(status => Names.Of(status) + ">"), "failures>"]);
        foreach (var kind in Kinds)
        {
            int[] counts =
            [
                Count(kind, _ => true),
                .. Verdicts(kind).Select(verdict => verdict.Count),
                Count(kind, cell => cell.Fault is not null),
            ];
            mix.AddRow(null, [Names.Of(kind), .. counts.Select(count => $"{count}")]);
        }

        mix.Write(terminal);
        WriteShares(
            terminal, "accepted programs with", FeatureRows.Select(row => (row.Words, Having(row.Any), Accepted)));
        WriteShares(
            terminal,
            "accepted, of the programs",
            SafetyRows.Select(row => (row.Words, SafeAccepted(row.Kind), Safe(row.Kind))));
        WriteShares(
            terminal,
            "the model's weakest answer on what was accepted",
            Answers.Select(answer => (answer.Name, answer.Count, Answers.Sum(each => each.Count))));
        foreach (var specimen in Missed)
        {
            terminal.Out.Write(
                $"\n// trial {specimen.Number}: safe, but {Names.Of(specimen.Result.Status)}\n{specimen.Trial.Text}");
        }

        foreach (var failure in Failures)
        {
            var title = $"trial {failure.Number} ({Names.Of(failure.Kind)}): {Names.Of(failure.Fault.Kind)}";
            terminal.Out.Write($"\n// {title}\n{failure.File}");
        }

        var missed = Tally.Count(cell => cell.IsSafe && cell.Status != Status.Accepted);
        terminal.Out.WriteLine(
            $"\ntrials: {Trials} ({Tally.Distinct} distinct), seed: {Seed}, safe but not accepted: {missed}, "
            + (Faulty == 0 ? Paint.Success : Paint.Error).On($"failures: {Faulty}", terminal.OutHasColour));
    }

    public void WriteJson(TextWriter output) => output.WriteJsonLine(json =>
    {
        json.WriteNumber("seed", Seed);
        json.WriteNumber("trials", Trials);
        json.WriteNumber("distinct", Tally.Distinct);
        json.WriteNumber("failed", Faulty);
        json.WriteObjects("mix", Kinds, kind =>
        {
            json.WriteString("kind", Names.Of(kind));
            WriteNumbers(json, Verdicts(kind));
        });
        json.WriteObject("acceptedPrograms", () =>
            WriteNumbers(json, [("total", Accepted), .. FeatureRows.Select(row => (row.Key, Having(row.Any)))]));
        json.WriteObject("safePrograms", () => Array.ForEach(SafetyRows, row => json.WriteObject(row.Key, () =>
            WriteNumbers(json, [("total", Safe(row.Kind)), ("accepted", SafeAccepted(row.Kind))]))));
        json.WriteObject("model", () => WriteNumbers(json, Answers));
        json.WriteStrings("notAccepted", Missed.Select(specimen => specimen.Trial.Text));
        json.WriteObjects("failures", Failures, failure =>
        {
            json.WriteNumber("trial", failure.Number);
            json.WriteString("kind", Names.Of(failure.Fault.Kind));
            json.WriteString("message", failure.Fault.Message);
            json.WriteString("program", failure.File);
            if (failure.Thresholds is { } thresholds)
            {
                json.WriteNumber("thresholds", thresholds);
            }
        });
    });

    private static void WriteNumbers(Utf8JsonWriter json, IEnumerable<(string Name, int Value)> numbers)
    {
        foreach (var (name, value) in numbers)
        {
            json.WriteNumber(name, value);
        }
    }

    private static void WriteShares(
        Terminal terminal, string heading, IEnumerable<(string Words, int Part, int Whole)> rows)
    {
        var table = new TextTable(heading, "count>", "of>", "share>");
        foreach (var (words, part, whole) in rows)
        {
            // Rounded down, so that 100% means all.
            table.AddRow(
                null, "  " + words, $"{part}", $"{whole}", whole == 0 ? "-" : $"{1000L * part / whole / 10.0:F1}%");
        }

        terminal.Out.WriteLine();
        table.Write(terminal);
    }

    private int Count(TrialKind kind, Func<Tally.Cell, bool> isCounted) =>
        Tally.Count(cell => cell.Kind == kind && isCounted(cell));

    private IEnumerable<(string Name, int Count)> Verdicts(TrialKind kind) =>
        Statuses.Select(status => (Names.Of(status), Count(kind, cell => cell.Status == status)));

    private int Having(Features any) =>
        Tally.Count(cell => cell.IsAcceptedProgram && (cell.Features & any) != Features.None);

    private int Safe(TrialKind kind) => Count(kind, cell => cell.IsSafe);

    private int SafeAccepted(TrialKind kind) => Count(kind, cell => cell.IsSafe && cell.Status == Status.Accepted);
}
