using System.Collections.Immutable;
using System.CommandLine;
using Relational.Cli.Commands;
using Relational.Cli.Rendering;
using Relational.Soundness;

namespace Relational.Cli.Corpus;

/// <summary><c>corpus</c>: runs programs that carry their expected results.</summary>
internal sealed class CorpusCommand : Command
{
    private readonly Terminal _terminal;
    private readonly CommonOptions _options = new();

    private readonly Argument<string> _folder = new("DIR")
    {
        Description = "A folder of corpus files, or one file.",
        DefaultValueFactory = _ => "corpus",
    };

    private readonly Option<string> _filter = new("--filter")
    {
        HelpName = "TEXT",
        Description = "Run only the entries whose file or name holds this text.",
    };

    private readonly Option<bool> _sealed = new("--sealed")
    {
        Description =
            "Run each claim again with the unannotated definitions that it uses replaced by their printed types.",
    };

    private readonly Option<bool> _update = new("--update")
    {
        Description = "Run whole and sealed, then rewrite the `not yet` marks and the recorded counterexamples.",
    };

    private readonly Option<string> _save = new("--save") { HelpName = "FILE", Description = "Keep this run." };
    private readonly Option<string> _compare =
        new("--compare") { HelpName = "FILE", Description = "Show what changed since a kept run." };

    public CorpusCommand(Terminal terminal)
        : base("corpus", "Run programs that carry their expected results in comments.")
    {
        _terminal = terminal;
        Arguments.Add(_folder);
        Option[] options = [_filter, _sealed, _update, _save, _compare, _options.Json, _options.Budget];
        foreach (var option in options)
        {
            Options.Add(option);
        }

        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var (folder, filter, update) =
            (parsed.GetValue(_folder)!, parsed.GetValue(_filter) ?? "", parsed.GetValue(_update));
        var alsoSealed = update || parsed.GetValue(_sealed);
        bool IsChosen(string file, string name) =>
            $"{file}: {name}".Contains(filter, StringComparison.OrdinalIgnoreCase);

        if (parsed.GetValue(_save) is { } target)
        {
            SavedRun.CheckTarget(target);
        }

        var earlier = parsed.GetValue(_compare) is { } kept
            ? SavedRun.Read(kept)
                .Where(result => IsChosen(result.File, result.Name) && (alsoSealed || !result.IsSealed))
            : null;
        List<CorpusEntry> entries = [.. CorpusFolder.Read(folder).Where(entry => IsChosen(entry.File, entry.Name))];
        if (entries.Count == 0)
        {
            throw new CorpusException(
                $"{folder}: there is no corpus entry here{(filter == "" ? "" : $" that matches `{filter}`")}");
        }

        var auditor = new Auditor(_options.WorkspaceOf(parsed) with { Cache = null });
        var runs = ProgressBar.Show(
            _terminal, entries.Count, advance => CorpusFolder.Run(entries, auditor, alsoSealed, advance));
        var revised = update ? CorpusFolder.Revise(runs) : null;
        ImmutableArray<EntryResult> results = [.. runs.SelectMany(run => revised?.Contains(run.Entry) == true
            ? run.Results.Select(result => result with { IsExcused = true, Staleness = null })
            : run.Results)];
        List<SavedResult> saved = [.. results.Select(SavedResult.Of)];
        if (parsed.GetValue(_save) is { } path)
        {
            SavedRun.Write(path, saved);
        }

        var report =
            new CorpusReport(results, earlier is null ? null : SavedRun.Compare(earlier, saved), revised?.Count);
        if (parsed.GetValue(_options.Json))
        {
            report.WriteJson(_terminal.Out);
        }
        else
        {
            report.WriteText(_terminal);
        }

        return report.Departures == 0 ? ExitStatus.Accepted : ExitStatus.Rejected;
    }
}
