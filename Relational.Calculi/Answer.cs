using Relational.Inference;

namespace Relational.Calculi;

/// <summary>The answer to a question of subtyping or of type assignment.</summary>
/// <param name="Derivation">The proof, when the answer is <see cref="Inclusion.Holds"/> and one was asked for.</param>
/// <param name="Note">A sentence that says why there is no proof.</param>
internal sealed record Answer(Inclusion Status, RuleTree? RuleTree = null, string? Note = null)
{
    public static Answer Holds(RuleTree? derivation) => new(Inclusion.Holds, derivation);

    public static Answer Fails(string? note = null) => new(Inclusion.Fails, Note: note);

    public static Answer OutOfSteps(Meter budget) =>
        new(Inclusion.Unknown, Note: $"no answer within {budget.Limit:N0} steps; --steps allows more");
}
