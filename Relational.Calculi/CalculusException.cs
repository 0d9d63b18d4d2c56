using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Calculi;

/// <summary>Bad input, with its place.</summary>
internal sealed class CalculusException(Diagnostic diagnostic) : Exception(diagnostic.Message)
{
    public CalculusException(string code, string message, SourceText source, TextSpan span, params string[] notes)
        : this(new Diagnostic(Severity.Error, code, message, source, span) { Notes = [.. notes] })
    {
    }

    public Diagnostic Diagnostic { get; } = diagnostic;
}
