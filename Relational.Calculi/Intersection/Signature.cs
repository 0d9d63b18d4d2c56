namespace Relational.Calculi.Intersection;

internal enum TypeSystem
{
    Simple,
    Bcd,
    BcdEta,
    LambdaY,
}

/// <summary>One system with its constructors and their preorder. A name that is not declared is a base type.</summary>
internal sealed class Signature(TypeSystem system)
{
    private readonly Dictionary<string, Constructor> byName = [];

    // Transitively closed; a constructor that is below nothing has no entry.
    private readonly Dictionary<Constructor, HashSet<Constructor>> above = [];

    public TypeSystem System { get; } = system;

    public bool IsOrdered => above.Count > 0;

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
        lower == upper || (above.Count > 0 && above.TryGetValue(lower, out var uppers) && uppers.Contains(upper));

    /// <summary>The constructors that a chain of comparisons, up or down, joins to this one; it comes first.</summary>
    public List<Constructor> Relatives(Constructor constructor)
    {
        List<Constructor> found = [constructor];
        for (var i = 0; i < found.Count; i++)
        {
            var known = found[i];
            found.AddRange([.. above.Keys.Except(found).Where(other => IsBelow(other, known) || IsBelow(known, other))]);
        }

        return found;
    }
}
