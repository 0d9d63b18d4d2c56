using System.Collections.Immutable;
using System.Diagnostics;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Kernel;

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
    IReadOnlyList<TextSpan> BadLoops);

/// <summary>
/// Proof typing (Definition 4.2): lifts an expression to its exact type. It never fails, because every demand stays in
/// the type as a constraint; whether the constraints can be met is for the prover to say.
/// </summary>
internal sealed partial class Lifter(Terms terms, TypeLifter types, string name)
{
    private readonly List<Function> functions = [];
    private readonly List<LocalName> localNames = [];
    private readonly List<TextSpan> badLoops = [];
    private ImmutableDictionary<LocalVariable, LocalValue> locals = [];
    private FunctionBuilder function = null!;
    private BlockBuilder block = null!;
    private string currentName = name;
    private bool isInCondition;

    public Lifted Lift(Expression expression)
    {
        var thunk = new Function(currentName) { IsThunk = true };
        var closure = Build(thunk, [], () => LiftTail(expression));
        var value = thunk.Body is { Returns: true, Calls: [] } ? thunk.Body.Value : terms.Call(closure, terms.Unit);
        return new Lifted(NameFunction(value), thunk, functions, localNames, badLoops);
    }

    /// <summary>A condition, as a function of the tuple of its variables.</summary>
    public Term LiftCondition(IReadOnlyList<LocalVariable> variables, Expression test)
    {
        isInCondition = true;
        return Build(new Function(currentName) { IsCondition = true }, [], () =>
        {
            var slots = variables.Select(_ => variables.Count == 1 ? function.Parameter : function.NewSlot()).ToList();
            foreach (var (variable, slot) in variables.Zip(slots))
            {
                Declare(variable, new LocalValue(function, slot));
            }

            if (slots.Count > 1)
            {
                block.Demand(function.Parameter, terms.Tuple(slots), test.Span);
            }

            return LiftTail(test);
        });
    }

    private Term NameFunction(Term value)
    {
        if (value.Head is Function named && named.Name == currentName)
        {
            named.IsNamed = true;
        }

        return value;
    }

    // Rules 4.2.1 to 4.2.5: unit, a name, a tag and a record have the type of the same form.
    private Term LiftValue(Expression expression) => expression switch
    {
        Expression.Local use => LiftLocal(use),
        Expression.Reference use =>
            Prelude.Members.Contains(use.Target) ? terms.Predeclared(use.Target) : types.ValueOf(use.Target),
        Expression.Unit => terms.Unit,
        Expression.Numeral numeral => terms.Numeral(numeral.Value),
        Expression.Operation(var primitive, var left, var right) =>
            LiftCall(terms.Operator(primitive), terms.Pair(LiftValue(left), LiftValue(right)), expression.Span),
        Expression.Stop stop => LiftCall(terms.Predeclared(Prelude.Fail), LiftValue(stop.Reason), stop.Span),
        Expression.Tag tag => terms.Tag(tag.Name, LiftValue(tag.Body)),
        Expression.Pair pair => terms.Pair(LiftValue(pair.Left), LiftValue(pair.Right)),
        Expression.List list => terms.List(list.Items.Select(LiftValue).ToList()),
        Expression.Record record => LiftRecord(record, field => LiftValue(field.Value)),
        Expression.Projection projection => LiftProjection(projection),
        Expression.Function literal => LiftFunction(new Function(currentName), literal, []),
        Expression.Call call => LiftCall(LiftValue(call.Callee), LiftValue(call.Argument), call.Span),
        Expression.Match(var subject, [var only]) when PlainMatches.IsPlain(only) => LiftLet(subject, only, LiftValue),
        Expression.Match match => LiftJoined(match),
        Expression.Loop loop => LiftLoop(loop),
        Expression.Annotated annotated => Annotate(LiftValue(annotated.Body), annotated),
        _ => throw new UnreachableException(),
    };

    // In tail position a match can branch in place, since nothing follows it.
    private Block LiftTail(Expression expression)
    {
        switch (expression)
        {
            case Expression.Match(var subject, [{ Path: null } only]) when PlainMatches.IsPlain(only):
                return LiftLet(subject, only, LiftTail);
            case Expression.Match match:
                return LiftArms(LiftValue(match.Subject), match.Arms, match.StuckSpan);
            default:
                var value = LiftValue(expression);
                return block.Return(value);
        }
    }

    private Term LiftLocal(Expression.Local use)
    {
        var local = locals[use.Variable];
        var value = function.Import(local.Value, local.Owner);
        return local.IsThunk ? LiftCall(value, terms.Unit, use.Span) : value;
    }

    private Term LiftRecord(Expression.Record record, Func<Labelled<Expression>, Term> liftField) =>
        terms.Record(record.Fields.Select(field => (terms.FieldLabel(field.Label), liftField(field))).ToList());

    // Rule 4.2.7: the record must be below {label: X}, and the result is X.
    private Term LiftProjection(Expression.Projection projection)
    {
        var record = LiftValue(projection.Subject);
        var label = terms.FieldLabel(projection.Label);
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
    private Term LiftFunction(Function lifted, Expression.Function literal, IReadOnlyList<Term> captures) =>
        Build(lifted, captures, () => LiftArms(function.Parameter, literal.Arms, literal.Span));

    private Block LiftArms(Term value, ImmutableArray<MatchArm> arms, TextSpan span)
    {
        var (before, outer) = (block, locals);
        if (!arms.All(PlainMatches.IsPlain))
        {
            var subject = new LocalVariable("subject");
            locals = locals.SetItem(subject, new LocalValue(function, value));
            var plain = LiftTail(PlainMatches.Simplify(new Expression.Local(subject), arms, span));
            locals = outer;
            return plain;
        }

        var lifted = ImmutableArray.CreateBuilder<Arm>(arms.Length);
        foreach (var arm in arms)
        {
            block = new BlockBuilder();
            lifted.Add(new Arm(LiftPattern(arm.Pattern), LiftTail(arm.Body), arm.Path));
            locals = outer;
        }

        return before.Choose(value, lifted.MoveToImmutable(), span);
    }

    // A choice with code after it becomes a call, so that its worlds join behind one variable and do not multiply.
    private Term LiftJoined(Expression.Match match)
    {
        var subject = LiftValue(match.Subject);
        var arms =
            Build(new Function(currentName), [], () => LiftArms(function.Parameter, match.Arms, match.StuckSpan));
        return LiftCall(arms, subject, match.Span);
    }

    // A match with one arm is no choice: it demands its pattern, and goes on in the same block.
    private T LiftLet<T>(Expression subject, MatchArm arm, Func<Expression, T> liftBody)
    {
        var variable = (arm.Pattern as CorePattern.Bind)?.Variable;
        var value = variable is null ? LiftValue(subject) : LiftNamed(subject, variable.Name);
        var outer = locals;
        if (variable is not null && (value.Size <= Budgets.InlinedValueSize || !value.Has(Contents.Slot)))
        {
            Declare(variable, new LocalValue(function, value));
        }
        else if (arm.Pattern is not CorePattern.Wildcard)
        {
            block.Demand(value, LiftPattern(arm.Pattern), arm.Pattern.Span);
        }

        var body = liftBody(arm.Body);
        locals = outer;
        return body;
    }

    // Messages call the functions in a value by the name that it is bound to.
    private Term LiftNamed(Expression expression, string boundName)
    {
        var outerName = currentName;
        currentName = boundName;
        var value = expression is Expression.Annotated annotated
            ? Annotate(NameFunction(LiftValue(annotated.Body)), annotated)
            : NameFunction(LiftValue(expression));
        currentName = outerName;
        return value;
    }

    // Rule 4.2.10: passing the value through an unknown function of type T -> T both demands T and hides the rest.
    // The local values that the conditions of T mention are passed along with it.
    private Term Annotate(Term value, Expression.Annotated annotated)
    {
        Term Passed(LocalValue local) =>
            local.IsThunk ? terms.Opaque(currentName, terms.Top) : function.Import(local.Value, local.Owner);

        var mentioned = FreeIn(annotated.Conditions.Select(condition => condition.Test));
        var variables = mentioned.ToImmutableDictionary(local => local, _ => terms.Temporary(Kind.Closed));
        var type = types.Lift(annotated.Type, variables);
        var arrow = terms.Arrow(terms.Tuple([.. mentioned.Select(local => variables[local]), type]), type);
        var general = terms.Quantify(Kind.All, mentioned.ConvertAll(each => (variables[each], each.Name)), [], arrow);
        var seal = terms.Make(new OpaqueSymbol(currentName, general) { IsAnnotation = true });
        var passed = terms.Tuple([.. mentioned.Select(local => Passed(locals[local])), value]);
        return LiftCall(seal, passed, annotated.Type.Span);
    }

    private List<LocalVariable> FreeIn(IEnumerable<Expression> expressions) =>
        [.. expressions.SelectMany(each => each.LocalsUsed()).Distinct().Where(locals.ContainsKey)];

    // What a name is given to with "as" is put together again from its parts, so then every part needs a slot.
    private Term LiftPattern(CorePattern pattern, bool isNamed = false)
    {
        Term Lift(CorePattern part) => LiftPattern(part, isNamed);
        switch (pattern)
        {
            case CorePattern.As(var body, var variable):
                var whole = LiftPattern(body, isNamed: true);
                Declare(variable, new LocalValue(function, ValueMatching(whole)));
                return whole;
            case CorePattern.Record record:
                var fields = record.Fields.Select(field => terms.Field(field.Label, LiftPattern(field.Value)));
                return terms.Intersection([.. fields, isNamed ? function.NewSlot() : terms.Top]);
            default:
                return pattern switch
                {
                    CorePattern.Bind bind => Declare(bind.Variable, new LocalValue(function, function.NewSlot())),
                    CorePattern.Wildcard => isNamed ? function.NewSlot() : terms.Top,
                    CorePattern.Unit => terms.Unit,
                    CorePattern.Numeral numeral => terms.Numeral(numeral.Value),
                    CorePattern.Tag tag => terms.Tag(tag.Name, Lift(tag.Body)),
                    CorePattern.Pair pair => terms.Pair(Lift(pair.Left), Lift(pair.Right)),
                    CorePattern.List list => terms.List(list.Items.Select(Lift).ToList()),
                    _ => throw new UnreachableException(),
                };
        }
    }

    private Term ValueMatching(Term pattern) =>
        pattern.Kind == Kind.Intersection ? pattern.Arguments[^1] : terms.Map(pattern, ValueMatching);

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
        lifted.IsOfProgram = true;
        functions.Add(lifted);
        return closure;
    }

    private Term Declare(LocalVariable variable, LocalValue local)
    {
        locals = locals.SetItem(variable, local);
        localNames.Add(new LocalName(variable.Span, function.Function, local.Value));
        if (local.Value.Kind == Kind.Slot)
        {
            function.Suggest(local.Value, variable.Name);
        }

        return local.Value;
    }

    /// <param name="IsThunk">The name stands for an expression, and each use calls <paramref name="Value"/>.</param>
    private sealed record LocalValue(FunctionBuilder Owner, Term Value, bool IsThunk = false);
}
