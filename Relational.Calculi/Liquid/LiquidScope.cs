using System.Collections.Immutable;
using Relational.Calculi.Logic;

namespace Relational.Calculi.Liquid;

/// <summary>A variable of the program, or with an empty name a parameter of a type.</summary>
internal sealed class Variable(string name, Typed value, Monotype shape)
{
    public string Name { get; } = name;

    public Typed Value { get; } = value;

    public Monotype Shape { get; } = shape;
}

/// <summary>The variables in scope, and those among them that a qualifier's placeholder may stand for.</summary>
internal sealed class LiquidScope
{
    public static readonly LiquidScope Empty = new(ImmutableDictionary<string, Variable>.Empty, []);

    private readonly ImmutableDictionary<string, Variable> variables;
    private readonly ImmutableList<Variable> near;

    private LiquidScope(ImmutableDictionary<string, Variable> variables, ImmutableList<Variable> near) =>
        (this.variables, this.near) = (variables, near);

    /// <summary>
    /// The integers and Booleans among the locals and the top-level names that the definition mentions.
    /// </summary>
    public IEnumerable<Variable> Placeholders => near.Where(variable =>
        variable.Value.Type is BaseType && (variable.Name.Length == 0 || Find(variable.Name) == variable));

    public Variable? Find(string name) => variables.GetValueOrDefault(name);

    public LiquidScope With(Variable variable) => new(variables.SetItem(variable.Name, variable), near.Add(variable));

    public LiquidScope WithParameter(Formula parameter, LiquidType type, Monotype shape) =>
        With(new Variable(parameter.Name, new Typed(parameter, type), shape));

    /// <summary>
    /// The scope at the start of a top-level definition. A type could not be printed with a top-level v.
    /// </summary>
    public LiquidScope Mentioning(IEnumerable<string> names) =>
        new(variables, [.. names.Except([NameTerm.Value]).Select(Find).OfType<Variable>()]);

    /// <summary>Well-formedness: whether a type made here may mention this variable of the logic.</summary>
    public bool Sees(Formula variable) => variable.Name is "" or NameTerm.Value
        ? near.Exists(known => known.Value.Term == variable)
        : Find(variable.Name)?.Value.Term == variable;
}
