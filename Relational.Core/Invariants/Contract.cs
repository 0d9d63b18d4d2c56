using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Invariants;

/// <summary>A value with variables for its leaves, their sorts, and what is to be found out about them.</summary>
internal sealed record Described(Term Form, List<Bound> Sorts, Predicate Predicate)
{
    public List<Bound> Facts => [.. Sorts, .. Predicate.Conditions];

    public List<(Term Variable, string Name)> Variables => Sorts.ConvertAll(sort => (sort.Lower, "x"));
}

/// <summary>A parameter that holds ever larger closures, of which only a dependent arrow can be said.</summary>
internal sealed record FunctionParameter(Term Variable, CallSorts Sort, Described Input, List<Described> Outputs)
{
    public Bound[] FactsIn(Terms terms)
    {
        var outputs = Outputs.Select(each => terms.Quantify(Kind.Exists, each.Variables, each.Facts, each.Form));
        var arrow = terms.Arrow(Input.Form, terms.Union(outputs));
        return
        [
            new(Variable, terms.Functions),
            new(Variable, terms.Quantify(Kind.All, Input.Variables, Input.Facts, arrow)),
        ];
    }
}

/// <summary>
/// What is to be proved of the calls of a loop that have one form: given a precondition they are safe, and each form
/// of their result meets a postcondition. The closures in the call stay, so what they captured can be spoken of.
/// </summary>
internal sealed class Contract(Terms terms, Described call, List<FunctionParameter> functions, int nextNumber)
{
    private readonly Dictionary<Term, Lemma> lemmas = [];

    public Described Call { get; } = call;

    public List<FunctionParameter> Functions { get; } = functions;

    /// <summary>Null until a result is asked about.</summary>
    public List<Described>? Results { get; set; }

    /// <summary>A type of the results, where the automata cannot show one by themselves.</summary>
    public Term? GuessedType { get; set; }

    /// <summary>No variable of it has this number or a higher one.</summary>
    public int NextNumber { get; set; } = nextNumber;

    /// <summary>For the lemma that calls return: integer measures, each with a variable for a bound on it.</summary>
    public List<(Term Rank, Term Bound)> Ranks { get; } = [];

    /// <summary>What that lemma supposes of the bounds.</summary>
    public List<Bound> RankFacts { get; } = [];

    /// <summary>The lemma that such calls are safe, or that they return: whichever the type says.</summary>
    public Lemma LemmaFor(Term promise) =>
        Remember(promise, given =>
            given
                .Assuming(promise == terms.Safe ? [] : RankFacts)
                .Claiming(Goal.Safety(terms, Call.Form) with { Upper = promise })
        );

    /// <summary>The lemma that their results of one form meet its postcondition.</summary>
    public Lemma LemmaFor(Described result) =>
        Remember(result.Form, given =>
            given.Assuming([.. result.Sorts, new Bound(Call.Form, result.Form)]).Claiming(result.Predicate.Conditions)
        );

    /// <summary>The lemma that their results are in the <see cref="GuessedType"/>.</summary>
    public Lemma TypeLemma() => Remember(terms.Top, given => given.Claiming(new Bound(Call.Form, GuessedType!)));

    /// <summary>Call this once the predicates are defined.</summary>
    public void ForgetLemmas() => lemmas.Clear();

    private Lemma Remember(Term key, Func<Goal, Goal> state)
    {
        if (!lemmas.TryGetValue(key, out var lemma))
        {
            var given = new Goal([], []) { NextNumber = NextNumber };
            lemmas[key] = lemma = new JointLemma(
                state(given.Assuming([.. Call.Facts, .. Functions.SelectMany(each => each.FactsIn(terms))]))
            );
        }

        return lemma;
    }
}
