using Relational.Cli.Rendering;

namespace Relational.Cli.Explaining;

/// <summary>
/// Writes an account as a Graphviz graph: a box for each step, and a dashed edge to each step that it relies on.
/// </summary>
internal sealed class DotAccount(TextWriter output)
{
    private readonly List<string> _crossEdges = [];
    private int _unnumbered;

    public void Write(Account account)
    {
        output.WriteLine("digraph explanation {");
        output.WriteLine($"  graph [label=\"{Escape(account.Headline)}\", labelloc=t, fontname=\"sans-serif\"];");
        output.WriteLine("  node [shape=box, style=rounded, fontname=\"monospace\", fontsize=10];");
        output.WriteLine("  edge [fontname=\"sans-serif\", fontsize=10];");
        foreach (var (position, section) in account.Sections.Index())
        {
            output.WriteLine($"  subgraph cluster_{position} {{");
            output.WriteLine($"    label=\"{Escape(section.Title)}\"; color=gray;");
            foreach (var branch in section.Branches)
            {
                WriteTree(branch);
            }

            output.WriteLine("  }");
        }

        // An edge inside a cluster would pull its target into that cluster.
        _crossEdges.ForEach(output.WriteLine);
        output.WriteLine("}");
    }

    /// <summary>In a label, a backslash starts an escape and an ampersand an entity.</summary>
    private static string Escape(string text) => DisplayText.Escape(text)
        .Replace("\\", "\\\\", StringComparison.Ordinal)
        .Replace("\"", "\\\"", StringComparison.Ordinal)
        .Replace("&", "&amp;", StringComparison.Ordinal);

    private string WriteTree(AccountNode branch)
    {
        var node = branch.Number is { } number ? $"goal{number}" : $"step{++_unnumbered}";
        var heading = branch.Number is null ? branch.Heading : $"[{branch.Number}] {branch.Heading}";
        var lines = branch.Facts.Select(fact => $"{fact.Word,-6}{fact.Formula}").Prepend(heading);
        var colour = branch.IsFault ? ", color=red" : "";
        output.WriteLine(
            $"    {node} [label=\"{string.Concat(lines.Select(line => Escape(line) + "\\l"))}\"{colour}];");
        foreach (var child in branch.Children)
        {
            output.WriteLine($"    {node} -> {WriteTree(child)};");
        }

        _crossEdges.AddRange(branch.References.Select(each => each.IsBackEdge
            ? $"  {node} -> goal{each.Number} [style=dashed, color=blue, constraint=false, label=\"induction\"];"
            : $"  {node} -> goal{each.Number} [style=dotted, label=\"uses\"];"));
        return node;
    }
}
