namespace Relational.Calculi.Intersection;

/// <summary>
/// Type assignment with simple subtyping (Tables 4 and 6 of "A syntactic introduction to intersection types").
/// </summary>
/// <remarks>
/// This system has no subject expansion, so reducing the term would be unsound. Instead: related types have one shape,
/// which unification finds; then each node of each binder's shape gets an unknown constructor, and subsumption, needed
/// only at arguments and at the end, becomes a set of inequalities between those unknowns.
/// </remarks>
internal sealed class SimpleAssignment(ConstructorTable signature, Meter budget)
{
    private static readonly Constructor AnyBase = new("o", 0, 0, 1);

    private readonly SubtypingProofs proofs = new(signature);
    private readonly Reducer reduction = new(budget);
    private readonly Dictionary<Constructor, List<Constructor>> families = [];
    private readonly Dictionary<Lambda, Monotype> binderShapes = [];

    // The constructors that each unknown may still be, and the pairs of unknowns that must be in order.
    private readonly List<List<Constructor>> candidates = [];
    private readonly List<(int Lower, int Upper)> inequalities = [];

    public Answer Check(IscTyping goal)
    {
        try
        {
            if (InferShape(goal.Term, goal.Basis, []) is not { } shape)
            {
                return Answer.Fails("the term has no simple type");
            }

            if (!Monotype.Unify(shape, ShapeOf(goal.Type), budget))
            {
                return Answer.Fails();
            }

            var binders = new List<Template>();
            Constrain(InferTemplate(goal.Term, goal.Basis, [], binders), TemplateOf(goal.Type));
            if (Solve([.. candidates]) is not { } solution)
            {
                return Answer.Fails();
            }

            var binderTypes = new Queue<IscType>(binders.Select(binder => binder.Fill(solution)));
            return Answer.Holds(proofs.Subsume(Derive(goal.Basis, goal.Term, binderTypes), goal.Type));
        }
        catch (OutOfBudgetException)
        {
            return Answer.OutOfSteps(budget);
        }
    }

    private static IscType[] ArgumentsOf(RuleTree proof) => ((Constructed)TypeOf(proof)).Arguments;

    private static IscType TypeOf(RuleTree proof) => ((IscTyping)proof.Conclusion).Type;

    /// <summary>
    /// The constructors that the order connects; one list serves them all, as the head of their shapes.
    /// </summary>
    private List<Constructor> FamilyOf(Constructor constructor)
    {
        if (!families.TryGetValue(constructor, out var family))
        {
            family = signature.Relatives(constructor);
            family.ForEach(relative => families[relative] = family);
        }

        return family;
    }

    private Monotype Node(Constructor head, params Monotype[] arguments) => Monotype.Node(FamilyOf(head), arguments);

    private Monotype ShapeOf(IscType type)
    {
        budget.Spend();
        var constructed = (Constructed)type;
        return Node(constructed.Head, Array.ConvertAll(constructed.Arguments, ShapeOf));
    }

    private Monotype? InferShape(IscTerm term, Basis context, List<Monotype> scope)
    {
        if (term is Lambda lambda)
        {
            scope.Add(binderShapes[lambda] = Monotype.Variable());
            var body = InferShape(lambda.Body, context, scope);
            scope.RemoveAt(scope.Count - 1);
            return body is null ? null : Node(Constructor.Arrow, binderShapes[lambda], body);
        }

        Monotype[] parts =
            [.. Reducer.Children(term).Select(child => InferShape(child, context, scope)).OfType<Monotype>()];
        Monotype[] unknown = [Monotype.Variable(), Monotype.Variable()];
        return (term, parts) switch
        {
            (Free free, _) => ShapeOf(context[free.Name]),
            (Indexed bound, _) => scope[^(bound.Index + 1)],
            (Pair, [_, _]) => Node(Constructor.Product, parts),
            (Applied, [var function, var argument])
                when Monotype.Unify(function, Node(Constructor.Arrow, argument, unknown[0]), budget) => unknown[0],
            (Projection projection, [var pair])
                when Monotype.Unify(pair, Node(Constructor.Product, unknown), budget) => unknown[projection.Index],
            _ => null,
        };
    }

    private Template NewTemplate(List<Constructor> heads, params Template[] arguments)
    {
        // A template is far larger than what a step makes elsewhere, and shapes can be exponential.
        const int Cost = 8;
        budget.Spend(Cost);
        candidates.Add(heads);
        return new Template(candidates.Count - 1, arguments);
    }

    private Template TemplateOf(IscType type) =>
        NewTemplate([((Constructed)type).Head], Array.ConvertAll(((Constructed)type).Arguments, TemplateOf));

    private Template TemplateOf(Monotype shape) => NewTemplate(
        (List<Constructor>?)shape.Resolved.Head ?? [AnyBase], Array.ConvertAll(shape.Resolved.Arguments, TemplateOf));

    /// <param name="binders">Receives the template of each binder, from left to right.</param>
    private Template InferTemplate(IscTerm term, Basis context, List<Template> scope, List<Template> binders)
    {
        if (term is Lambda lambda)
        {
            var parameter = TemplateOf(binderShapes[lambda]);
            binders.Add(parameter);
            scope.Add(parameter);
            var body = InferTemplate(lambda.Body, context, scope, binders);
            scope.RemoveAt(scope.Count - 1);
            return NewTemplate([Constructor.Arrow], parameter, body);
        }

        var parts = Array.ConvertAll(Reducer.Children(term), child => InferTemplate(child, context, scope, binders));
        if (term is Applied)
        {
            Constrain(parts[1], parts[0].Arguments[0]);
        }

        return term switch
        {
            Free free => TemplateOf(context[free.Name]),
            Indexed bound => scope[^(bound.Index + 1)],
            Applied => parts[0].Arguments[1],
            Projection projection => parts[0].Arguments[projection.Index],
            _ => NewTemplate([Constructor.Product], parts),
        };
    }

    private void Constrain(Template lower, Template upper)
    {
        budget.Spend();
        inequalities.Add((lower.Unknown, upper.Unknown));
        for (var i = 0; i < lower.Arguments.Length; i++)
        {
            var flipped = i < candidates[lower.Unknown][0].ContravariantArity;
            Constrain((flipped ? upper : lower).Arguments[i], (flipped ? lower : upper).Arguments[i]);
        }
    }

    // Over an arbitrary order this problem is NP-complete: narrow as far as possible, then guess.
    private Constructor[]? Solve(List<Constructor>[] choices)
    {
        if (!Narrow(choices))
        {
            return null;
        }

        var open = Array.FindIndex(choices, heads => heads.Count > 1);
        budget.Spend(choices.Length);
        return open < 0
            ? Array.ConvertAll(choices, heads => heads[0])
            : choices[open].Select(guess => Solve([.. choices[..open], [guess], .. choices[(open + 1)..]]))
                .FirstOrDefault(solution => solution is not null);
    }

    private bool Narrow(List<Constructor>[] choices)
    {
        for (var changed = true; changed;)
        {
            changed = false;
            foreach (var (lower, upper) in inequalities)
            {
                var (lows, highs) = (choices[lower], choices[upper]);
                budget.Spend(lows.Count * highs.Count);
                choices[lower] = lows.FindAll(low => highs.Exists(high => signature.IsBelow(low, high)));
                choices[upper] = highs.FindAll(high => lows.Exists(low => signature.IsBelow(low, high)));
                changed |= choices[lower].Count < lows.Count || choices[upper].Count < highs.Count;
                if (choices[lower].Count == 0)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private RuleTree Derive(Basis context, IscTerm term, Queue<IscType> binders)
    {
        if (term is Lambda lambda)
        {
            var (variable, domain) = (context.Fresh(lambda), binders.Dequeue());
            var body = Derive(context.With(variable.Name, domain), reduction.Open(lambda, variable), binders);
            return Step("abs", IscType.Arrow(domain, TypeOf(body)), body);
        }

        var parts = Array.ConvertAll(Reducer.Children(term), child => Derive(context, child, binders));
        return term switch
        {
            Free free => Step("var", context[free.Name]),
            Applied =>
                Step("app", ArgumentsOf(parts[0])[1], parts[0], proofs.Subsume(parts[1], ArgumentsOf(parts[0])[0])),
            Projection projection => Step(projection.Keyword, ArgumentsOf(parts[0])[projection.Index], parts),
            _ => Step("pair", IscType.Product(TypeOf(parts[0]), TypeOf(parts[1])), parts),
        };

        RuleTree Step(string rule, IscType type, params RuleTree[] premises) =>
            new(rule, new IscTyping(context, term, type), premises);
    }

    /// <summary>A type of known shape whose constructors are numbered unknowns.</summary>
    private sealed record Template(int Unknown, Template[] Arguments)
    {
        public Constructed Fill(Constructor[] solution) =>
            new(solution[Unknown], Array.ConvertAll(Arguments, argument => argument.Fill(solution)));
    }
}
