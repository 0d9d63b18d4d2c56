using Relational.Kernel;
using Relational.Proofs;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>
/// One made-up world, for testing a goal. A value that is known only by its type is invented as it is needed, and so is
/// each answer of such a function.
/// </summary>
internal sealed class SampleWorld
{
    private const int DeepestCall = 4;

    private readonly Terms terms;
    private readonly ValueSampler sampler;
    private readonly Dictionary<Term, Term> functionTypes = [];
    private readonly Dictionary<Term, Reduction> answers = [];
    private readonly HashSet<Term> inventing = [];
    private int depth;

    public SampleWorld(Engine engine, ValueSampler sampler, Random random, int size, int unfoldings)
    {
        (Engine, terms, this.sampler, Random, Size) = (engine, engine.Terms, sampler, random, size);
        Congruence = new Congruence(engine);
        Normaliser = new Normaliser(engine, Congruence) { GroundFuel = unfoldings, Oracle = Answer };
    }

    public Engine Engine { get; }

    public Congruence Congruence { get; }

    public Normaliser Normaliser { get; }

    public Random Random { get; }

    public int Size { get; }

    /// <summary>
    /// A value that must be in a relational type is drawn from its automaton and then checked. Otherwise it is built from
    /// the type's clauses, which reaches larger values but can get lost where several relations speak of one part.
    /// </summary>
    public bool DrawsBeforeChecking { get; set; }

    /// <summary>A polymorphic function was given an answer that its type may not allow.</summary>
    public bool IsInexact { get; private set; }

    /// <summary>The values of the goal's variables in the last world that met its facts.</summary>
    public Dictionary<Term, Term> Model { get; private set; } = [];

    /// <summary>Null if no world was found that meets the facts; otherwise whether the claims hold there.</summary>
    public Truth? Run(Goal goal)
    {
        var variables = goal.Subterms(Kind.Closed, Contents.Closed);
        var choice = variables.ToDictionary(
            variable => variable,
            variable => terms.Variable(Kind.Open, variable.Index)
        );
        var opaques = goal.Subterms(Kind.Opaque, Contents.Opaque).FindAll(opaque => !IsFunction(opaque));
        var next = goal.NextNumber;
        opaques.ForEach(opaque => choice[opaque] = terms.Variable(Kind.Open, next++));
        ChooseTypes(goal, choice);
        Bound Opened(Bound bound) =>
            bound.Map(side => terms.Replace(side, choice, Contents.Variable | Contents.Opaque));

        var facts = InDrawingOrder(
        [
            .. goal.Facts.Select(fact => fact.Bound),
            .. opaques
                .Where(opaque => !goal.Declared.Contains(opaque))
                .Select(opaque => new Bound(opaque, ((OpaqueSymbol)opaque.Head).Type)),
        ]);
        var drawn = goal.Facts
            .Where(fact => DrawsBeforeChecking && fact.Lower.Kind == Kind.Closed && fact.Upper.Has(Contents.Exists))
            .Select(fact => fact.Bound with { Upper = Engine.Automata.Types.TypeOf(Engine.Automata.AutomatonOf(fact.Upper)) });
        var inventor = new SampleDerivation(this, isInventing: true, next);
        if (!inventor.Solve(drawn.Concat(facts).Select(Opened), Size + 2, Budgets.SampleSteps, () => true))
        {
            return null;
        }

        Model = variables
            .Concat(opaques)
            .ToDictionary(variable => variable, variable => inventor.Complete(choice[variable]));
        opaques.ForEach(opaque => Congruence.Values[opaque] = Model[opaque]);
        var claims = goal
            .Claims.Select(claim => Opened(claim).Map(inventor.Resolve))
            .Select(claim => (Lower: Evaluate(claim.Lower), Upper: Evaluate(claim.Upper)))
            .ToList();
        return claims.Exists(claim => claim.Lower is null || claim.Upper is null)
            ? null
            : Check([.. claims.Select(claim => new Bound(claim.Lower!, claim.Upper!))], next);
    }

    /// <summary>Whether claims hold; "yes" for a function means only that it passed a test.</summary>
    public Truth Check(Bound[] claims, int firstNumber = 0)
    {
        var search = new SampleDerivation(this, isInventing: false, firstNumber);
        return search.Solve(claims, Size + Budgets.DerivationDepth, 10 * Budgets.SampleSteps, () => true)
                ? Truth.Yes
            : search.WasCut && !Array.Exists(claims, IsOutsideAutomaton) ? Truth.Maybe
            : Truth.No;
    }

    /// <summary>The value of a term without variables, or null if it does not return or takes too long.</summary>
    public Term? Evaluate(Term term)
    {
        if (!term.Has(Contents.Call | Contents.Opaque))
        {
            return term;
        }

        var value = Normaliser.Normalise(term);
        while (value is not null && InventFor(value))
        {
            value = Normaliser.Normalise(value);
        }

        return value is not null && value.Subterms(Contents.Call).Exists(part => part.Callee is not null)
            ? null
            : value;
    }

    public Term? Sample(Automata.Automaton automaton) =>
        sampler.Sample(automaton, Random.Next(Size + 1), Random, atom => Invent(atom));

    /// <summary>A made-up function is given one more type; false if the value is not one.</summary>
    public bool Promise(Term function, Term type)
    {
        if (function.Head is OpaqueSymbol opaque)
        {
            functionTypes[function] = terms.Intersection(functionTypes.GetValueOrDefault(function, opaque.Type), type);
        }

        return function.Head is OpaqueSymbol;
    }

    /// <summary>
    /// A value of the type is a function to be made up, and not one of some closures that automata know.
    /// </summary>
    public bool CallsForNewFunction(Term type) =>
        Engine.Automata.Types.DescribesCalls(type)
        && !Array.Exists(Engine.Automata.AutomatonOf(type).Alternatives, alternative => alternative.Head is Function);

    /// <summary>Tests a claim that cannot be taken apart.</summary>
    public Truth Judge(Term lower, Term upper)
    {
        if (depth >= DeepestCall)
        {
            return Truth.Yes;
        }

        depth++;
        var truth = upper.Kind switch
        {
            _ when !lower.IsValue => Invent(lower) is { } member ? Check([new Bound(member, upper)]) : Truth.Yes,
            Kind.Not => upper.Has(Contents.Arrow) ? Truth.Maybe : Truth.Yes - (int)Check([new Bound(lower, upper[0])]),
            Kind.Safe => JudgeCall(terms.Call(lower[0], lower[1]), terms.Top),
            Kind.Arrow => Invent(upper[0]) is { } argument
                ? JudgeCall(terms.Call(lower, argument), upper[1])
                : Truth.Yes,
            Kind.TypeVariable when Engine.Automata.Types.Behind(upper) is not null => Engine.Automata.IsIn(
                AutomatonOf(lower),
                upper
            )
                ? Truth.Yes
                : Truth.No,
            Kind.All => JudgeUniversal(lower, upper),
            _ => IsFunction(lower) && upper.Kind is Kind.Unit or Kind.Tag or Kind.Pair or Kind.Field
                ? Truth.No
                : Truth.Maybe,
        };
        depth--;
        return truth;
    }

    // A variable that an equation gives a value to is not drawn by itself, and other calls wait for that value.
    private static IEnumerable<Bound> InDrawingOrder(List<Bound> facts)
    {
        static IEnumerable<Term> Named(Term form) =>
            form.Kind == Kind.Closed ? [form]
            : form.Kind == Kind.Call || !form.Has(Contents.Closed) ? []
            : form.Arguments.SelectMany(Named);

        var defined = facts
            .Where(fact => fact.Lower.Has(Contents.Call) || fact.Upper.Kind == Kind.Field)
            .SelectMany(fact => Named(fact.Upper).Where(variable => !fact.Lower.Contains(variable)))
            .ToList();
        return facts.OrderBy(fact =>
            fact.Has(Contents.Call) ? (defined.Except(Named(fact.Upper)).Any(fact.Contains) ? 3 : 2)
            : fact.Upper.Has(Contents.Exists) || fact.Upper.Kind == Kind.Field ? 0
            : defined.Contains(fact.Lower) ? 4
            : 1);
    }

    private bool IsOutsideAutomaton(Bound claim) =>
        claim.Lower.IsValue
        && claim.Lower.IsRegular
        && !claim.Upper.Has(Contents.Open)
        && claim.Upper.Kind != Kind.Safe
        && Congruence.Test(claim.Lower, Engine.Automata.Types.TypeOf(Engine.Automata.AutomatonOf(claim.Upper))) == Truth.No;

    private bool IsFunction(Term value) =>
        value.Head is OpaqueSymbol opaque && Engine.Automata.Types.DescribesCalls(opaque.Type);

    private Term? Invent(Term type)
    {
        if (CallsForNewFunction(type))
        {
            return terms.Opaque("f", type);
        }

        var (inventor, value) = (new SampleDerivation(this, isInventing: true, 1), terms.Variable(Kind.Open, 0));
        if (type.Kind == Kind.TypeVariable || inventing.Count > DeepestCall || !inventing.Add(type))
        {
            return null;
        }

        var isFound = inventor.Solve([new Bound(value, type)], Size + 2, Budgets.SampleSteps, () => true);
        inventing.Remove(type);
        return isFound ? inventor.Complete(value) : null;
    }

    // Opaque data that a function's body mentions comes to light only when it is returned or matched.
    private bool InventFor(Term value)
    {
        var blockers = value
            .Subterms(Contents.Call)
            .Select(call => Normaliser.BlockerOf(call)?.Value)
            .OfType<Term>()
            .ToList();
        var wanted = blockers
            .Prepend(value)
            .SelectMany(term => term.Subterms(Contents.Opaque))
            .FirstOrDefault(part =>
                part.Kind == Kind.Opaque && !IsFunction(part) && !Congruence.Values.ContainsKey(part)
            );
        if (wanted is null || Invent(((OpaqueSymbol)wanted.Head).Type) is not { } invented)
        {
            return false;
        }

        Congruence.Values[wanted] = invented;
        Normaliser.Forget();
        return true;
    }

    private Truth JudgeCall(Term call, Term resultType)
    {
        var result = Evaluate(call);
        return result is not null ? Check([new Bound(result, resultType)])
            : Normaliser.NormaliseArguments(call) is { } normal && Normaliser.Reduce(normal).IsStuck ? Truth.No
            : Truth.Yes;
    }

    private Truth JudgeUniversal(Term value, Term all)
    {
        var supply = new Supply(terms, new Goal([], []));
        var opened = terms.Open(all, supply.Closed);
        var model = Model;
        var truth = Run(supply.Stamp(new Goal([], [new Bound(value, opened.Body)])).Assuming(opened.Constraints));
        Model = model;
        return truth ?? Truth.Yes;
    }

    // A type variable is its bound, or the values that it must hold, or a few values that are like no others.
    private void ChooseTypes(Goal goal, Dictionary<Term, Term> choice)
    {
        foreach (
            var variable in goal.Subterms(Kind.TypeVariable, Contents.TypeVariable)
                .Where(variable => variable.Index > 0)
        )
        {
            var bound = goal
                .Facts.FirstOrDefault(fact => fact.Lower == variable && !fact.Upper.Has(Contents.TypeVariable))
                .Upper;
            var members = goal.Facts.Where(fact => fact.Upper == variable).Select(fact => fact.Lower).ToList();
            var isPinned = members.Exists(member =>
                member.Kind != Kind.Closed || goal.Facts.Count(other => other.Bound.Contains(member)) > 1
            );
            choice[variable] = (bound ?? (isPinned ? terms.Union(members) : null)) is { } given
                ? terms.Replace(given, choice)
                : terms.Tag(
                    $"?{depth}.{variable.Index}",
                    terms.Union(terms.Numeral(0), terms.Numeral(1), terms.Numeral(2))
                );
        }
    }

    private Reduction? Answer(Term call)
    {
        if (!answers.TryGetValue(call, out var answer))
        {
            answers[call] = answer = MakeUpAnswer(call) ?? new Reduction(null, IsSafe: false, UsesFacts: true);
        }

        return answer;
    }

    private Reduction? MakeUpAnswer(Term call)
    {
        var length = 1;
        for (var callee = call[0]; callee.Kind == Kind.Call; callee = callee[0])
        {
            length++;
        }

        if (
            Rules.Spine(call, length) is not ({ Head: OpaqueSymbol opaque } function, var arguments)
            || call.Has(Contents.Variable)
        )
        {
            return null;
        }

        var (results, isSure, number) = (new List<Term>(), true, 0);
        foreach (
            var route in Route.Through(
                terms,
                functionTypes.GetValueOrDefault(function, opaque.Type),
                length,
                variable => variable.IsValue ? terms.Variable(Kind.Open, number++) : terms.Temporary(Kind.TypeVariable)
            )
        )
        {
            var types = route.TypeVariables.Any()
                ? Instantiations.ByAutomata(Engine, route, arguments.ConvertAll(AutomatonOf))
                : [];
            IsInexact |= types.Count > 0;
            var search = new SampleDerivation(this, isInventing: false, number);
            var premises = arguments
                .Zip(route.Domains, (argument, domain) => new Bound(argument, domain))
                .Concat(route.Constraints);
            if (
                search.Solve(
                    premises.Select(bound => bound.Map(side => terms.Replace(side, types))),
                    Size + 2,
                    Budgets.SampleSteps,
                    () => true
                )
            )
            {
                if (types.Count > 0 && Engine.Automata.Types.DescribesCalls(route.Result))
                {
                    return new Reduction(call, IsSafe: true, UsesFacts: true);
                }

                results.Add(search.Resolve(terms.Replace(route.Result, types)));
            }

            isSure &= !search.WasCut;
        }

        return results.Count == 0 ? new Reduction(null, IsSafe: false, UsesFacts: true, IsStuck: isSure)
            : isSure && Invent(terms.Intersection(results)) is { } result
                ? new Reduction(result, IsSafe: true, UsesFacts: true)
            : null;
    }

    private Automata.Automaton AutomatonOf(Term value) => Engine.Automata.AutomatonOfValue(value, []);
}
