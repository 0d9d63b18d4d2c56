namespace Relational.Syntax;

/// <summary>A range of UTF-16 offsets into a source text; <paramref name="End"/> is exclusive.</summary>
public readonly record struct TextSpan(int Start, int End);
