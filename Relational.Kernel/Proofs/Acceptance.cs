namespace Relational.Kernel;

/// <summary>The verdict that a definition is never stuck and is in its annotation. Only theorems can give it.</summary>
internal sealed class Acceptance
{
    private Acceptance() { }

    /// <summary>That evaluating the definition is safe; null if it is a value already.</summary>
    public static Goal? SafetyOf(Terms terms, Lifted lifted) =>
        lifted.Value.Callee == lifted.Thunk ? new Goal([], [Goal.Safety(terms, lifted.Value)]) : null;

    /// <summary>Rule 4.2.10: that its value is in its annotation; null if it has none.</summary>
    public static Goal? MembershipOf(Lifted lifted, Term? annotation) =>
        annotation is null ? null : new Goal([], [new Bound(lifted.Value, annotation)]);

    /// <summary>Null unless the theorems state both.</summary>
    public static Acceptance? Of(Terms terms, Lifted lifted, Term? annotation, IReadOnlyList<Theorem> theorems)
    {
        bool IsProved(Goal? goal) => goal is null || theorems.Any(theorem => theorem.States(goal.Claims[0]));

        var isProved = IsProved(SafetyOf(terms, lifted)) && IsProved(MembershipOf(lifted, annotation));
        return isProved && lifted.BadLoops.Count == 0 ? new Acceptance() : null;
    }
}
