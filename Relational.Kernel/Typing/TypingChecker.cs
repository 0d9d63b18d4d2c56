using QuikGraph;
using QuikGraph.Algorithms;
using Edge = QuikGraph.STaggedEdge<int, Relational.Kernel.Link>;

namespace Relational.Kernel;

/// <summary>
/// Checks a fixed point that was found elsewhere. It asks for one reason for each typing, works out its premises, and
/// goes on until the set is closed. Then it checks that no counterexample could go round a cycle for ever.
/// </summary>
internal sealed class TypingChecker(Context context)
{
    private readonly HashSet<Typing> established = [];
    private readonly InclusionRules inclusions = new(context);
    private readonly CallRules calls = new(context);

    public bool Holds(Typing root, ITypingEvidence evidence)
    {
        if (IsSettled(root))
        {
            return true;
        }

        // Only a typing with premises can lie on a cycle, so the others get no number.
        var (numbers, pending, edges) = (new Dictionary<Typing, int>(), new Stack<Unproved>(), new List<Edge>());
        var isShared = false;
        if (!Reach(root, null, Link.Level))
        {
            return false;
        }

        while (pending.TryPop(out var unproved))
        {
            foreach (var (premise, link) in unproved.Premises)
            {
                if (!IsSettled(premise) && !Reach(premise, unproved.Number, link))
                {
                    return false;
                }
            }
        }

        if (isShared && !HasOnlySoundCycles(edges, numbers.Count))
        {
            return false;
        }

        established.UnionWith(numbers.Keys);
        return true;

        bool Reach(Typing typing, int? from, Link link)
        {
            if (numbers.TryGetValue(typing, out var number))
            {
                isShared = true;
            }
            else
            {
                context.Meter.Spend(4);
                var premises = PremisesOf(typing, evidence);
                if (premises is null or Dependency[] { Length: 0 })
                {
                    return premises is not null;
                }

                numbers[typing] = number = numbers.Count;
                pending.Push(new Unproved(number, premises));
            }

            if (from is { } source)
            {
                edges.Add(new Edge(source, number, link));
            }

            return true;
        }
    }

    private static bool HasOnlySoundCycles(List<Edge> edges, int typings) =>
        !HasCycleThrough(Link.Apart, edges, typings)
        && !HasCycleThrough(Link.Aside, edges.FindAll(edge => edge.Tag != Link.Run), typings)
        && !HasCycleThrough(Link.Level, edges.FindAll(edge => edge.Tag == Link.Level), typings);

    private static bool HasCycleThrough(Link link, List<Edge> edges, int typings)
    {
        if (!edges.Exists(edge => edge.Tag == link) || !MayHaveCycle(edges, typings))
        {
            return false;
        }

        var components = new Dictionary<int, int>();
        edges.ToAdjacencyGraph<int, Edge>().StronglyConnectedComponents(components);
        return edges.Exists(edge => edge.Tag == link && components[edge.Source] == components[edge.Target]);
    }

    // If each edge can be made to lead upward, there is none. Edges come roughly in order, so a few rounds show that.
    private static bool MayHaveCycle(List<Edge> edges, int typings)
    {
        const int Rounds = 4;
        var heights = new int[typings];
        var hasRisen = true;
        for (var round = 0; hasRisen && round < Rounds; round++)
        {
            hasRisen = false;
            foreach (var edge in edges)
            {
                if (heights[edge.Target] <= heights[edge.Source])
                {
                    heights[edge.Target] = heights[edge.Source] + 1;
                    hasRisen = true;
                }
            }
        }

        return hasRisen;
    }

    private bool IsSettled(Typing typing) =>
        typing switch
        {
            Typing.Within(var lower, var upper) when InclusionRules.IsTrivial(lower, upper) => true,
            Typing.Call call when CallRules.IsTrivial(call) => true,
            _ => established.Contains(typing),
        };

    private IEnumerable<Dependency>? PremisesOf(Typing typing, ITypingEvidence evidence)
    {
        if (typing is Typing.Call call)
        {
            return Admits(call.Callee, call.Argument, call.Result)
                ? calls.PremisesOf(call, evidence.ReasonFor(call))
                : null;
        }

        var (lower, upper) = (Typing.Within)typing;
        return Admits(lower, upper)
            ? inclusions.PremisesOf(lower, upper, evidence.ReasonFor(new Bound(lower, upper)))
            : null;
    }

    private bool Admits(params Term[] types) => Array.TrueForAll(types, context.Admission.Admits);

    private readonly record struct Unproved(int Number, IEnumerable<Dependency> Premises);
}
