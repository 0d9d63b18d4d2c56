namespace Relational.Cli.Formatting;

/// <summary>A place where a line may end. Tokens are named by their positions in a <see cref="TokenRow"/>.</summary>
/// <param name="Anchor">The new line is indented from the line that holds this token.</param>
/// <param name="Levels">By how many steps.</param>
internal abstract record LineBreak(int Anchor, int Levels);

/// <summary>Always taken. One blank line stays there if the source has any and <paramref name="KeepsBlank"/>.</summary>
internal sealed record HardBreak(int Anchor, int Levels, bool KeepsBlank = true) : LineBreak(Anchor, Levels);

/// <summary>Taken unless a run of tokens fits on one line. The breaks that name one run are taken together.</summary>
internal sealed record SoftBreak(int Anchor, int Levels, int From, int To) : LineBreak(Anchor, Levels)
{
    /// <summary>Starts the new line.</summary>
    public string Prefix { get; init; } = "";
}

/// <summary>
/// Stands before a body that ends at <paramref name="To"/>. A body that does not fit moves to the next line, unless it
/// would not fit there either and its <paramref name="Opener"/> fits here.
/// </summary>
internal sealed record HangingBreak(int Anchor, int To, Opener? Opener) : LineBreak(Anchor, 1)
{
    /// <summary>The opening stays even if the whole body would fit on the next line.</summary>
    public bool PrefersOpening { get; init; }
}

/// <summary>The start of a form that reads well at the end of a line, such as <c>loop($ self =&gt;</c>.</summary>
/// <param name="End">Its last token.</param>
internal sealed record Opener(int End, bool OpensFunction);
