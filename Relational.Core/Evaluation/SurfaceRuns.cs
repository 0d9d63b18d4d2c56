using Relational.Syntax;

namespace Relational.Evaluation;

/// <summary>Runs surface syntax, of which the <see cref="Evaluator"/> itself knows nothing.</summary>
internal static class SurfaceRuns
{
    /// <summary>Evaluates the <c>let</c>s of the file and its imports in order, then its final expression.</summary>
    /// <returns>
    /// The first failure, or else the final expression's value; null if all went well and there is none.
    /// </returns>
    public static Outcome? Run(this Evaluator evaluator, BoundModule module)
    {
        foreach (var definition in module.RunOrder())
        {
            if (evaluator.Evaluate(definition) is var outcome and not Returned)
            {
                return outcome;
            }
        }

        return module.Result is null ? null : evaluator.Evaluate(module.Result);
    }

    /// <summary>The first <c>let</c> of a file or its imports that runs out of steps or calls <c>fail</c>.</summary>
    public static (Definition Definition, Outcome Outcome)? FindEndless(this Evaluator evaluator, BoundModule module)
    {
        foreach (var definition in module.RunOrder())
        {
            if (evaluator.Evaluate(definition) is (OutOfSteps or Stopped) and var outcome)
            {
                return (definition, outcome);
            }
        }

        return null;
    }

    public static Outcome Evaluate(this Evaluator evaluator, Expr expression, Scope scope, SourceText source) =>
        evaluator.Evaluate(new ExpressionLowering(scope, source).Lower(expression), source);
}
