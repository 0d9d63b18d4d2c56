using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>What a name denotes, with the place that introduces it.</summary>
internal abstract record Symbol(string Name, SourceText Source, TextSpan Span);

internal sealed record ValueSymbol(Definition Definition)
    : Symbol(Definition.Name.Text, Definition.Source, Definition.Name.Span);

internal sealed record AliasSymbol(Alias Alias)
    : Symbol(Alias.Declaration.Name.Text, Alias.Source, Alias.Declaration.Name.Span);

/// <summary>A name that a pattern introduces inside <paramref name="Owner"/>.</summary>
internal sealed record LocalSymbol(NamePattern Pattern, Definition Owner)
    : Symbol(Pattern.Name, Owner.Source, Pattern.Span);

/// <summary>A variable of a binder, or a parameter of an alias.</summary>
internal sealed record TypeVariableSymbol(Identifier Variable, SourceText Source)
    : Symbol(Variable.Text, Source, Variable.Span);

/// <summary>A name at one place where it is written.</summary>
internal sealed record Mention(TextSpan Span, Symbol Symbol);
