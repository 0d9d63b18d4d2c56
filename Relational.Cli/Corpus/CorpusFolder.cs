using System.Collections.Immutable;
using System.Text;
using Relational.Cli.Calculus;
using Relational.Modules;
using Relational.Soundness;
using Relational.Syntax;

namespace Relational.Cli.Corpus;

/// <summary>An entry with its results, whole and then sealed.</summary>
internal sealed record EntryRun(CorpusEntry Entry, ImmutableArray<EntryResult> Results);

/// <summary>Finds, runs and re-marks the entries of a corpus.</summary>
internal static class CorpusFolder
{
    private const string EmbeddedPrefix = "corpus/";

    private static readonly ICorpusKind[] Kinds = [new ProgramFiles(), new QuestionFiles(), new LiquidFiles()];

    /// <summary>The entries of one file, or of the files below a folder, in the order of their paths.</summary>
    /// <exception cref="CorpusException">A file cannot be read, or there is none.</exception>
    public static ImmutableArray<CorpusEntry> Read(string path)
    {
        if (!Directory.Exists(path))
        {
            return File.Exists(path)
                ? [.. ReadFile(path, Path.GetFileName(path))]
                : throw new CorpusException($"{path}: there is no such folder or file");
        }

        // A link to a folder may lead back up.
        var options =
            new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
        return [.. Directory.EnumerateFiles(path, "*", options)
            .Where(file => KindOf(file) is not null)
            .Order(StringComparer.Ordinal)
            .SelectMany(
                file => ReadFile(file, Path.GetRelativePath(path, file).Replace(Path.DirectorySeparatorChar, '/')))];
    }

    /// <summary>The true claims of the corpus that is built into the tool, each as a program of its own.</summary>
    public static ImmutableArray<string> TrueClaims()
    {
        var assembly = typeof(CorpusFolder).Assembly;
        return [.. assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(EmbeddedPrefix, StringComparison.Ordinal))
            .SelectMany(name =>
            {
                using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
                return new ProgramFiles().Read(name, new SourceText(name, reader.ReadToEnd().ReplaceLineEndings("\n")));
            })
            .OfType<ClaimEntry>()
            .Where(entry => entry.Mark.Keyword == Mark.Accepted)
            .Select(entry => entry.Program)

            // The model cannot run a name that has no body.
            .Where(program => !Tokens.Words(program).Contains("assume"))
            .Order(StringComparer.Ordinal)];
    }

    public static ImmutableArray<EntryRun> Run(
        IReadOnlyList<CorpusEntry> entries, Auditor auditor, bool alsoSealed, Action? advance = null)
    {
        var runs = new EntryRun[entries.Count];
        SideBySide.For(entries.Count, auditor, at =>
        {
            runs[at] = new EntryRun(entries[at], entries[at].Run(auditor, alsoSealed));
            advance?.Invoke();
        });
        return [.. runs];
    }

    /// <summary>Rewrites the marks that no longer tell the truth, and gives the entries whose marks changed.</summary>
    public static HashSet<CorpusEntry> Revise(IEnumerable<EntryRun> runs)
    {
        var edits = runs.Select(run => (run.Entry, Edit: run.Entry.Revise(run.Results)))
            .Where(each => each.Edit is not null).ToList();
        foreach (var file in edits.GroupBy(each => each.Entry.Source, each => each.Edit!.Value))
        {
            if (ReadSource(file.Key.Path).Text != file.Key.Text)
            {
                throw new CorpusException($"{file.Key.Path}: the file changed during the run, so it is left as it is");
            }

            var text = file.OrderByDescending(edit => edit.Span.Start)
                .Aggregate(file.Key.Text, (revised, edit) => revised.Splice(edit.Span, edit.Text));
            AtomicFile.Write(file.Key.Path, Encoding.UTF8.GetBytes(text));
        }

        return [.. edits.Select(each => each.Entry)];
    }

    private static ICorpusKind? KindOf(string path) =>
        Array.Find(Kinds, kind => path.EndsWith(kind.Extension, StringComparison.OrdinalIgnoreCase));

    private static IEnumerable<CorpusEntry> ReadFile(string path, string shown) =>
        KindOf(path)?.Read(shown, ReadSource(path)) ?? throw new CorpusException(
            $"{path}: the name of a corpus file ends in {string.Join(" or ", Kinds.Select(kind => kind.Extension))}");

    private static SourceText ReadSource(string path) => SourceReader.TryRead(path, out var source, out var error)
        ? source
        : throw new CorpusException($"{path}: {error.Message}");
}
