using System.Collections.Immutable;
using Relational.Syntax;
using Sprache;
using static Relational.Parsing.Combinators;
using static Relational.Parsing.Terminals;

namespace Relational.Parsing;

/// <summary>The grammar of top-level declarations.</summary>
internal static class DeclarationGrammar
{
    /// <summary><c>'let' name (':' type)? '=' expr</c></summary>
    private static readonly Parser<Declaration> Let =
        from keyword in Token(TokenKind.Let)
        from name in ValueName
        from annotation in ExpressionGrammar.Annotation
        from sign in Token(TokenKind.Equal)
        from value in ExpressionGrammar.Expression
        select new LetDeclaration(name, annotation, value);

    /// <summary><c>'let' 'rec' def ('and' def)*</c></summary>
    private static readonly Parser<Declaration> LetRec =
        from functions in ExpressionGrammar.RecursiveFunctions
        select new LetRecDeclaration(functions);

    private static readonly Parser<ImmutableArray<Identifier>> Parameters = OptionalArguments(TypeName);

    /// <summary><c>'type' name ('(' name,+ ')')? '=' type</c></summary>
    private static readonly Parser<Declaration> Alias =
        from keyword in Token(TokenKind.Type)
        from name in TypeName
        from parameters in Parameters
        from sign in Token(TokenKind.Equal)
        from body in TypeGrammar.Type
        select new TypeDeclaration(name, parameters, body);

    /// <summary><c>'assume' name ':' type</c></summary>
    private static readonly Parser<Declaration> Assume =
        from keyword in Token(TokenKind.Assume)
        from name in ValueName
        from colon in Token(TokenKind.Colon)
        from type in TypeGrammar.Type
        select new AssumeDeclaration(name, type);

    /// <summary><c>'import' '"' path '"'</c></summary>
    private static readonly Parser<Declaration> Import =
        from keyword in Token(TokenKind.Import)
        from path in QuotedPath
        select new ImportDeclaration(path);

    public static Parser<Declaration> Declaration { get; } =
        When(ExpressionGrammar.StartsLetRec, LetRec, Let.XOr(Alias).XOr(Assume).XOr(Import)).Located();
}
