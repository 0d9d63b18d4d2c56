using Relational.Syntax;

namespace Relational.Parsing;

/// <summary>One word or symbol. Its text stays in the source until a parser asks for it.</summary>
internal readonly record struct Token(TokenKind Kind, int Start, int End)
{
    public TextSpan Span => new(Start, End);
}

/// <summary>The tokens of every dialect. A <see cref="Vocabulary"/> says which of them a dialect has.</summary>
internal enum TokenKind : byte
{
    End,

    /// <summary>A character that starts no token.</summary>
    Unknown,
    Name,
    Numeral,
    Tag,
    Quoted,

    /// <summary>A quotation that its line does not close.</summary>
    UnclosedQuote,

    Let,
    In,
    If,
    Then,
    Else,
    Loop,
    Type,
    Assume,
    Import,
    All,
    Exists,
    Least,
    Greatest,
    Top,
    Bottom,

    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Comma,
    Dot,
    Colon,
    Semicolon,
    Equal,
    Dollar,
    At,
    FatArrow,
    Arrow,
    Pipe,
    Subtype,
    Bar,
    Ampersand,
    Backslash,
    Star,

    Plus,
    Minus,
    Slash,
    Bang,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    NotEqual,
    DoubleAmpersand,
    DoubleBar,
    Percent,
    DoubleEqual,
    DoublePlus,
    DoubleColon,
    DoubleDot,
}
