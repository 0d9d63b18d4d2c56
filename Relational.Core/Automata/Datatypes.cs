using Relational.Evaluation;
using Relational.Kernel;
using Relational.Language;

namespace Relational.Automata;

/// <summary>Widens automata towards the datatypes that they look like parts of.</summary>
internal sealed class Datatypes(AutomatonStore store, AutomatonLattice lattice, Meter meter)
{
    private readonly Dictionary<Automaton, int> depths = [];
    private readonly Dictionary<(Automaton, int, int), Automaton> coarsened = [];
    private readonly HashSet<Automaton> declared = [];

    /// <summary>
    /// The program counts with operators and never with tags, so its numbers do not grow deep by themselves.
    /// </summary>
    public bool KeepsNumbers { get; set; }

    /// <summary>Notes the datatypes within a type that the program has written.</summary>
    public void Declare(Automaton automaton) =>
        declared.UnionWith(
            automaton
                .Reachable()
                .Where(part =>
                    part.Alternatives.Length > 1
                    && Array.TrueForAll(part.Alternatives, each => each.Head.Kind == Kind.Tag)
                )
        );

    /// <summary>Each part becomes the least declared datatype that holds it, where there is a least.</summary>
    public Automaton RoundUp(Automaton automaton)
    {
        var done = new Dictionary<Automaton, Automaton>();
        Automaton Round(Automaton part)
        {
            if (part.Alternatives.Length == 0 || declared.Contains(part) || !done.TryAdd(part, part))
            {
                return done.GetValueOrDefault(part, part);
            }

            if (lattice.IntegersAbove(part) is { } integers)
            {
                return done[part] = integers;
            }

            // A constant such as the empty list belongs to many datatypes, declared or not.
            var isConstant = part.Alternatives is [{ Parts: [{ Alternatives: [{ Head.Kind: Kind.Unit }] }] }];
            var above = declared
                .Where(type => !isConstant && SharesTag(part, type) && lattice.IsWithin(part, type))
                .ToList();
            var forms = part.Alternatives.Select(way => way with { Parts = Array.ConvertAll(way.Parts, Round) });
            return done[part] = above.Find(least => above.TrueForAll(other => lattice.IsWithin(least, other)))
                ?? (part.Cycle.Length > 0 ? part : store.Of(forms));
        }

        return Round(automaton);
    }

    /// <summary>The parts of a tuple, less those that have only one value.</summary>
    public static IEnumerable<Automaton> ComponentsOf(Automaton automaton) =>
        automaton.Alternatives switch
        {
            [{ Head.Kind: Kind.Pair } only] => only.Parts.SelectMany(ComponentsOf),
            [{ Head.Kind: Kind.Unit or Kind.Closure }] => [],
            _ => automaton.IsEmpty ? [] : [automaton],
        };

    public static bool SharesTag(Automaton first, Automaton second) =>
        Array.Exists(first.Alternatives, alternative =>
            alternative.Head.Kind == Kind.Tag && second.PartsUnder(alternative.Head) is not null
        );

    // Where a datatype may recur: the whole of a tag's body, the second of its two parts, or any of more.
    private static IEnumerable<Automaton> Tails(Automaton automaton) =>
        automaton
            .Alternatives.Where(alternative => alternative.Head.Kind == Kind.Tag)
            .SelectMany(alternative =>
                ComponentsOf(alternative.Parts[0]).ToList() is var parts && parts.Count == 2 ? parts[1..] : parts
            );

    /// <summary>
    /// A list that is never empty, or whose first element is special, belongs to the sort of all such lists.
    /// </summary>
    public Automaton Uniform(Automaton automaton)
    {
        if (lattice.IntegersAbove(automaton) is { } integers)
        {
            return integers;
        }

        var (spine, whole) = (new List<Automaton> { automaton }, automaton);
        for (var index = 0; index < spine.Count; index++)
        {
            meter.Spend(1 + (spine.Count / 16));
            foreach (
                var tail in Tails(spine[index]).Where(tail => !spine.Contains(tail) && SharesTag(tail, whole)).ToList()
            )
            {
                spine.Add(tail);
                whole = lattice.Join(whole, tail);
            }
        }

        // The forms that end the recursion have no tag in common with the rest, and stand beside them only now.
        whole = lattice.Join(Tails(whole).Where(tail => SharesTag(tail, whole)).Append(whole));
        var tails = Tails(whole).Where(tail => SharesTag(tail, whole)).ToHashSet();
        var uniform =
            spine.Count == 1
                ? automaton
                : store.Build(
                    whole,
                    state => state == whole || state.Alternatives is [{ Head.Kind: Kind.Pair }] ? null : state,
                    state =>
                        state.Alternatives.Select(alternative =>
                            (
                                alternative.Head,
                                Array.ConvertAll(alternative.Parts, part => tails.Contains(part) ? whole : part)
                            )
                        )
                );
        return lattice.IsWithin(automaton, uniform) ? uniform : automaton;
    }

    /// <summary>
    /// Where the automaton spells out more tags than this above its recursion, all but its first few are made uniform.
    /// </summary>
    public Automaton Coarsen(Automaton automaton, int depth) => Coarsen(automaton, depth, Budgets.KeptDepth);

    private Automaton Coarsen(Automaton automaton, int depth, int kept)
    {
        if (IsKeptNumber(automaton) || DepthOf(automaton) <= depth || coarsened.ContainsKey((automaton, depth, kept)))
        {
            return coarsened.GetValueOrDefault((automaton, depth, kept), automaton);
        }

        if (lattice.IntegersAbove(automaton) is { } integers)
        {
            return integers;
        }

        var step = Array.Exists(automaton.Alternatives, alternative => alternative.Head.Kind == Kind.Tag) ? 1 : 0;
        Automaton Below(Automaton part) => Coarsen(part, Math.Max(depth - step, 0), Math.Max(kept - step, 0));
        return coarsened[(automaton, depth, kept)] =
            kept == 0 && step > 0 && Uniform(automaton) is var uniform && uniform != automaton
                ? uniform
                : store.Of(
                    automaton.Alternatives.Select(way => way with { Parts = Array.ConvertAll(way.Parts, Below) })
                );
    }

    private bool IsKeptNumber(Automaton automaton) =>
        KeepsNumbers
        && Array.TrueForAll(automaton.Alternatives, form =>
            form.Head is Label { Text: Notation.Zero or Notation.Succ or Notation.Negative }
        );

    private int DepthOf(Automaton automaton) =>
        automaton.Cycle.Length > 0 || IsKeptNumber(automaton) ? 0
        : depths.TryGetValue(automaton, out var depth) ? depth
        : depths[automaton] = automaton
            .Alternatives.Select(alternative =>
                (alternative.Head.Kind == Kind.Tag ? 1 : 0) + alternative.Parts.Select(DepthOf).DefaultIfEmpty().Max()
            )
            .DefaultIfEmpty()
            .Max();
}
