using Relational.Cli.Inspection;
using Relational.Diagnostics;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>Writes the shape of a name as its annotation, with the made-up aliases that the shape needs.</summary>
internal static class ShapeAnnotations
{
    /// <summary>Whether the cursor is on a name that a <c>let</c> introduces with no annotation.</summary>
    public static bool MayApply(BoundModule module, int offset) => Unannotated(module, offset) is not null;

    public static SuggestedEdit? At(Inspector inspector, int offset)
    {
        var referent = Unannotated(inspector.Module, offset);
        var shape = referent switch
        {
            ValueReferent(var definition) => inspector.ShapeOf(definition),
            LocalReferent local => inspector.SignatureOfLocal(local.Owner!, local.Introduction)?.Shape,
            _ => null,
        };
        if (referent is null || shape is null)
        {
            return null;
        }

        var source = referent.Source;
        var item = new Surroundings(inspector.Module, offset).Item!;
        var aliases = string.Concat(
            TypeCard.AliasesFor([shape], inspector.Analyser.Aliases).Select(each => SyntaxPrinter.Layout(each) + "\n"));
        if (aliases != "" && item is not Declaration)
        {
            return null;
        }

        var end = referent.Span.End;
        var start = aliases == "" ? end : source.RoomAbove(item.Span.Start);
        var text = $"{aliases}{source.Text[start..end].ReplaceLineEndings("\n")} : {SyntaxPrinter.Print(shape)}";
        return new SuggestedEdit($"Write the shape of `{referent.Name}` as its annotation", new(start, end), text);
    }

    private static Referent? Unannotated(BoundModule module, int offset) => Referents.At(module, offset) switch
    {
        { Introduces: true, Referent: ValueReferent { Definition: { Annotation: null, IsInvalid: false } } value } =>
            value,
        {
            Introduces: true,
            Referent: LocalReferent { Binder: LetExpr(NamePattern, null, _, _), Owner.IsInvalid: false } local,
        } => local,
        _ => null,
    };
}
