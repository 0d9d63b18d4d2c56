namespace Relational.Calculi.Intersection;

/// <summary>A simple type of lambda-Y: <c>o</c>, which has neither part, or an arrow.</summary>
internal sealed class SimpleType(SimpleType? domain, SimpleType? result)
{
    public static readonly SimpleType Base = new(null, null);

    public SimpleType? Domain { get; } = domain;

    public SimpleType? Result { get; } = result;

    public override string ToString() => Domain switch
    {
        null => "o",
        { Domain: null } => $"o -> {Result}",
        _ => $"({Domain}) -> {Result}",
    };
}
