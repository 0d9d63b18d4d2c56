using System.Collections.Immutable;
using Relational.Evaluation;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Model;

/// <summary>Why a value is not in a type: a way of using it that has been run and went wrong.</summary>
/// <param name="Subject">For an inclusion, the value of the lower type that is not in the upper one.</param>
/// <param name="Uses">The calls and projections to apply to the value, in order; there may be none.</param>
/// <param name="Outcome">What they gave: <see cref="Stuck"/>, or a value that is not in the expected type.</param>
/// <param name="Expected">That type, in words for a reader.</param>
internal sealed record Witness(Expr? Subject, ImmutableArray<Func<Expr, Expr>> Uses, Outcome Outcome, string Expected)
{
    /// <summary>
    /// The subject as a type, which is a singleton unless it has a record; null if it has a function.
    /// </summary>
    public TypeExpr? SubjectType => Subject is null ? null : ValueSyntax.TypeOf(Subject);

    /// <summary>The type that <see cref="Expected"/> words.</summary>
    public Meaning Type { get; init; }

    /// <summary>The expression that goes wrong, given one for the value.</summary>
    public Expr Apply(Expr value) => Uses.Aggregate(value, (expression, use) => use(expression));

    /// <summary>A sentence such as "f(0) gives 2, which is not in Odd", given an expression for the value.</summary>
    public string Describe(Expr value)
    {
        var text = SyntaxPrinter.Print(Apply(value));
        return Outcome switch
        {
            Stuck stuck => $"{text} is stuck: {stuck.Describe()}",
            _ when Uses.IsEmpty && value is not NameExpr => $"{text} is not in {Expected}",
            _ => $"{text} {(Uses.IsEmpty ? "is" : "gives")} {((Returned)Outcome).Value}, which is not in {Expected}",
        };
    }
}
