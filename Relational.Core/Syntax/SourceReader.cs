using System.Diagnostics.CodeAnalysis;
using System.Text;
using Relational.Diagnostics;

namespace Relational.Syntax;

/// <summary>The one place where bytes become source text.</summary>
internal static class SourceReader
{
    /// <summary>Reads a file, or says why it cannot be read. The source is then empty.</summary>
    /// <param name="shownPath">The path for diagnostics, if it is not <paramref name="path"/>.</param>
    public static bool TryRead(
        string path, out SourceText source, [NotNullWhen(false)] out Diagnostic? error, string? shownPath = null)
    {
        shownPath ??= path;
        try
        {
            using var file = new FileStream(
                path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            return TryRead(file, shownPath, out source, out error);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            error = Unreadable(path, failure, shownPath);
            source = error.Source;
            return false;
        }
    }

    /// <summary>Words a failure to open or read a file.</summary>
    public static Diagnostic Unreadable(string path, Exception failure, string? shownPath = null)
    {
        var reason = failure switch
        {
            FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file",
            UnauthorizedAccessException when Directory.Exists(path) => "it is a folder",
            UnauthorizedAccessException => "permission is denied",
            _ => failure.Message,
        };
        var source = new SourceText(shownPath ?? path, "");
        return Diagnostic.Error(DiagnosticCodes.UnreadableFile, $"cannot read the file: {reason}", source, default);
    }

    public static bool TryRead(
        Stream stream, string path, out SourceText source, [NotNullWhen(false)] out Diagnostic? error)
    {
        if (stream.CanSeek && stream.Length > Limits.FileBytes)
        {
            return Fail(DiagnosticCodes.OverLimit, Limits.FileMessage, path, out source, out error);
        }

        return TryDecode(ReadBytes(stream), path, out source, out error);
    }

    /// <summary>Reads to the end of a stream, or just past the limit if it has no end.</summary>
    public static ArraySegment<byte> ReadBytes(Stream stream)
    {
        var expected = Math.Min(stream.CanSeek ? stream.Length : 0, Limits.FileBytes);
        var bytes = GC.AllocateUninitializedArray<byte>((int)Math.Max(expected + 1, 4096));
        var length = 0;
        while (length <= Limits.FileBytes && stream.Read(bytes.AsSpan(length)) is var count and > 0)
        {
            length += count;
            if (length == bytes.Length)
            {
                Array.Resize(ref bytes, Math.Min(2 * length, Limits.FileBytes + 1));
            }
        }

        return new ArraySegment<byte>(bytes, 0, length);
    }

    /// <summary>
    /// Decodes UTF-8, or UTF-16 with a byte-order mark. Bad bytes become U+FFFD, which the parser reports unless it is
    /// in a comment.
    /// </summary>
    public static bool TryDecode(
        ReadOnlySpan<byte> bytes, string path, out SourceText source, [NotNullWhen(false)] out Diagnostic? error)
    {
        if (bytes.Length > Limits.FileBytes)
        {
            return Fail(DiagnosticCodes.OverLimit, Limits.FileMessage, path, out source, out error);
        }

        var text = bytes switch
        {
            [0xEF, 0xBB, 0xBF, .. var rest] => Encoding.UTF8.GetString(rest),
            [0xFF, 0xFE, .. var rest] => Encoding.Unicode.GetString(rest),
            [0xFE, 0xFF, .. var rest] => Encoding.BigEndianUnicode.GetString(rest),
            _ => Encoding.UTF8.GetString(bytes),
        };
        if (text.Contains('\0'))
        {
            const string Message =
                "this is a binary file, or text that is neither UTF-8 nor UTF-16 with a byte-order mark";
            return Fail(DiagnosticCodes.BadEncoding, Message, path, out source, out error);
        }

        (source, error) = (new SourceText(path, text), null);
        return true;
    }

    private static bool Fail(string code, string message, string path, out SourceText source, out Diagnostic error)
    {
        source = new SourceText(path, "");
        error = Diagnostic.Error(code, message, source, default);
        return false;
    }
}
