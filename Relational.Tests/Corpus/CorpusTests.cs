using System.Collections.Immutable;
using Relational.Cli.Corpus;
using Relational.Language;
using Relational.Modules;
using Relational.Parsing;
using Relational.Printing;
using Relational.Soundness;
using Relational.Syntax;

namespace Relational.Tests.Corpus;

/// <summary>
/// Runs corpus/. True claims that are not proved yet use their whole budget, and are left to the command.
/// </summary>
public class CorpusTests
{
    private static readonly Auditor Auditor = new(new Workspace(WorkspaceParser.Instance)) { ModelSteps = 4000 };

    private static readonly ImmutableArray<CorpusEntry> Entries = [.. CorpusFolder.Read(Repository.PathOf("corpus"))
        .Where(entry => entry is not ClaimEntry { Mark: { Keyword: Mark.Accepted, Excuse: Excuse.All } })];

    public static TheoryData<string> Files => [.. Entries.Select(entry => entry.File).Distinct()];

    public static TheoryData<string> FilesOfProofs =>
        [.. Entries.Select(entry => entry.File).Distinct().Where(
            file => file.Split('/')[0] is "experiments" or "induction")];

    [Theory]
    [MemberData(nameof(Files))]
    public void EachEntryIsAsExpectedWholeAndSealed(string file)
    {
        var departures = CorpusFolder.Run([.. Entries.Where(entry => entry.File == file)], Auditor, alsoSealed: true)
            .SelectMany(run => run.Results).Where(result => result.IsDeparture).Select(CorpusReport.Describe).ToList();
        Assert.True(departures.Count == 0, string.Join('\n', departures));
    }

    [Theory]
    [MemberData(nameof(FilesOfProofs))]
    public void NoVerdictDependsOnAName(string file) => Assert.All(
        Entries.OfType<ClaimEntry>().Where(entry => entry.File == file && entry.Mark.Excuse != Excuse.All),
        entry =>
        {
            var renamed = new Snippet(Rename(entry.Program));
            var mark = entry.Mark with { Argument = "" };
            var result =
                new ClaimEntry(file, entry.Name, entry.Source, mark, [], renamed).Run(Auditor, alsoSealed: false)[0];
            Assert.False(result.IsDeparture, CorpusReport.Describe(result));
        });

    [Fact]
    public void RenamingLeavesNoNameButThoseOfTheLanguage() => Assert.Equal(
        "let qu = $ <qavil> @ => if <true> @ then <qmro> @ else qc.left\n",
        Rename("let f = $ 0 => if <true> @ then [] else x.left"));

    /// <summary>
    /// Spells out numerals and lists, then mirrors the alphabet in each name and tag, which also reverses their order.
    /// Only <c>if</c> and pairs give a meaning to a name.
    /// </summary>
    private static string Rename(string program)
    {
        static string Mirror(string name) => "q" + string.Concat(name.Select(letter =>
            char.IsAsciiLetterLower(letter) ? (char)('a' + 'z' - letter)
            : char.IsAsciiLetterUpper(letter) ? (char)('A' + 'Z' - letter)
            : letter));

        var plain = SyntaxPrinter.Print(SourceParser.ParseModule(new SourceText("", program)).Value, plain: true);
        return Tokens.Replace(plain, token => token switch
        {
            "<true>" or "<false>" or Notation.Left or Notation.Right => token,
            _ when Tokens.IsTag(token) => $"<{Mirror(token[1..^1])}>",
            _ => Tokens.IsWord(token) && !Tokens.IsKeyword(token) ? Mirror(token) : token,
        });
    }
}
