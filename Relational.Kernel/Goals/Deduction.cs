namespace Relational.Kernel;

/// <summary>One step of a <see cref="Simplification"/>. A fact that it names must be known already.</summary>
internal abstract record Deduction
{
    /// <summary>The fact with its calls worked out and the learned equations applied.</summary>
    public sealed record Evaluate(Fact Fact) : Deduction;

    /// <summary>The same for all the claims.</summary>
    public sealed record EvaluateClaims : Deduction;

    /// <summary>The fact is taken apart by the outermost form of its type; see <see cref="Eliminations"/>.</summary>
    public sealed record Eliminate(Fact Fact) : Deduction;

    /// <summary>The fact is plainly false.</summary>
    public sealed record Refute(Fact Fact) : Deduction;

    /// <summary>An equation holds the other way round.</summary>
    public sealed record Flip(Fact Fact) : Deduction;

    /// <summary>What is in two types is in their intersection.</summary>
    public sealed record Meet(Fact Fact, Fact Other) : Deduction;

    /// <summary>What is in a type is in any type that includes it (Rule 4.3.6).</summary>
    public sealed record Widen(Fact Fact, Fact Inclusion) : Deduction;

    /// <summary>An opaque value is in its declared type.</summary>
    public sealed record Declare(Term Opaque) : Deduction;

    /// <summary>The height of the fact's derivation gets a name, for induction.</summary>
    public sealed record Rank(Fact Fact) : Deduction;

    /// <summary>Later steps may use the fact to evaluate calls and to test values.</summary>
    public sealed record Learn(Fact Fact) : Deduction;

    /// <summary>They no longer use the equation for this value or, without one, any type or field.</summary>
    public sealed record Forget(Term? Value) : Deduction;
}
