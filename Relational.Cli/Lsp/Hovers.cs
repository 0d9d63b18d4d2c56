using Relational.Cli.Inspection;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>Describes the name under the cursor: its comment, its shape and its full type.</summary>
internal static class Hovers
{
    private const int Width = 80;
    private const int MostLines = 60;

    public static async Task<Hover?> AtAsync(Document document, int offset, bool asMarkdown)
    {
        if (await document.ReadAsync(module => Referents.At(module, offset)) is not var (span, referent))
        {
            return null;
        }

        var description = referent switch
        {
            { IsPredeclared: true } => DescribePredeclared(referent),
            LocalReferent { Owner: null } => $"{referent.Name}  // a local name",
            AliasReferent { Alias: { IsInvalid: false } alias } =>
                await document.ReadAsync(_ => SyntaxPrinter.Layout(alias.Declaration, width: Width)),
            AliasReferent => WithErrors(referent),
            TypeVariableReferent => $"{referent.Name}  // a type variable",
            _ => await document.InspectAsync(inspector => DescribeValue(inspector, offset)) ?? WithErrors(referent),
        };
        List<string> lines =
            [.. referent is ValueReferent or AliasReferent ? CommentAbove(referent) : [], .. description.Split('\n')];
        var text = string.Join('\n', lines.Count > MostLines ? lines.Take(MostLines).Append("…") : lines);

        // All of it stands in one block of code, where no comment or name can be taken for markup.
        var contents = asMarkdown
            ? new MarkupContent("markdown", $"```relational\n{text}\n```")
            : new MarkupContent("plaintext", text);
        return new Hover(contents, document.Source.ToRange(span));
    }

    private static string WithErrors(Referent referent) => $"{referent.Name}  // no type until its errors are fixed";

    /// <summary>The inspector's module is bound against interfaces, so the name is looked up again in it.</summary>
    private static string? DescribeValue(Inspector inspector, int offset) =>
        Referents.At(inspector.Module, offset)?.Referent switch
        {
            ValueReferent { Definition.IsInvalid: false } value =>
                inspector.SignatureOf(value.Definition).Describe(Width)
                    + (inspector.IsTotal(value.Definition) ? "\n// proved to return" : ""),
            LocalReferent { Owner.IsInvalid: false } local =>
                inspector.SignatureOfLocal(local.Owner, local.Introduction)?.Describe(Width)
                    ?? $"{local.Name}  // a local name",
            _ => null,
        };

    private static IEnumerable<string> CommentAbove(Referent referent) =>
        referent.Source.CommentAbove(referent.Span.Start)
            .Select(line => referent.Source.Text[line.Start..line.End].Trim());

    private static string DescribePredeclared(Referent referent) => referent switch
    {
        AliasReferent { Alias.Declaration.Body: DataType } => "type Data  // the values that hold no function",
        AliasReferent(var alias) => SyntaxPrinter.Print(alias.Declaration),
        { Name: Predeclared.Assert } => "assert : True -> @  // stuck unless its argument is true",
        { Name: Predeclared.Unreachable } => "unreachable : BOT -> BOT  // stuck on every argument",
        { Name: Predeclared.Fail } => "fail : TOP -> BOT  // stops the run on purpose",
        _ => $"{referent.Name} : <{referent.Name}> @",
    };
}
