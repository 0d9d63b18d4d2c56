using System.Collections.Immutable;
using System.Text;
using System.Text.Unicode;
using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Erlang;

/// <summary>A diagnostic, and the claim that it is about.</summary>
/// <param name="Key">
/// What a baseline knows it by, wherever it moves to and whatever call shows it. Null if it is no verdict.
/// </param>
internal sealed record SpecFinding(Diagnostic Diagnostic, string? Key);

/// <summary>Words a module's report, with the places in its source.</summary>
internal sealed class SpecFindings(ModuleReport report)
{
    private readonly Dictionary<string, SourceText> sources = [];

    public static string KeyOf(FunctionId function, string claim) => $"{function} {claim}";

    public static string NameOf(SpecClaim claim) => claim == SpecClaim.Result ? "result" : "safety";

    public ImmutableArray<SpecFinding> All() =>
        [
            .. report.Problems.Select(problem => new SpecFinding(Describe(problem), null)),
            .. from spec in report.Specs
            from example in spec.Counterexamples
            let diagnostic = Describe(spec, example)
            where diagnostic.Severity == Severity.Error || !spec.IsAllowed
            select new SpecFinding(diagnostic, KeyOf(spec.Function, NameOf(example.Claim))),
        ];

    /// <summary>The path to show for a file that the compiler named.</summary>
    public string ShownPath(string file)
    {
        var target = Path.GetFullPath(report.File);
        if (file.Length == 0 || file == report.File || file == target)
        {
            return report.File;
        }

        // A compiled module remembers its source from where it was built, which is most likely a folder above it.
        var path = file;
        for (
            var folder = Path.GetDirectoryName(target);
            folder is not null && !Path.IsPathRooted(path);
            folder = Path.GetDirectoryName(folder)
        )
        {
            path = new[] { Path.Join(folder, file), Path.Join(folder, "src", file) }.FirstOrDefault(File.Exists)
                ?? file;
        }

        var relative = Path.IsPathRooted(path) ? Path.GetRelativePath(".", path) : path;
        return Path.IsPathRooted(report.File) || relative.StartsWith("..", StringComparison.Ordinal) ? path : relative;
    }

    private Diagnostic Describe(ReadingProblem problem)
    {
        var code = problem.Line > 0 ? DiagnosticCodes.DoesNotCompile : DiagnosticCodes.UnreadableFile;
        var source = problem.Line > 0 ? SourceOf(problem.File) : new SourceText(ShownPath(problem.File), "");
        var start = source.OffsetOf(new LinePosition(problem.Line, problem.Column));
        return Diagnostic.Error(code, problem.Message, source, new TextSpan(start, start));
    }

    private Diagnostic Describe(SpecReport spec, SpecCounterexample example)
    {
        var name = $"{Dialect.Of(report.Module!).Name(spec.Function.Name)}/{spec.Function.Arity}";
        var (severity, code, message) = example switch
        {
            { BreaksOpacity: true } => (
                Severity.Warning,
                DiagnosticCodes.OpaqueInvariant,
                $"{name} relies on more than an opaque type says"
            ),
            { Claim: SpecClaim.Safety } when spec.IsLaw => (
                Severity.Error,
                DiagnosticCodes.CanCrash,
                $"{name} can crash where it should be true"
            ),
            { Claim: SpecClaim.Safety } => (
                Severity.Warning,
                DiagnosticCodes.CanCrash,
                $"{name} can crash on arguments that its spec allows"
            ),
            _ when spec.IsLaw => (Severity.Error, DiagnosticCodes.SpecBroken, $"{name} is not always true"),
            _ => (Severity.Error, DiagnosticCodes.SpecBroken, $"{name} can return a value outside its spec"),
        };
        var source = SourceOf(spec.File);
        ImmutableArray<string> notes = [example.Story];
        return new Diagnostic(severity, code, message, source, SpanOf(spec, source))
        {
            Label = "promised here",
            Notes = example.BreaksOpacity
                ? notes.Add("no call of the exports was found that builds such a value")
                : notes,
            Counterexample = example.Call,
        };
    }

    private static TextSpan SpanOf(SpecReport spec, SourceText source)
    {
        if (spec.Line < 1 || spec.Line > source.LineCount)
        {
            return default;
        }

        var line = source.LineSpan(spec.Line);
        var text = source.Text[line.Start..line.End];
        var keyword = text.IndexOf("spec", StringComparison.Ordinal);
        var after = keyword > 0 && text[keyword - 1] is '-' or '@' ? keyword + "spec".Length : 0;
        var at = text.IndexOf(spec.Function.Name, after, StringComparison.Ordinal);
        return at < 0
            ? new TextSpan(line.End - text.TrimStart().Length, line.End)
            : new TextSpan(line.Start + at, line.Start + at + spec.Function.Name.Length);
    }

    // A source that is not UTF-8 is Latin-1, the only other encoding that OTP reads.
    private SourceText SourceOf(string file)
    {
        if (!sources.TryGetValue(file, out var source))
        {
            var path = ShownPath(file);
            var bytes = FileStamps.Content(path) ?? [];
            sources[file] = source = new SourceText(
                path,
                (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes)
            );
        }

        return source;
    }
}
