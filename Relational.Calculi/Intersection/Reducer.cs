namespace Relational.Calculi.Intersection;

[Flags]
internal enum ReductionRules
{
    None = 0,
    Beta = 1,
    Projection = 2,
    Eta = 4,

    /// <summary><c>Y f</c> steps to <c>f (Y f)</c>.</summary>
    Unfolding = 8,
}

/// <summary>A term with no redex at its head: the head, and the eliminations around it from the inside out.</summary>
/// <param name="Spine">Applications and projections, of which only the argument or the index counts.</param>
/// <param name="Used">The rules that led here.</param>
internal sealed record HeadForm(IscTerm Head, IReadOnlyList<IscTerm> Spine, ReductionRules Used, int Contractions);

/// <summary>Beta, eta and projection reduction. Every node that is visited costs a step.</summary>
internal sealed class Reducer(Meter budget)
{
    private int freshNames;

    public static IscTerm[] Children(IscTerm term) => term switch
    {
        Lambda lambda => [lambda.Body],
        Applied application => [application.Function, application.Argument],
        Pair pair => [pair.Left, pair.Right],
        Projection projection => [projection.Operand],
        _ => [],
    };

    /// <summary>Puts <paramref name="subject"/> where the function or the operand of an elimination stands.</summary>
    public static IscTerm Eliminate(IscTerm subject, IscTerm elimination) => elimination is Applied application
        ? new Applied(subject, application.Argument)
        : new Projection(((Projection)elimination).Index, subject);

    /// <summary>The body of a function with a closed term for its variable.</summary>
    public IscTerm Open(Lambda lambda, IscTerm argument) => Substitute(lambda.Body, 0, argument);

    /// <summary>Reduces at the head, outside binders; null if that takes more contractions than allowed.</summary>
    public HeadForm? WeakHead(IscTerm term, int maxContractions)
    {
        var spine = new Stack<IscTerm>();
        var used = ReductionRules.None;
        for (var contractions = 0; contractions <= maxContractions;)
        {
            budget.Spend();
            switch (term, spine.Count > 0 ? spine.Peek() : null)
            {
                case (Applied or Projection, _):
                    spine.Push(term);
                    term = term is Applied outer ? outer.Function : ((Projection)term).Operand;
                    continue;
                case (Lambda lambda, Applied application):
                    (term, used) = (Open(lambda, application.Argument), used | ReductionRules.Beta);
                    break;
                case (Pair pair, Projection projection):
                    (term, used) = (Component(pair, projection), used | ReductionRules.Projection);
                    break;
                default:
                    return new HeadForm(term, [.. spine], used, contractions);
            }

            spine.Pop();
            contractions++;
        }

        return null;
    }

    /// <summary>Every term that one step leads to, the leftmost outermost redex first.</summary>
    public IEnumerable<(ReductionRules Rule, IscTerm Result)> Steps(IscTerm term, ReductionRules rules)
    {
        budget.Spend();
        if (Contract(term, rules) is { } step)
        {
            yield return step;
        }

        var variable = new Free($"#{freshNames++}");
        var children = term is Lambda function ? [Open(function, variable)] : Children(term);
        for (var i = 0; i < children.Length; i++)
        {
            foreach (var (rule, result) in Steps(children[i], rules))
            {
                IscTerm[] changed = [.. children];
                changed[i] = term is Lambda ? Close(result, 0, variable) : result;
                yield return (rule, Rebuild(term, changed));
            }
        }
    }

    private static IscTerm Component(Pair pair, Projection projection) =>
        projection.Index == 0 ? pair.Left : pair.Right;

    private static IscTerm Rebuild(IscTerm term, IscTerm[] children) => term switch
    {
        Lambda lambda => lambda.With(children[0]),
        Applied => new Applied(children[0], children[1]),
        Pair => new Pair(children[0], children[1]),
        Projection projection => new Projection(projection.Index, children[0]),
        _ => term,
    };

    private (ReductionRules, IscTerm)? Contract(IscTerm term, ReductionRules rules) => term switch
    {
        Applied { Function: Lambda lambda } redex when rules.HasFlag(ReductionRules.Beta) =>
            (ReductionRules.Beta, Open(lambda, redex.Argument)),
        Projection { Operand: Pair pair } redex when rules.HasFlag(ReductionRules.Projection) =>
            (ReductionRules.Projection, Component(pair, redex)),
        Lambda { Body: Applied { Function: { Reach: 0 } function, Argument: Indexed } }
            when rules.HasFlag(ReductionRules.Eta) => (ReductionRules.Eta, function),
        Applied { Function: Fixpoint } redex when rules.HasFlag(ReductionRules.Unfolding) =>
            (ReductionRules.Unfolding, new Applied(redex.Argument, redex)),
        _ => null,
    };

    // Closed subterms are skipped, so this visits only nodes that came from the user's own text.
    private IscTerm Substitute(IscTerm term, int depth, IscTerm argument)
    {
        budget.Spend();
        return term.Reach <= depth ? term : term switch
        {
            Indexed => argument,
            Lambda lambda => lambda.With(Substitute(lambda.Body, depth + 1, argument)),
            _ => Rebuild(term, Array.ConvertAll(Children(term), child => Substitute(child, depth, argument))),
        };
    }

    private IscTerm Close(IscTerm term, int depth, Free variable)
    {
        budget.Spend();
        var inner = term is Lambda ? depth + 1 : depth;
        return term == variable
            ? new Indexed(depth)
            : Rebuild(term, Array.ConvertAll(Children(term), child => Close(child, inner, variable)));
    }
}
