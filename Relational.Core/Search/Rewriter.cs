using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>Looks for ways to rewrite a goal's only claim with the equations among its hypotheses.</summary>
internal sealed class Rewriter(World world, Hypotheses hypotheses, TermOrder order)
{
    private const int Growth = 14;
    private const int GreedySteps = 12;

    private static readonly bool[] Sides = [false, true];

    private readonly Terms terms = world.Terms;
    private readonly Dictionary<(Term, bool), List<Move>> movesAt = [];
    private readonly Dictionary<Term, Move?> descents = [];
    private readonly List<Rule> rules =
    [
        .. hypotheses
            .All.Where(hypothesis => hypothesis.Equation is not null)
            .SelectMany(hypothesis =>
                new Rule[]
                {
                    new(hypothesis, hypothesis.Equation!.Value.Lower, hypothesis.Equation.Value.Upper, IsForward: true),
                    new(hypothesis, hypothesis.Equation.Value.Upper, hypothesis.Equation.Value.Lower, IsForward: false),
                }
            )
            .Where(rule => rule.From.Has(Contents.Call)),
    ];

    /// <summary>Rewrites both sides of an equation until they meet.</summary>
    public Step.Rewrite? Join(bool inOrderOnly = false) =>
        rules.Count > 0 && Citing.EquationOf(world.Goal) is { } equation
            ? (rules.Exists(rule => rule.Hypothesis.Lemma is not null) ? JoinInOrder(equation) : null)
                ?? (inOrderOnly ? null : JoinBySearch(equation))
            : null;

    // Lemmas take each side to its least form, before and after each of a few uses of the induction hypotheses.
    private Step.Rewrite? JoinInOrder(Bound equation)
    {
        var left = LeastForms(equation.Lower, isUpper: false).DistinctBy(form => form.Term).ToDictionary();
        return
            LeastForms(equation.Upper, isUpper: true).FirstOrDefault(form => left.ContainsKey(form.Term))
                is ({ } met, var path)
            ? new Step.Rewrite([.. left[met], .. path])
            : null;
    }

    private IEnumerable<(Term Term, ImmutableList<Rewriting> Path)> LeastForms(Term start, bool isUpper)
    {
        var reached = new List<(Term Term, ImmutableList<Rewriting> Path)> { (start, []) };
        void Reach(Term term, ImmutableList<Rewriting> path) =>
            reached.AddRange(reached.Exists(entry => entry.Term == term) ? [] : [(term, path)]);
        for (var index = 0; index < Math.Min(reached.Count, Budgets.Variants); index++)
        {
            var (term, path) = reached[index];
            foreach (var move in MovesIn(term, fromLemmas: false))
            {
                Reach(
                    world.Normaliser.Normalise(move.Result) ?? term,
                    path.Add(new Rewriting(move.Citation, isUpper, move.Result))
                );
            }

            (term, path) = Descend(term, path, isUpper);
            Reach(term, path);
            yield return (term, path);
        }
    }

    /// <summary>Takes both sides of an equation to their least forms by the lemmas.</summary>
    public Step.Rewrite? Descend() =>
        Citing.EquationOf(world.Goal) is var (lower, upper)
        && Descend(lower, [], isUpper: false).Path.AddRange(Descend(upper, [], isUpper: true).Path) is [_, ..] path
            ? new Step.Rewrite([.. path])
            : null;

    private (Term Term, ImmutableList<Rewriting> Path) Descend(Term term, ImmutableList<Rewriting> path, bool isUpper)
    {
        while (
            path.Count < Budgets.OrderedRewrites
            && DescentIn(term) is { } descent
            && world.Normaliser.Normalise(descent.Result) is { } next
        )
        {
            (term, path) = (next, path.Add(new Rewriting(descent.Citation, isUpper, descent.Result)));
        }

        return (term, path);
    }

    // One rewrite by a lemma that goes down in the order, innermost first.
    private Move? DescentIn(Term term)
    {
        if (!term.Has(Contents.Call) || descents.ContainsKey(term))
        {
            return descents.GetValueOrDefault(term);
        }

        world.Engine.Meter.Spend(2 + (rules.Count / 4));
        return descents[term] = term
            .Arguments.Select((argument, index) => DescentIn(argument) is { } move ? Inside(term, index, move) : null)
            .Concat(
                rules
                    .Where(rule => rule.Hypothesis.Lemma is not null)
                    .Select(rule => Apply(rule, term, mustDescend: true))
            )
            .FirstOrDefault(move => move is not null);
    }

    // Smallest terms first.
    private Step.Rewrite? JoinBySearch(Bound equation)
    {
        Dictionary<Term, ImmutableList<Rewriting>>[] reached =
        [
            new() { [equation.Lower] = [] },
            new() { [equation.Upper] = [] },
        ];
        var pending = new PriorityQueue<(Term Term, int Side), (int, int)>([
            ((equation.Lower, 0), (0, 0)),
            ((equation.Upper, 1), (0, 1)),
        ]);
        var largest = Math.Max(equation.Lower.Size, equation.Upper.Size) + Growth;
        var lastStep = world.Engine.Meter.Steps + Budgets.RewritingSteps;
        while (world.Engine.Meter.Steps < lastStep && pending.TryDequeue(out var next, out _))
        {
            foreach (var move in MovesIn(next.Term))
            {
                if (
                    world.Normaliser.Normalise(move.Result) is not { } normal
                    || normal.Size > largest
                    || reached[next.Side].ContainsKey(normal)
                )
                {
                    continue;
                }

                var path = reached[next.Side][normal] = reached[next.Side]
                    [next.Term]
                    .Add(new Rewriting(move.Citation, next.Side == 1, move.Result));
                if (reached[1 - next.Side].TryGetValue(normal, out var other))
                {
                    return new Step.Rewrite([.. path, .. other]);
                }

                var usesHypothesis = path.Exists(step => step.Citation.Lemma is null);
                pending.Enqueue(
                    (normal, next.Side),
                    (normal.Size + path.Count - (usesHypothesis ? Growth : 0), reached[0].Count + reached[1].Count)
                );
            }
        }

        return null;
    }

    /// <summary>Applies the lemmas that make a term simpler, for as long as they do.</summary>
    public Step.Rewrite? Simplify() =>
        Greedily(fromLemmas: true, rule => Hypothesis.Simplifies(rule.From, rule.To), lower: true, upper: true);

    /// <summary>The first few forms that lemmas can give a claim that is no equation.</summary>
    public IEnumerable<Step.Rewrite> Variants()
    {
        if (rules.Count == 0 || world.Goal.Claims is not [var claim] || Citing.EquationOf(world.Goal) is not null)
        {
            yield break;
        }

        var reached = new List<(Term Term, ImmutableArray<Rewriting> Path)> { (claim.Lower, []) };
        for (var index = 0; index < reached.Count; index++)
        {
            foreach (var move in MovesIn(reached[index].Term).TakeWhile(_ => reached.Count <= Budgets.Variants))
            {
                if (
                    world.Normaliser.Normalise(move.Result) is { } normal
                    && !reached.Exists(entry => entry.Term == normal)
                )
                {
                    reached.Add(
                        (normal, reached[index].Path.Add(new Rewriting(move.Citation, IsUpper: false, move.Result)))
                    );
                    yield return new Step.Rewrite(reached[^1].Path);
                }
            }
        }
    }

    /// <summary>
    /// Applies the earlier goals of the branch on one side and in one direction (weak fertilisation).
    /// </summary>
    public IEnumerable<Step.Rewrite> Fertilise() =>
        new[]
        {
            (Forward: true, Lower: true),
            (Forward: false, Lower: false),
            (Forward: true, Lower: false),
            (Forward: false, Lower: true),
        }
            .Select(way => Greedily(fromLemmas: false, rule => rule.IsForward == way.Forward, way.Lower, !way.Lower))
            .OfType<Step.Rewrite>()
            .DistinctBy(step => step.Rewritings[^1].Result);

    private Step.Rewrite? Greedily(bool fromLemmas, Func<Rule, bool> isAllowed, bool lower, bool upper)
    {
        if (world.Goal.Claims is not [var claim] || rules.Count == 0)
        {
            return null;
        }

        var steps = new List<Rewriting>();
        foreach (var isUpper in Sides.Where(isUpper => isUpper ? upper && claim.Upper.IsValue : lower))
        {
            var term = isUpper ? claim.Upper : claim.Lower;
            var seen = new HashSet<Term> { term };
            while (
                seen.Count <= GreedySteps
                && MovesIn(term, fromLemmas)
                    .Where(move => isAllowed(move.Rule))
                    .Select(move => (Move: move, Normal: world.Normaliser.Normalise(move.Result)))
                    .FirstOrDefault(option => option.Normal is not null && seen.Add(option.Normal))
                    is ({ } chosen, { } normal)
            )
            {
                steps.Add(new Rewriting(chosen.Citation, isUpper, chosen.Result));
                term = normal;
            }
        }

        return steps.Count == 0 ? null : new Step.Rewrite([.. steps]);
    }

    private IEnumerable<Move> MovesIn(Term term) =>
        MovesIn(term, fromLemmas: false).Concat(MovesIn(term, fromLemmas: true));

    // The terms that one rewrite at one place gives, outermost first.
    private List<Move> MovesIn(Term term, bool fromLemmas)
    {
        if (!term.Has(Contents.Call) || movesAt.ContainsKey((term, fromLemmas)))
        {
            return movesAt.GetValueOrDefault((term, fromLemmas)) ?? [];
        }

        world.Engine.Meter.Spend(1 + (fromLemmas ? rules.Count / 4 : 0));
        var moves = movesAt[(term, fromLemmas)] = [];
        foreach (var rule in rules)
        {
            if (rule.Hypothesis.Lemma is not null == fromLemmas && Apply(rule, term, mustDescend: false) is { } move)
            {
                moves.Add(move);
            }
        }

        for (var index = 0; index < term.Arguments.Length; index++)
        {
            foreach (var move in MovesIn(term[index], fromLemmas))
            {
                moves.Add(Inside(term, index, move));
            }
        }

        return moves;
    }

    private Move? Apply(Rule rule, Term term, bool mustDescend) =>
        Matching.Extend(null, rule.From, term) is { } instance
        && (
            !mustDescend
            || (
                instance.Count == rule.Hypothesis.Variables.Count
                && order.IsAbove(term, terms.Replace(rule.To, instance))
            )
        )
        && hypotheses.Cite(rule.Hypothesis, instance, keepsClaim: false, term) is { } citation
            ? new Move(rule, citation, terms.Replace(rule.To, citation.Instance))
            : null;

    private Move Inside(Term term, int index, Move move) =>
        move with
        {
            Result = terms.Make(
                term.Head,
                [.. term.Arguments.AsSpan(..index), move.Result, .. term.Arguments.AsSpan((index + 1)..)]
            ),
        };

    private sealed record Rule(Hypothesis Hypothesis, Term From, Term To, bool IsForward);

    private sealed record Move(Rule Rule, Citation Citation, Term Result);
}
