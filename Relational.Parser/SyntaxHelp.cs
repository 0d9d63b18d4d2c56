namespace Relational.Parsing;

/// <summary>Guesses, from the tokens around a syntax error, what the writer meant.</summary>
internal static class SyntaxHelp
{
    private const string FunctionForm = "a function is written `$ x => body`";

    /// <param name="start">The first token of the declaration.</param>
    public static string? For(TokenInput at, string expected, int start)
    {
        var (stream, index) = (at.Stream, at.Position);
        var previous = index > start ? stream[index - 1] : default;
        var found = at.AtEnd ? "" : stream.TextOf(at.Token).ToString();
        return ForStrayCharacter(at.Kind, found, previous)
            ?? ForWrongToken(at.Kind, expected, previous.Kind)
            ?? ForJuxtaposition(at, expected, previous, start)
            ?? ForMissingEnd(at, expected, start);
    }

    private static string? ForStrayCharacter(TokenKind kind, string found, Token previous) => (kind, found) switch
    {
        (TokenKind.Less or TokenKind.Greater, _) => "a tag is a name in angle brackets with no spaces, as in `<succ>`",
        (TokenKind.Unknown, "#") or (TokenKind.Slash, _) =>
            "a comment starts with `//` and runs to the end of its line",
        (TokenKind.Unknown, "→") => "an arrow is written `->`",
        (TokenKind.Unknown, "⇒") => FunctionForm,
        (TokenKind.Unknown, "“" or "”") => "text and paths take straight quotes, as in `\"hello\"`",
        (TokenKind.Numeral, _) when previous.Kind == TokenKind.Dot => "numbers are integers, and a label is a name",
        _ => null,
    };

    private static string? ForWrongToken(TokenKind found, string expected, TokenKind before) => (expected, found) switch
    {
        ("`=>`", TokenKind.Arrow or TokenKind.Equal or TokenKind.Dot) =>
            "a path is written `$ pattern => body`, with `=>`",
        ("`=>`", TokenKind.Name) => "a path has one pattern: write `$ x, y => …` or `$ x => $ y => …`",
        ("`=>`", TokenKind.Colon) => "a pattern takes no annotation; put one on the `let`",
        ("`=`", TokenKind.Colon) => "a record's field is written `label = value`; `:` is for record types",
        ("`=`", TokenKind.DoubleColon or TokenKind.Bar) => "put the pattern of a `let` in parentheses",
        ("`then`" or "`)`", TokenKind.Equal) => "equality is written `==`",
        ("a function", _) => "`let rec` defines functions, as in `let rec f = $ x => …`; for other values use `loop`",
        ("`:`", TokenKind.Equal) => "a type comes after `:`, as in `{label: Type}` and `assume name : Type`",
        ("`=`", TokenKind.Name or TokenKind.OpenParen) =>
            "a function is defined as `let f = $ x => …`, and an alias as `type Name(A) = …`",
        ("`=`", TokenKind.Comma) when before == TokenKind.Name => "to take a pair apart, write `let (a, b) = … in …`",
        ("`]`", TokenKind.Comma) => "variables are separated by spaces and constraints by `;`: `ALL[A B ; A <: B]`",
        ("a label", TokenKind.Dollar) => "a record is written `{label = value}`",
        ("an expression", TokenKind.Backslash) => FunctionForm,
        ("an expression" or "a pattern" or "a type", _) when before == TokenKind.Tag =>
            "a tag always holds a value; for none, put `@` after it",
        ("an expression" or "a pattern" or "a type", TokenKind.CloseParen) when before == TokenKind.OpenParen =>
            "the unit is written `@`",
        ("a name" or "a pattern", >= TokenKind.Let and <= TokenKind.Bottom) => "a keyword cannot be a name",
        (_, TokenKind.FatArrow) => "each path starts with `$`, as in `$ x => body`; in a type the arrow is `->`",
        (_, TokenKind.Semicolon) => "nothing ends a declaration, and `in` ends a local `let`; remove the `;`",
        _ => null,
    };

    private static string? ForJuxtaposition(TokenInput at, string expected, Token previous, int start)
    {
        var stream = at.Stream;
        var startsArgument = at.Kind is TokenKind.Name or TokenKind.Numeral or TokenKind.At or TokenKind.Tag
            or TokenKind.OpenBracket or TokenKind.OpenBrace or TokenKind.Quoted;
        if (!startsArgument || expected is "`=`" or "`:`"
            || previous.Kind is not (TokenKind.Name or TokenKind.CloseParen)
            || stream.Source.PositionOf(previous.End).Line != stream.Source.PositionOf(at.Token.Start).Line)
        {
            return null;
        }

        if (at.Kind == TokenKind.Tag && previous.End == at.Token.Start && stream[at.Position + 1].Start == at.Token.End)
        {
            return $"`{stream.TextOf(at.Token)}` is a tag; put spaces around a comparison";
        }

        if (at.IsWord("and") || at.IsWord("or"))
        {
            return "Booleans are joined with `&&` and `||`, and `and` follows only a function of a `let rec`";
        }

        var function = previous.Kind == TokenKind.Name ? stream.NameOf(previous) : "f";
        var argument = at.Kind is TokenKind.Name or TokenKind.Numeral or TokenKind.At ? stream.NameOf(at.Token) : "…";
        return function is "fun" or "fn" or "lambda" && stream[start].Kind == TokenKind.Let
            ? FunctionForm
            : $"an argument goes in parentheses: `{function}({argument})`";
    }

    private static string? ForMissingEnd(TokenInput at, string expected, int start) => expected switch
    {
        "`in`" => Unclosed(at, start, TokenKind.Let, TokenKind.In, "needs `in` and a body after its value"),
        "`else`" => Unclosed(at, start, TokenKind.If, TokenKind.Else, "needs both branches"),
        "`)`" => Unclosed(at, start, TokenKind.OpenParen, TokenKind.CloseParen, "is still open"),
        "`]`" => Unclosed(at, start, TokenKind.OpenBracket, TokenKind.CloseBracket, "is still open"),
        "`}`" => Unclosed(at, start, TokenKind.OpenBrace, TokenKind.CloseBrace, "is still open"),
        _ => null,
    };

    private static string? Unclosed(TokenInput at, int start, TokenKind open, TokenKind close, string complaint)
    {
        var (stream, depth) = (at.Stream, 0);
        for (var index = at.Position - 1; index >= start; index--)
        {
            depth += stream[index].Kind == close ? 1 : stream[index].Kind == open ? -1 : 0;
            if (depth < 0)
            {
                var (line, column) = stream.Source.PositionOf(stream[index].Start);
                return $"the {stream.Vocabulary.Describe(open)} at line {line}, column {column} {complaint}";
            }
        }

        return null;
    }
}
