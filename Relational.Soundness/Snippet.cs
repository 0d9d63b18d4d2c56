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
    }

    public string Text { get; }

    /// <summary><c>let</c>, <c>assume</c> or <c>type</c>.</summary>
    public string Keyword => _words.FirstOrDefault("");

    public string Name => _words.Skip(1).FirstOrDefault("");

    /// <summary>The words after the declared name.</summary>
    public string Mentions => string.Join(' ', _words.Skip(2));

    public bool IsUnannotatedLet => Keyword == "let" && Tokens.Of(Text).ElementAtOrDefault(2)?.Value == "=";

    /// <summary>
    /// The declarations that <paramref name="text"/> mentions, directly or through one another, in their order. A local
    /// name that is spelt like a declaration keeps it too, which does no harm.
    /// </summary>
    public static ImmutableArray<Snippet> NeededBy(string text, IEnumerable<Snippet> earlier)
    {
        HashSet<string> values = [.. Tokens.Words(text)];
        HashSet<string> types = [.. values];
        Stack<Snippet> needed = [];
        foreach (var snippet in earlier.Reverse())
        {
            // Removing the name leaves out the declarations that this one hides.
            if ((snippet.Keyword == "type" ? types : values).Remove(snippet.Name))
            {
                needed.Push(snippet);
                values.UnionWith(snippet._words.Skip(2));
                types.UnionWith(snippet._words.Skip(2));
            }
        }

        return [.. needed];
    }

    public static string Join(IEnumerable<Snippet> snippets) =>
        string.Concat(snippets.Select(snippet => snippet.Text + "\n"));
}
