using Relational.Kernel;

namespace Relational.Automata;

/// <summary>Tells the kernel why calls have the results that the interpreter found for them.</summary>
/// <param name="plannedInclusions">Gets the reasons for the inclusions that only the reason for a call explains.</param>
internal sealed class CallEvidence(AutomatonAnalysis analysis, Dictionary<Bound, Reason> plannedInclusions)
{
    private readonly Terms terms = analysis.Terms;
    private readonly AutomatonTypes types = analysis.Types;
    private readonly Dictionary<(Term Callee, Term Argument), Term[]> domains = [];
    private readonly Dictionary<(Term Callee, Term Argument, Term Result), CallReason> planned = [];

    /// <summary>The members of a domain were followed one by one.</summary>
    public void PlanCases(Term callee, Term domain, Term[] members) => domains[(callee, domain)] = members;

    public CallReason? ReasonFor(Typing.Call call)
    {
        if (planned.TryGetValue((call.Callee, call.Argument, call.Result), out var reason))
        {
            return reason;
        }

        if (domains.TryGetValue((call.Callee, call.Argument), out var members))
        {
            return new CallReason.Cases([call.Callee], [.. members], call.Result);
        }

        var (callee, argument) = (
            analysis.AutomatonOfTemplate(call.Callee),
            analysis.AutomatonOfTemplate(call.Argument)
        );
        if (argument.IsEmpty)
        {
            return new CallReason.Cases([call.Callee], [], call.Result);
        }

        if (
            callee.Alternatives is not [var only]
            || types.TypeOf(only) != call.Callee
            || types.TypeOf(argument) != call.Argument
        )
        {
            var callees = callee.IsAny ? [terms.Top] : callee.Alternatives.Select(types.TypeOf);
            return new CallReason.Cases([.. callees], [types.TypeOf(argument)], call.Result);
        }

        return only.Head switch
        {
            Function => ByBody(call, only, argument),
            Atom { Type.Head: PrimitiveSymbol }
                when analysis.Interpreter.Primitives.TypesOf(argument) is var (left, right) => new CallReason.Operands(
                left,
                right
            ),
            Atom atom => ByDeclaredType(call, atom, [.. only.Parts, argument]),
            _ => new CallReason.NoFunction(),
        };
    }

    private static bool Keeps(Summary summary, Promise promise) =>
        promise == Promise.None || (promise == Promise.Safe ? !summary.MayStick : summary.IsTotal);

    private CallReason? ByBody(Typing.Call call, Alternative closures, Automaton argument)
    {
        var callee = analysis.Store.Of([closures]);
        bool Serves(CallContext context) =>
            Keeps(context.Summary, call.Promise)
            && (
                types.TypeOf(context.Summary.Result) == call.Result
                || analysis.IsIn(context.Summary.Result, call.Result)
            );

        var context = analysis.Interpreter.ContextsFor(callee, argument).FirstOrDefault(Serves);
        if (context is null)
        {
            analysis.Call(callee, argument);
            context = analysis.Interpreter.ContextsFor(callee, argument).FirstOrDefault(Serves);
        }

        if (context is null)
        {
            return null;
        }

        var own = new Typing.Call(
            types.TypeOf(new Alternative(context.Function, context.Captures)),
            types.TypeOf(context.Argument),
            types.TypeOf(context.Summary.Result),
            call.Promise
        );
        if (own != call)
        {
            return new CallReason.Cases([own.Callee], [own.Argument], own.Result);
        }

        var ranking = call.Promise == Promise.Total ? analysis.CallGraph.RankingOf(context.Function) : null;
        return new CallReason.Body(block => TypingOf(context, block), ranking);
    }

    // Matching forgets a type variable, which the subject's own slot goes on having.
    private Term RestOf(BlockRun run)
    {
        var (rest, subject) = (terms.Union(run.Unmatched.Select(types.TypeOf)), types.TypeOf(run.Subject));
        var isForgotten = subject.Has(Contents.TypeVariable) && types.Expose(run.Subject) != run.Subject;
        return isForgotten && Congruence.IsPlain(subject) ? terms.Intersection(rest, subject) : rest;
    }

    private BlockTyping? TypingOf(CallContext context, Block block) =>
        context.Blocks.TryGetValue(block, out var run)
            ? new BlockTyping(
                types.TypeOf(run.Subject),
                Array.ConvertAll(run.Variables, types.TypeOf),
                RestOf(run),
                [.. run.Results.Select(types.TypeOf)]
            )
            : null;

    private CallReason? ByDeclaredType(Typing.Call call, Atom atom, Automaton[] arguments)
    {
        // The type of a function that waits for more arguments also says that it is a function.
        var callee = call.Callee.Operands(Kind.Intersection).FirstOrDefault(member => member.Kind == Kind.Image)
            ?? call.Callee;
        var results = new List<Term>();
        void Plan(Term result, CallReason reason)
        {
            results.Add(result);
            planned.TryAdd((callee, call.Argument, result), reason);
        }

        var declared = analysis.Interpreter.Declared;
        var ways = declared.WaysThrough(atom.Type, arguments);
        ways.ForEach(way => Plan(way.Result, Explain(way, callee, call.Argument, arguments.Length)));
        if (declared.CasesOf(atom.Type, arguments) is { } cases)
        {
            var union = terms.Union(cases.Select(way => way.Result));
            var parts = cases.ConvertAll(way => terms.Intersection(call.Argument, way.Route.Domains[0]));
            foreach (var (way, part) in cases.Zip(parts))
            {
                planned.TryAdd((callee, part, union), Explain(way, callee, part, arguments.Length));
            }

            Plan(union, new CallReason.Cases([callee], [.. parts], union));
        }

        if (results.Count == 0)
        {
            return null;
        }

        if (declared.Waits(ways, arguments.Length))
        {
            results =
            [
                results[ways.FindIndex(way => analysis.Regular.IsFunction(way.Result))],
                terms.Make(Symbol.Image, callee, call.Argument),
            ];
        }

        var whole = terms.Intersection(results);
        planned.TryAdd((callee, call.Argument, whole), new CallReason.Meet([.. results]));
        return planned.GetValueOrDefault((call.Callee, call.Argument, call.Result))
            ?? new CallReason.Cases([callee], [call.Argument], whole);
    }

    // Variables that the result is still general in are first made new, and then moved inward.
    private CallReason Explain(DeclaredWay way, Term callee, Term argument, int arguments)
    {
        var route = new CallReason.Declared(
            arguments,
            way.Index,
            [.. way.Route.Variables.Select(each => way.Types[each])]
        );
        if (way.General.Count == 0)
        {
            return route;
        }

        var body = terms.Replace(way.Route.Result, way.Types);
        var all = terms.Quantify(Kind.All, way.General.ConvertAll(variable => (variable, "A")), [], body);
        planned.TryAdd((callee, argument, body), route);
        planned.TryAdd((callee, argument, all), new CallReason.Generalise([.. way.General]));
        if (all == way.Result)
        {
            return planned[(callee, argument, all)];
        }

        plannedInclusions.TryAdd(new Bound(all, way.Result), new Reason.Distribute());
        return new CallReason.Cases([callee], [argument], all);
    }
}
