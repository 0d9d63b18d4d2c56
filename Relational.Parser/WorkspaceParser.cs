using Relational.Modules;
using Relational.Syntax;

namespace Relational.Parsing;

/// <summary>The parser in the form that a <see cref="Workspace"/> takes.</summary>
internal sealed class WorkspaceParser : IModuleParser
{
    public static WorkspaceParser Instance { get; } = new();

    public ParsedModule Parse(SourceText source)
    {
        var (syntax, diagnostics) = SourceParser.ParseModule(source);
        return new ParsedModule(syntax, diagnostics);
    }

    public TextSpan[] Tokenize(SourceText source) =>
        [.. Lexer.Tokenize(source.Text, Vocabulary.Relational).Select(token => token.Span)];
}
