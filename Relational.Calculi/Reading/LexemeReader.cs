using Relational.Diagnostics;
using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Calculi.Reading;

/// <summary>
/// A place in a list of tokens, with the errors and the nesting limit that every grammar here shares.
/// </summary>
internal sealed class LexemeReader(SourceText source, IReadOnlySet<string> keywords)
{
    private readonly List<Lexeme> lexemes = CalculusLexer.Read(source);
    private int position;
    private int depth;

    public Lexeme Current => lexemes[position];

    public int Start => Current.Span.Start;

    public bool AtEnd => Current.Kind == TokenKind.End;

    public bool AtName => Current.Kind == TokenKind.Name && !keywords.Contains(Current.Text);

    public Lexeme Peek(int ahead) => lexemes[Math.Min(position + ahead, lexemes.Count - 1)];

    public bool At(string text) => Current.Text == text;

    public Lexeme Take() => lexemes[position++];

    public bool Accept(string text)
    {
        var found = At(text);
        position += found ? 1 : 0;
        return found;
    }

    public Lexeme Expect(string text) => At(text) ? Take() : throw Expected($"`{text}`");

    public Lexeme ExpectName(string role = "a name") => AtName ? Take() : throw Expected(role);

    public void ExpectEnd()
    {
        if (!AtEnd)
        {
            throw Expected("the end of the text");
        }
    }

    /// <summary>From <paramref name="start"/> to the end of the last token taken.</summary>
    public TextSpan SpanFrom(int start) => new(start, lexemes[position - 1].Span.End);

    /// <summary>Reads a part that stands one level deeper, and undoes its calls of <see cref="Deepen"/>.</summary>
    public T Nested<T>(Func<T> read)
    {
        var outer = depth;
        Deepen();
        var result = read();
        depth = outer;
        return result;
    }

    /// <summary>Counts one level of a tree that a loop builds, such as a chain of applications.</summary>
    public void Deepen()
    {
        if (++depth > Limits.Nesting)
        {
            throw Error(DiagnosticCodes.OverLimit, Limits.NestingMessage, Current.Span);
        }
    }

    public CalculusException Expected(string wanted)
    {
        var found = AtEnd ? "the text ends" : $"found `{source.Text[Current.Span.Start..Current.Span.End]}`";
        return Error(DiagnosticCodes.Syntax, $"expected {wanted}, but {found}", Current.Span);
    }

    public CalculusException Error(string code, string message, TextSpan span, params string[] notes) =>
        new(code, message, source, span, notes);
}
