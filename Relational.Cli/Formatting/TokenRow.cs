using Relational.Cli.Inspection;
using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Cli.Formatting;

/// <summary>
/// The tokens of a file, and what is to stand in the gap before each. Formatting changes only the gaps, so parentheses,
/// pipes and the spelling of literals stay as written. The tokens that the grammar makes optional are left out.
/// </summary>
internal sealed class TokenRow
{
    private readonly Token[] _tokens;

    public TokenRow(ModuleSyntax module)
    {
        Text = module.Source.Text;
        _tokens = [.. Lexer.Tokenize(Text, Vocabulary.Relational)];
        var optional = OptionalTokens(module).ToHashSet();
        _tokens = [.. _tokens.Where((_, at) => !optional.Contains(at))];
        Breaks = new LineBreak?[Count];
        IsTight = [.. Enumerable.Range(0, Count).Select(at => at == 0 || AlwaysTouch(KindAt(at - 1), KindAt(at)))];
    }

    public string Text { get; }

    /// <summary>The last token is <see cref="TokenKind.End"/>.</summary>
    public int Count => _tokens.Length;

    public LineBreak?[] Breaks { get; }

    /// <summary>Whether a token has no space before it, when it does not start a line.</summary>
    public bool[] IsTight { get; }

    public Token this[int at] => _tokens[at];

    public TokenKind KindAt(int at) => at < 0 ? TokenKind.End : _tokens[at].Kind;

    /// <summary>A node's first token. Parentheses around the node are not part of it.</summary>
    public int First(SyntaxNode node) => FirstFrom(node.Span.Start);

    public int Last(SyntaxNode node) => FirstFrom(node.Span.End) - 1;

    /// <summary>The token before a node and its parentheses.</summary>
    public int Before(SyntaxNode node)
    {
        var at = First(node) - 1;
        while (KindAt(at) == TokenKind.OpenParen)
        {
            at--;
        }

        return at;
    }

    /// <summary>The token after a node and its parentheses.</summary>
    public int After(SyntaxNode node)
    {
        var at = Last(node) + 1;
        while (KindAt(at) == TokenKind.CloseParen)
        {
            at++;
        }

        return at;
    }

    public bool IsParenthesised(SyntaxNode node) =>
        KindAt(First(node) - 1) == TokenKind.OpenParen && KindAt(Last(node) + 1) == TokenKind.CloseParen;

    private static bool AlwaysTouch(TokenKind left, TokenKind right) =>
        left is TokenKind.OpenParen or TokenKind.OpenBracket or TokenKind.OpenBrace or TokenKind.Dot
        || right is TokenKind.CloseParen or TokenKind.CloseBracket or TokenKind.CloseBrace or TokenKind.Dot
            or TokenKind.Comma;

    private int FirstFrom(int offset)
    {
        var found = _tokens.AsSpan().BinarySearch(new StartingAt(offset));
        return found >= 0 ? found : ~found;
    }

    /// <summary>A trailing comma, the bar before a type, and the <c>in</c> between two declarations.</summary>
    private IEnumerable<int> OptionalTokens(ModuleSyntax module)
    {
        var commas = Enumerable.Range(0, Count).Where(at =>
            KindAt(at) == TokenKind.Comma && KindAt(at + 1) is TokenKind.CloseBracket or TokenKind.CloseBrace);
        var separators = module.Items().SelectMany(item => item.Descendants())
            .Where(node => node is UnionType or OrPattern)
            .SelectMany(node => node.Children().SkipLast(1))
            .Select(After);
        var bars = Enumerable.Range(0, Count).Where(at => KindAt(at) == TokenKind.Bar).Except(separators);
        var ins = module.Declarations.SkipLast(module.Result is null ? 0 : 1)
            .Select(declaration => Last(declaration) + 1)
            .Where(at => KindAt(at) == TokenKind.In);
        return commas.Concat(bars).Concat(ins);
    }

    private readonly struct StartingAt(int offset) : IComparable<Token>
    {
        public int CompareTo(Token other) => offset.CompareTo(other.Start);
    }
}
