using System.Collections.Immutable;
using Relational.Cli.Rendering;

namespace Relational.Cli.Corpus;

/// <summary>The results of a run, as a table or as JSON.</summary>
/// <param name="Changes">Null if no saved run was compared.</param>
/// <param name="Revised">How many marks were rewritten; null if that was not asked for.</param>
internal sealed record CorpusReport(
    ImmutableArray<EntryResult> Results, ImmutableArray<ResultChange>? Changes, int? Revised)
{
    private const int LongestName = 56;

    public int Departures => Results.Count(result => result.IsDeparture);

    private int Open => Results.Count(result => result.IsOpen);

    private int Met => Results.Length - Departures - Open;

    public void WriteText(Terminal terminal)
    {
        var table = new TextTable("entry", "verdict", "worlds>", "steps>", "ms>", "model", "");
        foreach (var file in Results.GroupBy(result => result.File))
        {
            table.AddRow(Paint.Strong, file.Key);
            foreach (var result in file)
            {
                table.AddRow(
                    result.IsDeparture ? Paint.Error : result.IsOpen ? Paint.Warning : null,
                    "  " + Shorten(result.Title),
                    result.Verdict,
                    $"{result.Worlds}",
                    $"{result.Steps}",
                    $"{result.Time.TotalMilliseconds:F0}",
                    Names.Of(result.Model) ?? "-",
                    result.IsDeparture ? "DEPARTURE" : result.IsOpen ? $"not yet {result.Expected}" : "");
            }
        }

        table.Write(terminal);
        var open = Results.Where(result => result.IsOpen);
        WriteSection(terminal, "Not yet", open.Select(result => $"{result.File}: {result.Title}"));
        WriteSection(terminal, "Departures", Results.Where(result => result.IsDeparture).Select(Describe));
        if (Changes is { } changes)
        {
            WriteSection(terminal, "Changes", changes.Select(Describe).DefaultIfEmpty("none"));
        }

        var revised = Revised is { } count ? $"; marks rewritten: {count}" : "";
        terminal.Out.WriteLine(
            $"\n{Met} of {Results.Length} as expected, {Open} not yet, departures: {Departures}{revised}");
    }

    public void WriteJson(TextWriter output) => output.WriteJsonLine(json =>
    {
        json.WriteNumber("met", Met);
        json.WriteNumber("notYet", Open);
        json.WriteNumber("departures", Departures);
        json.WriteObjects("entries", Results, result =>
        {
            json.WriteString("file", result.File);
            json.WriteString("name", result.Name);
            json.WriteBoolean("sealed", result.IsSealed);
            json.WriteString("expected", result.Expected);
            json.WriteString("verdict", result.Verdict);
            json.WriteString("standing", result.IsDeparture ? "departure" : result.IsOpen ? "not-yet" : "met");
            json.WriteNumber("worlds", result.Worlds);
            json.WriteNumber("steps", result.Steps);
            json.WriteNumber("milliseconds", Math.Round(result.Time.TotalMilliseconds, 2));
            json.WriteString("model", Names.Of(result.Model));
            json.WriteString("detail", result.Detail);
        });
        if (Changes is { } changes)
        {
            json.WriteObjects("changes", changes, change =>
            {
                json.WriteString("file", (change.After ?? change.Before)!.File);
                json.WriteString("name", (change.After ?? change.Before)!.Title);
                json.WriteString("verdictBefore", change.Before?.Verdict);
                json.WriteString("verdictAfter", change.After?.Verdict);
                json.WriteNumber("stepsBefore", change.Before?.Steps ?? 0);
                json.WriteNumber("stepsAfter", change.After?.Steps ?? 0);
            });
        }
    });

    public static string Describe(EntryResult result) =>
        $"{result.File}: {result.Title}: {result.Staleness ?? $"expected {result.Expected}, got {result.Verdict}"}"
        + (result.Detail is { } detail ? $" ({detail})" : "")
        + (result.Attainment == Attainment.Wrong ? "" : "; --update records this");

    private static string Describe(ResultChange change) => change switch
    {
        (null, { } added) => $"{added.File}: {added.Title}: new, {added.Verdict}",
        ({ } removed, null) => $"{removed.File}: {removed.Title}: gone",
        var (before, after) => $"{after!.File}: {after.Title}: "
            + (before!.Verdict == after.Verdict ? "" : $"{before.Verdict} -> {after.Verdict}, ")
            + $"worlds {before.Worlds} -> {after.Worlds}, steps {before.Steps} -> {after.Steps}, "
            + $"ms {before.Milliseconds:F0} -> {after.Milliseconds:F0}",
    };

    private static string Shorten(string name) =>
        name.EnumerateRunes().Count() > LongestName
            ? string.Concat(name.EnumerateRunes().Take(LongestName - 1)) + "…"
            : name;

    private static void WriteSection(Terminal terminal, string title, IEnumerable<string> lines)
    {
        foreach (var (at, line) in lines.Index())
        {
            terminal.Out.Write(at == 0 ? $"\n{Paint.Strong.On(title, terminal.OutHasColour)}\n" : "");
            terminal.Out.WriteLine("  " + DisplayText.Escape(line));
        }
    }
}
