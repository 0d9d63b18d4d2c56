using Relational.Cli.Inspection;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>Says what the name under the cursor denotes.</summary>
internal static class Referents
{
    public static Mention? At(BoundModule module, int offset)
    {
        var around = new Surroundings(module, offset);
        return Introduction(around, module.Syntax.Source, offset) ?? around.Innermost switch
        {
            NameExpr name => Of(name.Span, around.FindValue(name.Name), offset),
            NamePattern pattern => Of(pattern.Span, new LocalReferent(pattern, around.Owner!), offset),
            NamedType type =>
                Of(type.Span with { End = type.Span.Start + type.Name.Length }, around.FindType(type.Name), offset),
            BrokenDeclaration broken => InBroken(around, broken, module.Syntax.Source, offset),
            _ => null,
        };
    }

    /// <summary>A name that is introduced here and is not a node's child.</summary>
    private static Mention? Introduction(Surroundings around, SourceText source, int offset) =>
        Surroundings.VariablesOf(around.Innermost)
            .Select(Referent? (variable) => new TypeVariableReferent(variable, source))
            .Append(around.Owner is { Name.Text: not "" } definition ? new ValueReferent(definition) : null)
            .Append(around.OwnAlias is { } alias ? new AliasReferent(alias) : null)
            .Select(referent => Of(referent?.Span ?? default, referent, offset))
            .FirstOrDefault(mention => mention is not null);

    /// <summary>Text that does not parse has no tree, but its tokens still name top-level things.</summary>
    private static Mention? InBroken(Surroundings around, BrokenDeclaration broken, SourceText source, int offset)
    {
        var cursor = new CursorContext(source.Text, broken.Span.Start, offset);
        var name = source.Text[cursor.Word.Start..cursor.Word.End];
        return cursor.LocalNames.Contains(name) ? null : cursor.Expected switch
        {
            Expected.Value => Of(cursor.Word, around.FindValue(name), offset),
            Expected.Type => Of(cursor.Word, around.FindType(name), offset),
            _ => null,
        };
    }

    private static Mention? Of(TextSpan span, Referent? referent, int offset) =>
        referent is not null && Surroundings.Covers(span, offset) ? new Mention(span, referent) : null;
}
