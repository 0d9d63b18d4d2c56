using System.Numerics;
using Relational.Language;

namespace Relational.Model;

/// <summary>Finds the integers that some code and types are written with. Faults tend to lie at them.</summary>
internal static class Constants
{
    /// <summary>Those nearest to the roots come first.</summary>
    /// <param name="roots">Globals, expressions and types.</param>
    public static List<BigInteger> In(IEnumerable<object> roots)
    {
        List<BigInteger> found = [];
        HashSet<object> seen = new(ReferenceEqualityComparer.Instance);
        var pending = new Queue<object>(roots);
        while (found.Count < Budgets.TriedConstants && seen.Count < Budgets.NodesSearchedForConstants
            && pending.TryDequeue(out var next))
        {
            if (next is BigInteger number && !found.Contains(number))
            {
                found.Add(number);
            }
            else if (next is not BigInteger && seen.Add(next))
            {
                foreach (var part in PartsOf(next).OfType<object>())
                {
                    pending.Enqueue(part);
                }
            }
        }

        return found;
    }

    // Text is left out: a comparison with it asks for each character by itself.
    private static IEnumerable<object?> PartsOf(object node) => node switch
    {
        Expression.Tag(Notation.Text, Expression.List) or CorePattern.Tag(Notation.Text, _)
            or CoreType.Tag(Notation.Text, _) => [],
        Global global => [global.Runnable?.Body],
        Expression.Numeral numeral => [numeral.Value],
        Expression.Reference reference => [reference.Target],
        Expression.Function function => [.. function.Parts(), .. function.Arms.Select(arm => arm.Pattern)],
        Expression.Match match => [.. match.Parts(), .. match.Arms.Select(arm => arm.Pattern)],
        Expression expression => expression.Parts(),
        CorePattern.Numeral numeral => [numeral.Value],
        CorePattern pattern => pattern.Parts(),
        CoreType.Numeral numeral => [numeral.Value],
        CoreType.Range range => [range.Low, range.High],
        CoreType.Instance { Alias.IsInvalid: false } instance => [instance.Alias.Equation.Body, .. instance.Arguments],
        CoreType.Quantified all => [.. all.Conditions.Select(condition => condition.Test), .. all.Parts()],
        CoreType type => type.Parts(),
        _ => throw new ArgumentException($"A {node.GetType().Name} is not of the core language.", nameof(node)),
    };
}
