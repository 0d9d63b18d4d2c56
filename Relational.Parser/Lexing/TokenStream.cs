using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Parsing;

/// <summary>
/// The tokens of one text, and the state of its one parse. The grammars never backtrack over this state.
/// </summary>
internal sealed class TokenStream(SourceText source, Vocabulary vocabulary)
{
    private readonly List<Token> _tokens = Lexer.Tokenize(source.Text, vocabulary);
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _names =
        new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();

    private HashSet<int>? _namedParts;

    public SourceText Source { get; } = source;

    public Vocabulary Vocabulary { get; } = vocabulary;

    public List<Diagnostic> Diagnostics { get; } = [];

    /// <summary>The index of the <see cref="TokenKind.End"/> token.</summary>
    public int Last => _tokens.Count - 1;

    /// <summary>Parsers see the end of the input at this index. Recovery uses it to cut a declaration short.</summary>
    public int Fence { get; set; } = int.MaxValue;

    public int OpenBrackets { get; set; }

    public int OpenRules { get; set; }

    /// <summary>A token; outside the text, the end.</summary>
    public Token this[int index] => _tokens[(uint)index < (uint)_tokens.Count ? index : Last];

    public ReadOnlySpan<char> TextOf(Token token) => Source.Text.AsSpan(token.Start, token.End - token.Start);

    /// <summary>
    /// A token's text, without the brackets of a tag or the quotes of a path. Equal names share one string.
    /// </summary>
    public string NameOf(Token token)
    {
        var text = token.Kind is TokenKind.Tag or TokenKind.Quoted ? TextOf(token)[1..^1] : TextOf(token);
        if (!_names.TryGetValue(text, out var name))
        {
            _names.Set.Add(name = text.ToString());
        }

        return name;
    }

    /// <summary>Whether a <c>:</c> or an <c>if</c> stands directly inside the bracket that opens at an index.</summary>
    public bool HoldsNamedParts(int open) => (_namedParts ??= FindNamedParts()).Contains(open);

    public void Warn(string code, string message, TextSpan span, string note) =>
        Diagnostics.Add(Diagnostic.Warning(code, message, Source, span) with { Notes = [note] });

    private HashSet<int> FindNamedParts()
    {
        HashSet<int> found = [];
        Stack<int> open = [];
        for (var at = 0; at < _tokens.Count; at++)
        {
            switch (_tokens[at].Kind)
            {
                case TokenKind.OpenParen or TokenKind.OpenBracket or TokenKind.OpenBrace:
                    open.Push(at);
                    break;
                case TokenKind.CloseParen or TokenKind.CloseBracket or TokenKind.CloseBrace:
                    open.TryPop(out _);
                    break;
                case TokenKind.Colon or TokenKind.If when open.TryPeek(out var innermost):
                    found.Add(innermost);
                    break;
            }
        }

        return found;
    }
}
