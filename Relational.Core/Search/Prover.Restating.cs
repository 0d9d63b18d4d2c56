using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>Obligations that exploration can help with only once they are about other functions.</summary>
internal sealed partial class Prover
{
    private readonly Dictionary<Function, Completion> completions = [];

    private Completion CompletionOf(Function partial) =>
        completions.TryGetValue(partial, out var known)
            ? known
            : completions[partial] = new Completion(engine.Terms, partial);

    private Lemma? ByCompletion(Conjecture conjecture, long allowance, bool mayExplore) =>
        engine.Meter.Within(allowance, () => EstablishCompleted(conjecture, allowance, mayExplore), null);

    // A partial loop that runs on another function's result, as a machine runs compiled code, needs its completion.
    private Lemma? EstablishCompleted(Conjecture conjecture, long allowance, bool mayExplore)
    {
        var world = World.Of(engine, conjecture.Statement);
        var calls = world is null
            ? []
            : Goal.SubtermsOf(world.Goal.Claims, Kind.Call, Contents.Call).Append(world.SafetyClaim).OfType<Term>();
        var partial = calls.LastOrDefault(call =>
            call.Callee is { } callee
            && call[1].Has(Contents.Call)
            && callee.Blocks().Any(block => block.TailCallee?.Head == callee)
            && world!.SummaryOf(call[0], call[1]).MayStick
            && world.SummaryOf(engine.Terms.Make(CompletionOf(callee).Completed, call[0].Arguments), call[1]).IsTotal
        );
        if (partial is null)
        {
            return null;
        }

        var step = new Step.Complete(
            CompletionOf(partial.Callee!),
            engine.Automata.Types.TypeOf(world!.AutomatonOf(partial))
        );
        return EstablishBy(conjecture, world, step, allowance, mayExplore);
    }

    // Exploration and rewriting know only equations, so a claim that a pair is in a relation is restated as one.
    private Lemma? EstablishAsEquation(Conjecture conjecture, long allowance)
    {
        var terms = engine.Terms;
        var (left, right) = (terms.Variable(Kind.Closed, 1), terms.Variable(Kind.Closed, 2));
        if (
            World.Of(engine, conjecture.Statement) is not { Goal.Claims: [var (pair, relation)] } world
            || pair.Kind != Kind.Pair
            || pair.Has(Contents.Open)
            || relation.Kind != Kind.Named
            || (relation.Contents & Contents.Irregular) != Contents.Exists
            || auxiliaries.EquationFor(left, right, relation) is not { } equation
        )
        {
            return null;
        }

        Bound Sorted(Term variable, Term value) =>
            new(variable, engine.Automata.Types.TypeOf(engine.Automata.Datatypes.Uniform(world.AutomatonOf(value))));
        var bridge = new Goal([], [new Bound(terms.Pair(left, right), relation)]) { NextNumber = 3 }.Assuming(
            Sorted(left, pair[0]),
            Sorted(right, pair[1]),
            equation
        );
        var instance = new Dictionary<Term, Term> { [left] = pair[0], [right] = pair[1] };
        var cut = new Step.Cut(equation.Map(side => terms.Replace(side, instance)));
        return
            generaliser.IsPlausible(bridge)
            && generaliser.IsPlausible(world.Goal.Claiming(cut.Claim))
            && Establish(Conjecture.Of(engine, bridge), explores: false, allowance / 8) is not null
            ? EstablishBy(conjecture, world, cut, allowance, mayExplore: true)
            : null;
    }

    private Lemma? EstablishBy(Conjecture conjecture, World world, Step step, long allowance, bool mayExplore)
    {
        var obligations = new List<Obligation>();
        var children = world.Apply(step)?.ConvertAll(goal => Plan(goal, obligations));
        return
            children is not null
            && obligations.TrueForAll(obligation =>
                (
                    obligation.Lemma = Establish(
                        obligation.Conjecture,
                        explores: false,
                        mayExplore ? allowance / 16 : allowance
                    ) ?? (mayExplore ? Establish(obligation.Conjecture, explores: true, allowance) : null)
                )
                    is not null
            )
            ? library.Add(
                conjecture,
                new Proof(world.Goal, step, [.. children.Select(child => child())]),
                isReusable: false
            )
            : null;
    }
}
