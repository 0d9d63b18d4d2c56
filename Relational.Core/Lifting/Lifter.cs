using System.Collections.Immutable;
using System.Diagnostics;
using Relational.Kernel;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Lifting;

/// <summary>A local name: its value, over the slots of the function that binds it.</summary>
internal readonly record struct LocalName(TextSpan Binder, Function Owner, Term Value);

/// <summary>A definition, lifted.</summary>
/// <param name="Value">
/// Its exact type: a value, or the call of <paramref name="Thunk"/> when there is work to do.
/// </param>
/// <param name="Thunk">The function that evaluates it.</param>
/// <param name="Functions">Every function made from its text, each after those inside it; the thunk is last.</param>
/// <param name="BadLoops">The loops whose argument is not seen to be <c>$ x =&gt; …</c>.</param>
internal sealed record Lifted(
    Term Value,
    Function Thunk,
    IReadOnlyList<Function> Functions,
    IReadOnlyList<LocalName> Locals,
    IReadOnlyList<TextSpan> BadLoops
);

/// <summary>
/// Proof typing (Definition 4.2): lifts an expression to its exact type. It never fails, because every demand stays in
/// the type as a constraint; whether the constraints can be met is for the prover to say.
/// </summary>
/// <param name="typeOf">The type of a top-level name. This is all that crosses a definition.</param>
/// <param name="readType">Reads a local annotation.</param>
internal sealed partial class Lifter(Terms terms, string name, Func<string, Term> typeOf, Func<TypeExpr, Term> readType)
{
    // A larger value gets a slot of its own, so that repeated lets cannot double a term's size again and again.
    private const int LargestInlinedValue = 32;

    private readonly Dictionary<string, Local> locals = [];
    private readonly Stack<(string Name, Local? Hidden)> hidden = [];
    private readonly List<Function> functions = [];
    private readonly List<LocalName> localNames = [];
    private readonly List<TextSpan> badLoops = [];
    private FunctionBuilder function = null!;
    private BlockBuilder block = null!;
    private string currentName = name;

    /// <param name="given">A local name to put in scope, with its type.</param>
    public Lifted Lift(Expr expression, (string Name, Term Type)? given = null)
    {
        var thunk = new Function(currentName) { IsThunk = true };
        var closure = Build(thunk, [], () =>
        {
            if (given is var (givenName, type))
            {
                locals[givenName] = new Local(function, type);
            }

            return LiftTail(expression);
        });
        var value = thunk.Body is { Returns: true, Calls: [] } ? thunk.Body.Value : terms.Call(closure, terms.Unit);
        NameFunction(value);
        return new Lifted(value, thunk, functions, localNames, badLoops);
    }

    private void NameFunction(Term value)
    {
        if (value.Head is Function named && named.Name == currentName && functions.Contains(named))
        {
            named.IsNamed = true;
        }
    }

    // Rules 4.2.1 to 4.2.5: unit, a name, a tag and a record have the type of the same form.
    private Term LiftValue(Expr expression) =>
        expression switch
        {
            UnitExpr => terms.Unit,
            NameExpr use => LiftName(use),
            NumeralExpr numeral => terms.Numeral(numeral.Value),
            TagExpr tag => terms.Tag(tag.Tag, LiftValue(tag.Body)),
            PairExpr pair => terms.Pair(LiftValue(pair.Left), LiftValue(pair.Right)),
            ListExpr list => terms.List(list.Items.Select(LiftValue).ToList()),
            RecordExpr record => LiftRecord(record),
            ProjectionExpr projection => LiftProjection(projection),
            FunctionExpr literal => LiftFunction(new Function(currentName), literal, []),
            LoopExpr loop => LiftLoop(loop),
            LetExpr let => LiftLet(let, LiftValue),
            CallExpr { Function: FunctionExpr { Paths: [var only] } } call => LiftLet(
                new LetExpr(only.Pattern, null, call.Argument, only.Body) { Span = call.Span },
                LiftValue
            ),
            CallExpr call => LiftCall(LiftValue(call.Function), LiftValue(call.Argument), call.Span),
            IfExpr choice => LiftJoined(choice),
            _ => throw new UnreachableException(),
        };

    // In tail position a choice can branch in place, since nothing follows it.
    private Block LiftTail(Expr expression) =>
        expression switch
        {
            LetExpr let => LiftLet(let, LiftTail),
            IfExpr choice => LiftIf(LiftValue(choice.Condition), choice),
            CallExpr { Function: FunctionExpr literal } call => LiftPaths(LiftValue(call.Argument), literal, call.Span),
            _ => Return(LiftValue(expression)),
        };

    private Block Return(Term value) => block.Return(value);

    private Term LiftName(NameExpr use)
    {
        if (!locals.TryGetValue(use.Name, out var local))
        {
            return typeOf(use.Name);
        }

        var value = function.Import(local.Value, local.Owner);
        return local.IsThunk ? LiftCall(value, terms.Unit, use.Span) : value;
    }

    private Term LiftRecord(RecordExpr record) =>
        terms.Record(
            record.Fields.Select(field => (terms.FieldLabel(field.Label.Text), LiftValue(field.Value))).ToList()
        );

    // Rule 4.2.7: the record must be below {label: X}, and the result is X.
    private Term LiftProjection(ProjectionExpr projection)
    {
        var record = LiftValue(projection.Record);
        var label = terms.FieldLabel(projection.Label.Text);
        if (terms.FieldIndex(record.Head, label) is >= 0 and var index)
        {
            return record[index];
        }

        var field = function.NewSlot(label.Text);
        block.Demand(record, terms.Make(label, field), projection.Span);
        return field;
    }

    // Rule 4.2.8: the callee must be below argument -> X, and the result is X. The constraint is kept, not solved.
    private Term LiftCall(Term callee, Term argument, TextSpan span)
    {
        var result = function.NewSlot();
        block.Call(result, callee, argument, span);
        return result;
    }

    // Rule 4.2.6 and Definition 8.8: one arm for each path. The order of the arms stands for the paper's differences.
    private Term LiftFunction(Function lifted, FunctionExpr literal, IReadOnlyList<Term> captures) =>
        Build(lifted, captures, () => LiftPaths(function.Parameter, literal, literal.Span));

    private Block LiftPaths(Term value, FunctionExpr literal, TextSpan span)
    {
        var before = block;
        var arms = ImmutableArray.CreateBuilder<Arm>(literal.Paths.Length);
        foreach (var path in literal.Paths)
        {
            var mark = hidden.Count;
            arms.Add(LiftArm(LiftPattern(path.Pattern), path.Body, path.Span));
            Forget(mark);
        }

        return before.Choose(value, arms.MoveToImmutable(), span);
    }

    private Block LiftIf(Term condition, IfExpr choice) =>
        block.Choose(
            condition,
            [
                LiftArm(terms.Tag(Notation.True, terms.Unit), choice.WhenTrue, choice.WhenTrue.Span),
                LiftArm(terms.Tag(Notation.False, terms.Unit), choice.WhenFalse, choice.WhenFalse.Span),
            ],
            choice.Condition.Span
        );

    private Arm LiftArm(Term pattern, Expr body, TextSpan span)
    {
        block = new BlockBuilder();
        return new Arm(pattern, LiftTail(body), span);
    }

    // A choice with code after it becomes a call, so that its worlds join behind one variable and do not multiply.
    private Term LiftJoined(IfExpr choice)
    {
        var condition = LiftValue(choice.Condition);
        var branches = Build(new Function(currentName), [], () => LiftIf(function.Parameter, choice));
        return LiftCall(branches, condition, choice.Span);
    }

    private T LiftLet<T>(LetExpr let, Func<Expr, T> liftBody)
    {
        var outerName = currentName;
        currentName = (let.Pattern as NamePattern)?.Name ?? outerName;
        var value = LiftValue(let.Value);
        if (let.Pattern is NamePattern)
        {
            NameFunction(value);
        }

        if (let.Annotation is { } annotation)
        {
            value = Annotate(value, annotation);
        }

        currentName = outerName;
        var mark = hidden.Count;
        if (let.Pattern is NamePattern named && (value.Size <= LargestInlinedValue || !value.Has(Contents.Slot)))
        {
            Declare(named, new Local(function, value));
        }
        else if (let.Pattern is not WildcardPattern)
        {
            block.Demand(value, LiftPattern(let.Pattern), let.Pattern.Span);
        }

        var body = liftBody(let.Body);
        Forget(mark);
        return body;
    }

    // Rule 4.2.10: passing the value through an unknown function of type T -> T both demands T and hides the rest.
    private Term Annotate(Term value, TypeExpr annotation)
    {
        var type = readType(annotation);
        var seal = terms.Make(new OpaqueSymbol(currentName, terms.Arrow(type, type)) { IsAnnotation = true });
        return LiftCall(seal, value, annotation.Span);
    }

    private Term LiftPattern(Pattern pattern) =>
        pattern switch
        {
            NamePattern named => Declare(named, new Local(function, function.NewSlot())),
            WildcardPattern => terms.Top,
            UnitPattern => terms.Unit,
            NumeralPattern numeral => terms.Numeral(numeral.Value),
            TagPattern tag => terms.Tag(tag.Tag, LiftPattern(tag.Body)),
            PairPattern pair => terms.Pair(LiftPattern(pair.Left), LiftPattern(pair.Right)),
            ListPattern list => terms.List(list.Items.Select(LiftPattern).ToList()),
            RecordPattern record => terms.Intersection(
                record.Fields.Select(field => terms.Field(field.Label.Text, LiftPattern(field.Value)))
            ),
            _ => throw new UnreachableException(),
        };

    private Term Build(Function lifted, IReadOnlyList<Term> captures, Func<Block> liftBody)
    {
        var (outerFunction, outerBlock) = (function, block);
        (function, block) = (new FunctionBuilder(terms, lifted, outerFunction), new BlockBuilder());
        foreach (var slot in captures)
        {
            function.Import(slot, outerFunction);
        }

        var closure = function.Finish(liftBody());
        (function, block) = (outerFunction, outerBlock);
        functions.Add(lifted);
        return closure;
    }

    private Term Declare(NamePattern named, Local local)
    {
        hidden.Push((named.Name, locals.GetValueOrDefault(named.Name)));
        locals[named.Name] = local;
        localNames.Add(new LocalName(named.Span, function.Function, local.Value));
        if (local.Value.Kind == Kind.Slot)
        {
            function.Suggest(local.Value, named.Name);
        }

        return local.Value;
    }

    private void Forget(int mark)
    {
        while (hidden.Count > mark)
        {
            var (forgotten, earlier) = hidden.Pop();
            if (earlier is null)
            {
                locals.Remove(forgotten);
            }
            else
            {
                locals[forgotten] = earlier;
            }
        }
    }

    /// <param name="IsThunk">The name stands for an expression, and each use calls <paramref name="Value"/>.</param>
    private sealed record Local(FunctionBuilder Owner, Term Value, bool IsThunk = false);
}
