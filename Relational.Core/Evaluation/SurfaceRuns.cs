using Relational.Syntax;

namespace Relational.Evaluation;

/// <summary>Runs surface syntax, of which the <see cref="Evaluator"/> itself knows nothing.</summary>
internal static class SurfaceRuns
{
    /// <summary>Evaluates the file's <c>let</c>s in order, then its final expression.</summary>
    /// <returns>
    /// The first failure, or else the final expression's value; null if all went well and there is none.
    /// </returns>
    public static Outcome? Run(this Evaluator evaluator, BoundModule module)
    {
        foreach (var definition in module.Definitions.Where(definition => definition.Value is not null))
        {
            if (evaluator.Evaluate(definition) is var outcome and not Returned)
            {
                return outcome;
            }
        }

        return module.Result is null ? null : evaluator.Evaluate(module.Result);
    }

    public static Outcome Evaluate(this Evaluator evaluator, Expr expression, Scope scope, SourceText source) =>
        evaluator.Evaluate(new ExpressionLowering(scope, source).Lower(expression), source);
}
