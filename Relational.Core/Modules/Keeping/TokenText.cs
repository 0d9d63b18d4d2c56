using System.Runtime.InteropServices;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>A file as a row of tokens, which comments and layout do not change.</summary>
internal sealed class TokenText(SourceText source, IModuleParser parser)
{
    private readonly TextSpan[] _tokens = parser.Tokenize(source);
    private char[] _buffer = new char[1024];

    /// <summary>The hash of a heading of one line, the tokens that start inside a span, and some keys.</summary>
    public Fingerprint HashOf(string heading, TextSpan span, ReadOnlySpan<Fingerprint> keys)
    {
        var length = Append(0, heading);
        for (var at = FirstFrom(span.Start); at < _tokens.Length && _tokens[at].Start < span.End; at++)
        {
            length = Append(length, source.Text.AsSpan(_tokens[at].Start, _tokens[at].End - _tokens[at].Start));
        }

        // No token is empty or holds a line break, so an empty line marks their end.
        length = Append(Append(length, []), MemoryMarshal.Cast<Fingerprint, char>(keys));
        return Fingerprint.OfBytes(MemoryMarshal.AsBytes(_buffer.AsSpan(0, length)));
    }

    /// <summary>
    /// The token that holds an offset, counted from the start of a span, and how far into it the offset is. Null if the
    /// offset is between tokens.
    /// </summary>
    public (int Token, int Offset)? Locate(TextSpan span, int offset)
    {
        var at = FirstFrom(offset + 1) - 1;
        return at >= 0 && offset < _tokens[at].End ? (at - FirstFrom(span.Start), offset - _tokens[at].Start) : null;
    }

    /// <summary>The inverse of <see cref="Locate"/>.</summary>
    public int OffsetOf(TextSpan span, int token, int offset) => _tokens[FirstFrom(span.Start) + token].Start + offset;

    private int Append(int length, ReadOnlySpan<char> line)
    {
        var end = length + line.Length;
        if (end >= _buffer.Length)
        {
            Array.Resize(ref _buffer, 2 * end);
        }

        line.CopyTo(_buffer.AsSpan(length));
        _buffer[end] = '\n';
        return end + 1;
    }

    private int FirstFrom(int offset) => ~_tokens.AsSpan().BinarySearch(new Boundary(offset));

    /// <summary>It compares as lying just before an offset, so it equals no token.</summary>
    private readonly struct Boundary(int offset) : IComparable<TextSpan>
    {
        public int CompareTo(TextSpan other) => offset <= other.Start ? -1 : 1;
    }
}
