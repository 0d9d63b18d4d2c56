using Relational.Cli.Inspection;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>Shows what the function being called takes, from its shape, and marks the argument being typed.</summary>
internal static class CallHelp
{
    public static SignatureHelp? At(Inspector inspector, int offset)
    {
        var module = inspector.Module;
        var start = new Surroundings(module, offset).Item?.Span.Start ?? 0;
        if (OpenCall.At(module.Syntax.Source.Text, start, offset) is not { } call
            || Referents.At(module, call.Callee.End) is not var (_, callee))
        {
            return null;
        }

        SignatureInformation[] found = callee is AliasReferent(var alias)
            ? [Describe(callee.Name, [.. alias.Declaration.Parameters.Select(each => each.Text)], "", call)]
            : [.. Arrows(ShapeOf(inspector, callee), callee.Name, call.Earlier, call).Take(Budgets.OfferedSignatures)];
        return found is [] or [{ Parameters: [] }] ? null : new SignatureHelp(found, 0, found[0].ActiveParameter);
    }

    /// <summary>An annotation is what its author wants callers to read, with its names and conditions.</summary>
    private static TypeExpr? ShapeOf(Inspector inspector, Referent callee) => callee switch
    {
        ValueReferent { Definition: { IsInvalid: false } definition } =>
            definition.Annotation is { } written && Unquantified(written) is ArrowType
                ? written
                : inspector.ShapeOf(definition),
        LocalReferent { Owner: { IsInvalid: false } owner } =>
            inspector.SignatureOfLocal(owner, callee.Introduction)?.Shape,
        _ => null,
    };

    private static TypeExpr? Unquantified(TypeExpr? type) =>
        type is QuantifiedType quantified ? Unquantified(quantified.Body) : type;

    /// <param name="head">The callee, with the calls that have been passed.</param>
    private static IEnumerable<SignatureInformation> Arrows(TypeExpr? type, string head, int toPass, OpenCall call) =>
        Unquantified(type) switch
        {
            IntersectionType all => all.Members.SelectMany(member => Arrows(member, head, toPass, call)),
            ArrowType arrow when toPass > 0 => Arrows(arrow.Result, $"{head}(…)", toPass - 1, call),
            ArrowType arrow => [Describe(head, Parameters(arrow.Domain), $" -> {Print(arrow.Result)}", call)],
            _ => [],
        };

    private static List<string> Parameters(TypeExpr domain)
    {
        if (domain is not NamedPartsType(var parts, var condition))
        {
            return domain is PairType pair ? [Print(pair.Left), .. Parameters(pair.Right)] : [Print(domain)];
        }

        List<string> texts =
            [.. parts.Select(part => (part.Name is null ? "" : $"{part.Name.Text} : ") + Print(part.Type))];
        texts[^1] += condition is null ? "" : $" if {Print(condition)}";
        return texts;
    }

    private static string Print(SyntaxNode node) => SyntaxPrinter.Print(node);

    private static SignatureInformation Describe(string head, List<string> parameters, string tail, OpenCall call)
    {
        List<ParameterInformation> places = [];
        var start = head.Length + "(".Length;
        foreach (var parameter in parameters)
        {
            places.Add(new ParameterInformation([start, start + parameter.Length]));
            start += parameter.Length + ", ".Length;
        }

        // Further arguments are parts of the last, since a tuple nests to the right.
        var active = Math.Min(call.Argument, parameters.Count - 1);
        return new SignatureInformation($"{head}({string.Join(", ", parameters)}){tail}", [.. places], active);
    }
}
