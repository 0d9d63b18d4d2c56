using Relational.Syntax;
using Sprache;
using static Relational.Parsing.Combinators;
using static Relational.Parsing.Terminals;

namespace Relational.Parsing;

/// <summary>The grammar of top-level declarations.</summary>
internal static class DeclarationGrammar
{
    public static Parser<Declaration> Declaration { get; } = Predict(
        Fail<Declaration>("a declaration"),
        (TokenKind.Let, Sequence(
            After(TokenKind.Let, ValueName),
            ExpressionGrammar.Annotation(),
            After(TokenKind.Equal, ExpressionGrammar.Expression),
            (name, annotation, value, span) => new LetDeclaration(name, annotation, value) { Span = span })),
        (TokenKind.Type, Sequence(
            After(TokenKind.Type, TypeName),
            OptionalArguments(TypeName),
            After<TypeExpr>(TokenKind.Equal, TypeGrammar.Type),
            (name, parameters, body, span) => new TypeDeclaration(name, parameters, body) { Span = span })),
        (TokenKind.Assume, Sequence(
            After(TokenKind.Assume, ValueName),
            After<TypeExpr>(TokenKind.Colon, TypeGrammar.Type),
            (name, type, span) => new AssumeDeclaration(name, type) { Span = span })),
        (TokenKind.Import, After(TokenKind.Import, QuotedPath)
            .Map((path, span) => new ImportDeclaration(path) { Span = span })));
}
