using System.Collections.Immutable;

namespace Relational.Calculi.Intersection;

/// <summary>The types of the free variables, in the order of their declaration.</summary>
internal sealed class Basis
{
    public static readonly Basis Empty = new([], ImmutableDictionary<string, IscType>.Empty);

    private readonly ImmutableDictionary<string, IscType> types;

    private Basis(ImmutableList<string> names, ImmutableDictionary<string, IscType> types)
    {
        Names = names;
        this.types = types;
    }

    public ImmutableList<string> Names { get; }

    public IscType this[string name] => types[name];

    public bool Declares(string name) => types.ContainsKey(name);

    public Basis With(string name, IscType type) => new(Names.Add(name), types.Add(name, type));

    /// <summary>A variable that is not declared here, named after a binder.</summary>
    public Free Fresh(Lambda binder) => new(TermPrinter.FreshName(binder.Hint, Math.Max(Names.Count, 1), Declares));

    public override string ToString() => string.Join(", ", Names.Select(name => $"{name} : {types[name]}"));
}

/// <summary>The judgement of type assignment.</summary>
internal sealed record IscTyping(Basis Basis, IscTerm Term, IscType Type) : CalculusJudgement
{
    public override string ToString() => $"{Basis} |- {Term} : {Type}".TrimStart();
}
