using Relational.Calculi.Logic;

namespace Relational.Calculi.Liquid;

/// <summary>The set Q, and the paper's <c>Fresh</c> followed by its well-formedness filter.</summary>
internal sealed class Qualifiers(IReadOnlyList<LiquidTerm> qualifiers, Meter budget)
{
    private readonly Dictionary<(LiquidScope, Carrier), Formula[]> known = [];

    /// <summary>The qualifiers that are well formed here, with each placeholder put to each variable in turn.</summary>
    public Formula[] Instances(Carrier sort, LiquidScope scope)
    {
        if (!known.TryGetValue((scope, sort), out var instances))
        {
            known[(scope, sort)] = instances = [.. qualifiers.SelectMany(q => Instances(q, sort, scope)).Distinct()];
        }

        return instances;
    }

    /// <summary>
    /// Every refinement of a shape with at most one qualifier in each place, the bare shape first. The paper always
    /// puts in exactly one, which leaves a function with no type where no qualifier is well formed or true.
    /// </summary>
    public IEnumerable<LiquidType> Fresh(Monotype shape, LiquidScope scope)
    {
        // Listing a shape's refinements builds much more than a step does elsewhere.
        const int Cost = 10;
        budget.Spend(Cost);
        if (shape.Resolved.Arguments is [var source, var target])
        {
            var parameter = Formula.Variable("", ShapeTable.SortOf(source));
            return Fresh(source, scope).SelectMany(
                domain => Fresh(target, scope.WithParameter(parameter, domain, source)),
                (domain, result) => new FunctionType(new Arrow(parameter, domain, result)));
        }

        return ShapeTable.SortOf(shape) is var sort and not Carrier.Opaque
            ? [new BaseType(sort), .. Instances(sort, scope).Select(instance => new BaseType(sort, instance))]
            : [new VariableType(shape.Resolved)];
    }

    /// <summary>A type below all that <see cref="Fresh"/> gives: that of a function which never returns.</summary>
    public LiquidType Strongest(Monotype shape, LiquidScope scope)
    {
        budget.Spend();
        if (shape.Resolved.Arguments is not [var source, var target])
        {
            return ShapeTable.SortOf(shape) is var sort and not Carrier.Opaque
                ? new BaseType(sort, Formula.False)
                : new VariableType(shape.Resolved);
        }

        // The bare base type is above every other, but no one function type is.
        var parameter = Formula.Variable("", ShapeTable.SortOf(source));
        var domains = Fresh(source, scope).Take(source.Resolved.IsArrow ? int.MaxValue : 1);
        return new FunctionType(
            [.. from domain in domains
                let inner = scope.WithParameter(parameter, domain, source)
                select new Arrow(parameter, domain, Strongest(target, inner))]);
    }

    /// <summary>
    /// (Inst) and (Intersect): the intersection of a polymorphic type's instances at each fresh type. Figure 4 puts the
    /// intersection of the fresh types for the variable instead, so that with opposite qualifiers the identity would
    /// accept only 0.
    /// </summary>
    public LiquidType Instantiate(LiquidType type, Dictionary<Monotype, Monotype> instance, LiquidScope scope) =>
        instance.Aggregate(type, (general, next) => LiquidType.Meet([.. Fresh(next.Value, scope).Select(fresh =>
            general.Map(
                leaf => leaf is VariableType { Variable: var variable } && variable == next.Key ? fresh : leaf,
                budget))]));

    private static IEnumerable<NameTerm> NamesIn(LiquidTerm term) => term switch
    {
        NameTerm name => [name],
        OperatorTerm operation => operation.Operands.SelectMany(NamesIn),
        CallTerm call => NamesIn(call.Function).Concat(NamesIn(call.Argument)),
        _ => [],
    };

    private List<Formula> Instances(LiquidTerm qualifier, Carrier sort, LiquidScope scope)
    {
        NameTerm[] holes = [.. NamesIn(qualifier).Where(name => name.Name == NameTerm.Placeholder)];
        Variable[] choices = holes.Length == 0 ? [] : [.. scope.Placeholders];
        var (chosen, found) = (new Dictionary<NameTerm, Variable>(), new List<Formula>());
        Fill(0);
        return found;

        void Fill(int hole)
        {
            budget.Spend(qualifier.Span.End - qualifier.Span.Start);
            if (hole == holes.Length)
            {
                found.AddRange(Embedding.Predicate(qualifier, Find) is { } instance ? [instance] : []);
                return;
            }

            foreach (var variable in choices)
            {
                chosen[holes[hole]] = variable;
                Fill(hole + 1);
            }
        }

        Variable? Find(NameTerm name) => name.Name switch
        {
            NameTerm.Value => Embedding.ValueVariable(sort),
            NameTerm.Placeholder => chosen[name],
            _ => scope.Find(name.Name),
        };
    }
}
