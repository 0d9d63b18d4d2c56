using System.Collections.Immutable;
using System.Numerics;
using Relational.Automata;
using Relational.Evaluation;
using Relational.Invariants;
using Relational.Kernel;
using Relational.Language;
using Relational.Reading;
using Relational.Search;
using Relational.Subtyping;

namespace Relational.Inference;

/// <summary>That a function of the core language does something on all the arguments in a type.</summary>
/// <param name="Result">What it returns if it returns. Null for the claim that it is never stuck.</param>
/// <param name="Variables">The types mention these, and the claim is for any types in their place.</param>
internal sealed record CallClaim(
    Global Function,
    CoreType Domain,
    CoreType? Result,
    ImmutableArray<TypeVariable> Variables
);

/// <summary>How long a search goes on.</summary>
internal enum Persistence
{
    Short,

    /// <summary>It is short, except in looking for invariants.</summary>
    ForInvariants,

    /// <summary>As for an annotation.</summary>
    Thorough,
}

/// <summary>Proves claims about core-language functions that have no surface syntax, for another front end.</summary>
internal sealed class CallProver
{
    private readonly Terms terms;
    private readonly TypeLifter types;
    private readonly Bindings bindings;
    private readonly Prover prover;
    private readonly HashSet<Global> prepared = [];

    public CallProver(Budgets budget, CancellationToken cancellation)
    {
        Engine = new Engine(cancellation);
        terms = Engine.Terms;
        types = new TypeLifter(terms);
        bindings = new Bindings(
            terms,
            types,
            Engine.Meter,
            budget.Claim,
            new TotalAssumption(terms, Engine.Regular).Read
        );
        prover = new Prover(Engine, budget, testsFirst: true);
        Engine.Automata.Interpreter.Lists = new UniformLists(terms, Engine.Automata.Store, Engine.Automata.Lattice);
        Engine.Automata.Datatypes.KeepsNumbers = true;
    }

    public Engine Engine { get; }

    /// <summary>The proof, if simplifying or the automata settle the claim.</summary>
    public Attempt.Proved? ProveAtOnce(CallClaim claim)
    {
        var goal = GoalOf(claim);
        return Engine.Meter.Within(prover.Budget.Direct, () => prover.ProveAtOnce(goal), null);
    }

    public Attempt.Proved? ProveBriefly(CallClaim claim) => prover.ProveBriefly(GoalOf(claim)) ?? ProveAtOnce(claim);

    public Attempt Prove(CallClaim claim, Persistence persistence)
    {
        var isThorough = persistence == Persistence.Thorough;
        var (goal, budget) = (GoalOf(claim), prover.Budget);
        if (prover.ProveBriefly(goal) is { } brief)
        {
            return brief;
        }

        // The prover keeps what it has proved, as lemmas for later goals.
        if (isThorough && prepared.Add(claim.Function))
        {
            foreach (
                var lemma in WrapperLemmas.For(Engine, bindings.ValueOf(claim.Function), goal.Facts[0].Upper).ToList()
            )
            {
                prover.Prove(lemma, budget.Direct);
            }
        }

        var attempt = prover.Prove(goal, isThorough ? budget.Claim : budget.ShortSearch);
        return attempt is Attempt.Open && persistence == Persistence.ForInvariants && prover.IsAboutIntegers(goal)
            ? Engine.Meter.Within(budget.ShortInvariants, () => prover.ProveByInvariants(goal), null) ?? attempt
            : attempt;
    }

    /// <summary>Arguments on which the claim may fail. They are guesses, to be run.</summary>
    public List<Value> Suspects(CallClaim claim)
    {
        var (goal, found) = (GoalOf(claim), new List<Value>());
        new Unrolling(Engine).Find<object>(goal, [goal.Facts[0].Lower], prover.Budget.Brief, values =>
        {
            found.Add(SolvedInputs.ValueOf(values[0]));
            return null;
        });
        return found;
    }

    /// <summary>The names of the functions that the automata see its calls come to; null if they cannot tell.</summary>
    public IEnumerable<string>? NamesReached(Global function, CoreType domain) =>
        Engine.Meter.Within<IEnumerable<string>?>(
            prover.Budget.Direct,
            () =>
                Engine
                    .Automata.Interpreter.Reached(
                        Engine.Automata.AutomatonOfTemplate(bindings.ValueOf(function)),
                        AutomatonOf(domain)
                    )
                    .Select(each => each.Function.Name),
            null
        );

    /// <summary>What the automata make of the calls of a function. It is a guess until a claim is proved.</summary>
    public Summary Summarise(Global function, CoreType domain) =>
        Engine.Automata.Call(Engine.Automata.AutomatonOfTemplate(bindings.ValueOf(function)), AutomatonOf(domain));

    public Automaton AutomatonOf(CoreType type) => Engine.Automata.AutomatonOf(types.Lift(type));

    /// <summary>The least range that holds the integers of an automaton; null if it has none.</summary>
    public (BigInteger? Low, BigInteger? High)? HullOf(Automaton automaton) =>
        Engine.Regular.Integers.AtMost(Engine.Automata.Types.TypeOf(automaton)).Hull is var (low, high)
            ? (low, high)
            : null;

    private Goal GoalOf(CallClaim claim)
    {
        var count = claim.Variables.Length;
        var variables = claim
            .Variables.Index()
            .ToImmutableDictionary(each => each.Item.Local, each => terms.Variable(Kind.TypeVariable, each.Index + 1));
        var argument = terms.Variable(Kind.Closed, count + 1);
        var call = terms.Call(bindings.ValueOf(claim.Function), argument);
        var wanted = claim.Result is null
            ? Goal.Safety(terms, call)
            : new Bound(call, types.Lift(claim.Result, variables));
        return new Goal([new Fact(argument, types.Lift(claim.Domain, variables))], [wanted]) { NextNumber = count + 2 };
    }
}
