namespace Relational.Syntax;

/// <summary>A piece of syntax. Nodes built in code keep the default span.</summary>
public abstract record SyntaxNode
{
    private TextSpan _span;

    /// <summary>Where the node was written.</summary>
    public TextSpan Span { get => _span; init => _span = value; }

    /// <summary>For the parser, which knows where a node ends only after it has built it.</summary>
    internal void Locate(TextSpan span) => _span = span;
}

/// <summary>A name at the place where it is introduced, or a label.</summary>
public sealed record Identifier(string Text) : SyntaxNode;

/// <summary>One field of a record expression, pattern or type.</summary>
public sealed record Field<T>(Identifier Label, T Value);
