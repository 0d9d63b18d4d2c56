using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>Colours each word by what it denotes, which a grammar of regular expressions cannot know.</summary>
internal static class SemanticTokenList
{
    private const int Declaration = 1;
    private const int DefaultLibrary = 2;

    public static SemanticTokensLegend Legend { get; } = new(
        [
            "type", "typeParameter", "function", "variable", "parameter", "property", "enumMember", "keyword",
            "number", "string", "comment",
        ],
        ["declaration", "defaultLibrary"]);

    public static SemanticTokens Of(BoundModule module)
    {
        var source = module.Syntax.Source;
        List<int> data = [];
        var previous = new Position(0, 0);
        foreach (var (span, type, modifiers) in Classify(module))
        {
            var start = source.ToPosition(span.Start);
            var column = start.Line == previous.Line ? start.Character - previous.Character : start.Character;
            var index = Array.IndexOf(Legend.TokenTypes, type);
            data.AddRange([start.Line - previous.Line, column, span.End - span.Start, index, modifiers]);
            previous = start;
        }

        return new SemanticTokens([.. data]);
    }

    private static IEnumerable<(TextSpan Span, string Type, int Modifiers)> Classify(BoundModule module)
    {
        var text = module.Syntax.Source.Text;
        var mentions = Referents.In(module).ToDictionary(mention => mention.Span.Start);
        var tokens = Lexer.Tokenize(text, Vocabulary.Relational);
        for (var at = 0; at < tokens.Count; at++)
        {
            foreach (var comment in CommentsBetween(text, at == 0 ? 0 : tokens[at - 1].End, tokens[at].Start))
            {
                yield return (comment, "comment", 0);
            }

            if (mentions.GetValueOrDefault(tokens[at].Start) is { Referent: var referent } mention)
            {
                var modifiers = (mention.Introduces ? Declaration : 0) | (referent.IsBuiltIn ? DefaultLibrary : 0);
                yield return (mention.Span, TypeOf(referent), modifiers);
            }
            else if (TypeOf(tokens, at, text) is { } type)
            {
                yield return (tokens[at].Span, type, 0);
            }
        }
    }

    private static IEnumerable<TextSpan> CommentsBetween(string text, int start, int end)
    {
        while (text.IndexOf('/', start, end - start) is var comment and >= 0)
        {
            start = text.IndexOfAny(['\r', '\n'], comment, end - comment) is var lineEnd and >= 0 ? lineEnd : end;
            yield return new TextSpan(comment, start);
        }
    }

    private static string TypeOf(Referent referent) => referent switch
    {
        AliasReferent => "type",
        TypeVariableReferent => "typeParameter",
        LocalReferent { Binder: FunctionPath } => "parameter",
        LocalReferent { Binder: LetRecExpr or LetExpr { Value: FunctionExpr or LoopExpr } } => "function",
        ValueReferent(var definition) when Outline.IsFunction(definition.Value, definition.Annotation) => "function",
        _ => "variable",
    };

    /// <summary>For a token that denotes nothing. An unbound name gets no colour.</summary>
    private static string? TypeOf(List<Token> tokens, int at, string text)
    {
        var token = tokens[at];
        var before = at > 0 ? tokens[at - 1] : default;
        var after = at + 1 < tokens.Count ? tokens[at + 1] : default;
        var startsField = after.Kind is TokenKind.Equal or TokenKind.Colon
            && (before.Kind is TokenKind.OpenBrace or TokenKind.Comma || text[before.Start..before.End] is "with");
        return token.Kind switch
        {
            _ when Terminals.IsLabel(token.Kind) && (before.Kind == TokenKind.Dot || startsField) => "property",
            TokenKind.Name when text[token.Start..token.End] is "rec" or "and" or "with" or "as" => "keyword",
            >= TokenKind.Let and <= TokenKind.Bottom => "keyword",
            TokenKind.Tag => "enumMember",
            TokenKind.Numeral => "number",
            TokenKind.Quoted => "string",
            _ => null,
        };
    }
}
