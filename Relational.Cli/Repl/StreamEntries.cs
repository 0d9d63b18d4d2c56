using System.Text;
using Relational.Syntax;

namespace Relational.Cli.Repl;

/// <summary>
/// Reads entries from a pipe, a file or a plain terminal. A complete entry takes in the indented lines after it, but
/// only those that have already arrived: a program that writes one line and waits for the answer must get it.
/// </summary>
/// <param name="prompt">Told that a line is awaited, and whether it continues an entry.</param>
internal sealed class StreamEntries(Stream input, Action<bool>? prompt = null) : IEntrySource
{
    private const int ChunkBytes = 4096;

    private readonly Queue<string> _lines = [];
    private readonly StringBuilder _partialLine = new();
    private readonly Decoder _decoder = Encoding.UTF8.GetDecoder();
    private bool _mayHaveMore;
    private bool _hasEnded;

    public string? Read()
    {
        if (!AwaitLine(continues: false))
        {
            return null;
        }

        var first = _lines.Dequeue();
        var entry = new StringBuilder(first);
        while (NextBelongsTo(first, entry))
        {
            entry.Append('\n').Append(_lines.Dequeue());
            EnsureWithinLimit(entry);
        }

        return entry.ToString();
    }

    private static void EnsureWithinLimit(StringBuilder text)
    {
        if (text.Length > Limits.FileBytes)
        {
            throw new IOException($"an entry is longer than the limit of {Limits.FileBytes >> 20} MB");
        }
    }

    private bool NextBelongsTo(string first, StringBuilder entry)
    {
        while (_lines.Count == 0 && _mayHaveMore)
        {
            ReadChunk();
        }

        return (_lines.TryPeek(out var next) && EntryText.Continues(first, next))
            || (EntryText.IsUnfinished(entry.ToString()) && AwaitLine(continues: true)
                && !EntryText.IsCommand(_lines.Peek()));
    }

    private bool AwaitLine(bool continues)
    {
        if (_lines.Count == 0 && !_hasEnded)
        {
            prompt?.Invoke(continues);
        }

        while (_lines.Count == 0 && !_hasEnded)
        {
            ReadChunk();
        }

        return _lines.Count > 0;
    }

    private void ReadChunk()
    {
        Span<byte> bytes = stackalloc byte[ChunkBytes];
        Span<char> text = stackalloc char[Encoding.UTF8.GetMaxCharCount(ChunkBytes)];
        var count = input.Read(bytes);
        _hasEnded = count == 0;
        foreach (var character in text[.._decoder.GetChars(bytes[..count], text, flush: _hasEnded)])
        {
            if (character == '\n')
            {
                EndLine();
            }
            else
            {
                _partialLine.Append(character);
            }
        }

        EnsureWithinLimit(_partialLine);
        if (_hasEnded && _partialLine.Length > 0)
        {
            EndLine();
        }

        _mayHaveMore = count == ChunkBytes || _partialLine.Length > 0;
    }

    private void EndLine()
    {
        _lines.Enqueue(_partialLine.ToString().TrimStart('\uFEFF').TrimEnd('\r'));
        _partialLine.Clear();
    }
}
