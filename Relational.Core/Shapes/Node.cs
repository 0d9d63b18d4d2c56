using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>A type variable of the guesser, with the forms that reach it and the demands that are made of it.</summary>
internal sealed class Node(int id)
{
    public Few<Case<Node>> Forms;

    public Few<Demand> Demands;

    /// <summary>Where its values go, except those with some heads, which an earlier arm has taken.</summary>
    public Few<(Node Target, IReadOnlySet<Symbol>? Except)> Edges;

    /// <summary>For <see cref="Compaction"/>: the places of the outputs that it is a part of.</summary>
    public Few<int> Outputs;

    public int Id { get; } = id;

    /// <summary>For <see cref="Compaction"/>: the last walk that came here.</summary>
    public long Mark { get; set; }

    public override int GetHashCode() => Id;

    public override bool Equals(object? obj) => ReferenceEquals(this, obj);
}

/// <summary>A use of a value, which takes it apart by cases.</summary>
internal sealed class Demand(Case<Node>[] cases, Openness openness)
{
    private Dictionary<Symbol, Case<Node>[]>? byHead;

    public Case<Node>[] Cases { get; } = cases;

    public Openness Openness { get; } = openness;

    /// <summary>The cases, less some that cannot take a form with this head.</summary>
    public Case<Node>[] CasesFor(Symbol head)
    {
        if (Cases.Length <= Budgets.ShapeListed || head.Kind != Kind.Tag)
        {
            return Cases;
        }

        byHead ??= Cases.GroupBy(form => form.Head).ToDictionary(alike => alike.Key, alike => alike.ToArray());
        return byHead.GetValueOrDefault(head, []);
    }
}
