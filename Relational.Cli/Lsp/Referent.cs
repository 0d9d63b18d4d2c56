using Relational.Modules;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>What a name denotes, with the place that introduces it.</summary>
internal abstract record Referent(Identifier Introduction, SourceText Source)
{
    public string Name => Introduction.Text;

    public TextSpan Span => Introduction.Span;

    public bool IsPredeclared => Source == Predeclared.Source;

    /// <summary>It is predeclared or in the standard library. Any other file has a full path.</summary>
    public bool IsBuiltIn => IsPredeclared || Source.Path.StartsWith(StandardLibrary.Prefix, StringComparison.Ordinal);

    /// <summary>An expression can mention it.</summary>
    public bool IsValue => this is ValueReferent or LocalReferent or TypeVariableReferent { IsRecursion: false };

    public bool IsType => this is AliasReferent or TypeVariableReferent;
}

internal sealed record ValueReferent(Definition Definition) : Referent(Definition.Name, Definition.Source);

internal sealed record AliasReferent(Alias Alias) : Referent(Alias.Declaration.Name, Alias.Source);

/// <summary>A name that a pattern or a local <c>let rec</c> introduces.</summary>
/// <param name="Binder">The path, <c>let</c> or <c>let rec</c>.</param>
/// <param name="Owner">The definition that holds it; null in a condition of an alias.</param>
internal sealed record LocalReferent(Identifier Introduction, SourceText Source, SyntaxNode Binder, Definition? Owner)
    : Referent(Introduction, Source);

/// <summary>A variable of a binder, a named part, or a parameter of an alias.</summary>
internal sealed record TypeVariableReferent(Identifier Introduction, SourceText Source, bool IsRecursion = false)
    : Referent(Introduction, Source);

/// <summary>A name at one place where it is written.</summary>
internal sealed record Mention(TextSpan Span, Referent Referent)
{
    /// <summary>It binds the name. Each alternative of an or-pattern does.</summary>
    public bool Introduces { get; init; }
}
