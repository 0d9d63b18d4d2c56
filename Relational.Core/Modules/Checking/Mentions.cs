using Relational.Kernel;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>
/// The values and aliases that a declaration refers to, each once, in an order that its text decides. They are read
/// off the core language, which is what the kernel sees.
/// </summary>
internal sealed class Mentions
{
    private readonly List<object> _found = [];
    private readonly HashSet<object> _seen = [];

    /// <summary>Each is a <see cref="Global"/> or a <see cref="TypeAlias"/>.</summary>
    public static List<object> In(IImportable declaration)
    {
        var search = new Mentions();
        if (declaration is Definition definition)
        {
            search.Visit(definition.DeclaredType);
            search.Visit(definition.Body);
        }
        else
        {
            search.Visit(((Alias)declaration).Equation.Body);
        }

        return search._found;
    }

    public static List<object> In(CoreType type)
    {
        var search = new Mentions();
        search.Visit(type);
        return search._found;
    }

    private void Add(object mentioned)
    {
        if (_seen.Add(mentioned))
        {
            _found.Add(mentioned);
        }
    }

    private void Visit(Expression? expression)
    {
        if (expression is Expression.Reference reference)
        {
            Add(reference.Target);
        }
        else if (expression is Expression.Annotated annotated)
        {
            Visit(annotated.Body);
            Visit(annotated.Type);
        }
        else if (expression is not (null or Expression.Local))
        {
            foreach (var part in expression.Parts())
            {
                Visit(part);
            }
        }
    }

    private void Visit(CoreType? type)
    {
        if (type is CoreType.Instance instance)
        {
            Add(instance.Alias);
        }

        foreach (var condition in (type as CoreType.Quantified)?.Conditions ?? [])
        {
            Visit(condition.Test);
        }

        foreach (var part in type?.Parts() ?? [])
        {
            Visit(part);
        }
    }
}
