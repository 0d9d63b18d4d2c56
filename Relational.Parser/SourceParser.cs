using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Syntax;
using Sprache;

namespace Relational.Parsing;

/// <summary>What a text parsed to, with the errors and warnings that it gave.</summary>
public sealed record Parsed<T>(T Value, ImmutableArray<Diagnostic> Diagnostics)
{
    /// <summary>Whether any diagnostic is an error.</summary>
    public bool HasErrors => Diagnostics.Any(diagnostic => diagnostic.Severity == Severity.Error);
}

/// <summary>Turns text into syntax. Any text gives a tree or a diagnostic, on any thread.</summary>
public static class SourceParser
{
    /// <summary>Parses a file. Each part that does not parse becomes a <see cref="BrokenDeclaration"/>.</summary>
    public static Parsed<ModuleSyntax> ParseModule(SourceText source) =>
        Run(source, tokens => new ModuleParser(tokens).Parse());

    /// <summary>Parses a type. The value is null if there is an error.</summary>
    public static Parsed<TypeExpr?> ParseType(SourceText source) => ParseWhole(source, TypeGrammar.Type);

    /// <summary>Parses an expression. The value is null if there is an error.</summary>
    public static Parsed<Expr?> ParseExpression(SourceText source) => ParseWhole(source, ExpressionGrammar.Expression);

    internal static IResult<T> ReadToEnd<T>(Parser<T> parser, TokenInput input) =>
        parser(input) is var result && result.WasSuccessful && !result.Remainder.AtEnd
            ? Failures.Expected<T>(result.Remainder, input.Stream.Vocabulary.Describe(TokenKind.End))
            : result;

    /// <summary>Each level takes a token, so a short text needs no look at its tree.</summary>
    internal static Diagnostic? CheckNesting(IResult<SyntaxNode> parsed, int start) =>
        (TokenInput)parsed.Remainder is var end && end.Position - start > Limits.Nesting
            ? Limits.CheckNesting(parsed.Value, end.Stream.Source)
            : null;

    private static Parsed<T?> ParseWhole<T>(SourceText source, Parser<T> parser)
        where T : SyntaxNode => Run(source, tokens =>
    {
        var parsed = ReadToEnd(parser, new TokenInput(tokens, 0));
        if ((parsed.WasSuccessful ? CheckNesting(parsed, 0) : SyntaxErrors.Explain(parsed, 0)) is not { } error)
        {
            return parsed.Value;
        }

        tokens.Diagnostics.Add(error);
        return null;
    });

    private static Parsed<T> Run<T>(SourceText source, Func<TokenStream, T> parse)
    {
        ArgumentNullException.ThrowIfNull(source);
        return LargeStack.Run(() =>
        {
            var tokens = new TokenStream(source, Vocabulary.Relational);
            return new Parsed<T>(parse(tokens), [.. tokens.Diagnostics]);
        });
    }
}
