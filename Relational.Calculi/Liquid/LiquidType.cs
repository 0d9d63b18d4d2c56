using Relational.Calculi.Logic;

namespace Relational.Calculi.Liquid;

/// <summary>
/// A liquid intersection type. The members of an intersection have one shape, so an intersection is kept inside the
/// form that they share: a list of predicates, or a list of arrows.
/// </summary>
internal abstract record LiquidType(Sort Sort)
{
    /// <summary>The intersection of one or more types of the same shape.</summary>
    public static LiquidType Meet(IReadOnlyList<LiquidType> members) => members[0] switch
    {
        BaseType first => new BaseType(first.Sort, [.. members.Cast<BaseType>().SelectMany(m => m.Predicates).Distinct()]),
        FunctionType => new FunctionType([.. members.Cast<FunctionType>().SelectMany(m => m.Arrows).Distinct()]),
        var variable => variable,
    };

    /// <summary>Rewrites each base type and type variable.</summary>
    public LiquidType Map(Func<LiquidType, LiquidType> rewrite, StepBudget budget)
    {
        budget.Spend();
        return this is FunctionType function
            ? new FunctionType(Array.ConvertAll(function.Arrows, arrow =>
                new Arrow(arrow.Parameter, arrow.Domain.Map(rewrite, budget), arrow.Result.Map(rewrite, budget))))
            : rewrite(this);
    }

    /// <summary>The paper's <c>[N/x]σ</c>.</summary>
    public LiquidType Substitute(Formula variable, Formula term, StepBudget budget) => Map(
        leaf => leaf is BaseType { Predicates.Length: > 0 } refined
            ? refined with { Predicates = Array.ConvertAll(refined.Predicates, p => p.Substitute(variable, term)) }
            : leaf,
        budget);

    public IEnumerable<Formula> FreeVariables() => this switch
    {
        BaseType refined => refined.Predicates.SelectMany(p => p.Variables()).Except([BaseType.ValueOf(Sort)]),
        FunctionType function => function.Arrows.SelectMany(arrow =>
            arrow.Domain.FreeVariables().Union(arrow.Result.FreeVariables().Except([arrow.Parameter]))),
        _ => [],
    };

    public sealed override string ToString() => LiquidPrinter.Print(this);
}

/// <summary>The values <c>v</c> of a base type that satisfy all the predicates.</summary>
internal sealed record BaseType(Sort Sort, params Formula[] Predicates) : LiquidType(Sort)
{
    private static readonly Formula IntValue = Formula.Variable(NameTerm.Value, Sort.Int);
    private static readonly Formula BoolValue = Formula.Variable(NameTerm.Value, Sort.Bool);

    /// <summary>The variable <c>v</c>.</summary>
    public static Formula ValueOf(Sort sort) => sort == Sort.Bool ? BoolValue : IntValue;

    /// <summary>What it means for a term to have this type.</summary>
    public Formula About(Formula term) => Formula.All(Predicates).Substitute(ValueOf(Sort), term);

    public bool Equals(BaseType? other) => Sort == other?.Sort && Predicates.SequenceEqual(other.Predicates);

    public override int GetHashCode() => Predicates.Aggregate(0, HashCode.Combine);
}

internal sealed record VariableType(Shape Variable) : LiquidType(Sort.Opaque);

/// <summary><c>x: σ -> σ'</c>, where the result may mention the parameter.</summary>
internal sealed record Arrow(Formula Parameter, LiquidType Domain, LiquidType Result);

/// <summary>The intersection of one or more arrows.</summary>
internal sealed record FunctionType(params Arrow[] Arrows) : LiquidType(Sort.Opaque)
{
    public bool Equals(FunctionType? other) => other is not null && Arrows.SequenceEqual(other.Arrows);

    public override int GetHashCode() => Arrows.Aggregate(0, HashCode.Combine);
}
