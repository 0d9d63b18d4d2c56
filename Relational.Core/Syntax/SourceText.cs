namespace Relational.Syntax;

/// <summary>The decoded text of one file, under the path that diagnostics show.</summary>
public sealed class SourceText(string path, string text)
{
    /// <summary>The path as the user gave it.</summary>
    public string Path { get; } = path;

    /// <summary>The whole text.</summary>
    public string Text { get; } = text;
}
