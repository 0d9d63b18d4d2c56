using System.Text;

namespace Relational.Tests.Documentation;

/// <summary>Types the prompted lines of a transcript, one entry a read, and echoes them as a terminal would.</summary>
internal sealed class TypedInput(IEnumerable<string> transcript, TextWriter echo) : MemoryStream
{
    private const int PromptLength = 2;

    private readonly Queue<string> _lines =
        new(transcript.Where(line => IsPrompted(line, '>') || IsPrompted(line, '|')));

    public override int Read(Span<byte> buffer)
    {
        var entry = new StringBuilder();
        while (_lines.TryPeek(out var line) && (entry.Length == 0 || IsPrompted(line, '|')))
        {
            echo.WriteLine(_lines.Dequeue());
            entry.Append(line.AsSpan(Math.Min(PromptLength, line.Length))).Append('\n');
        }

        return Encoding.UTF8.GetBytes(entry.ToString(), buffer);
    }

    private static bool IsPrompted(string line, char prompt) =>
        line == $"{prompt}" || line.StartsWith($"{prompt} ", StringComparison.Ordinal);
}
