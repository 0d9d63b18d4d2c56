using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>
/// The made-up functions of one world. Each does only what a real function of its type could: it returns a value that
/// all of its arrows allow, is stuck only where none of them can apply, and does not tell one function from another.
/// In any doubt it does not return, which every arrow allows.
/// </summary>
internal sealed class SampleFunctions(SampleWorld sample)
{
    private static readonly Reduction Endless = new(null, IsSafe: false, UsesFacts: true);

    private readonly Terms terms = sample.Engine.Terms;
    private readonly Dictionary<Term, Term> promised = [];
    private readonly Dictionary<Term, Reduction> answers = [];

    public bool IsMadeUp(Term value) => value.Head is OpaqueSymbol opaque && CanMakeUp(opaque.Type);

    public static Term MakeUp(Terms terms, Term type) => terms.MadeUp("f", type);

    /// <summary>In an exact world, the type must ask for nothing that answering by its arrows would not give.</summary>
    public bool CanMakeUp(Term type) =>
        sample.Engine.Automata.Types.DescribesCalls(type) && (!sample.IsExact || IsArrowsAlone(type, []));

    /// <summary>The value is a made-up function that has been given all that the type asks for.</summary>
    public bool Declares(Term function, Term type) =>
        IsMadeUp(function) && Conjuncts(type).IsSubsetOf(Conjuncts(TypeOf(function)));

    /// <summary>A made-up function is given one more type; false if it is too late for that.</summary>
    public bool Promise(Term function, Term type)
    {
        if (Declares(function, type))
        {
            return true;
        }

        if (sample.IsExact && (!IsMadeUp(function) || answers.Keys.Any(call => call.FirstCall[0] == function)))
        {
            return false;
        }

        promised[function] = terms.Intersection(TypeOf(function), type);
        return true;
    }

    public Reduction? Answer(Term call)
    {
        // Opaque data gets its value first, or two names of one value could get different answers.
        while (sample.InventFor(call) && sample.Normaliser.NormaliseArguments(call) is { } known)
        {
            call = known;
        }

        if (sample.Normaliser.NormaliseArguments(call) is not { } normal)
        {
            return Endless;
        }

        if (normal[0].IsConstructed)
        {
            return sample.Normaliser.Reduce(normal);
        }

        if (!answers.TryGetValue(normal, out var answer))
        {
            answers[normal] = answer = MakeUpAnswer(normal);
        }

        return answer;
    }

    private static bool HoldsFunction(Term value) => value.Has(Contents.Closure | Contents.Opaque);

    private static bool IsFunction(Term value) => value.Kind is Kind.Closure or Kind.Opaque or Kind.Call;

    private static bool DifferOnlyInFunctions(Term first, Term second) =>
        first == second
        || (IsFunction(first) && IsFunction(second))
        || (HoldsFunction(first) && first.Head == second.Head
            && first.Arguments.Zip(second.Arguments).All(pair => DifferOnlyInFunctions(pair.First, pair.Second)));

    private static bool AreAlike(Term call, Term other) =>
        call.Kind != Kind.Call || other.Kind != Kind.Call
            ? call == other
            : AreAlike(call[0], other[0]) && DifferOnlyInFunctions(call[1], other[1]);

    private static Reduction Returning(Term? value) =>
        value is null ? Endless : new Reduction(value, IsSafe: true, UsesFacts: true);

    // Matching the value against the form gives the variable its only value.
    private static bool Fixes(Term form, Term variable) =>
        form == variable
        || (form.Kind is Kind.Tag or Kind.Pair or Kind.Field or Kind.Intersection
            && Array.Exists(form.Arguments, part => Fixes(part, variable)));

    private Term TypeOf(Term function) => promised.GetValueOrDefault(function, ((OpaqueSymbol)function.Head).Type);

    private bool IsArrowsAlone(Term type, HashSet<Term> passed) => type.Kind switch
    {
        Kind.Arrow => true,
        Kind.Intersection => Array.TrueForAll(type.Arguments, member => IsArrowsAlone(member, [.. passed])),
        Kind.All => IsArrowsAlone(terms.Outline(type), passed),
        Kind.Named => passed.Add(type) && IsArrowsAlone(terms.UnfoldGuarded(type), passed),
        _ => false,
    };

    private HashSet<Term> Conjuncts(Term type) => type.Kind switch
    {
        Kind.Intersection => [.. type.Arguments.SelectMany(Conjuncts)],
        Kind.Named => Conjuncts(terms.UnfoldGuarded(type)),
        _ => [type],
    };

    private Reduction MakeUpAnswer(Term call)
    {
        var (function, arguments) = (call, new List<Term>());
        for (; function.Kind == Kind.Call; function = function[0])
        {
            arguments.Insert(0, function[1]);
        }

        if (!IsMadeUp(function) || call.Has(Contents.Variable))
        {
            return Endless;
        }

        var number = 0;
        Term Fresh(BoundVariable variable) =>
            variable.IsValue ? terms.Variable(Kind.Open, number++) : terms.Temporary(Kind.TypeVariable);
        var routes = Route.Through(terms, TypeOf(function), arguments.Count, Fresh).ToList();

        // With several arrows, no call of an argument need be safe under all of them, so it cannot pick among them.
        var isBlind = routes.Count > 1 && arguments.Exists(HoldsFunction);
        var (results, waiting) = (new List<Term>(), new List<Route>());
        foreach (var route in routes)
        {
            if (!isBlind || MayTake(route, arguments))
            {
                if (ResultsOf(route, arguments, number, isBlind) is not { } required)
                {
                    return Endless;
                }

                waiting.AddRange(required.Count > 0 && Waits(route) ? [route] : []);
                results.AddRange(required);
            }
        }

        if (results.Count == 0)
        {
            return Endless with { IsStuck = true };
        }

        // A polymorphic function is instantiated once it has all its arguments. Until then the call stands for itself.
        if (waiting.Count > 0)
        {
            return Returning(results.TrueForAll(CanMakeUp) ? call : null);
        }

        return Returning(ResultFor(call, terms.Intersection(results)));
    }

    private bool Waits(Route route) => route.TypeVariables.Any() && CanMakeUp(route.Result);

    private bool MayTake(Route route, List<Term> arguments) =>
        arguments.Zip(route.Domains).All(pair => sample.Congruence.Test(pair.First, pair.Second) != Truth.No);

    // The types that a route asks the result to be in: none if it surely does not apply, and null if that is not known.
    private List<Term>? ResultsOf(Route route, List<Term> arguments, int firstNumber, bool mustApply)
    {
        Bound[] premises =
        [
            .. arguments.Zip(route.Domains, (argument, domain) => new Bound(argument, domain)),
            .. route.Constraints,
        ];
        if (route.TypeVariables.Any())
        {
            var instance = new ForcedInstance(sample, route.TypeVariables);
            if (!instance.MayMeet(premises) && !mustApply)
            {
                return [];
            }

            if (Waits(route))
            {
                return [route.Result];
            }

            return instance.LeastOf(route.Result) is { } least ? [least] : null;
        }

        var free = Terms.FreeVariables(route.Result).ToList();
        var isFixed = free.TrueForAll(variable => route.Domains.Exists(domain => Fixes(domain, variable)));
        var (search, results) = (new SampleDerivation(sample, SamplePurpose.Test, firstNumber), new List<Term>());
        var hasStopped = search.Solve(premises, sample.Size + 2, Budgets.SampleSteps, () =>
        {
            results.Add(search.Resolve(route.Result));
            return isFixed;
        });
        if (!hasStopped && (search.WasCut || mustApply))
        {
            return free.Count == 0 ? [route.Result] : null;
        }

        return results.Exists(result => result.Has(Contents.Open)) ? null : results;
    }

    private Term? ResultFor(Term call, Term type)
    {
        var earlier = HoldsFunction(call[1]) || call[0].Kind == Kind.Call
            ? answers.FirstOrDefault(answer => answer.Value.Value is not null && AreAlike(answer.Key, call)).Value.Value
            : null;

        // Handing back a part of the arguments takes no look at them.
        if (earlier is null || (type.IsValue && HoldsFunction(type) && call.Contains(type)))
        {
            return sample.Invent(type);
        }

        return sample.IsSurelyIn(earlier, type) ? earlier : null;
    }
}
