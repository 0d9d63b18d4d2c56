using Relational.Model;
using Relational.Syntax;

namespace Relational;

/// <summary>What running a value showed about its being in a type.</summary>
public enum ModelCheckAnswer
{
    /// <summary>It is in the type for certain.</summary>
    Yes,

    /// <summary>It passed every test, which proves nothing.</summary>
    Tested,

    /// <summary>It could be neither decided nor tested within the budget.</summary>
    Unknown,

    /// <summary>It is not in the type, or evaluating it is stuck.</summary>
    No,
}

/// <summary>The answer of the model.</summary>
public sealed class ModelCheckResult
{
    internal ModelCheckResult(Judgement judgement, Expr subject)
    {
        Answer = judgement.Answer switch
        {
            ModelAnswer.Yes => ModelCheckAnswer.Yes,
            ModelAnswer.Tested => ModelCheckAnswer.Tested,
            ModelAnswer.No => ModelCheckAnswer.No,
            _ => ModelCheckAnswer.Unknown,
        };
        (Counterexample, Explanation) = (judgement.Witness?.Apply(subject), judgement.Witness?.Describe(subject));
    }

    /// <summary>Whether the value is in the type.</summary>
    public ModelCheckAnswer Answer { get; }

    /// <summary>For <see cref="ModelCheckAnswer.No"/>, a use of the value that was run and went wrong.</summary>
    public Expr? Counterexample { get; }

    /// <summary>
    /// For <see cref="ModelCheckAnswer.No"/>, a sentence such as "f(0) gives 2, which is not in Odd".
    /// </summary>
    public string? Explanation { get; }
}
