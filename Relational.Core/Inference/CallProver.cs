using System.Collections.Immutable;
using System.Numerics;
using Relational.Automata;
using Relational.Kernel;
using Relational.Language;
using Relational.Search;
using Relational.Subtyping;

namespace Relational.Inference;

/// <summary>That a function of the core language does something on all the arguments in a type.</summary>
/// <param name="Result">What it returns if it returns. Null for the claim that it is never stuck.</param>
/// <param name="Variables">The types mention these, and the claim is for any types in their place.</param>
internal sealed record CallClaim(Global Function, CoreType Domain, CoreType? Result, ImmutableArray<TypeVariable> Variables);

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
        bindings = new Bindings(terms, types, Engine.Meter, budget.Claim, Assume);
        prover = new Prover(Engine, budget, testsFirst: true);
        if (Environment.GetEnvironmentVariable("EREXACT") is null)
        Engine.Automata.Interpreter.Lists = new UniformLists(terms, Engine.Automata.Store, Engine.Automata.Lattice);
    }

    public Engine Engine { get; }

    /// <summary>The proof, if simplifying or the automata settle the claim.</summary>
    public Attempt.Proved? ProveAtOnce(CallClaim claim) => prover.ProveAtOnce(GoalOf(claim));

    public Attempt Prove(CallClaim claim, long allowance)
    {
        var goal = GoalOf(claim);
        if (prover.ProveBriefly(goal) is { } brief)
        {
            return brief;
        }

        // The prover keeps what it has proved, as lemmas for later goals.
        if (prepared.Add(claim.Function))
        {
            WrapperLemmas.For(Engine, bindings.ValueOf(claim.Function), goal.Facts[0].Upper).ToList().ForEach(lemma => { var r = prover.ProveBriefly(lemma); if (Environment.GetEnvironmentVariable("ERDEBUG") == "2") Console.Error.WriteLine($"WRAPPER {new GoalText(Engine, lemma).Sentence} {r is not null}"); });
        }

        return prover.Prove(goal, allowance);
    }

    /// <summary>What the automata make of the calls of a function. It is a guess until a claim is proved.</summary>
    public Summary Summarise(Global function, CoreType domain) => Engine.Automata.Call(
        Engine.Automata.AutomatonOfTemplate(bindings.ValueOf(function)), AutomatonOf(domain));

    public Automaton AutomatonOf(CoreType type) => Engine.Automata.AutomatonOf(types.Lift(type));

    /// <summary>The least range that holds the integers of an automaton; null if it has none.</summary>
    public (BigInteger? Low, BigInteger? High)? HullOf(Automaton automaton) =>
        Engine.Regular.Integers.AtMost(Engine.Automata.Types.TypeOf(automaton)).Hull is var (low, high) ? (low, high) : null;

    // A run that ends made only calls that returned, so an unknown function may as well return on all of its domain.
    private Term Assume(string name, Term type)
    {
        var hasResults = type is { Kind: Kind.Arrow, Arguments: [_, { IsRegular: true } result] }
            && !Engine.Regular.IsSubtype(result, terms.Bottom);
        return terms.Opaque(name, hasResults ? terms.Make(Symbol.TotalArrow, type.Arguments) : type);
    }

    private Goal GoalOf(CallClaim claim)
    {
        var count = claim.Variables.Length;
        var variables = claim.Variables.Index().ToImmutableDictionary(each => each.Item.Local, each => terms.Variable(Kind.TypeVariable, each.Index + 1));
        var argument = terms.Variable(Kind.Closed, count + 1);
        var call = terms.Call(bindings.ValueOf(claim.Function), argument);
        var wanted = claim.Result is null ? Goal.Safety(terms, call) : new Bound(call, types.Lift(claim.Result, variables));
        return new Goal([new Fact(argument, types.Lift(claim.Domain, variables))], [wanted]) { NextNumber = count + 2 };
    }
}
