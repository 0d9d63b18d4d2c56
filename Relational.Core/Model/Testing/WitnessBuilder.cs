using System.Collections.Immutable;
using Relational.Evaluation;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Model;

/// <summary>
/// Writes out the inputs of a refuting trial as expressions, and runs those to see that the fault is real.
/// </summary>
internal sealed class WitnessBuilder(ModelTrial trial, ModelContext judge)
{
    private const int MostInputNodes = 100_000;
    private const int StepsPerDefault = 3000;

    // Functions that lie deeper than this in results of made-up functions get no default, or a stream would never end.
    private const int DeepestDefault = 2;

    private Store Store => trial.Store;

    /// <summary>Null if the inputs cannot be written, or if what is written does not go wrong.</summary>
    public Witness? Build()
    {
        var uses = WriteUses();
        var isMadeUp = Store.Owns(trial.Subject);
        var subject = isMadeUp ? ValueSyntax.ExpressionOf(trial.Subject) : null;
        if (uses is null || (isMadeUp && subject is null))
        {
            return null;
        }

        var start = subject is null ? new Returned(trial.Subject) : ValueSyntax.Evaluate(subject, judge.Evaluator);
        var whole = new Witness(subject, uses.Value, start, Describe(trial.Expected)) { Type = trial.Expected };
        if (start is not Returned { Value: var value } || Run(whole, value) is not { } outcome || !IsFault(outcome))
        {
            return null;
        }

        // A counterexample has only calls and projections, so it ends at the first tag that would have to be opened.
        var shown = trial.Moves.FindIndex(move => move is UntagMove);
        if (shown < 0)
        {
            return whole with { Outcome = outcome };
        }

        var type = trial.Moves[shown].From;
        var prefix = whole with { Uses = whole.Uses[..shown], Expected = Describe(type), Type = type };
        return Run(prefix, value) is Returned returned ? prefix with { Outcome = returned } : null;
    }

    /// <summary>The trial's moves as expressions; null if an input cannot be written.</summary>
    public ImmutableArray<Func<Expr, Expr>>? WriteUses()
    {
        FinishInputs();
        Store.Narrower = null;
        var uses = trial.Moves.ConvertAll(UseOf);
        return uses.Contains(null) ? null : [.. uses.OfType<Func<Expr, Expr>>()];
    }

    private static Func<Expr, Expr>? UseOf(Move move) => move switch
    {
        FieldMove field => record => new ProjectionExpr(record, new Identifier(field.Label)),
        UntagMove untag => tagged => new CallExpr(
            ValueSyntax.Function(new TagPattern(untag.Tag, new NamePattern("body")), new NameExpr("body")), tagged),
        CallMove call when ValueSyntax.ExpressionOf(call.Argument) is { } argument =>
            function => new CallExpr(function, argument),
        _ => null,
    };

    /// <summary>The text of a type, with what its variables stood for.</summary>
    public static string Describe(Meaning type)
    {
        while (type.Form is VariableForm { Variable.Sort: VariableSort.Parameter } or EmbeddedForm)
        {
            type = type.Unfold();
        }

        var variables = type.Form.Free
            .Where(variable => variable.Sort != VariableSort.Recursion && variable.Name != "")
            .Select(variable => $"{variable.Name} is {TextOf(type.Part(new VariableForm(variable)))}")
            .ToList();
        var text = type.Form.Written?.Invoke() ?? TextOf(type);
        return variables.Count == 0 ? text : $"{text} when {string.Join(" and ", variables)}";
    }

    private static string TextOf(Meaning type) => type.Form switch
    {
        ExactForm exact => exact.Value.ToString(),
        VariableForm or EmbeddedForm when !type.IsRecursion => TextOf(type.Unfold()),
        { Written: { } written } => written(),
        UnionForm union => string.Join(" | ", union.Members.Select(member => TextOf(type.Part(member))).Distinct()),
        _ => "its type",
    };

    private Outcome? Run(Witness witness, Value value)
    {
        var use = ValueSyntax.Function(new NamePattern("it"), witness.Apply(new NameExpr("it")));
        return ValueSyntax.Evaluate(use, judge.Evaluator) is Returned function
            ? judge.Evaluator.Apply(function.Value, value)
            : null;
    }

    private bool IsFault(Outcome outcome) => outcome is Stuck { During: null } || (outcome is Returned returned
        && Solver.Decide(judge, new Member(returned.Value, trial.Expected)).Answer == ModelAnswer.No);

    /// <summary>
    /// Fills the holes that nothing cares about, and gives each table a result for all other arguments.
    /// </summary>
    private void FinishInputs()
    {
        var pending = new Queue<(Value Value, int Depth)>(trial.Inputs.Select(input => (input, 0)));
        List<Value> parts = [];
        for (var visited = 0; visited < MostInputNodes && pending.TryDequeue(out var next); visited++)
        {
            var (value, depth) = (next.Value.Resolved, next.Depth);
            parts.Clear();
            Values.AddPartsTo(parts, value);
            if (value is LogicHole hole)
            {
                Store.Fill(hole, UnitValue.Instance);
            }
            else if (value is TableFunction table)
            {
                AddDefault(table, mayInvent: depth++ < DeepestDefault);
                parts.AddRange(table.Rows.Select(row => row.Result).OfType<Value>().Distinct());
            }

            parts.ForEach(part => pending.Enqueue((part, depth)));
        }
    }

    private void AddDefault(TableFunction table, bool mayInvent)
    {
        if (table.Rows.Exists(row => row is { Key: FunctionValue, Result: not null }))
        {
            return;
        }

        var results = table.Rows.Select(row => row.Result).OfType<Value>().TakeLast(1);
        foreach (var result in results.Concat(mayInvent ? [LogicHole.Embed(Store.NewHole())] : []).ToImmutableArray())
        {
            using var allowance = Store.Context.Meter.Allow(StepsPerDefault);
            var start = Store.Checkpoint;
            if (Solver.Solve(Store, new HasRow(table, new TableRow(table, result))).Answer == ModelAnswer.Yes)
            {
                return;
            }

            Store.Restore(start);
        }
    }
}
