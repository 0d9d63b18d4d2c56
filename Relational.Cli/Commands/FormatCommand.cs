using System.CommandLine;
using System.Text;
using Relational.Cli.Formatting;
using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Modules;
using Relational.Syntax;

namespace Relational.Cli.Commands;

/// <summary><c>format</c>: lays out files in place, or standard input to standard output.</summary>
internal sealed class FormatCommand : Command
{
    private readonly Terminal _terminal;

    private readonly Argument<string[]> _paths = new("FILE")
    {
        Arity = ArgumentArity.OneOrMore,
        Description = "Source files, folders of them, or - for standard input.",
    };

    private readonly Option<bool> _check = new("--check")
    {
        Description = "Change nothing; list the files that are not formatted, with status 1 if there are any.",
    };

    public FormatCommand(Terminal terminal)
        : base("format", "Lay out files in the standard style.")
    {
        _terminal = terminal;
        Arguments.Add(_paths);
        Options.Add(_check);
        SetAction(Run);
    }

    /// <summary>The bytes of a text, in the encoding and with the byte-order mark that a file has.</summary>
    private static byte[] EncodeLike(byte[] file, string text)
    {
        var marked = Array.Find(
            [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode],
            encoding => file.AsSpan().StartsWith(encoding.Preamble));
        return [.. marked?.GetPreamble() ?? [], .. (marked ?? Encoding.UTF8).GetBytes(text)];
    }

    private int Run(ParseResult parsed)
    {
        var paths = parsed.GetRequiredValue(_paths);
        var onlyChecks = parsed.GetValue(_check);
        var files = InputFiles.Expand(paths.Where(path => path != InputFiles.StandardInput), _terminal);
        List<Status> statuses = [.. InputFiles.OncePerFile(files).Select(file => FormatFile(file, onlyChecks))];
        if (paths.Contains(InputFiles.StandardInput))
        {
            statuses.Add(Format(InputFiles.StandardInput, SourceReader.ReadBytes(_terminal.OpenInput()), onlyChecks));
        }

        return ExitStatus.Of(statuses.Worst());
    }

    private Status FormatFile(ModuleInput file, bool onlyChecks)
    {
        if (file.ReadError is { } error)
        {
            return Refuse(error);
        }

        ArraySegment<byte> bytes;
        try
        {
            using var stream = File.OpenRead(file.Path);
            bytes = SourceReader.ReadBytes(stream);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return Refuse(SourceReader.Unreadable(file.Path, failure));
        }

        return Format(file.Path, bytes, onlyChecks);
    }

    private Status Format(string path, ArraySegment<byte> bytes, bool onlyChecks)
    {
        if (!SourceReader.TryDecode(bytes, path, out var source, out var error))
        {
            return Refuse(error);
        }

        var (text, errors) = SourceFormatter.Format(source);
        if (text is null)
        {
            return Refuse(errors);
        }

        if (text == source.Text && (onlyChecks || path != InputFiles.StandardInput))
        {
            return Status.Accepted;
        }

        if (onlyChecks)
        {
            _terminal.Out.WriteLine(DisplayText.Escape(path));
            return Status.Rejected;
        }

        return Write(source, [.. bytes], text);
    }

    private Status Write(SourceText source, byte[] old, string text)
    {
        if (!EncodeLike(old, source.Text).AsSpan().SequenceEqual(old))
        {
            const string Message = "formatting would lose these bytes, which are not valid in the file's encoding";
            var at = Math.Max(0, source.Text.IndexOf('\uFFFD'));
            return Refuse(Diagnostic.Error(DiagnosticCodes.BadEncoding, Message, source, new TextSpan(at, at + 1)));
        }

        if (source.Path == InputFiles.StandardInput)
        {
            _terminal.Out.Write(text);
            return Status.Accepted;
        }

        try
        {
            // A pipe has no length. A rename would put a file in its place, and would not ask whether it may write.
            if (new FileInfo(new ModulePaths().RealPath(source.Path)) is not { Length: > 0, IsReadOnly: false })
            {
                throw new IOException("it is read-only, or not a plain file");
            }

            AtomicFile.Write(source.Path, EncodeLike(old, text));
            return Status.Accepted;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            _terminal.Complain($"cannot write {source.Path}: {failure.Message}");
            return Status.Invalid;
        }
    }

    private Status Refuse(params IEnumerable<Diagnostic> errors)
    {
        _terminal.Report(errors);
        return Status.Invalid;
    }
}
