namespace Relational.Calculi.Intersection;

internal enum TypeSystem
{
    Simple,
    Bcd,
    BcdEta,
    LambdaY,
}

/// <summary>One system with its constructors and their preorder. A name that is not declared is a base type.</summary>
internal sealed class ConstructorTable(TypeSystem system)
{
    private readonly Dictionary<string, Constructor> byName = [];

    // Transitively closed; only the ordered constructors have entries.
    private readonly Dictionary<Constructor, HashSet<Constructor>> above = [];

    public TypeSystem System { get; } = system;

    /// <summary>False if the name is taken.</summary>
    public bool TryDeclare(Constructor constructor) => byName.TryAdd(constructor.Name, constructor);

    public Constructor Named(string name)
    {
        if (!byName.TryGetValue(name, out var constructor))
        {
            byName[name] = constructor = new Constructor(name, 0, 0, 1);
        }

        return constructor;
    }

    public void Order(Constructor lower, Constructor upper)
    {
        lower.IsOrdered = upper.IsOrdered = true;
        above.TryAdd(lower, []);
        above.TryAdd(upper, []);
        Constructor[] gained = [upper, .. above[upper]];
        foreach (var (constructor, uppers) in above)
        {
            if (constructor == lower || uppers.Contains(lower))
            {
                uppers.UnionWith(gained);
            }
        }
    }

    public bool IsBelow(Constructor lower, Constructor upper) =>
        lower == upper || (lower.IsOrdered && upper.IsOrdered && above[lower].Contains(upper));

    public void AddAbove(Constructor lower, HashSet<Constructor> set)
    {
        if (lower.IsOrdered)
        {
            set.UnionWith(above[lower]);
        }
    }

    /// <summary>The constructors that a chain of comparisons, up or down, joins to this one; it comes first.</summary>
    public List<Constructor> Relatives(Constructor constructor)
    {
        List<Constructor> found = [constructor];
        for (var i = 0; i < found.Count; i++)
        {
            var known = found[i];
            found.AddRange(
                [.. above.Keys.Except(found).Where(other => IsBelow(other, known) || IsBelow(known, other))]);
        }

        return found;
    }
}
