using System.Text;
using Microsoft.Win32.SafeHandles;
using Relational.Cli.Rendering;
using Relational.Diagnostics;

namespace Relational.Cli;

/// <summary>The standard streams of one run of the tool. Tests pass their own.</summary>
/// <param name="Out">Results. It is buffered, so flush it when a result is complete.</param>
/// <param name="Error">Diagnostics.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, Func<Stream> OpenInput)
{
    /// <summary>Whether <see cref="Out"/> may have colour.</summary>
    public bool OutHasColour { get; init; }

    /// <summary>Whether a person is reading <see cref="Out"/>, and not a program.</summary>
    public bool OutIsTerminal { get; init; }

    public bool ErrorHasColour { get; init; }

    /// <summary>Whether a person is typing the input.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>How often a long run shows what it has; null for it to show only its reports.</summary>
    public TimeSpan? Pace { get; init; }

    public static Terminal OfProcess() => new(
        Writer(OpenOutput()), Writer(Console.OpenStandardError()), Console.OpenStandardInput)
    {
        OutHasColour = AllowsColour(Console.IsOutputRedirected, Environment.GetEnvironmentVariable),
        OutIsTerminal = !Console.IsOutputRedirected,
        ErrorHasColour = AllowsColour(Console.IsErrorRedirected, Environment.GetEnvironmentVariable),
        IsInteractive = !Console.IsInputRedirected,
        Pace = TimeSpan.FromMilliseconds(200),
    };

    public static bool AllowsColour(bool isRedirected, Func<string, string?> environment) =>
        !isRedirected && string.IsNullOrEmpty(environment("NO_COLOR")) && environment("TERM") != "dumb";

    /// <summary>Shows diagnostics, after whatever has been written to <see cref="Out"/>.</summary>
    public void Report(params IEnumerable<Diagnostic> diagnostics) => Report(diagnostics, DiagnosticRenderer.MostShown);

    /// <param name="room">How many may be shown. The others are only counted.</param>
    public void Report(IEnumerable<Diagnostic> diagnostics, int room)
    {
        Out.Flush();
        new DiagnosticRenderer(Error, ErrorHasColour).WriteAll(diagnostics, room);
        Error.Flush();
    }

    /// <summary>Shows an error that has no place in a file.</summary>
    public void Complain(string message)
    {
        Error.WriteLine($"{Paint.Error.On("error", ErrorHasColour)}: {DisplayText.Escape(message)}");
        Error.Flush();
    }

    private static StreamWriter Writer(Stream stream) =>
        new(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), bufferSize: 16 * 1024) { NewLine = "\n" };

    /// <summary>
    /// The console's own stream ignores a closed pipe, so <c>run --trace | head</c> would go on to its last step. A
    /// file stream reports it, but keeps a position of its own, which is wrong for a file that standard error shares.
    /// </summary>
    private static Stream OpenOutput()
    {
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            var pipe = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!pipe.CanSeek)
            {
                return pipe;
            }

            pipe.Dispose();
        }

        return Console.OpenStandardOutput();
    }
}
