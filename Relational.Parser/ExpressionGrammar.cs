using Relational.Syntax;
using Sprache;
using static Relational.Parsing.Combinators;
using static Relational.Parsing.Terminals;

namespace Relational.Parsing;

/// <summary>The grammar of expressions.</summary>
internal static class ExpressionGrammar
{
    private static readonly Parser<Expr> AnyExpression = input => Expression!(input);
    private static readonly Parser<Expr> AnyItem = input => Item!(input);
    private static readonly Parser<Expr> Postfix = BuildPostfix();

    /// <summary>An expression that ends at a comma outside parentheses, even inside a function's body.</summary>
    private static readonly Parser<Expr> Item = BuildPipe(AnyItem);

    /// <summary><c>expr ::= pipe (',' expr)?</c></summary>
    public static Parser<Expr> Expression { get; } =
        BuildPipe(AnyExpression)
            .ChainRight(TokenKind.Comma, (left, right, span) => new PairExpr(left, right) { Span = span });

    /// <summary><c>(':' type)?</c></summary>
    public static Parser<TypeExpr?> Annotation() =>
        OptionalAfter<TypeExpr>(TokenKind.Colon, input => TypeGrammar.Type(input));

    /// <param name="body">What the forms that reach as far right as they can end with.</param>
    private static Parser<Expr> BuildPipe(Parser<Expr> body)
    {
        Parser<Expr> tagged = null!;
        tagged = Nested(Predict(
            Postfix,
            (TokenKind.Tag, Sequence<string, Expr, Expr>(
                Tag, input => tagged(input), (tag, content, span) => new TagExpr(tag, content) { Span = span })),
            (TokenKind.Dollar, Function(body)),
            (TokenKind.Let, Let(body)),
            (TokenKind.If, If(body))));
        return tagged.ChainLeft(
            kind => kind == TokenKind.Pipe,
            After(TokenKind.Pipe, tagged),
            (argument, function, span) => new CallExpr(function, argument) { Span = span });
    }

    private static Parser<Expr> Function(Parser<Expr> body)
    {
        var path = Sequence(
            After(TokenKind.Dollar, PatternGrammar.Whole),
            After(TokenKind.FatArrow, body),
            (pattern, result, span) => new FunctionPath(pattern, result) { Span = span });
        return While(TokenKind.Dollar, path)
            .Map((paths, span) => new FunctionExpr(paths) { Span = span })
            .Inspect(LikelySlips.CheckFunction);
    }

    private static Parser<Expr> Let(Parser<Expr> body) => Sequence(
        from pattern in After(TokenKind.Let, PatternGrammar.Tagged)
        from annotation in Annotation()
        select new { pattern, annotation },
        After(TokenKind.Equal, AnyExpression),
        After(TokenKind.In, body),
        (head, value, rest, span) => new LetExpr(head.pattern, head.annotation, value, rest) { Span = span });

    private static Parser<Expr> If(Parser<Expr> body) => Sequence(
        After(TokenKind.If, AnyExpression),
        After(TokenKind.Then, AnyExpression),
        After(TokenKind.Else, body),
        (condition, whenTrue, whenFalse, span) => new IfExpr(condition, whenTrue, whenFalse) { Span = span });

    /// <summary><c>atom ('(' expr ')' | '.' name)*</c></summary>
    private static Parser<Expr> BuildPostfix()
    {
        var parenthesised = InParentheses(AnyExpression);
        var atom = Predict(
            Word<Expr>(IsValueName, "an expression", (name, span) => new NameExpr(name) { Span = span }),
            (TokenKind.At, Expect(TokenKind.At).Map((_, span) => new UnitExpr { Span = span })),
            (TokenKind.Numeral, Numeral.Map((value, span) => new NumeralExpr(value) { Span = span })),
            (TokenKind.OpenBracket, Items(AnyItem).Map((items, span) => new ListExpr(items) { Span = span })),
            (TokenKind.OpenBrace, Fields(TokenKind.Equal, AnyItem)
                .Map((fields, span) => new RecordExpr(fields) { Span = span })),
            (TokenKind.Loop, After(TokenKind.Loop, parenthesised)
                .Map((body, span) => new LoopExpr(body) { Span = span })),
            (TokenKind.OpenParen, parenthesised));
        return atom.ChainLeft<Expr, SyntaxNode>(
            kind => kind is TokenKind.OpenParen or TokenKind.Dot,
            Predict<SyntaxNode>(parenthesised, (TokenKind.Dot, After(TokenKind.Dot, Label))),
            (left, suffix, span) => suffix is Identifier label
                ? new ProjectionExpr(left, label) { Span = span }
                : new CallExpr(left, (Expr)suffix) { Span = span });
    }
}
