using System.Collections.Immutable;
using Relational.Syntax;

namespace Relational.Diagnostics;

/// <summary>Whether a diagnostic stops a file from being accepted.</summary>
public enum Severity
{
    /// <summary>The file is not accepted.</summary>
    Error,

    /// <summary>Likely a slip, but harmless.</summary>
    Warning,
}

/// <summary>The answer for a file or a binding. Of several, the greatest counts.</summary>
public enum Status
{
    /// <summary>Proved.</summary>
    Accepted,

    /// <summary>The search ended with neither a proof nor a refutation.</summary>
    Unknown,

    /// <summary>The types do not fit.</summary>
    Rejected,

    /// <summary>Unreadable, ill formed or over a limit.</summary>
    Invalid,
}

/// <summary>One message about a place in a file.</summary>
/// <param name="Severity">Error or warning.</param>
/// <param name="Code">A stable name, listed in docs/diagnostics.md.</param>
/// <param name="Message">One plain sentence.</param>
/// <param name="Source">The file that has the fault.</param>
/// <param name="Span">The place of the fault.</param>
public sealed record Diagnostic(Severity Severity, string Code, string Message, SourceText Source, TextSpan Span)
{
    /// <summary>A few words to show beside the marked place.</summary>
    public string? Label { get; init; }

    /// <summary>Further sentences: what happened, and how to go on.</summary>
    public ImmutableArray<string> Notes { get; init; } = [];

    /// <summary>An expression that was run and went wrong.</summary>
    public string? Counterexample { get; init; }

    /// <summary>Changes to <see cref="Source"/> that may mend the fault. Each is complete by itself.</summary>
    internal ImmutableArray<SuggestedEdit> Edits { get; init; } = [];

    internal static Diagnostic Error(string code, string message, SourceText source, TextSpan span) =>
        new(Severity.Error, code, message, source, span);

    internal static Diagnostic Warning(string code, string message, SourceText source, TextSpan span) =>
        new(Severity.Warning, code, message, source, span);
}
