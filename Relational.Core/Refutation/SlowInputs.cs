using Relational.Evaluation;
using Relational.Language;
using Relational.Model;
using Relational.Syntax;

namespace Relational.Refutation;

/// <summary>Finds small inputs of a function's declared domain on which it does not soon return.</summary>
internal static class SlowInputs
{
    /// <summary>Each is the function's name with its arguments.</summary>
    public static IEnumerable<Expr> Of(Definition definition, CancellationToken cancellation)
    {
        var meter = new Meter(Budgets.EndlessSearchSteps, cancellation);
        var context = new ModelContext(meter) { Constants = new(() => Constants.In([definition, definition.DeclaredType!])) };
        if (context.Evaluator.Evaluate(definition) is not Returned(var function))
        {
            yield break;
        }

        var claim = new Member(function, new Meaning(new FormCompiler().Compile(definition.DeclaredType!)));
        for (var tree = new TreeChooser(); !tree.IsFinished && meter.Remaining > 0; tree.EndTrial())
        {
            var trial = new ModelTrial(context, tree);
            TrialSearch.Run(trial, claim, Budgets.SlowRunSteps);

            // The parts that the run did not look at must have values of their types too.
            if (trial.IsUnfinished
                && trial.Moves.TrueForAll(move => move is not UntagMove)
                && Solver.Solve(trial.Store, null).Answer == ModelAnswer.Yes
                && new WitnessBuilder(trial, context).WriteUses() is { } uses)
            {
                yield return uses.Aggregate((Expr)new NameExpr(definition.DisplayName), (value, use) => use(value));
            }
        }
    }
}
