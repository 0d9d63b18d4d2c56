using Relational.Kernel;

namespace Relational.Direct;

/// <summary>
/// Finds a result type for each call, and keeps the reason for it. A result is null where it finds none.
/// </summary>
internal sealed class DirectCalls(Context context, IReadOnlyDictionary<Term, Term> signatures)
{
    private static readonly CallReason ByArrow = new CallReason.Declared(Arguments: 1, Route: 0, []);

    private readonly Terms terms = context.Terms;
    private readonly Dictionary<(Term Callee, Term Argument, Term Result), CallReason> reasons = [];
    private readonly Dictionary<(Term Callee, Term Argument), Term> foundResults = [];
    private readonly Dictionary<Bound, Reason> inclusions = [];

    // The bodies that are being typed, outermost first. A result is null until the body has shown it.
    private readonly List<(Term Closures, Term Argument, Term? Result)> entered = [];
    private Term? subject;

    public void Start(Term value)
    {
        reasons.Clear();
        foundResults.Clear();
        inclusions.Clear();
        entered.Clear();
        subject = value;
    }

    public Reason? PlannedFor(Bound inclusion) => inclusions.GetValueOrDefault(inclusion);

    public CallReason? ReasonFor(Typing.Call call)
    {
        var (callee, argument, result, _) = call;
        if (callee.Kind == Kind.Arrow)
        {
            return ByArrow;
        }

        if (reasons.TryGetValue((callee, argument, result), out var reason))
        {
            return reason;
        }

        if (ResultOf(callee, argument, result) is not { } found)
        {
            return null;
        }

        return found == result
            ? reasons[(callee, argument, result)]
            : new CallReason.Cases([callee], [argument], found);
    }

    /// <param name="expected">What the result must be within, if that is known.</param>
    public Term? ResultOf(Term callee, Term argument, Term? expected)
    {
        context.Meter.Spend();
        if (callee.Kind == Kind.Arrow)
        {
            return callee[1];
        }

        if (callee.Head is PrimitiveSymbol symbol)
        {
            return argument.Kind == Kind.Pair ? ByOperands(callee, symbol, argument) : null;
        }

        var type = TypeOf(callee);
        return type.Kind == Kind.Closure ? ByBody(callee, argument, expected) : ByType(callee, type, argument);
    }

    /// <summary>The declared or proved type of a function, or else the function itself.</summary>
    public Term TypeOf(Term callee) =>
        callee.DeclaredType ?? (callee != subject && signatures.TryGetValue(callee, out var type) ? type : callee);

    private Term Note(Term callee, Term argument, Term result, CallReason reason)
    {
        reasons.TryAdd((callee, argument, result), reason);
        return result;
    }

    private Term ByOperands(Term callee, PrimitiveSymbol symbol, Term operands) => Note(
        callee,
        operands,
        context.Primitives.ResultOf(symbol, operands[0], operands[1]),
        new CallReason.Operands(operands[0], operands[1]));

    private Term? ByType(Term callee, Term type, Term argument)
    {
        var arrows = terms.Expand(type);
        var general = arrows;
        Reason? instantiation = null;
        if (Quantification.IsOverTypesAlone(general))
        {
            if (new Instantiation(context, this, general).For(argument) is not { } types)
            {
                return null;
            }

            arrows = terms.Expand(terms.Open(general, types)!.Value.Body);
            instantiation = new Reason.Instantiate(types);
        }

        bool Takes(Term each) => each.Kind == Kind.Arrow && context.Regular.Structure.Shows(argument, each[0]);
        var arrow = arrows.Kind == Kind.Intersection ? Array.Find(arrows.Arguments, Takes) : arrows;
        if (arrow is not { Kind: Kind.Arrow })
        {
            return null;
        }

        Plan(callee, type, arrow);
        Plan(type, general, arrow);
        if (instantiation is not null)
        {
            inclusions.TryAdd(new Bound(general, arrow), instantiation);
        }

        return Note(callee, argument, arrow[1], new CallReason.Cases([arrow], [argument], arrow[1]));
    }

    private void Plan(Term lower, Term middle, Term upper)
    {
        if (lower != middle && middle != upper)
        {
            inclusions.TryAdd(new Bound(lower, upper), new Reason.Via(middle));
        }
    }

    private Term? ByBody(Term closures, Term argument, Term? expected)
    {
        foreach (var outer in entered)
        {
            if (outer.Closures.Head == closures.Head)
            {
                return ByAssumption(closures, argument, outer);
            }
        }

        if (foundResults.TryGetValue((closures, argument), out var known) || entered.Count >= Budgets.DirectDepth)
        {
            return known;
        }

        entered.Add((closures, argument, expected));
        var body = new DirectBody(context, this, closures, argument, expected);
        var result = body.Result();
        entered.RemoveAt(entered.Count - 1);
        if (result is null)
        {
            return null;
        }

        if (expected is null)
        {
            foundResults[(closures, argument)] = result;
        }

        return Note(closures, argument, result, new CallReason.Body(body.TypingOf, Ranking: null));
    }

    private Term? ByAssumption(Term closures, Term argument, (Term Closures, Term Argument, Term? Result) outer)
    {
        if (outer.Result is not { } result || (outer.Closures == closures && outer.Argument == argument))
        {
            return outer.Result;
        }

        return Note(closures, argument, result, new CallReason.Cases([outer.Closures], [outer.Argument], result));
    }
}
