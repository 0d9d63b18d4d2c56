namespace Relational.Kernel;

/// <summary>A goal that the checker has accepted. There is no other way to say that something is proved.</summary>
internal sealed partial class Theorem
{
    private Theorem(Goal statement) => Statement = statement;

    public Goal Statement { get; }

    /// <summary>Null if the certificate does not prove the goal.</summary>
    public static Theorem? Of(Checker checker, Goal goal, Certificate certificate) =>
        checker.Accepts(goal, certificate) ? new Theorem(goal) : null;

    /// <summary>Gives each lemma its theorem, if the certificates prove them all together.</summary>
    public static bool Settle(Checker checker, (Lemma Lemma, Certificate Certificate)[] given)
    {
        var group = given.ToList();
        var isProved = checker.Accepts(group);
        foreach (var (lemma, _) in isProved ? group : [])
        {
            lemma.Theorem = new Theorem(lemma.Statement);
        }

        return isProved;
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
}
