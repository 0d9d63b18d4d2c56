using Relational.Evaluation;
using Relational.Kernel;
using Relational.Model;

namespace Relational.Shapes;

/// <summary>
/// Turns a most general type into the one that a person would write. Each step puts a described type in place of some
/// states and solves the constraints again, so the rest of the type follows suit.
/// </summary>
internal sealed class Specialiser(Heads heads, Templates templates, Outlines outlines, Meter meter)
{
    /// <param name="widensAll">Outputs are given an alias even where their exact type is finite.</param>
    public State Specialise(State root, CompactionOptions options, bool widensAll = false)
    {
        options = options with { JoinsVariables = false };
        root = Pruning.IsSettled(root) && !options.MergesArrows ? root : Rewrite(root, [], options);
        for (var round = 0; round < Budgets.ShapeRounds; round++)
        {
            // Variables are joined only when no input that has data of its own is among them.
            var states = root.Reachable();
            meter.Spend(Budgets.ShapeStepsForAState * states.Count);
            var optional = states.Where(state => state.Openness == Openness.Open).SelectMany(state => state.Parts)
                .ToHashSet();
            var inputs = Choose(root, state => state.IsOutput ? null : ForInput(state, optional.Contains(state)));
            if (inputs.Count > 0)
            {
                root = Rewrite(root, inputs, options);
                continue;
            }

            if (states.Exists(state => state.Variables.Length > 1))
            {
                root = Rewrite(root, [], options with { JoinsVariables = true });
                states = root.Reachable();
            }

            var demanding = states.FindAll(state => !state.IsOutput && !state.IsFree);
            var bounded = demanding.SelectMany(state => state.Variables).ToHashSet();
            var outputs = Choose(root, state => !state.IsOutput ? null
                : state.Variables.Length > 0 ? ForMixedOutput(state, demanding, bounded)
                : ForOutput(state, widensAll));
            if (outputs.Count == 0)
            {
                break;
            }

            root = Rewrite(root, outputs, options);
        }

        return root;
    }

    /// <summary>Puts <c>TOP</c> for each output that has no name and lies under that many tags and records.</summary>
    public State Truncate(State root, int depth, CompactionOptions options)
    {
        meter.Spend(Budgets.ShapeStepsForAState * root.Reachable().Count);
        var depths = new Dictionary<State, int> { [root] = 0 };
        var cut = new Dictionary<State, State>();
        root.Reachable(state =>
        {
            var isFrame = state.Cases is [{ Head.Kind: Kind.Pair or Kind.Arrow or Kind.Unit }]
                && state.Variables.Length == 0;
            if (state.IsOutput && !isFrame && depths[state] >= depth && (depth == 0 || templates.NameOf(state) is null))
            {
                cut[state] = State.Top();
                return [];
            }

            var parts = ShownParts(state);
            Array.ForEach(parts, part => depths.TryAdd(part, depths[state] + (isFrame || !state.IsOutput ? 0 : 1)));
            return parts;
        });
        return Specialise(Rewrite(root, cut, options), options, widensAll: true);
    }

    public State Rewrite(State root, Dictionary<State, State> replacements, CompactionOptions options) =>
        Compaction.Of(new FlowGraph(heads.Terms).Instantiate(root, replacements), heads, options);

    /// <summary>The states that a reader sees, which are not those inside an alias.</summary>
    public List<State> Shown(State root) => root.Reachable(ShownParts);

    private State[] ShownParts(State state) => templates.NameOf(state)?.Arguments ?? state.Parts;

    // Only the outermost states are replaced; what is inside them has its turn in a later round.
    private Dictionary<State, State> Choose(State root, Func<State, State?> replacementFor)
    {
        var replacements = new Dictionary<State, State>();
        root.Reachable(state =>
        {
            if (templates.NameOf(state) is { } name)
            {
                return name.Arguments;
            }

            return replacementFor(state) is { } replacement && replacements.TryAdd(state, replacement)
                ? []
                : state.Parts;
        });
        return replacements;
    }

    // An input is narrowed to the alias whose forms it mentions: [] | <cons>(A, TOP) becomes List(A).
    // One that is both taken apart and passed on loses its variable: (A & Nat, A & Nat) -> A becomes (Nat, Nat) -> Nat.
    // One that is a pair or anything else is taken to be a pair, unless the same goes for what it is a part of.
    private State? ForInput(State state, bool isOptional)
    {
        var aliases = templates.Fitting(state, Fit.Natural)
            .Where(template => template.Root.Cases.Count > 1 || state.IsOnCycle);
        var needsOutline = state.IsDataInput
            ? state.Variables.Length > 0
            : !isOptional && state.Cases is [{ Head.Kind: Kind.Pair }];
        return Templates.Widest(aliases)?.Root ?? (needsOutline ? outlines.Whole(state) : null);
    }

    // An output that mixes a variable with forms makes that variable the whole type, as ML would: the second list of
    // append. The whole type is an alias, or else the choice that the forms make alone, or that of another input.
    private State? ForMixedOutput(State state, List<State> inputs, HashSet<int> bounded)
    {
        Predicate<int> isFree = variable => !bounded.Contains(variable);
        if (Templates.Widest(templates.Fitting(state, Fit.Around, isFree)) is { } alias)
        {
            return alias.Root;
        }

        if (!state.IsOnCycle)
        {
            return state is { IsData: true, Cases.Count: > 1 } && Array.TrueForAll(state.Variables, isFree)
                ? outlines.Whole(state)
                : null;
        }

        return inputs.Where(input => input is { IsDataInput: true, Cases.Count: > 1 })
                .Take(Budgets.ShapeAliases)
                .Select(outlines.Whole)
                .FirstOrDefault(outline => Templates.IsAround(outline, state, isFree));
    }

    // An output that would need a name of its own gets the tightest alias that holds it.
    private State? ForOutput(State state, bool widensAll) =>
        (widensAll && state.Height > 2)
            || (state.Height == State.Infinite && state.Cases is not [{ Head.Kind: Kind.Tag }])
            ? Templates.Tightest(templates.Fitting(state, Fit.Around).Where(template => template.IsNamed))?.Root
            : null;
}
