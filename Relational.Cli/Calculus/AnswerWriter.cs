using Relational.Calculi;
using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Inference;

namespace Relational.Cli.Calculus;

/// <summary>Prints the answer to <c>calculus sub</c> or <c>calculus check</c>.</summary>
internal static class AnswerWriter
{
    /// <returns>The exit status.</returns>
    public static int Write(Terminal terminal, bool asJson, Func<Answer> ask)
    {
        Answer? answer = null;
        Diagnostic[] diagnostics = [];
        try
        {
            answer = ask();
        }
        catch (CalculusException bad)
        {
            diagnostics = [bad.Diagnostic];
        }

        var (word, paint, status) = answer?.Status switch
        {
            Inclusion.Holds => ("holds", Paint.Success, ExitStatus.Accepted),
            Inclusion.Fails => ("fails", Paint.Error, ExitStatus.Rejected),
            Inclusion.Unknown => ("unknown", Paint.Warning, ExitStatus.Unknown),
            _ => ("invalid", Paint.Error, ExitStatus.Invalid),
        };
        var derivation = answer?.RuleTree?.Lines() ?? [];
        if (asJson)
        {
            terminal.Out.WriteJsonLine(json =>
            {
                json.WriteString("status", word);
                json.WriteString("note", answer?.Note);
                json.WriteStrings("derivation", derivation);
                json.WriteDiagnostics(diagnostics);
            });
        }
        else if (answer is null)
        {
            terminal.Report(diagnostics);
        }
        else
        {
            terminal.Out.WriteLine(paint.On(word, terminal.OutHasColour));
            foreach (var line in answer.Note is { } note ? [note] : derivation)
            {
                terminal.Out.WriteLine(line);
            }
        }

        return status;
    }
}
