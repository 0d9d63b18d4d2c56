using System.Globalization;
using Relational.Cli.Inspection;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>
/// Offers what may be written at the cursor, nearest names first. The client filters by what is typed.
/// </summary>
internal static class CompletionItems
{
    public static CompletionItem[] At(BoundModule module, int offset)
    {
        var source = module.Syntax.Source;
        var around = new Surroundings(module, offset);
        var cursor = new CursorContext(source.Text, around.Item?.Span.Start ?? 0, offset);
        var wantsValue = cursor.Expected == Expected.Value;

        // A tree gives the exact locals. Without one, the tokens give a few too many.
        var locals = around.Item is BrokenDeclaration
            ? cursor.LocalNames
            : around.Names.Locals.Where(local => wantsValue ? local.IsValue : local.IsType).Select(local => local.Name);
        var range = source.ToRange(cursor.Word with { End = offset });
        var suggestions = Suggestions.For(cursor, around.Names.Outer, locals, source.Text);
        return
        [
            .. suggestions.Select((suggestion, rank) => new CompletionItem(
                suggestion.Text,
                KindOf(suggestion.Kind),
                rank.ToString("D6", CultureInfo.InvariantCulture),
                new TextEdit(range, suggestion.Text))),
        ];
    }

    private static CompletionItemKind KindOf(SuggestionKind kind) => kind switch
    {
        SuggestionKind.Local => CompletionItemKind.Variable,
        SuggestionKind.Value => CompletionItemKind.Function,
        SuggestionKind.Type => CompletionItemKind.Interface,
        SuggestionKind.Tag => CompletionItemKind.EnumMember,
        SuggestionKind.Label => CompletionItemKind.Field,
        SuggestionKind.Module => CompletionItemKind.Module,
        _ => CompletionItemKind.Keyword,
    };
}
