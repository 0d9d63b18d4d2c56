using Relational.Language;

namespace Relational.Kernel;

/// <summary>The rules behind <see cref="Reason.Computed"/>. They give premises, or null if none applies.</summary>
internal static class Computations
{
    public static Bound[]? PremisesOf(Terms terms, Normaliser normaliser, Bound claim)
    {
        var (value, type) = claim;
        if (value.Kind != Kind.Pair || type.Kind is not (Kind.Safe or Kind.Returns))
        {
            return OfEquality(terms, claim);
        }

        var call = terms.Call(value[0], value[1]);
        if (type.Kind == Kind.Safe || type[0].Kind == Kind.Top)
        {
            return call.Operator is null ? null : [new Bound(call[1], call[0].DeclaredType![0])];
        }

        var result = normaliser.Normalise(call);
        return result is null ? null : [Goal.Return(terms, call, terms.Top), new Bound(result, type[0])];
    }

    public static Bound[]? OfEquality(Terms terms, Bound claim)
    {
        var (value, type) = claim;
        if (value.Operator is not { IsEquality: true } test || (type != terms.True && type != terms.False))
        {
            return null;
        }

        var saysEqual = type == terms.Boolean(test.Kind != PrimitiveKind.NotEqual);
        return [new Bound(value[1][0], saysEqual ? value[1][1] : terms.Not(value[1][1]))];
    }
}
