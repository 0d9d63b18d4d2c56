using System.Collections.Immutable;

namespace Relational.Soundness;

/// <summary>The text of one top-level declaration.</summary>
internal sealed class Snippet
{
    private readonly ImmutableArray<string> _words;

    public Snippet(string text)
    {
        Text = text.Trim();
        _words = [.. Tokens.Words(Text)];
        Names = [_words.Skip(1).FirstOrDefault("")];
    }

    public string Text { get; }

    /// <summary><c>let</c>, <c>assume</c> or <c>type</c>.</summary>
    public string Keyword => _words.FirstOrDefault("");

    /// <summary>
    /// What it declares. Only the parser can tell the names of a <c>let rec</c>, so its maker gives them.
    /// </summary>
    public ImmutableArray<string> Names { get; init; }

    public string Name => Names.FirstOrDefault("");

    /// <summary>The words after the declared name.</summary>
    public string Mentions => string.Join(' ', _words.Skip(2));

    /// <summary>It is a <c>let</c>, and some name that it declares has no annotation.</summary>
    public bool IsUnannotatedLet => Keyword == "let" && Names.Any(name =>
        Tokens.Of(Text).Skip(1).SkipWhile(token => token.Value != name).ElementAtOrDefault(1)?.Value != ":");

    /// <summary>
    /// The declarations that <paramref name="text"/> mentions, directly or through one another, in their order. A local
    /// name that is spelt like a declaration keeps it too, which does no harm.
    /// </summary>
    public static ImmutableArray<Snippet> NeededBy(string text, IEnumerable<Snippet> earlier)
    {
        HashSet<string> values = [.. Tokens.Words(text)];
        HashSet<string> types = [.. values];
        HashSet<Snippet> needed = [];
        List<Snippet> laterTypes = [];
        void Keep(Snippet snippet)
        {
            needed.Add(snippet);
            values.UnionWith(snippet._words.Skip(2));
            types.UnionWith(snippet._words.Skip(2));

            // A type may mention a later one in the same run of type declarations.
            laterTypes.Where(later => !needed.Contains(later) && snippet._words.Skip(2).Contains(later.Name))
                .ToList()
                .ForEach(Keep);
        }

        foreach (var snippet in earlier.Reverse())
        {
            laterTypes = snippet.Keyword == "type" ? [.. laterTypes, snippet] : [];

            // Removing the names leaves out the declarations that this one hides.
            if ((snippet.Keyword == "type" ? types : values).RemoveWhere(snippet.Names.Contains) > 0)
            {
                Keep(snippet);
            }
        }

        return [.. earlier.Where(needed.Contains)];
    }

    public static string Join(IEnumerable<Snippet> snippets) =>
        string.Concat(snippets.Select(snippet => snippet.Text + "\n"));
}
