using QuikGraph.Collections;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>
/// Shares a module's definitions among engines that can work side by side. Claims that use a common definition stay
/// together, since one may be a lemma for the next. The shares depend on the text alone, and so do the verdicts.
/// </summary>
internal static class ProofLanes
{
    private const int MostLanes = 8;

    public static bool IsClaim(Definition definition) =>
        definition is { IsInvalid: false, Annotation: not null, Value: not null };

    /// <summary>Lists of definitions in file order. The first also has all those that no claim uses.</summary>
    public static List<List<Definition>> Of(IReadOnlyList<Definition> definitions)
    {
        var claims = definitions.Where(IsClaim).ToList();
        if (claims.Count < 2)
        {
            return
            [
                [.. definitions],
            ];
        }

        var groups = new ForestDisjointSet<Definition>();
        claims.ForEach(groups.MakeSet);
        var pending = new Stack<Definition>(claims);
        while (pending.TryPop(out var user))
        {
            var references = user.Body?.Descendants().OfType<Expression.Reference>() ?? [];
            foreach (var used in references.Select(reference => reference.Target).OfType<Definition>())
            {
                if (!groups.Contains(used))
                {
                    groups.MakeSet(used);
                    pending.Push(used);
                }

                groups.Union(user, used);
            }
        }

        var lanes = claims
            .GroupBy(groups.FindSet)
            .Index()
            .ToDictionary(group => group.Item.Key, group => group.Index % MostLanes);
        return
        [
            .. definitions
                .GroupBy(each => groups.Contains(each) ? lanes[groups.FindSet(each)] : 0)
                .OrderBy(lane => lane.Key)
                .Select(lane => lane.ToList()),
        ];
    }
}
