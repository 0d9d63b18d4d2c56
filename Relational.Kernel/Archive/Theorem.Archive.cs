namespace Relational.Kernel;

/// <summary>The one way to a theorem besides the checker: an entry that was written for one.</summary>
internal sealed partial class Theorem
{
    /// <summary>The entry that it was restored from, if it was.</summary>
    public Archived? Entry { get; private init; }

    public static Theorem Restore(Terms terms, Archived entry)
    {
        var reader = terms.Archive.ReaderOf(entry);
        if (reader.Root.Arguments is not [var facts, var claims, var unused] || !reader.IsTheorem)
        {
            throw new ArgumentException("the entry is not that of a theorem", nameof(entry));
        }

        var goal = new Goal([.. BoundsIn(facts).Select(fact => new Fact(fact))], [.. BoundsIn(claims)]);
        return new Theorem(goal with { NextNumber = unused.Index }, new Grounds()) { Entry = entry };
    }

    /// <summary>Whether a theorem that states this would have an entry.</summary>
    public static bool CanArchive(Terms terms, Goal statement) => Write(terms, statement) is not null;

    /// <summary>Null if it is about a rank, or about a value that no entry owns and so no importer can name.</summary>
    public Archived? Archive(Terms terms) => Write(terms, Statement);

    private static Archived? Write(Terms terms, Goal statement)
    {
        if (statement.Facts.Any(fact => fact.Rank != 0))
        {
            return null;
        }

        var facts = TermOf(terms, statement.Facts.Select(fact => fact.Bound));
        var unused = terms.Variable(Kind.Closed, statement.NextNumber);
        var writer = new TermWriter(terms.Archive.Homes);
        var entry =
            writer.Write(terms.Make(Symbol.Pair, facts, TermOf(terms, statement.Claims), unused), NodeKind.Theorem);
        return writer.Owned.TrueForAll(each => each.Symbol is TypeDefinition) ? entry : null;
    }

    private static Term TermOf(Terms terms, IEnumerable<Bound> bounds) =>
        terms.Make(Symbol.Pair, [.. bounds.Select(bound => terms.Pair(bound.Lower, bound.Upper))]);

    private static IEnumerable<Bound> BoundsIn(Term bounds) =>
        bounds.Arguments.Select(sides => new Bound(sides[0], sides[1]));
}
