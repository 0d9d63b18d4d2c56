using System.Text.RegularExpressions;
using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Cli.Corpus;

/// <summary>Which runs of an entry are known to fall short.</summary>
internal enum Excuse
{
    None,
    Sealed,
    All,
}

/// <summary>A comment that states an expectation: <c>//= [not yet[ sealed]:] keyword argument</c>.</summary>
internal sealed partial record Mark(TextSpan Span, Excuse Excuse, string Keyword, string Argument)
{
    public const string Accepted = "accepted";
    public const string Rejected = "rejected";
    public const string Refuted = "refuted";
    public const string Invalid = "invalid";
    public const string Type = "type";
    public const string Shape = "shape";
    public const string Holds = "holds";
    public const string Fails = "fails";
    public const string Solution = "solution";

    private static readonly string[] Keywords =
        [Accepted, Rejected, Refuted, Invalid, Type, Shape, Holds, Fails, Solution];

    /// <summary>The counterexample that a <c>refuted by</c> mark records.</summary>
    public string? Counterexample => Keyword == Refuted && Argument != "" ? Argument["by".Length..].Trim() : null;

    public static IEnumerable<Mark> FindAll(SourceText source) => Comment().Matches(source.Text)
        .Where(match => match.Groups["comment"].Success)
        .Select(match => Read(match, source));

    private static Mark Read(Match match, SourceText source)
    {
        var comment = match.Groups["comment"];
        var excuse = match.Groups["sealed"].Success
            ? Excuse.Sealed
            : match.Groups["excuse"].Success ? Excuse.All : Excuse.None;
        var mark = new Mark(
            new TextSpan(comment.Index, comment.Index + comment.Length),
            excuse,
            match.Groups["keyword"].Value,
            match.Groups["argument"].Value.Trim());
        return mark.Flaw() is { } flaw ? throw CorpusException.At(source, comment.Index, flaw) : mark;
    }

    public override string ToString()
    {
        var excuse = Excuse switch { Excuse.All => "not yet: ", Excuse.Sealed => "not yet sealed: ", _ => "" };
        return $"//= {excuse}{Keyword} {Argument}".TrimEnd();
    }

    private string? Flaw() => (Keyword, Argument.Split(' ', 2)) switch
    {
        _ when !Keywords.Contains(Keyword) => $"there is no mark `{Keyword}`; "
            + (Spelling.DidYouMean(Keyword, Keywords) ?? $"the marks are {string.Join(", ", Keywords)}"),
        (Accepted, [""] or ["using", _]) or (Refuted, [""] or ["by", _]) or (Rejected or Invalid, [""]) => null,
        (Accepted, _) => "only `using` and the names of lemmas may follow `accepted`",
        (Refuted, _) => "only `by` and a counterexample may follow `refuted`",
        (Rejected or Invalid, _) => $"nothing may follow `{Keyword}`",
        (_, [""]) => $"something must follow `{Keyword}`",
        _ => null,
    };

    [GeneratedRegex(
        @"(?<comment>//=[ \t]*(?<excuse>not yet(?<sealed> sealed)?:)?[ \t]*(?<keyword>\w*)(?<argument>[^\r\n]*))"
        + @"|//[^\r\n]*")]
    private static partial Regex Comment();
}
