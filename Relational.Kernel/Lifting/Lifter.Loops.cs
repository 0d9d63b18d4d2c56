using Relational.Language;

namespace Relational.Kernel;

/// <summary>
/// Rule 4.2.9 and Definition 8.35 (fixpoint duality). The loop's variable gets the very type that is being built, so
/// each use of it is a recursive constraint, and the function's worlds are the clauses of a least fixed point.
/// </summary>
internal sealed partial class Lifter
{
    /// <summary>The variable and body of <c>loop($ x =&gt; body)</c>, or null for any other loop.</summary>
    public static (LocalVariable Self, Expression Body)? PartsOf(Expression.Loop loop) =>
        loop.Body is Expression.Function([{ Pattern: CorePattern.Bind(var self), Guard: null } arm])
            ? (self, arm.Body)
            : null;

    private static bool IsMadeOfFunctions(Expression expression) => expression switch
    {
        Expression.Function => true,
        Expression.Tag tag => IsMadeOfFunctions(tag.Body),
        Expression.Pair pair => IsMadeOfFunctions(pair.Left) && IsMadeOfFunctions(pair.Right),
        Expression.Record record => record.Fields.All(field => IsMadeOfFunctions(field.Value)),

        // Any other body is lifted as an expression, which is right for every form.
        _ => false,
    };

    private Term LiftLoop(Expression.Loop loop)
    {
        if (PartsOf(loop) is not var (self, body))
        {
            // A definition is rejected for this, and a value of no type causes no further errors. A condition is not,
            // so there it is some unknown function of what it captures.
            badLoops.Add(loop.Span);
            return isInCondition
                ? LiftCall(terms.Opaque(currentName, terms.Top), terms.Tuple(CapturesOf(loop)), loop.Span)
                : terms.Opaque(currentName, terms.Bottom);
        }

        // The functions of one "let rec" are several definitions that share a loop.
        if (types.ClosedLoops.TryGetValue(loop, out var shared))
        {
            return shared;
        }

        // The functions of a loop mention one another, so their captures must be settled before any body is lifted.
        var captures = locals.IsEmpty ? [] : CapturesOf(loop);
        var outer = locals;
        var value = IsMadeOfFunctions(body)
            ? LiftRecursiveFunctions(self, body, captures)
            : LiftRecursiveExpression(self, body, captures);
        locals = outer;
        if (locals.IsEmpty && badLoops.Count == 0 && IsMadeOfFunctions(body))
        {
            types.ClosedLoops[loop] = value;
        }

        return value;
    }

    private Term[] CapturesOf(Expression.Loop loop) =>
    [
        .. FreeIn([loop])
            .SelectMany(free => function.Import(locals[free].Value, locals[free].Owner).Subterms(Contents.Slot))
            .Where(part => part.Kind == Kind.Slot)
            .Distinct(),
    ];

    private Term LiftRecursiveFunctions(LocalVariable self, Expression body, Term[] captures)
    {
        var members = new List<(Function Lifted, Expression.Function Literal)>();
        var value = Outline(body, currentName);
        Declare(self, new LocalValue(function, value));
        foreach (var (lifted, literal) in members)
        {
            LiftFunction(lifted, literal, captures);
        }

        return value;

        Term Outline(Expression part, string partName)
        {
            switch (part)
            {
                case Expression.Tag tag:
                    return terms.Tag(tag.Name, Outline(tag.Body, partName));
                case Expression.Pair pair:
                    return terms.Pair(Outline(pair.Left, partName), Outline(pair.Right, partName));
                case Expression.Record record:
                    return LiftRecord(record, field => Outline(field.Value, field.Label));
                default:
                    members.Add((new Function(partName) { IsLoop = true }, (Expression.Function)part));
                    return terms.Make(members[^1].Lifted, captures);
            }
        }
    }

    // The variable stands for the expression, not for its value, so every use of it evaluates the body again.
    private Term LiftRecursiveExpression(LocalVariable self, Expression body, Term[] captures)
    {
        var thunk = new Function(currentName) { IsThunk = true, IsLoop = true };
        Declare(self, new LocalValue(function, terms.Make(thunk, captures), IsThunk: true));
        return LiftCall(Build(thunk, captures, () => LiftTail(body)), terms.Unit, body.Span);
    }
}
