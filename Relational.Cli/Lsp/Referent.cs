using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>What a name denotes, with the place that introduces it.</summary>
internal abstract record Referent(string Name, SourceText Source, TextSpan Span);

internal sealed record ValueReferent(Definition Definition)
    : Referent(Definition.Name.Text, Definition.Source, Definition.Name.Span);

internal sealed record AliasReferent(Alias Alias)
    : Referent(Alias.Declaration.Name.Text, Alias.Source, Alias.Declaration.Name.Span);

/// <summary>A name that a pattern introduces inside <paramref name="Owner"/>.</summary>
internal sealed record LocalReferent(NamePattern Pattern, Definition Owner)
    : Referent(Pattern.Name, Owner.Source, Pattern.Span);

/// <summary>A variable of a binder, or a parameter of an alias.</summary>
internal sealed record TypeVariableReferent(Identifier Variable, SourceText Source)
    : Referent(Variable.Text, Source, Variable.Span);

/// <summary>A name at one place where it is written.</summary>
internal sealed record Mention(TextSpan Span, Referent Referent);
