using Relational.Kernel;

namespace Relational.Describing.Worlds;

/// <summary>Tells what stands in one place only, in time that is linear in the terms as a graph.</summary>
internal static class TermCounts
{
    public const int Many = 2;

    /// <summary>
    /// The functions of the closures in some values, each with 1 or with at least <see cref="Many"/>.
    /// </summary>
    public static Dictionary<Function, int> OfFunctions(IEnumerable<Term> values)
    {
        var uses = new Dictionary<Function, int>();
        foreach (var (part, count) in InData(values, Contents.Closure))
        {
            if (part.Head is Function function)
            {
                uses[function] = uses.GetValueOrDefault(function) + count;
            }
        }

        return uses;
    }

    /// <summary>
    /// The subterms that hold <paramref name="wanted"/>. One counts 1 if it stands once, and under nothing but data.
    /// </summary>
    public static Dictionary<Term, int> InData(IEnumerable<Term> roots, Contents wanted)
    {
        var counts = new Dictionary<Term, int>();
        foreach (var root in roots)
        {
            Count(root, 1);
        }

        return counts;

        void Count(Term term, int times)
        {
            var before = counts.GetValueOrDefault(term);
            if (!term.Has(wanted) || before == Many)
            {
                return;
            }

            counts[term] = Math.Min(Many, before + times);
            var isData = term.Kind is Kind.Tag or Kind.Pair or Kind.Record or Kind.Field or Kind.Intersection;
            foreach (var argument in term.Arguments)
            {
                Count(argument, isData ? times : Many);
            }
        }
    }
}
