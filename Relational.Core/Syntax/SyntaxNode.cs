namespace Relational.Syntax;

/// <summary>A piece of syntax. Nodes built in code keep the default span.</summary>
public abstract record SyntaxNode
{
    /// <summary>Where the node was written.</summary>
    public TextSpan Span { get; init; }
}

/// <summary>A name at the place where it is introduced, or a label.</summary>
public sealed record Identifier(string Text) : SyntaxNode;

/// <summary>One field of a record expression, pattern or type.</summary>
public sealed record Field<T>(Identifier Label, T Value);
