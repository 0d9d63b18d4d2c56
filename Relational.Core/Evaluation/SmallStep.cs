using System.Collections.Immutable;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Evaluation;

internal enum SmallStepEnd
{
    Value,
    Stuck,
    OutOfSteps,

    /// <summary>The term grew too deep or too large to go on with.</summary>
    TooLarge,

    /// <summary>It needs a name that has no body.</summary>
    Undefined,

    /// <summary>It called <c>fail</c>.</summary>
    Stopped,

    /// <summary>Arithmetic gave a number that is past the limit.</summary>
    EnormousNumber,
}

/// <summary>The last term of a definition's reduction, and why it is the last.</summary>
internal sealed record SmallStepRun(Definition Definition, Expr Term, SmallStepEnd End, StuckKind? Stuck = null);

/// <summary>
/// The reference semantics: call by value, left to right, by rewriting terms (the paper's Definitions 3.2 and 8.4).
/// A top-level name steps to the value of its definition. It shares only <see cref="Primitive"/> with the fast one.
/// </summary>
internal sealed partial class SmallStep(long maxSteps, CancellationToken cancellation = default)
{
    private const int LargestValue = 1_000_000;

    private readonly Meter meter = new(maxSteps, cancellation);
    private readonly Dictionary<Definition, Expr> definitions = [];

    // Names are told apart by identity, because two definitions may have one name, and a local may have it too.
    private readonly Dictionary<Expr, Definition?> globals = new(ReferenceEqualityComparer.Instance);

    // The terms known to be closed values, with their sizes. Values share parts, so they are never walked twice.
    private readonly ConditionalWeakTable<Expr, StrongBox<long>> values = [];

    private (SmallStepEnd End, StuckKind? Stuck)? halt;

    /// <summary>Reduces the <c>let</c>s of the file and its imports in order, then its final expression.</summary>
    /// <param name="onTerm">Sees each of this file's terms, with its definition and the steps that led to it.</param>
    /// <returns>
    /// The first failure, or else the final expression's value; null if all went well and there is none.
    /// </returns>
    public SmallStepRun? Run(BoundModule module, Action<Definition, long, Expr>? onTerm = null)
    {
        foreach (var definition in module.RunOrder())
        {
            var isOwn = definition.Source == module.Syntax.Source;
            if (Reduce(definition, isOwn ? onTerm : null) is { End: not SmallStepEnd.Value } failure)
            {
                return failure;
            }
        }

        return module.Result is null ? null : Reduce(module.Result, onTerm);
    }

    /// <summary>Reduces one definition. Those that it mentions are reduced when needed, unseen.</summary>
    public SmallStepRun Reduce(Definition definition, Action<Definition, long, Expr>? onTerm = null)
    {
        if (definition.Runnable is not { Value: { } term } runnable)
        {
            return new SmallStepRun(definition, new NameExpr(definition.Name.Text), SmallStepEnd.Undefined);
        }

        halt = null;
        try
        {
            term = new Substitution(IsClosed, name => MarkGlobal(name, runnable.Scope)).Apply(term);
            for (var steps = 0L; halt is null; steps++)
            {
                onTerm?.Invoke(definition, steps, term);
                if (Step(term) is not { } next)
                {
                    break;
                }

                term = halt is null && meter.TrySpend() ? next : Halt(term, SmallStepEnd.OutOfSteps);
            }
        }
        catch (InsufficientExecutionStackException)
        {
            Halt(term, SmallStepEnd.TooLarge);
        }

        if (halt is var (end, stuck))
        {
            return new SmallStepRun(definition, term, end, stuck);
        }

        definitions[definition] = term;
        return new SmallStepRun(definition, term, SmallStepEnd.Value);
    }

    private NameExpr MarkGlobal(NameExpr name, Scope scope)
    {
        var global = name with { };
        globals[global] = scope.FindValue(name.Name);
        return global;
    }

    private bool IsClosed(Expr term) => values.TryGetValue(term, out _) || globals.ContainsKey(term);

    private Expr Halt(Expr term, SmallStepEnd end, StuckKind? stuck = null)
    {
        halt ??= (end, stuck);
        return term;
    }

    private Expr Stick(Expr term, StuckKind kind) => Halt(term, SmallStepEnd.Stuck, kind);

    /// <summary>
    /// The term after one step, or null if it is a value. If it has no step, <see cref="halt"/> says why.
    /// </summary>
    private Expr? Step(Expr term)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return values.TryGetValue(term, out _) ? null : term switch
        {
            NameExpr name => StepName(name),
            PredeclaredExpr { Name: Notation.True or Notation.False } truth => Truth(truth.Name == Notation.True),
            UnitExpr or NumeralExpr or IntegerExpr or TextExpr or FunctionExpr or PredeclaredExpr =>
                MarkValue(term, []),
            TagExpr tag => Step(tag.Body) is { } body ? tag with { Body = body } : MarkValue(term, [tag.Body]),
            PairExpr pair => Step(pair.Left) is { } left ? pair with { Left = left }
                : Step(pair.Right) is { } right ? pair with { Right = right }
                : MarkValue(term, [pair.Left, pair.Right]),
            ListExpr list => StepFirst(list.Items) is var (index, item)
                ? list with { Items = list.Items.SetItem(index, item) }
                : MarkValue(term, list.Items),
            RecordExpr record => StepRecord(record),
            ProjectionExpr projection => Step(projection.Record) is { } record ? projection with { Record = record }
                : TermMatching.FieldOf(projection.Record, projection.Label.Text) ?? Stick(term, StuckKind.MissingField),
            CallExpr call => StepCall(call),
            LetExpr let => Step(let.Value) is { } value ? let with { Value = value }
                : TakePath(let, let.Value, [new FunctionPath(let.Pattern, let.Body)]),
            IfExpr choice => StepIf(choice),
            LoopExpr loop => StepLoop(loop),
            UnaryExpr unary => StepUnary(unary),
            BinaryExpr binary => StepBinary(binary),
            UpdateExpr update => StepUpdate(update),
            LetRecExpr let => StepLetRec(let),
            _ => throw new UnreachableException(),
        };
    }

    private Expr? MarkValue(Expr term, ImmutableArray<Expr> parts)
    {
        var size = 1 + parts.Sum(part => values.GetOrCreateValue(part).Value);
        values.AddOrUpdate(term, new StrongBox<long>(size));
        return size > LargestValue ? Halt(term, SmallStepEnd.TooLarge) : null;
    }

    private (int Index, Expr Term)? StepFirst(ImmutableArray<Expr> terms)
    {
        for (var index = 0; index < terms.Length; index++)
        {
            if (Step(terms[index]) is { } next)
            {
                return (index, next);
            }
        }

        return null;
    }

    private Expr? StepRecord(RecordExpr record)
    {
        ImmutableArray<Expr> parts = [.. record.Fields.Select(field => field.Value)];
        return StepFirst(parts) is var (index, next)
            ? record with { Fields = record.Fields.SetItem(index, record.Fields[index] with { Value = next }) }
            : MarkValue(record, parts);
    }

    private Expr StepName(NameExpr name) => globals.GetValueOrDefault(name) is { } definition
        ? definitions.GetValueOrDefault(definition) ?? ValueOf(Reduce(definition), name)
        : Halt(name, SmallStepEnd.Undefined);

    private Expr ValueOf(SmallStepRun reduction, NameExpr name) =>
        reduction.End == SmallStepEnd.Value ? reduction.Term : Halt(name, reduction.End, reduction.Stuck);

    private Expr StepCall(CallExpr call) =>
        Step(call.Function) is { } function ? call with { Function = function }
        : Step(call.Argument) is { } argument ? call with { Argument = argument }
        : call.Function is FunctionExpr callee ? TakePath(call, call.Argument, callee.Paths)
        : call.Function is PredeclaredExpr predeclared ? CallPredeclared(call, predeclared.Name)
        : Stick(call, StuckKind.NotAFunction);

    private Expr StepIf(IfExpr choice)
    {
        static FunctionPath Branch(string tag, Expr body) => new(new TagPattern(tag, new UnitPattern()), body);

        return Step(choice.Condition) is { } condition
            ? choice with { Condition = condition }
            : TakePath(
                choice,
                choice.Condition,
                [Branch(Notation.True, choice.WhenTrue), Branch(Notation.False, choice.WhenFalse)]);
    }

    private Expr StepLoop(LoopExpr loop) => Step(loop.Body) is { } body ? loop with { Body = body }
        : loop.Body is FunctionExpr { Paths: [{ Pattern: NamePattern self, Guard: null } path] }
            ? Substitute(path.Body, new() { [self.Name] = loop })
        : loop.Body is PredeclaredExpr { Name: Predeclared.Fail } ? new CallExpr(loop.Body, loop)
        : Stick(loop, StuckKind.BadLoop);

    private Expr TakePath(Expr redex, Expr argument, ImmutableArray<FunctionPath> paths)
    {
        foreach (var (index, path) in paths.Index())
        {
            var named = new Dictionary<string, Expr>();
            if (!TermMatching.Matches(path.Pattern, argument, named))
            {
                continue;
            }

            if (path.Guard is null)
            {
                return Substitute(path.Body, named);
            }

            if (index == 0 && path.Pattern is WildcardPattern)
            {
                return StepGuard(redex, argument, paths);
            }

            // Once the pattern has matched, the guard is a closed term, and takes its steps where it stands.
            var matched = new FunctionPath(new WildcardPattern(), Substitute(path.Body, named))
            {
                Guard = Substitute(path.Guard, named),
            };
            return new CallExpr(new FunctionExpr([matched, .. paths[(index + 1)..]]), argument);
        }

        return Stick(redex, StuckKind.NoPathMatches);
    }

    private Expr Substitute(Expr body, Dictionary<string, Expr> named) =>
        new Substitution(IsClosed, name => named.GetValueOrDefault(name.Name, name)).Apply(body);
}
