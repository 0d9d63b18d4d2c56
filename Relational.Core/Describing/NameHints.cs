using System.Collections.Immutable;
using Relational.Kernel;

namespace Relational.Describing;

/// <summary>The names wished for a definition that has no declaration, and for its parameters.</summary>
internal sealed record NameHint(string Name, ImmutableArray<string> Parameters);

/// <summary>Makes the definitions that printed types refer to, and remembers what to call them.</summary>
internal sealed class NameHints(Terms terms)
{
    private readonly Dictionary<TypeDefinition, NameHint> hints = [];

    public NameHint? Of(TypeDefinition definition) => hints.GetValueOrDefault(definition);

    public void Suggest(TypeDefinition definition, string name, IEnumerable<string> parameters) =>
        hints[definition] = new NameHint(name, [.. parameters]);

    /// <summary>A new alias for <paramref name="body"/>, applied to its own parameters.</summary>
    public Term Alias(string name, IReadOnlyList<(Term Variable, string Name)> parameters, Term body)
    {
        Term[] variables = [.. parameters.Select(parameter => parameter.Variable)];
        var definition = terms.Define(variables, terms.Temporary(Kind.TypeVariable), body);
        Suggest(definition, name, parameters.Select(parameter => parameter.Name));
        return terms.Make(definition, variables);
    }
}
