using Relational.Kernel;
using Relational.Language;

namespace Relational.Shapes;

/// <summary>One use of <c>++</c>, which joins texts if anything around it is a text, and lists otherwise.</summary>
internal sealed record Join(Node Left, Node Right, Node Result)
{
    public bool IsOfTexts()
    {
        var seen = new HashSet<Node>();
        List<Node> reached = [.. new[] { Left, Right, Result }.Where(seen.Add)];
        for (var index = 0; index < reached.Count; index++)
        {
            var node = reached[index];
            if (HasText(node.Forms.Items)
                || Array.Exists(node.Demands.Items.ToArray(), demand => HasText(demand.Cases)))
            {
                return true;
            }

            reached.AddRange(node.Edges.Items.ToArray().Select(edge => edge.Target).Where(seen.Add));
        }

        return false;
    }

    private static bool HasText(ReadOnlySpan<Case<Node>> forms) =>
        Array.Exists(forms.ToArray(), form => form.Head is Label { Text: Notation.Text });
}
