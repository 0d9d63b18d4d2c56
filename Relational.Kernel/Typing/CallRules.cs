using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>The rules for the types of calls. Each gives its premises, or null if it does not apply.</summary>
internal sealed class CallRules(Context context)
{
    private readonly Terms terms = context.Terms;
    private readonly Dictionary<Function, RecursiveCalls> endingGroups = [];

    public static bool IsTrivial(Typing.Call calls)
    {
        var (callee, argument, result, promise) = calls;
        var isOwnImage = result.Kind == Kind.Image && result[0] == callee && result[1] == argument;
        return promise == Promise.None && (result.Kind == Kind.Top || isOwnImage);
    }

    public IEnumerable<Dependency>? PremisesOf(Typing.Call calls, CallReason? reason) =>
        reason switch
        {
            CallReason.Cases cases => ByCases(calls, cases),
            CallReason.Meet({ IsEmpty: false } results) => ByMeet(calls, results),
            CallReason.Generalise(var variables) => Generalise(calls, variables),
            CallReason.NoFunction when calls.Promise == Promise.None =>
                [Dependency.On(calls.Callee, terms.Not(terms.Functions), Link.Apart)],
            CallReason.Operands(var left, var right) when calls.Callee.Head is PrimitiveSymbol symbol
                && (calls.Promise == Promise.None || context.Primitives.Returns(symbol, left, right)) =>
            [
                Aside(calls.Argument, terms.Pair(left, right)),
                Aside(context.Primitives.ResultOf(symbol, left, right), calls.Result),
            ],
            CallReason.Declared(1, 0, []) when calls.Callee.Kind == Kind.Arrow && calls.Promise != Promise.Total =>
                [Aside(calls.Argument, calls.Callee[0]), Aside(calls.Callee[1], calls.Result)],
            CallReason.Declared declared => ByDeclaredType(calls, declared),
            CallReason.Body body when calls.Callee.Head is Function function => ByBody(calls, function, body),
            _ => null,
        };

    private static Dependency Aside(Term lower, Term upper) => Dependency.On(lower, upper, Link.Aside);

    private List<Dependency> ByCases(Typing.Call calls, CallReason.Cases cases)
    {
        List<Dependency> premises =
        [
            Aside(calls.Callee, terms.Union(cases.Callees.AsSpan())),
            Aside(calls.Argument, terms.Union(cases.Arguments.AsSpan())),
            Aside(cases.Result, calls.Result),
        ];
        foreach (var callee in cases.Callees)
        {
            foreach (var argument in cases.Arguments)
            {
                premises.Add(
                    new Dependency(new Typing.Call(callee, argument, cases.Result, calls.Promise), Link.Level));
            }
        }

        return premises;
    }

    private Dependency[] ByMeet(Typing.Call calls, ImmutableArray<Term> results) =>
    [
        Aside(terms.Intersection(results), calls.Result),
        new Dependency(calls with { Result = results[0] }, Link.Level),
        .. results[1..].Select(each =>
            new Dependency(calls with { Result = each, Promise = Promise.None }, Link.Level)),
    ];

    // Without constraints there is an instance, so the promise is kept.
    private Dependency[]? Generalise(Typing.Call calls, ImmutableArray<Term> variables) =>
        Quantification.IsOverTypesAlone(calls.Result)
        && InclusionRules.GeneralBody(terms, calls.Result, variables, calls.Callee, calls.Argument) is { } body
            ? [new Dependency(calls with { Result = body }, Link.Level)]
            : null;

    // The dual of Rule 4.3.8, then Rule 4.3.17.
    private IEnumerable<Dependency>? ByDeclaredType(Typing.Call calls, CallReason.Declared declared)
    {
        var (type, arguments) = (calls.Callee, new List<Term> { calls.Argument });
        for (; arguments.Count < declared.Arguments && type.Kind == Kind.Image; type = type[0])
        {
            arguments.Insert(0, type[1]);
        }

        var route = Route.Through(terms, type, arguments.Count).ElementAtOrDefault(declared.Route);
        if (route?.Variables.Count != declared.Types.Length
            || (calls.Promise == Promise.Total && (type.Head != Symbol.TotalArrow || arguments.Count > 1))
            || !HasOnlyPlainValues(route))
        {
            return null;
        }

        // A variable for one value is whichever part of the arguments stands in its place, so the result keeps it.
        var chosen = route.Variables.Zip(declared.Types).ToDictionary();
        var types = chosen.Where(each => !each.Key.IsValue).ToDictionary();
        return arguments.Zip(route.Domains, (argument, domain) => new Bound(argument, domain))
            .Concat(route.Constraints)
            .Select(bound => Aside(terms.Replace(bound.Lower, chosen), terms.Replace(bound.Upper, chosen)))
            .Append(Aside(terms.Replace(route.Result, types), calls.Result));
    }

    private bool HasOnlyPlainValues(Route route)
    {
        var domain = terms.Tuple(route.Domains);
        return route.Variables.Where(variable => variable.IsValue).All(variable =>
            domain.PlacesOf(variable, Kind.Tag, Kind.Pair) == 1
            && route.Constraints.TrueForAll(bound =>
                !bound.Upper.Contains(variable) && (bound.Lower == variable || !bound.Lower.Contains(variable))));
    }

    private List<Dependency>? ByBody(Typing.Call calls, Function function, CallReason.Body body)
    {
        var group = calls.Promise == Promise.Total ? EndingGroupOf(function, body.Ranking) : null;
        return new BodyTyping(context, calls, body.Blocks, group).Premises();
    }

    // No function is in two groups, so a cycle of calls that each lie within a group lies within one.
    private RecursiveCalls? EndingGroupOf(Function function, Ranking? ranking)
    {
        if (ranking is not null && !ranking.Members.Any(endingGroups.ContainsKey))
        {
            var group = new RecursiveCalls(terms, ranking.Members);
            foreach (var member in group.End(ranking.Measures) ? ranking.Members : [])
            {
                endingGroups[member] = group;
            }
        }

        return endingGroups.GetValueOrDefault(function);
    }
}
