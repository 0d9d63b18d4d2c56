using Relational.Kernel;

namespace Relational.Search;

/// <summary>Values for the variables of a goal.</summary>
/// <param name="Sample">Answers for the functions that were made up for them.</param>
/// <param name="Decided">What has been found out about plain data in any example, since small values recur.</param>
internal sealed record Example(SampleWorld Sample, Dictionary<Term, Term> Values, Dictionary<Bound, Truth> Decided)
{
    /// <summary>Null if the term does not return.</summary>
    public Term? ValueOf(Term term) => Sample.Evaluate(Filled(term));

    public Term Filled(Term term) => Sample.Engine.Terms.Replace(term, Values);

    public Truth Check(Bound bound)
    {
        Sample.Engine.Meter.Spend();
        if (ValueOf(bound.Lower) is not { } value || ValueOf(bound.Upper) is not { } type)
        {
            return Truth.Maybe;
        }

        if (value.IsOwnType && type.IsOwnType)
        {
            return value == type ? Truth.Yes : Truth.No;
        }

        var ground = new Bound(value, type);
        if (!value.IsRegular || type.Has(Contents.Opaque | Contents.Arrow))
        {
            return Sample.Check([ground]);
        }

        if (!Decided.TryGetValue(ground, out var truth))
        {
            Decided[ground] = truth =
                type.IsRegular && value.IsValue ? Sample.Congruence.Test(value, type) : Sample.Check([ground]);
        }

        return truth;
    }

    /// <summary>
    /// The example with further variables, which stand for terms over its own; null if one has no value.
    /// </summary>
    public Example? With(IReadOnlyDictionary<Term, Term> origins)
    {
        var values = new Dictionary<Term, Term>(Values);
        foreach (var (variable, origin) in origins)
        {
            if (ValueOf(origin) is not { } value)
            {
                return null;
            }

            values[variable] = value;
        }

        return this with
        {
            Values = values,
        };
    }
}
