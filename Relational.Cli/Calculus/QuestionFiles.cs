using System.Collections.Immutable;
using System.CommandLine.Parsing;
using System.Diagnostics;
using Relational.Cli.Corpus;
using Relational.Soundness;
using Relational.Syntax;

namespace Relational.Cli.Calculus;

/// <summary>
/// Reads .calc files of a corpus. A line is an answer, then the arguments of <c>relational calculus</c>.
/// </summary>
internal sealed class QuestionFiles : ICorpusKind
{
    /// <summary>In the order of their exit statuses.</summary>
    private static readonly string[] Answers = ["holds", "fails", "invalid", "unknown"];

    public string Extension => ".calc";

    public IEnumerable<CorpusEntry> Read(string file, SourceText source)
    {
        var offset = 0;
        foreach (var line in source.Text.Split('\n', '\r'))
        {
            var words = line.Trim().Split((char[]?)null, 3, StringSplitOptions.RemoveEmptyEntries);
            if (words is [var first, ..] && !first.StartsWith("//", StringComparison.Ordinal))
            {
                const string Form = "a line is holds, fails, invalid or unknown, then sub or check and its arguments";
                yield return words is [_, "sub" or "check", _] && Answers.Contains(first)
                    ? new Entry(file, $"{words[1]} {words[2]}", source, first)
                    : throw CorpusException.At(source, offset, Form);
            }

            offset += line.Length + 1;
        }
    }

    private sealed class Entry(string file, string command, SourceText source, string expected) : CorpusEntry(
        file, command, source)
    {
        public override ImmutableArray<EntryResult> Run(Auditor auditor, bool alsoSealed)
        {
            var start = Stopwatch.GetTimestamp();
            using var errors = new StringWriter();
            var terminal = new Terminal(TextWriter.Null, errors, () => Stream.Null);
            var verdict = Answers[Program.Run(["calculus", .. CommandLineParser.SplitCommandLine(Name)], terminal)];
            var attainment =
                verdict == expected ? Attainment.Met : verdict == "unknown" ? Attainment.Short : Attainment.Wrong;
            return
            [
                new EntryResult(File, Name, expected, verdict, attainment)
                {
                    Detail = new StringReader(errors.ToString()).ReadLine(),
                    Time = Stopwatch.GetElapsedTime(start),
                },
            ];
        }
    }
}
