using Relational.Syntax;
using Sprache;

namespace Relational.Parsing;

/// <summary>
/// A position in a <see cref="TokenStream"/>, as Sprache's input. It is also the result of having read the token
/// before it, so that reading a token allocates one small object.
/// </summary>
internal sealed class TokenInput(TokenStream stream, int position) : IInput, IResult<Token>
{
    public TokenStream Stream { get; } = stream;

    /// <summary>The index of the next token.</summary>
    public int Position { get; } = position;

    public TokenKind Kind { get; } = position < stream.Fence ? stream[position].Kind : TokenKind.End;

    public Token Token => Stream[Position];

    public bool AtEnd => Kind == TokenKind.End;

    string IInput.Source => Stream.Source.Text;

    char IInput.Current => (char)Kind;

    int IInput.Line => Stream.Source.PositionOf(Token.Start).Line;

    int IInput.Column => Stream.Source.PositionOf(Token.Start).Column;

    // Only Parse.Ref uses this, to detect left recursion, and the grammars have none.
    IDictionary<object, object> IInput.Memos => new Dictionary<object, object>();

    Token IResult<Token>.Value => Stream[Position - 1];

    bool IResult<Token>.WasSuccessful => true;

    string? IResult<Token>.Message => null;

    IEnumerable<string> IResult<Token>.Expectations => [];

    IInput IResult<Token>.Remainder => this;

    /// <summary>The kind of the token after the next.</summary>
    public TokenKind SecondKind => Position + 1 < Stream.Fence ? Stream[Position + 1].Kind : TokenKind.End;

    /// <summary>Whether the next token is a given name. Words such as <c>rec</c> are keywords only in place.</summary>
    public bool IsWord(string word) => Kind == TokenKind.Name && Stream.TextOf(Token).SequenceEqual(word);

    public TokenInput Next() => new(Stream, Position + 1);

    /// <summary>The text from here up to a later position.</summary>
    public TextSpan SpanTo(IInput end) => new(Token.Start, Stream[((TokenInput)end).Position - 1].End);

    IInput IInput.Advance() => Next();

    public bool Equals(IInput? other) =>
        other is TokenInput input && input.Stream == Stream && input.Position == Position;

    public override bool Equals(object? obj) => Equals(obj as IInput);

    public override int GetHashCode() => Position;
}
