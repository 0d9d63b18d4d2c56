using Relational.Calculi.Logic;

namespace Relational.Calculi.Liquid;

/// <summary>Finds a value's strongest type that is made of qualifiers and is well formed in a scope.</summary>
internal sealed class Abstraction(Qualifiers qualifiers, LiquidSubtyping subtyping, Validity prover, Meter budget)
{
    /// <exception cref="UntypableException">A function has no such type.</exception>
    public LiquidType TypeOf(Facts facts, LiquidValue value, Monotype shape, LiquidScope scope) => value switch
    {
        Typed { Type: BaseType } => Refine(facts, value.Term, [], scope),
        Typed { Type: var type } when type.FreeVariables().All(scope.Sees) => Tidy(facts, type),
        Recursive recursive => TypeOf(facts, recursive.Inferred.Value, shape, scope),
        _ => TypeOfFunction(facts, value, shape.Resolved, scope),
    };

    /// <summary>The qualifiers that hold of a term, after those of the given predicates that are well formed.</summary>
    public BaseType Refine(Facts facts, Formula term, IEnumerable<Formula> predicates, LiquidScope scope)
    {
        var wellFormed =
            predicates.Where(predicate => new BaseType(term.Carrier, predicate).FreeVariables().All(scope.Sees));
        var valid = qualifiers.Instances(term.Carrier, scope)
            .Where(qualifier => prover.Proves(facts, new BaseType(term.Carrier, qualifier).About(term)));
        return new BaseType(term.Carrier, prover.WithoutRedundant(wellFormed.Concat(valid)));
    }

    /// <summary>
    /// Starts from the type of a function that never returns, and weakens it until the generator keeps it. The
    /// recursive calls may use the whole intersection.
    /// </summary>
    public Typed Fix(Facts facts, LiquidValue generator, Monotype shape, LiquidScope scope)
    {
        var assumed = new Typed(LiquidValue.Anonymous(), qualifiers.Strongest(shape, scope));
        while (true)
        {
            var unrolled = subtyping.Apply(facts, generator, assumed);
            var next = assumed with { Type = TypeOf(unrolled.Facts, unrolled.Value, shape, scope) };
            if (subtyping.Check(facts, next, assumed.Type) is null)
            {
                return next;
            }

            assumed = next;
        }
    }

    // Infer(λx. M): infer the body once for each fresh domain, and keep the results that it has.
    private FunctionType TypeOfFunction(Facts facts, LiquidValue function, Monotype shape, LiquidScope scope)
    {
        var (from, to) = (shape.Arguments[0], shape.Arguments[1]);
        var name = LiquidSubtyping.ParameterName(function);
        var parameter =
            Formula.Variable(
                function is LiquidClosure || scope.Find(name) is null ? name : "", ShapeTable.SortOf(from));
        var arrows = new List<Arrow>();
        Misfit? firstFault = null;
        foreach (var domain in qualifiers.Fresh(from, scope))
        {
            budget.Spend();
            var (known, argument) = Computed.Assuming(facts, parameter, domain);
            var fault = known != facts && prover.Proves(known, Formula.False) ? null : subtyping.Attempt(() =>
            {
                var outcome = subtyping.Apply(known, function, argument);
                var result = TypeOf(outcome.Facts, outcome.Value, to, scope.WithParameter(parameter, domain, from));
                arrows.Add(new Arrow(parameter, domain, result));
                return null;
            });
            firstFault ??= fault;
        }

        return arrows.Count > 0 ? WithoutRedundant(facts, arrows) : throw new UntypableException(firstFault!);
    }

    /// <summary>An equivalent type with one arrow for each domain, and nothing that the rest implies.</summary>
    private LiquidType Tidy(Facts facts, LiquidType type) => type switch
    {
        BaseType refined => refined with { Predicates = prover.WithoutRedundant(refined.Predicates) },
        FunctionType function => WithoutRedundant(
            facts,
            from arrow in function.Arrows
            group arrow.Result by (arrow.Parameter, arrow.Domain) into results
            select new Arrow(results.Key.Parameter, results.Key.Domain, Tidy(facts, LiquidType.Meet([.. results])))),
        _ => type,
    };

    /// <summary>Of two arrows that imply each other, the earlier stays.</summary>
    private FunctionType WithoutRedundant(Facts facts, IEnumerable<Arrow> arrows)
    {
        var kept = new List<Arrow>();
        foreach (var arrow in arrows.Where(arrow => !Implies(facts, kept, arrow)))
        {
            kept.Add(arrow);
        }

        for (var i = kept.Count - 2; i >= 0; i--)
        {
            List<Arrow> others = [.. kept[..i], .. kept[(i + 1)..]];
            kept = Implies(facts, others, kept[i]) ? others : kept;
        }

        return new FunctionType([.. kept]);
    }

    private bool Implies(Facts facts, List<Arrow> arrows, Arrow arrow) =>
        arrows.Count > 0
        && subtyping.Check(
            facts, new Typed(LiquidValue.Anonymous(), new FunctionType([.. arrows])), new FunctionType(arrow)) is null;
}
