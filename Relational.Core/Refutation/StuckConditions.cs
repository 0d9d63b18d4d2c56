using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Evaluation;
using Relational.Language;
using Relational.Model;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Refutation;

/// <summary>
/// Warns of conditions that are stuck on values of their own bounds. Such a condition does not hold there, which
/// silently shrinks a domain, and so weakens a claim.
/// </summary>
internal sealed class StuckConditions(CancellationToken cancellation)
{
    private static readonly CoreType Boolean = new CoreType.Union(
        [new CoreType.Tag(Notation.True, new CoreType.Unit()), new CoreType.Tag(Notation.False, new CoreType.Unit())]);

    private readonly List<Diagnostic> _warnings = [];

    public static ImmutableArray<Diagnostic> Find(BoundModule module, CancellationToken cancellation) =>
        !module.HasConditions ? [] : LargeStack.Run<ImmutableArray<Diagnostic>>(() =>
        {
            var search = new StuckConditions(cancellation);
            foreach (var type in TypesOf(module))
            {
                search.Visit(type, []);
            }

            return [.. search._warnings.DistinctBy(warning => warning.Span).OrderBy(warning => warning.Span.Start)];
        });

    private static IEnumerable<CoreType> TypesOf(BoundModule module)
    {
        var definitions = module.Definitions.Append(module.Result).OfType<Definition>().Where(it => !it.IsInvalid);
        var locals = definitions.SelectMany(it => it.Body?.Descendants() ?? []).OfType<Expression.Annotated>();
        return module.Aliases.Where(alias => !alias.IsInvalid).Select(alias => alias.Equation.Body)
            .Concat(definitions.Select(definition => definition.DeclaredType).OfType<CoreType>())
            .Concat(locals.Where(local => !MentionsLocals(local)).Select(local => local.Type));
    }

    /// <summary>Nothing bounds a local name, so there are no values to try for it.</summary>
    private static bool MentionsLocals(Expression.Annotated annotated) => annotated.Conditions.Any(condition =>
    {
        var parts = condition.Test.Descendants().ToList();
        var bound = parts
            .SelectMany(part => (part as Expression.Function)?.Arms ?? (part as Expression.Match)?.Arms ?? [])
            .SelectMany(arm => arm.Pattern.Variables())
            .Concat(condition.Variables.Select(variable => variable.Local));
        return parts.OfType<Expression.Local>().Select(use => use.Variable).Except(bound).Any();
    });

    /// <param name="outer">The binders around the type, innermost first.</param>
    private void Visit(CoreType type, ImmutableStack<CoreType.Quantified> outer)
    {
        if (type is CoreType.Quantified binder)
        {
            // A condition may lean on those before it, as in `if n > 0 ; if 10 / n > 1`.
            for (var index = 0; index < binder.Conditions.Length; index++)
            {
                Test(binder.Conditions[index], outer.Push(binder with { Conditions = binder.Conditions[..index] }));
            }

            foreach (var (lower, upper) in binder.Constraints)
            {
                Visit(lower, outer.Push(binder with { Conditions = [] }));
                Visit(upper, outer.Push(binder with { Conditions = [] }));
            }

            Visit(binder.Body, outer.Push(binder));
            return;
        }

        foreach (var part in type.Parts())
        {
            Visit(part, outer);
        }
    }

    private void Test(CoreCondition condition, ImmutableStack<CoreType.Quantified> binders)
    {
        // A variable with no bound is one that the conditions alone are meant to settle, as in a printed type.
        var bounded = binders.SelectMany(binder => binder.Constraints)
            .Select(constraint => (constraint.Lower as CoreType.Use)?.Variable);
        if (condition.Variables.Except(bounded).Any())
        {
            return;
        }

        var arguments = new CoreType.List([.. condition.Variables.Select(variable => new CoreType.Use(variable))]);
        var claim = binders.Aggregate(
            (CoreType)new CoreType.Arrow(arguments, Boolean),
            (body, binder) => binder with { IsUniversal = true, Body = body });

        // The bounds may mention an alias's parameters or its recursion, of which nothing is known here.
        if (!new FormCompiler().Compile(claim).Free.IsEmpty)
        {
            return;
        }

        var model = new ModelChecker(Budgets.ConditionSteps, cancellation: cancellation);
        if (model.Contains(claim, FormCompiler.TestOf(condition)).Witness is { } witness)
        {
            _warnings.Add(Describe(condition, witness));
        }
    }

    private static Diagnostic Describe(CoreCondition condition, Witness witness)
    {
        var values = (witness.Apply(new UnitExpr()) as CallExpr)?.Argument.Children() ?? [];
        var names = condition.Variables.Zip(values, (name, value) => $"{name.Name} is {SyntaxPrinter.Print(value)}");
        var when = condition.Variables.IsEmpty ? "" : $" when {string.Join(" and ", names)}";
        var reason = witness.Outcome is Stuck stuck
            ? stuck.Describe()
            : $"it gives {((Returned)witness.Outcome).Value}, which is neither true nor false";
        var message = $"this condition is stuck{when}";
        return Diagnostic.Warning(DiagnosticCodes.StuckCondition, message, condition.Source, condition.Test.Span) with
        {
            Notes = [reason, "it does not hold for such values; leave them out of its bounds, or test for them first"],
        };
    }
}
