using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Describing;

/// <summary>Chooses names for aliases and variables so that none hides or captures another.</summary>
internal sealed class TypeNames(BoundModule module)
{
    private static readonly HashSet<string> Keywords = ["ALL", "EXI", "LFP", "GFP", "TOP", "BOT"];

    private readonly Dictionary<string, int> aliasCounts = [];
    private readonly HashSet<string> madeUp = [];
    private readonly Dictionary<Term, string> free = [];
    private readonly Dictionary<string, int> inUse = [];

    // An alias is declared in the middle of writing its first user, whose variables are not in scope inside it.
    private readonly List<Variables> declarations = [new()];
    private HashSet<string>? hidden;

    /// <summary>How many variables are in scope, for <see cref="Forget"/>.</summary>
    public int Mark => Current.Order.Count;

    private Variables Current => declarations[^1];

    /// <summary>A name unlike any in the file, any made up before, and any variable that is in use.</summary>
    public string NewAlias(string wish)
    {
        hidden ??=
            [.. module.Syntax.Declarations.OfType<TypeDeclaration>().Select(declaration => declaration.Name.Text)];
        var name = Capitalised(wish, "Result");
        var next = aliasCounts.GetValueOrDefault(name);
        var chosen = Numbering.First(name, "'", IsFree, ref next);
        aliasCounts[name] = next;
        madeUp.Add(chosen);
        return chosen;

        bool IsFree(string candidate) =>
            !IsTaken(candidate) && !hidden.Contains(candidate) && !inUse.ContainsKey(candidate);
    }

    /// <param name="keepsCase">It is a named part, which may well be written in lower case.</param>
    public string Declare(Term variable, string wish, bool keepsCase = false)
    {
        var name = keepsCase ? wish : Capitalised(wish, "X");
        var next = Current.Counts.GetValueOrDefault(name);
        var before = next;
        var chosen = Numbering.First(
            name,
            char.IsAsciiDigit(name[^1]) ? "'" : "",
            candidate => !IsTaken(candidate) && Current.Taken.Add(candidate),
            ref next);
        Current.Counts[name] = next;
        Current.Order.Push((variable, name, before));
        inUse[chosen] = inUse.GetValueOrDefault(chosen) + 1;
        return Current.Names[variable] = chosen;
    }

    public void Forget(int mark)
    {
        while (Current.Order.Count > mark)
        {
            var (variable, wish, count) = Current.Order.Pop();
            Current.Names.Remove(variable, out var name);
            Current.Taken.Remove(name!);
            Current.Counts[wish] = count;
            if (--inUse[name!] == 0)
            {
                inUse.Remove(name!);
            }
        }
    }

    public string Of(Term variable) =>
        Current.Names.TryGetValue(variable, out var name) || free.TryGetValue(variable, out name)
            ? name
            : free[variable] = Numbering.First(
                variable.IsValue ? "V" : "T",
                "",
                candidate => !IsTaken(candidate) && !inUse.ContainsKey(candidate));

    /// <summary>
    /// Starts a type in which these variables are free, dropping whatever an interrupted one left behind.
    /// </summary>
    public void Start(IReadOnlyDictionary<Term, string>? unknowns)
    {
        declarations.Clear();
        declarations.Add(new Variables());
        inUse.Clear();
        free.Clear();
        foreach (var (variable, name) in unknowns ?? Enumerable.Empty<KeyValuePair<Term, string>>())
        {
            free[variable] = name;
        }
    }

    public void EnterDeclaration() => declarations.Add(new Variables());

    public void LeaveDeclaration()
    {
        Forget(0);
        declarations.RemoveAt(declarations.Count - 1);
    }

    private static string Capitalised(string wish, string otherwise) =>
        wish.TrimStart('_') is [var first, .. var rest] && !char.IsDigit(first) && first != '\''
            ? char.ToUpperInvariant(first) + rest
            : otherwise;

    // A condition sees values as well as variables, so a variable hides no value either.
    private bool IsTaken(string name) =>
        Keywords.Contains(name) || madeUp.Contains(name) || free.ContainsValue(name)
        || module.Scope.FindType(name) is not null || module.Scope.FindValue(name) is not null;

    private sealed class Variables
    {
        public Dictionary<Term, string> Names { get; } = [];

        public HashSet<string> Taken { get; } = [];

        public Dictionary<string, int> Counts { get; } = [];

        public Stack<(Term Variable, string Wish, int Count)> Order { get; } = [];
    }
}
