namespace Relational.Kernel;

/// <summary>How a type changes as one of its variables grows.</summary>
[Flags]
internal enum Polarity
{
    /// <summary>The variable does not occur.</summary>
    None = 0,

    /// <summary>The type grows with it.</summary>
    Positive = 1,

    /// <summary>The type shrinks.</summary>
    Negative = 2,

    Both = Positive | Negative,
}

internal static class Polarities
{
    public static Polarity Opposite(this Polarity polarity) =>
        polarity switch
        {
            Polarity.Positive => Polarity.Negative,
            Polarity.Negative => Polarity.Positive,
            _ => polarity,
        };

    public static Polarity PolarityOf(this Terms terms, Term variable, Term type)
    {
        var visited = new HashSet<(Term, Polarity)>();
        return Visit(type, Polarity.Positive);

        Polarity Visit(Term part, Polarity sign) =>
            part == variable ? sign
            : !part.Contains(variable) || !visited.Add((part, sign)) ? Polarity.None
            : part.Head switch
            {
                TypeDefinition => Visit(terms.Unfold(part), sign),
                Quantification { Constraints: [] } => Visit(terms.Outline(part), sign),
                Quantification => Polarity.Both,
                { Kind: Kind.Arrow } => Visit(part[0], sign.Opposite()) | Visit(part[1], sign),
                { Kind: Kind.Not } => Visit(part[0], sign.Opposite()),
                _ => part.Arguments.Aggregate(Polarity.None, (all, argument) => all | Visit(argument, sign)),
            };
    }

    /// <summary>
    /// <see cref="QuantifyInside"/> for an <c>ALL</c> over types alone, looking into a name that is its body.
    /// </summary>
    public static Term Distribute(this Terms terms, Term all)
    {
        var (variables, _, body) = terms.Open(all);
        return terms.QuantifyInside(variables, body.Kind == Kind.Named ? terms.UnfoldGuarded(body) : body);
    }

    /// <summary>
    /// A type that holds all that <c>ALL[variables] body</c> does, with the quantifier moved inward to the functions,
    /// or given up for the least instance where that is as good. The variables stand for types.
    /// </summary>
    public static Term QuantifyInside(this Terms terms, IReadOnlyList<Term> variables, Term body)
    {
        var kept = variables.Where(variable => terms.PolarityOf(variable, body).HasFlag(Polarity.Negative)).ToList();
        body = terms.Replace(body, variables.Except(kept).ToDictionary(variable => variable, _ => terms.Bottom));
        var hasOneWay = body.Kind is Kind.Tag or Kind.Pair or Kind.Field or Kind.Intersection || HasDistinctForms(body);
        if (kept.Count > 0 && hasOneWay)
        {
            return terms.Map(body, part => terms.QuantifyInside(kept, part));
        }

        return terms.Quantify(Kind.All, kept.ConvertAll(variable => (variable, "A")), [], body);
    }

    // A value can be in only one member of such a union, so it is in the same one for every choice of the variables.
    private static bool HasDistinctForms(Term type) =>
        type.Kind == Kind.Union
        && Array.TrueForAll(type.Arguments, member => member.Kind is Kind.Unit or Kind.Tag or Kind.Pair)
        && type.Arguments.DistinctBy(member => member.Head).Count() == type.Arguments.Length;
}
