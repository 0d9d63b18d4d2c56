using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Lifting;

/// <summary>
/// Rule 4.2.9 and Definition 8.35 (fixpoint duality). The loop's variable gets the very type that is being built, so
/// each use of it is a recursive constraint, and the function's worlds are the clauses of a least fixed point.
/// </summary>
internal sealed partial class Lifter
{
    /// <summary>The variable and body of <c>loop($ x =&gt; body)</c>, or null for any other loop.</summary>
    public static (NamePattern Self, Expr Body)? PartsOf(LoopExpr loop) =>
        loop.Body is FunctionExpr { Paths: [{ Pattern: NamePattern self } path] } ? (self, path.Body) : null;

    private static bool IsMadeOfFunctions(Expr expression) => expression switch
    {
        FunctionExpr => true,
        TagExpr tag => IsMadeOfFunctions(tag.Body),
        PairExpr pair => IsMadeOfFunctions(pair.Left) && IsMadeOfFunctions(pair.Right),
        RecordExpr record => record.Fields.All(field => IsMadeOfFunctions(field.Value)),
        _ => false,
    };

    private Term LiftLoop(LoopExpr loop)
    {
        if (PartsOf(loop) is not var (self, body))
        {
            // The file is rejected for this, and a value of no type causes no further errors.
            badLoops.Add(loop.Span);
            return terms.Opaque(currentName, terms.Bottom);
        }

        // The functions of a loop mention one another, so their captures must be settled before any body is lifted.
        var captures = locals.Count == 0 ? [] : CapturesOf(loop);
        var mark = hidden.Count;
        var value = IsMadeOfFunctions(body)
            ? LiftRecursiveFunctions(self, body, captures)
            : LiftRecursiveExpression(self, body, captures);
        Forget(mark);
        return value;
    }

    private Term[] CapturesOf(LoopExpr loop) =>
    [
        .. FreeNames.Of(loop)
            .Where(locals.ContainsKey)
            .SelectMany(free => function.Import(locals[free].Value, locals[free].Owner).Subterms(Contents.Slot))
            .Where(part => part.Kind == Kind.Slot)
            .Distinct(),
    ];

    private Term LiftRecursiveFunctions(NamePattern self, Expr body, Term[] captures)
    {
        var members = new List<(Function Lifted, FunctionExpr Literal)>();
        var value = Outline(body, currentName);
        Declare(self, new Local(function, value));
        foreach (var (lifted, literal) in members)
        {
            LiftFunction(lifted, literal, captures);
        }

        return value;

        Term Outline(Expr part, string partName)
        {
            switch (part)
            {
                case TagExpr tag:
                    return terms.Tag(tag.Tag, Outline(tag.Body, partName));
                case PairExpr pair:
                    return terms.Pair(Outline(pair.Left, partName), Outline(pair.Right, partName));
                case RecordExpr record:
                    return terms.Record(record.Fields
                        .Select(field => (terms.FieldLabel(field.Label.Text), Outline(field.Value, field.Label.Text)))
                        .ToList());
                default:
                    members.Add((new Function(partName) { IsLoop = true }, (FunctionExpr)part));
                    return terms.Make(members[^1].Lifted, captures);
            }
        }
    }

    // The variable stands for the expression, not for its value, so every use of it evaluates the body again.
    private Term LiftRecursiveExpression(NamePattern self, Expr body, Term[] captures)
    {
        var thunk = new Function(currentName) { IsThunk = true, IsLoop = true };
        Declare(self, new Local(function, terms.Make(thunk, captures), IsThunk: true));
        return LiftCall(Build(thunk, captures, () => LiftTail(body)), terms.Unit, body.Span);
    }
}
