using Relational.Cli.Inspection;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>Says what the names in a module denote.</summary>
internal static class Referents
{
    /// <summary>Every name that denotes something, in order. Text that does not parse has none.</summary>
    public static List<Mention> In(BoundModule module)
    {
        var file = new TopLevel(module);
        Stack<(SyntaxNode Node, NameScope Scope)> pending = new(
            from item in module.Syntax.Items()
            where item is not ImportDeclaration
            select (item, file.ScopeOf(item)));
        List<Mention> mentions = [];
        while (pending.TryPop(out var next))
        {
            mentions.AddRange(WrittenIn(next.Node, next.Scope));
            foreach (var part in next.Scope.PartsOf(next.Node))
            {
                pending.Push(part);
            }
        }

        return [.. mentions.OrderBy(mention => mention.Span.Start)];
    }

    /// <summary>The name under the cursor.</summary>
    public static Mention? At(BoundModule module, int offset)
    {
        var around = new Surroundings(module, offset);
        var mentions = around.Innermost is null ? [] : WrittenIn(around.Innermost, around.Names);

        // The name of a part stands in that part, but the whole tuple introduces it.
        if (around.Innermost is TypePart { Name: { } name })
        {
            var part = around.Names.Locals.FirstOrDefault(local => local.Span == name.Span);
            mentions = Resolved(name.Span, part, introduces: true);
        }

        return mentions.FirstOrDefault(mention => Surroundings.Covers(mention.Span, offset))
            ?? (around.Item is BrokenDeclaration broken ? InBroken(around.Names, broken, offset) : null);
    }

    /// <summary>The names in a node that are in none of its parts.</summary>
    private static IEnumerable<Mention> WrittenIn(SyntaxNode node, NameScope scope) => node switch
    {
        NameExpr name => Resolved(name.Span, scope.FindValue(name.Name)),
        NamedType type =>
            Resolved(type.Span with { End = type.Span.Start + type.Name.Length }, scope.FindType(type.Name)),
        NamePattern pattern => Resolved(pattern.Span, scope.FindValue(pattern.Name), introduces: true),
        AsPattern named => Resolved(named.Name.Span, scope.FindValue(named.Name.Text), introduces: true),
        _ => scope.IntroducedBy(node).Select(referent => new Mention(referent.Span, referent) { Introduces = true }),
    };

    /// <summary>Text that does not parse has no tree, but its tokens still name top-level things.</summary>
    private static Mention? InBroken(NameScope scope, BrokenDeclaration broken, int offset)
    {
        var text = scope.File.Module.Syntax.Source.Text;
        var cursor = new CursorContext(text, broken.Span.Start, offset);
        var name = text[cursor.Word.Start..cursor.Word.End];
        if (cursor.LocalNames.Contains(name) || !Surroundings.Covers(cursor.Word, offset))
        {
            return null;
        }

        var referent = cursor.Expected switch
        {
            Expected.Value => scope.FindValue(name),
            Expected.Type => scope.FindType(name),
            _ => null,
        };
        return Resolved(cursor.Word, referent).FirstOrDefault();
    }

    private static IEnumerable<Mention> Resolved(TextSpan span, Referent? referent, bool introduces = false) =>
        referent is null ? [] : [new Mention(span, referent) { Introduces = introduces }];
}
