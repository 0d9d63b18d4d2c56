namespace Relational.Parsing;

/// <summary>
/// The keywords and symbols of one dialect. Several spellings may share a kind; the first is the usual one.
/// </summary>
internal sealed class Vocabulary
{
    private const int Ascii = 128;

    private readonly (string Text, TokenKind Kind)[] _spellings;

    /// <summary>The spellings by first character, longest first. All that are not ASCII share the last row.</summary>
    private readonly (string Text, TokenKind Kind)[]?[] _byFirst = new (string, TokenKind)[]?[Ascii + 1];

    /// <param name="readsTags">Whether <c>&lt;name&gt;</c> is one token.</param>
    /// <param name="spellings">
    /// One that starts with an ASCII letter is a keyword. Others, <c>λ</c> too, are symbols.
    /// </param>
    public Vocabulary(bool readsTags, params (string Text, TokenKind Kind)[] spellings)
    {
        (ReadsTags, _spellings) = (readsTags, spellings);
        foreach (var spelling in spellings)
        {
            ref var row = ref _byFirst[Math.Min((int)spelling.Text[0], Ascii)];
            row = [.. row ?? [], spelling];
            Array.Sort(row, (first, second) => second.Text.Length - first.Text.Length);
        }
    }

    public static Vocabulary Relational { get; } = new(
        readsTags: true,
        ("let", TokenKind.Let),
        ("in", TokenKind.In),
        ("if", TokenKind.If),
        ("then", TokenKind.Then),
        ("else", TokenKind.Else),
        ("loop", TokenKind.Loop),
        ("type", TokenKind.Type),
        ("assume", TokenKind.Assume),
        ("import", TokenKind.Import),
        ("ALL", TokenKind.All),
        ("EXI", TokenKind.Exists),
        ("LFP", TokenKind.Least),
        ("GFP", TokenKind.Greatest),
        ("TOP", TokenKind.Top),
        ("BOT", TokenKind.Bottom),
        ("(", TokenKind.OpenParen),
        (")", TokenKind.CloseParen),
        ("[", TokenKind.OpenBracket),
        ("]", TokenKind.CloseBracket),
        ("{", TokenKind.OpenBrace),
        ("}", TokenKind.CloseBrace),
        (",", TokenKind.Comma),
        (".", TokenKind.Dot),
        (":", TokenKind.Colon),
        (";", TokenKind.Semicolon),
        ("=", TokenKind.Equal),
        ("$", TokenKind.Dollar),
        ("@", TokenKind.At),
        ("=>", TokenKind.FatArrow),
        ("->", TokenKind.Arrow),
        ("|>", TokenKind.Pipe),
        ("<:", TokenKind.Subtype),
        ("|", TokenKind.Bar),
        ("&", TokenKind.Ampersand),
        ("\\", TokenKind.Backslash),
        ("*", TokenKind.Star),
        ("+", TokenKind.Plus),
        ("-", TokenKind.Minus),
        ("/", TokenKind.Slash),
        ("%", TokenKind.Percent),
        ("!", TokenKind.Bang),
        ("<", TokenKind.Less),
        ("<=", TokenKind.LessOrEqual),
        (">", TokenKind.Greater),
        (">=", TokenKind.GreaterOrEqual),
        ("==", TokenKind.DoubleEqual),
        ("!=", TokenKind.NotEqual),
        ("&&", TokenKind.DoubleAmpersand),
        ("||", TokenKind.DoubleBar),
        ("++", TokenKind.DoublePlus),
        ("::", TokenKind.DoubleColon),
        ("..", TokenKind.DoubleDot));

    public bool ReadsTags { get; }

    /// <summary>How a message names a kind of token.</summary>
    public string Describe(TokenKind kind) => kind switch
    {
        TokenKind.End => "the end of the input",
        TokenKind.Name => "a name",
        TokenKind.Numeral => "a numeral",
        TokenKind.Tag => "a tag",
        TokenKind.Quoted => "text",
        _ => $"`{Array.Find(_spellings, spelling => spelling.Kind == kind).Text}`",
    };

    /// <summary>The longest spelling that the text starts with; its length is 0 if there is none.</summary>
    public (TokenKind Kind, int Length) MatchPrefix(ReadOnlySpan<char> text)
    {
        if (_byFirst[Math.Min((int)text[0], Ascii)] is { } row)
        {
            foreach (var (spelling, kind) in row)
            {
                if (spelling.Length == 1 ? text[0] == spelling[0] : text.StartsWith(spelling))
                {
                    return (kind, spelling.Length);
                }
            }
        }

        return (TokenKind.Unknown, 0);
    }

    public TokenKind KindOfWord(ReadOnlySpan<char> word) =>
        MatchPrefix(word) is var (kind, length) && length == word.Length ? kind : TokenKind.Name;
}
