using System.Numerics;
using Relational.Diagnostics;
using Relational.Evaluation;
using Relational.Kernel;
using Relational.Language;
using Relational.Model;
using Relational.Printing;
using Relational.Refutation;
using Relational.Search;
using Relational.Subtyping;
using Relational.Syntax;

namespace Relational.Inference;

/// <summary>
/// Warns of an annotated function that runs for ever on an input of its domain, where it meets any claim. A slow run
/// only says where to look: a call must come round to itself, or the kernel must prove that there is no result.
/// </summary>
internal sealed class EndlessRuns(Engine engine, Bindings bindings, Prover prover, CancellationToken cancellation)
{
    private readonly Dictionary<Function, bool> mayRunOn = [];

    public Diagnostic? Find(Definition definition)
    {
        if (
            bindings.AnnotationOf(definition) is not { } annotation
            || !annotation.Has(Contents.Arrow)
            || PromisesNoResult(annotation)
            || !engine.Meter.Within(prover.Budget.Brief, () => MayRunOn(bindings.Lift(definition).Thunk), false)
        )
        {
            return null;
        }

        foreach (var use in SlowInputs.Of(definition, cancellation).Take(Budgets.SlowInputs))
        {
            if (WhyEndless(definition, use) is { } reason)
            {
                var message = $"{SyntaxPrinter.Print(use)} runs for ever";
                return Diagnostic.Warning(
                    DiagnosticCodes.NeverReturns,
                    message,
                    definition.Source,
                    definition.Annotation!.Span
                ) with
                {
                    Label = "that input is in this domain",
                    Notes =
                    [
                        reason,
                        "a type says nothing of a run that does not end; mend the loop, or narrow the domain",
                    ],
                };
            }
        }

        return null;
    }

    /// <summary>The type of a value, with each integer widened to a range that starts at it.</summary>
    private static TypeExpr Widened(TypeExpr type, Func<BigInteger, TypeExpr?> range) =>
        type switch
        {
            NumeralType numeral => range(numeral.Value) ?? type,
            IntegerType integer => range(integer.Value) ?? type,
            PairType(var left, var right) => new PairType(Widened(left, range), Widened(right, range)),
            TagType tag => tag with { Body = Widened(tag.Body, range) },
            RecordType record => new RecordType([
                .. record.Fields.Select(field => field with { Value = Widened(field.Value, range) }),
            ]),
            _ => type,
        };

    /// <summary>That the calls in a row give nothing, on sets of inputs that hold theirs.</summary>
    private static TypeExpr? NoResult(Expr use, TypeExpr result, Func<BigInteger, TypeExpr?> range) =>
        use switch
        {
            NameExpr => result,
            CallExpr(var callee, var argument) when ValueSyntax.TypeOf(argument) is { } type => NoResult(
                callee,
                new ArrowType(Widened(type, range), result),
                range
            ),
            _ => null,
        };

    private static bool MayStop(Definition definition) =>
        Dependencies
            .Run(definition)
            .Exists(used => used.Body?.Descendants().Any(part => part is Expression.Stop) != false);

    private bool PromisesNoResult(Term type) =>
        engine.Terms.Expand(type) switch
        {
            { Kind: Kind.Arrow } arrow => arrow[1].Kind == Kind.Bottom || PromisesNoResult(arrow[1]),
            { Kind: Kind.All } all => PromisesNoResult(engine.Terms.Outline(all)),
            { Kind: Kind.Intersection } both => both.Arguments.Any(PromisesNoResult),
            _ => false,
        };

    // Most programs recurse only on ever smaller values, and then nothing is run.
    private bool MayRunOn(Function function)
    {
        if (mayRunOn.TryGetValue(function, out var known))
        {
            return known;
        }

        var (graph, members) = (engine.CallGraph, engine.CallGraph.Members(function));
        return mayRunOn[function] =
            function.Predeclared is null
            && (!graph.Terminates(function) || members.SelectMany(graph.Mentions).Except(members).Any(MayRunOn));
    }

    private string? WhyEndless(Definition definition, Expr use)
    {
        var scope = new ScopeBuilder(definition.Scope);
        scope.Add(definition);
        var watcher = new RepeatWatcher();
        var evaluator = new Evaluator(Budgets.WatchedSteps, cancellation) { Observer = watcher };
        if (evaluator.Evaluate(use, scope.Current, ValueSyntax.Source) is not OutOfSteps)
        {
            return null;
        }

        if (watcher.Repeated is { } call)
        {
            return $"the call in {FaultPlace.Where(call.Place, definition)} comes round to itself, on {call.Argument}";
        }

        // To the kernel, a run that stops on purpose has no result either.
        if (MayStop(definition))
        {
            return null;
        }

        Func<BigInteger, TypeExpr?>[] ranges =
        [
            _ => null,
            number => number < 0 ? new RangeType(null, number) : null,
            number => number < 0 ? new RangeType(null, number) : new RangeType(number, null),
        ];
        var proved = ranges
            .Select(range => NoResult(use, new BottomType(), range))
            .OfType<TypeExpr>()
            .DistinctBy(type => SyntaxPrinter.Print(type))
            .FirstOrDefault(type => Proves(definition, type));
        return proved is null
            ? null
            : $"{definition.DisplayName} is proved to have the type {SyntaxPrinter.Print(proved)}";
    }

    private bool Proves(Definition definition, TypeExpr type)
    {
        var lifted = bindings.Types.Lift(new TypeLowering(definition.Scope).Lower(type));
        var goal = Acceptance.MembershipOf(bindings.Lift(definition), lifted)!;
        var fork = prover.Fork();
        return engine.Meter.Within(prover.Budget.Direct, () => fork.ProveBriefly(goal), null) is not null;
    }
}
