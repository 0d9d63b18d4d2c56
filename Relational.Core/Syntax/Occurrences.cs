namespace Relational.Syntax;

/// <summary>A use of a name that the surrounding syntax does not bind.</summary>
/// <param name="Node">A <see cref="NamedType"/>, or a <see cref="NameExpr"/>.</param>
internal readonly record struct Occurrence(string Name, SyntaxNode Node);

/// <summary>Finds the free names of a type or an expression, in the order in which they are written.</summary>
internal sealed class Occurrences
{
    private readonly LocalNames<Identifier> _types = new();
    private readonly LocalNames<Identifier> _values = new();
    private readonly List<Occurrence> _found = [];

    public static List<Occurrence> In(SyntaxNode node)
    {
        var search = new Occurrences();
        search.Visit(node);
        return search._found;
    }

    private void Visit(SyntaxNode node)
    {
        var (types, values) = (_types.Count, _values.Count);
        switch (node)
        {
            case NamedType named when !_types.Contains(named.Name):
                _found.Add(new Occurrence(named.Name, node));
                break;
            case NameExpr name when !_values.Contains(name.Name):
                _found.Add(new Occurrence(name.Name, node));
                break;
            case FixpointType fixpoint:
                Declare(_types, [fixpoint.Variable]);
                break;
            case TypeDeclaration alias:
                Declare(_types, [alias.Name]);
                DeclareVariables(alias.Parameters);
                break;
            case QuantifiedType quantified:
                DeclareVariables(quantified.Variables);
                break;
            case TypeExpr type when TypeForms.ExpandNamedParts(type) is { } expanded:
                Visit(expanded);
                return;
            case FunctionPath path:
                Declare(_values, path.Pattern.Variables());
                break;
            case LetExpr let:
                VisitAll([let.Annotation, let.Value]);
                Declare(_values, let.Pattern.Variables());
                Visit(let.Body);
                _values.Truncate(values);
                return;
            case LetRecExpr let:
                VisitAll(let.Functions.Select(function => function.Annotation));
                Declare(_values, let.Functions.Select(function => function.Name));
                VisitAll([.. let.Functions.Select(function => function.Function), let.Body]);
                _values.Truncate(values);
                return;
        }

        VisitAll(node.Children());
        _types.Truncate(types);
        _values.Truncate(values);
    }

    private void VisitAll(IEnumerable<SyntaxNode?> nodes)
    {
        foreach (var node in nodes)
        {
            if (node is not null)
            {
                Visit(node);
            }
        }
    }

    /// <summary>Conditions see these variables too.</summary>
    private void DeclareVariables(IReadOnlyList<Identifier> variables)
    {
        Declare(_types, variables);
        Declare(_values, variables);
    }

    private static void Declare(LocalNames<Identifier> bound, IEnumerable<Identifier> names)
    {
        foreach (var name in names)
        {
            bound.Add(name.Text, name, 0);
        }
    }
}
