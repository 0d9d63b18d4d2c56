using Relational.Calculi.Logic;

namespace Relational.Calculi.Liquid;

/// <summary>
/// A liquid intersection type. The members of an intersection have one shape, so an intersection is kept inside the
/// form that they share: a list of predicates, or a list of arrows.
/// </summary>
internal abstract record LiquidType(Carrier Carrier)
{
    /// <summary>The number of base types and type variables.</summary>
    public virtual long Size => 1;

    /// <summary>The intersection of one or more types of the same shape.</summary>
    public static LiquidType Meet(IReadOnlyList<LiquidType> members) => members[0] switch
    {
        BaseType first =>
            new BaseType(first.Carrier, [.. members.Cast<BaseType>().SelectMany(m => m.Predicates).Distinct()]),
        FunctionType => new FunctionType([.. members.Cast<FunctionType>().SelectMany(m => m.Arrows).Distinct()]),
        var variable => variable,
    };

    /// <summary>Rewrites each base type and type variable.</summary>
    public LiquidType Map(Func<LiquidType, LiquidType> rewrite, Meter budget)
    {
        if (this is FunctionType function)
        {
            return new FunctionType(Array.ConvertAll(function.Arrows, arrow =>
                new Arrow(arrow.Parameter, arrow.Domain.Map(rewrite, budget), arrow.Result.Map(rewrite, budget))));
        }

        // The result is shared here, but whatever walks the type later visits it in each place.
        var rewritten = rewrite(this);
        budget.Spend(1 + rewritten.Size);
        return rewritten;
    }

    /// <summary>The paper's <c>[N/x]σ</c>.</summary>
    public LiquidType Substitute(Formula variable, Formula term, Meter budget) =>
        this is FunctionType function && !function.FreeVariables().Contains(variable) ? this : Map(
        leaf => leaf is BaseType { Predicates.Length: > 0 } refined
            ? refined with { Predicates = Array.ConvertAll(refined.Predicates, p => p.Substitute(variable, term)) }
            : leaf,
        budget);

    public virtual IEnumerable<Formula> FreeVariables() => [];

    public sealed override string ToString() => LiquidPrinter.Print(this);
}

/// <summary>The values <c>v</c> of a base type that satisfy all the predicates.</summary>
internal sealed record BaseType(Carrier Carrier, params Formula[] Predicates) : LiquidType(Carrier)
{
    private static readonly Formula IntValue = Formula.Variable(NameTerm.Value, Carrier.Int);
    private static readonly Formula BoolValue = Formula.Variable(NameTerm.Value, Carrier.Bool);

    /// <summary>The variable <c>v</c>.</summary>
    public static Formula ValueOf(Carrier sort) => sort == Carrier.Bool ? BoolValue : IntValue;

    /// <summary>What it means for a term to have this type.</summary>
    public Formula About(Formula term) => Formula.All(Predicates).Substitute(ValueOf(Carrier), term);

    public override IEnumerable<Formula> FreeVariables() =>
        Predicates.SelectMany(predicate => predicate.Variables()).Except([ValueOf(Carrier)]);

    public bool Equals(BaseType? other) => Carrier == other?.Carrier && Predicates.SequenceEqual(other.Predicates);

    public override int GetHashCode() => Predicates.Aggregate(0, HashCode.Combine);
}

internal sealed record VariableType(Monotype Variable) : LiquidType(Carrier.Opaque);

/// <summary><c>x: σ -> σ'</c>, where the result may mention the parameter.</summary>
internal sealed record Arrow(Formula Parameter, LiquidType Domain, LiquidType Result);

/// <summary>The intersection of one or more arrows.</summary>
internal sealed record FunctionType(params Arrow[] Arrows) : LiquidType(Carrier.Opaque)
{
    private readonly int hash = Arrows.Aggregate(0, HashCode.Combine);
    private HashSet<Formula>? freeVariables;

    public Arrow[] Arrows { get; } = Arrows;

    public override long Size { get; } = Arrows.Sum(arrow => arrow.Domain.Size + arrow.Result.Size);

    public override IEnumerable<Formula> FreeVariables() => freeVariables ??=
    [
        .. Arrows.SelectMany(arrow => arrow.Domain.FreeVariables()),
        .. Arrows.SelectMany(arrow => arrow.Result.FreeVariables().Where(variable => variable != arrow.Parameter)),
    ];

    public bool Equals(FunctionType? other) =>
        ReferenceEquals(this, other) || (hash == other?.hash && Arrows.SequenceEqual(other.Arrows));

    public override int GetHashCode() => hash;
}
