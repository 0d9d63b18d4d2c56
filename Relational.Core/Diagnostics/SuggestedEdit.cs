using Relational.Syntax;

namespace Relational.Diagnostics;

/// <summary>One way to mend the file that a diagnostic is about. An editor offers it as a quick fix.</summary>
/// <param name="Title">What it does, as a short command such as "Change to `length`".</param>
/// <param name="Span">The text to replace; empty to insert.</param>
/// <param name="NewText">Its lines end with LF, whatever the file uses.</param>
internal sealed record SuggestedEdit(string Title, TextSpan Span, string NewText)
{
    /// <summary>Corrects the word that starts at an offset.</summary>
    public static SuggestedEdit Respell(int start, string written, string meant) =>
        new($"Change to `{meant}`", new TextSpan(start, start + written.Length), meant);
}
