using System.Collections.Immutable;
using Relational.Proofs;
using Relational.Subtyping;
using Relational.Types;

namespace Relational.Search;

/// <summary>Looks for ways to rewrite a goal's only claim with the equations among its hypotheses.</summary>
internal sealed class Rewriter(World world, Hypotheses hypotheses)
{
    private const int Growth = 14;
    private const int GreedySteps = 12;

    private readonly Terms terms = world.Terms;
    private readonly Dictionary<Term, List<Move>> movesAt = [];
    private readonly List<Rule> rules =
    [
        .. hypotheses.All.Where(hypothesis => hypothesis.Equation is not null).SelectMany(hypothesis => new Rule[]
        {
            new(hypothesis, hypothesis.Equation!.Value.Lower, hypothesis.Equation.Value.Upper, IsForward: true),
            new(hypothesis, hypothesis.Equation.Value.Upper, hypothesis.Equation.Value.Lower, IsForward: false),
        }).Where(rule => rule.From.Has(Contents.Call)),
    ];

    /// <summary>Rewrites both sides of an equation, smallest terms first, until they meet.</summary>
    public Step.Rewrite? Join()
    {
        if (rules.Count == 0 || Citing.EquationOf(world.Goal) is not { } equation)
        {
            return null;
        }

        Dictionary<Term, ImmutableList<Rewriting>>[] reached = [new() { [equation.Lower] = [] }, new() { [equation.Upper] = [] }];
        var pending = new PriorityQueue<(Term Term, int Side), (int, int)>([((equation.Lower, 0), (0, 0)), ((equation.Upper, 1), (0, 1))]);
        var largest = Math.Max(equation.Lower.Size, equation.Upper.Size) + Growth;
        while (reached[0].Count + reached[1].Count < SearchBudget.Rewrites && pending.TryDequeue(out var next, out _))
        {
            foreach (var move in MovesIn(next.Term))
            {
                if (world.Normaliser.Normalise(move.Result) is not { } normal || normal.Size > largest || reached[next.Side].ContainsKey(normal))
                {
                    continue;
                }

                var path = reached[next.Side][normal] = reached[next.Side][next.Term].Add(new Rewriting(move.Citation, next.Side == 1, move.Result));
                if (reached[1 - next.Side].TryGetValue(normal, out var other))
                {
                    return new Step.Rewrite([.. path, .. other]);
                }

                var usesHypothesis = path.Exists(step => step.Citation.Lemma is null);
                pending.Enqueue((normal, next.Side), (normal.Size + path.Count - (usesHypothesis ? Growth : 0), reached[0].Count + reached[1].Count));
            }
        }

        return null;
    }

    /// <summary>Applies the lemmas that make a term simpler, for as long as they do.</summary>
    public Step.Rewrite? Simplify() => Greedily(rule => rule.Hypothesis.Lemma is not null && Hypothesis.Simplifies(rule.From, rule.To), lower: true, upper: true);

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
            foreach (var move in MovesIn(reached[index].Term).TakeWhile(_ => reached.Count <= SearchBudget.Variants))
            {
                if (world.Normaliser.Normalise(move.Result) is { } normal && !reached.Exists(entry => entry.Term == normal))
                {
                    reached.Add((normal, reached[index].Path.Add(new Rewriting(move.Citation, IsUpper: false, move.Result))));
                    yield return new Step.Rewrite(reached[^1].Path);
                }
            }
        }
    }

    /// <summary>Applies the earlier goals of the branch on one side and in one direction (weak fertilisation).</summary>
    public IEnumerable<Step.Rewrite> Fertilise() =>
        new[] { (Forward: true, Lower: true), (Forward: false, Lower: false), (Forward: true, Lower: false), (Forward: false, Lower: true) }
            .Select(way => Greedily(rule => rule.Hypothesis.Lemma is null && rule.IsForward == way.Forward, way.Lower, !way.Lower))
            .OfType<Step.Rewrite>()
            .DistinctBy(step => step.Rewritings[^1].Result);

    private Step.Rewrite? Greedily(Func<Rule, bool> isAllowed, bool lower, bool upper)
    {
        if (world.Goal.Claims is not [var claim] || !rules.Exists(rule => isAllowed(rule)))
        {
            return null;
        }

        var steps = new List<Rewriting>();
        foreach (var isUpper in new[] { false, true }.Where(isUpper => isUpper ? upper && claim.Upper.IsValue : lower))
        {
            var term = isUpper ? claim.Upper : claim.Lower;
            var seen = new HashSet<Term> { term };
            while (seen.Count <= GreedySteps && MovesIn(term).Where(move => isAllowed(move.Rule))
                .Select(move => (Move: move, Normal: world.Normaliser.Normalise(move.Result)))
                .FirstOrDefault(option => option.Normal is not null && seen.Add(option.Normal)) is ({ } chosen, { } normal))
            {
                steps.Add(new Rewriting(chosen.Citation, isUpper, chosen.Result));
                term = normal;
            }
        }

        return steps.Count == 0 ? null : new Step.Rewrite([.. steps]);
    }

    // The terms that one rewrite at one place gives, outermost first.
    private List<Move> MovesIn(Term term)
    {
        if (!term.Has(Contents.Call) || movesAt.TryGetValue(term, out var moves))
        {
            return movesAt.GetValueOrDefault(term) ?? [];
        }

        world.Engine.Meter.Spend(2 + (rules.Count / 4));
        movesAt[term] = moves = [];
        foreach (var rule in rules)
        {
            if (Matching.Extend(null, rule.From, term) is { } instance && hypotheses.Cite(rule.Hypothesis, instance, keepsClaim: false, term) is { } citation)
            {
                moves.Add(new Move(rule, citation, terms.Replace(rule.To, citation.Instance)));
            }
        }

        foreach (var (index, argument) in term.Arguments.Index())
        {
            moves.AddRange(MovesIn(argument).Select(move =>
                move with { Result = terms.Make(term.Head, [.. term.Arguments.AsSpan(..index), move.Result, .. term.Arguments.AsSpan((index + 1)..)]) }));
        }

        return moves;
    }

    private sealed record Rule(Hypothesis Hypothesis, Term From, Term To, bool IsForward);

    private sealed record Move(Rule Rule, Citation Citation, Term Result);
}
