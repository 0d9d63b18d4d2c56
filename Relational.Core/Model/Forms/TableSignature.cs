using Relational.Language;

namespace Relational.Model;

/// <summary>
/// A function type that a table can have, since it says what each argument may give: an arrow, or an <c>ALL</c> around
/// one whose argument gives each variable its value, such as <c>(i : Nat if i &lt; n) -&gt; Int</c>.
/// </summary>
/// <param name="Result">Null if it depends on the argument.</param>
/// <param name="Graph">If so, the pairs of an argument and a result that is allowed for it.</param>
internal sealed record TableSignature(Meaning Domain, Meaning? Result, Meaning Graph)
{
    /// <summary>Null for any other type.</summary>
    public static TableSignature? Of(Meaning type)
    {
        if (type.Form is ArrowForm plain)
        {
            return new(type.Part(plain.Domain), type.Part(plain.Result), default);
        }

        if (type.Form is not QuantifiedForm { IsUniversal: true, Body: ArrowForm arrow } all
            || !all.Variables.All(variable => variable.Sort == VariableSort.Value && Shows(arrow.Domain, variable)))
        {
            return null;
        }

        Meaning Some(SetForm body) => type.Part(new QuantifiedForm(false, all.Variables, all.Bounds, body));

        var result = arrow.Result.Free.Any(all.Variables.Contains) ? (Meaning?)null : type.Part(arrow.Result);
        return new(Some(arrow.Domain), result, Some(new PairForm(arrow.Domain, arrow.Result)));
    }

    private static bool Shows(SetForm form, TypeVariable variable) => form switch
    {
        VariableForm use => use.Variable == variable,
        TagForm tag => Shows(tag.Body, variable),
        PairForm pair => Shows(pair.Left, variable) || Shows(pair.Right, variable),
        FieldsForm record => record.Fields.Any(field => Shows(field, variable)),
        _ => false,
    };
}
