namespace Relational.Kernel;

/// <summary>A goal that the checker has accepted. There is no other way to say that something is proved.</summary>
internal sealed partial class Theorem
{
    private Theorem(Goal statement, Grounds grounds) => (Statement, Grounds) = (statement, grounds);

    public Goal Statement { get; }

    /// <summary>Empty if it was restored from an entry.</summary>
    public Grounds Grounds { get; }

    /// <summary>Null if the certificate does not prove the goal.</summary>
    public static Theorem? Of(Checker checker, Goal goal, Certificate certificate) =>
        checker.GroundsOf(() => checker.Accepts(goal, certificate)) is { } grounds ? new Theorem(goal, grounds) : null;

    /// <summary>Gives each lemma its theorem, if the certificates prove them all together.</summary>
    public static bool Settle(Checker checker, (Lemma Lemma, Certificate Certificate)[] given)
    {
        var group = given.ToList();
        if (checker.GroundsOf(() => checker.Accepts(group)) is not { } grounds)
        {
            return false;
        }

        foreach (var (lemma, _) in group)
        {
            lemma.Theorem = new Theorem(lemma.Statement, grounds);
        }

        return true;
    }

    /// <summary>It says just this, with no condition.</summary>
    public bool States(Bound claim) => Statement.Facts.IsEmpty && Statement.Claims.SequenceEqual([claim]);
}

/// <summary>A goal that a proof may cite. A citation counts only once the goal has its theorem.</summary>
internal class Lemma(Goal statement)
{
    public Goal Statement { get; } = statement;

    public Theorem? Theorem { get; set; }

    public bool IsProved => ReferenceEquals(Theorem?.Statement, Statement);

    /// <summary>No lemma can pass for another.</summary>
    public sealed override bool Equals(object? obj) => ReferenceEquals(this, obj);

    public sealed override int GetHashCode() => base.GetHashCode();
}
