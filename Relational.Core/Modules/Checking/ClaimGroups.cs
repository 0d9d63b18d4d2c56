using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>
/// Groups the definitions that pose goals. Those that use a common function, however indirectly, belong together,
/// since one may be a lemma for the next. What stands below a definition has no bearing on its group.
/// </summary>
/// <param name="posesGoal">Whether the definition at a position does. It is asked of earlier ones only.</param>
internal sealed class ClaimGroups(ImmutableArray<Definition> definitions, Func<int, bool> posesGoal)
{
    private readonly Dictionary<object, Group?> _groups = [];
    private int _next;

    /// <summary>The positions of the definitions above one that are in its group. Ask in file order.</summary>
    public ImmutableArray<int> Before(int position)
    {
        for (; _next < position; _next++)
        {
            if (posesGoal(_next))
            {
                GroupOf(definitions[_next])!.Members.Add(_next);
            }
        }

        var group = GroupOf(definitions[position])!.Members;
        group.Sort();
        return [.. group];
    }

    private static Group Join(Group first, Group second)
    {
        if (first == second)
        {
            return first;
        }

        var (larger, smaller) = first.Members.Count >= second.Members.Count ? (first, second) : (second, first);
        larger.Members.AddRange(smaller.Members);
        smaller.JoinedTo = larger;
        return larger;
    }

    // Null for what brings nothing together: a type that mentions no value, or a name such as `true`.
    private Group? GroupOf(object mentioned)
    {
        if (_groups.TryGetValue(mentioned, out var known))
        {
            return known?.Whole;
        }

        var isPredeclared = mentioned is Definition value && value.Source == Predeclared.Source;
        var group = mentioned is Global && !isPredeclared ? new Group() : null;
        _groups[mentioned] = group;
        if (mentioned is IImportable { Archived: null } declaration && !isPredeclared)
        {
            foreach (var other in Mentions.In(declaration).Select(GroupOf).OfType<Group>())
            {
                group = Join(group?.Whole ?? other, other);
            }
        }

        return _groups[mentioned] = group;
    }

    private sealed class Group
    {
        public List<int> Members { get; } = [];

        public Group? JoinedTo { get; set; }

        public Group Whole => JoinedTo is null ? this : JoinedTo = JoinedTo.Whole;
    }
}
