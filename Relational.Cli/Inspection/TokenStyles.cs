using Relational.Parsing;

namespace Relational.Cli.Inspection;

internal enum TokenStyle
{
    Plain,
    Keyword,
    Tag,
    Literal,
}

/// <summary>Which tokens get a colour, in the REPL and on the page of an explanation.</summary>
internal static class TokenStyles
{
    public static TokenStyle Of(TokenKind kind) => kind switch
    {
        (>= TokenKind.Let and <= TokenKind.Bottom) or TokenKind.Dollar or TokenKind.FatArrow => TokenStyle.Keyword,
        TokenKind.Tag => TokenStyle.Tag,
        TokenKind.Numeral or TokenKind.At or TokenKind.Quoted => TokenStyle.Literal,
        _ => TokenStyle.Plain,
    };
}
