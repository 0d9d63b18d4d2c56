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
        root = Pruning.IsSettled(root) && !options.MergesArrows ? root : Rewrite(root, null, options);
        for (var round = 0; round < Budgets.ShapeRounds; round++)
        {
            meter.Spend(Budgets.ShapeStepsForAState * root.Family.Count);
            if (Choose(root, state => state.IsOutput ? null : ForInput(state)) is { } inputs)
            {
                root = Rewrite(root, inputs, options);
                continue;
            }

            // Variables are joined only when no input that has data of its own is among them.
            if (root.Family.Exists(state => state.Variables.Length > 1))
            {
                root = Rewrite(root, null, options with { JoinsVariables = true });
            }

            if (Choose(root, state => state.IsOutput ? ForOutput(state, widensAll) : null) is not { } outputs)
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
        meter.Spend(Budgets.ShapeStepsForAState * root.Family.Count);
        var depths = new Dictionary<State, int> { [root] = 0 };
        var cut = new State?[root.Family.Count];
        root.Reachable(state =>
        {
            var isFrame = state.Cases is [{ Head.Kind: Kind.Pair or Kind.Arrow or Kind.Unit }]
                && state.Variables.Length == 0;
            if (state.IsOutput && !isFrame && depths[state] >= depth && (depth == 0 || templates.NameOf(state) is null))
            {
                cut[state.Place] = State.Top();
                return [];
            }

            var parts = ShownParts(state);
            Array.ForEach(parts, part => depths.TryAdd(part, depths[state] + (isFrame || !state.IsOutput ? 0 : 1)));
            return parts;
        });
        return Specialise(Rewrite(root, cut, options), options, widensAll: true);
    }

    /// <param name="replacements">By their places, the types to put for some states.</param>
    public State Rewrite(State root, State?[]? replacements, CompactionOptions options) =>
        heads.Compaction.Read(new FlowGraph(heads).Instantiate(root, replacements), options);

    /// <summary>The states that a reader sees, which are not those inside an alias.</summary>
    public List<State> Shown(State root) => root.Reachable(ShownParts);

    private State[] ShownParts(State state) => templates.NameOf(state)?.Arguments ?? state.Parts;

    // Only the outermost states are replaced; what is inside them has its turn in a later round.
    private State?[]? Choose(State root, Func<State, State?> replacementFor)
    {
        State?[]? replacements = null;
        root.Reachable(state =>
        {
            if (templates.NameOf(state) is { } name)
            {
                return name.Arguments;
            }

            if (state.Cases.Length == 0 || replacementFor(state) is not { } replacement)
            {
                return state.Parts;
            }

            (replacements ??= new State?[root.Family.Count])[state.Place] = replacement;
            return [];
        });
        return replacements;
    }

    // An input is narrowed to the alias whose forms it mentions: [] | <cons>(A, TOP) becomes List(A).
    // One that is both taken apart and passed on loses its variable: (A & Nat, A & Nat) -> A becomes (Nat, Nat) -> Nat.
    // One that is a pair or anything else is taken to be a pair, unless the same goes for what it is a part of.
    private State? ForInput(State state)
    {
        if (state.IsRecord)
        {
            return ForRecordInput(state);
        }

        if (AliasFor(state) is { } alias)
        {
            return state.Openness == Openness.Open && templates.Nests(alias, state) ? State.Top() : alias.Root;
        }

        var needsOutline = state.IsDataInput
            ? state.Variables.Length > 0
            : state.Cases is [{ Head.Kind: Kind.Pair }] && !IsOptional(state);
        return needsOutline ? outlines.Whole(state) : null;
    }

    private static bool IsOptional(State state) =>
        state.Family.Exists(whole => whole.Openness == Openness.Open && whole.Parts.Contains(state));

    // One tag is evidence only for an alias of two forms, and only if no alias of other forms has it too.
    private Template? AliasFor(State input)
    {
        var aliases = input.IsComparable ? [] : templates.Fitting(input, Fit.Natural);
        if (aliases.Count == 0)
        {
            return null;
        }

        aliases.RemoveAll(template => template.Root.Cases.Length == 1 && !input.IsOnCycle);
        var widest = templates.Widest(aliases);
        if (widest is null || input is not { Openness: Openness.Open, Cases: [_], IsOnCycle: false })
        {
            return widest;
        }

        var forms = aliases.SelectMany(alias => alias.Root.Cases).DistinctBy(form => form.Head);
        return forms.Count() <= 2 ? widest : null;
    }

    // A record that is passed on or built again keeps its alias. Without one it stays general, unless a result may be
    // either it or an update of it, which is better said by its fields.
    private State? ForRecordInput(State state)
    {
        var isPassedOn = state.Variables.Length > 0;
        var aliases = templates.Fitting(state, Fit.Natural).FindAll(template =>
            isPassedOn || state.IsOnCycle || state.Family.Exists(other => IsBuilt(other, template)));
        var isUpdated =
            isPassedOn && state.Family.Exists(other => other.HasUpdate && (other.IsMixed || other.Cases.Length > 1));
        return templates.Widest(aliases)?.Root ?? (isUpdated ? outlines.Whole(state) : null);
    }

    private static bool IsBuilt(State state, Template record) =>
        state is { IsOutput: true, IsRecord: true } && state.Cases[0].Head == record.Root.Cases[0].Head;

    // An output that would need a name of its own gets the tightest alias that holds it.
    private State? ForOutput(State state, bool widensAll)
    {
        if (state.Variables.Length > 0)
        {
            return ForMixedOutput(state);
        }

        if (state.IsRecord && AliasOfRebuilt(state) is { } record)
        {
            return record.Root;
        }

        var needsName = (widensAll && state.Height > 2)
            || (state.Height == State.Infinite && state.Cases is not [{ Head.Kind: Kind.Tag }]);
        return needsName ? templates.Tightest(templates.Fitting(state, Fit.Around))?.Root : null;
    }

    private Template? AliasOfRebuilt(State record) => templates.Fitting(record, Fit.Around, FreeIn(record.Family))
        .Find(alias => record.Family.Exists(input => !input.IsOutput && templates.NameOf(input)?.Template == alias));

    // An output that mixes a variable with forms makes that variable the whole type, as ML would: the second list of
    // append. The whole type is an alias, or else the choice that the forms make alone, or that of another input.
    private State? ForMixedOutput(State state)
    {
        var isFree = FreeIn(state.Family);
        if (templates.Widest(templates.Fitting(state, Fit.Around, isFree)) is { } alias)
        {
            return alias.Root;
        }

        if (!state.IsOnCycle)
        {
            return state is { IsData: true, Cases.Length: > 1 } && Array.TrueForAll(state.Variables, isFree)
                ? outlines.Whole(state)
                : null;
        }

        return state.Family.Where(input => input is { IsDataInput: true, Cases.Length: > 1 })
            .Take(Budgets.ShapeAliases)
            .Select(outlines.Whole)
            .FirstOrDefault(outline => templates.IsAround(outline, state, isFree));
    }

    /// <summary>Whether nothing is demanded of a variable's values.</summary>
    private static Predicate<int> FreeIn(List<State> states) =>
        variable => !states.Exists(state => !state.IsOutput && !state.IsFree && state.Variables.Contains(variable));
}
