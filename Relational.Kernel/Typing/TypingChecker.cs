using QuikGraph;
using QuikGraph.Algorithms;
using Edge = QuikGraph.STaggedEdge<Relational.Kernel.Typing, Relational.Kernel.Link>;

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

        var (seen, pending, edges) = (new HashSet<Typing> { root }, new Stack<Typing>([root]), new List<Edge>());
        while (pending.TryPop(out var typing))
        {
            context.Meter.Spend(4);
            if (PremisesOf(typing, evidence) is not { } premises)
            {
                return false;
            }

            foreach (var (premise, link) in premises.Where(premise => !IsSettled(premise.Typing)))
            {
                edges.Add(new Edge(typing, premise, link));
                if (seen.Add(premise))
                {
                    pending.Push(premise);
                }
            }
        }

        var isTree = edges.Count == seen.Count - 1;
        if (!isTree && !HasOnlySoundCycles(edges))
        {
            return false;
        }

        established.UnionWith(seen);
        return true;
    }

    private static bool HasOnlySoundCycles(List<Edge> edges) =>
        !HasCycleThrough(Link.Apart, edges)
        && !HasCycleThrough(Link.Aside, edges.FindAll(edge => edge.Tag != Link.Run))
        && !HasCycleThrough(Link.Level, edges.FindAll(edge => edge.Tag == Link.Level));

    private static bool HasCycleThrough(Link link, List<Edge> edges)
    {
        if (!edges.Exists(edge => edge.Tag == link))
        {
            return false;
        }

        var components = new Dictionary<Typing, int>();
        edges.ToAdjacencyGraph<Typing, Edge>().StronglyConnectedComponents(components);
        return edges.Exists(edge => edge.Tag == link && components[edge.Source] == components[edge.Target]);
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
}
