namespace Relational.Kernel;

/// <summary>
/// Answers for the side conditions of a rule. The search's answer is a guess; the checker's is checked.
/// </summary>
internal interface IJudge
{
    /// <summary>The claims follow from the goal's facts, for some choice of their open variables.</summary>
    bool Hold(IReadOnlyList<Bound> claims);
}

/// <summary>A goal with what its own facts tell about its terms, and nothing from the goals before it.</summary>
internal sealed class Sequent
{
    private List<Term>? returned;

    public Sequent(Context context, Goal goal)
    {
        Context = context;
        Goal = goal;
        Congruence = new Congruence(context);
        Normaliser = new Normaliser(context, Congruence);
        foreach (var fact in goal.Facts.Where(fact => fact.Lower.Kind != Kind.Closed || !fact.Upper.IsValue))
        {
            Congruence.Learn(fact.Bound);
        }
    }

    private Sequent(Sequent alike, Goal goal)
    {
        Context = alike.Context;
        Goal = goal;
        Congruence = alike.Congruence;
        Normaliser = alike.Normaliser;
    }

    public Context Context { get; }

    public Terms Terms => Context.Terms;

    public Goal Goal { get; }

    public Congruence Congruence { get; }

    public Normaliser Normaliser { get; }

    /// <summary>The calls that are known to return: those in the goal, and those that they are seen to make.</summary>
    public IReadOnlyList<Term> Returned => returned ??= Traced(Goal.Subterms(Kind.Call, Contents.Call));

    /// <summary>The call whose safety is the goal's only claim.</summary>
    public Term? SafetyClaim => Goal.Claims is [{ Upper.Kind: Kind.Safe }] ? RunClaim : null;

    /// <summary>
    /// The same, or the call of which the only claim is that it returns. It holds no open variable, since the rules
    /// for it leave several goals, which could each choose differently.
    /// </summary>
    public Term? RunClaim =>
        Goal.Claims is [({ Kind: Kind.Pair, IsValue: true } pair, var type)]
        && !pair.Has(Contents.Open)
        && (type.Kind == Kind.Safe || (type.Kind == Kind.Returns && type[0].Kind == Kind.Top))
            ? Terms.Call(pair[0], pair[1])
            : null;

    /// <summary>The same facts with the claims of another goal, whose open variables may be new.</summary>
    public Sequent WithClaimsOf(Goal other) =>
        new(this, Goal with
        {
            Claims = other.Claims,
            NextNumber = Math.Max(Goal.NextNumber, other.NextNumber),
            Names = other.Names,
        });

    /// <summary>The calls, and those that they are seen to make.</summary>
    public List<Term> Traced(IEnumerable<Term> calls)
    {
        var roots = calls.ToList();
        var made = new List<Term>();
        roots.ForEach(call => Normaliser.Trace(call, made));
        return [.. roots.Union(made)];
    }

    /// <summary>A term of an earlier goal on this branch, with its variables as they were solved since.</summary>
    public Term Recall(Term term)
    {
        if (!term.Has(Contents.Closed))
        {
            return term;
        }

        Context.Meter.Spend(0);
        return Goal.Solved.TryGetValue(term, out var value) ? Recall(value) : Terms.Map(term, Recall);
    }

    /// <summary>Each variable of the term has a value here, and no later rule can take it for a new one.</summary>
    public bool IsInScope(Term term) => Goal.MayMention(Context, term);

    /// <summary>
    /// A rule may bring the term into the goal. A goal takes it for granted that its calls return, so they must.
    /// </summary>
    /// <param name="alsoReturned">Calls that the rule itself may take to have returned.</param>
    public bool IsGiven(Term term, IJudge judge, Func<Term, bool>? alsoReturned = null) =>
        IsInScope(term)
        && term.Subterms(Contents.Call)
            .TrueForAll(part => part.Kind != Kind.Call || alsoReturned?.Invoke(part) == true || Returns(part, judge));

    /// <summary>The call is sure to return, if its arguments do.</summary>
    public bool Returns(Term call, IJudge judge)
    {
        if (Returned.Contains(call))
        {
            return true;
        }

        return Normaliser.NormaliseArguments(call) is { } normal
            && !normal.Has(Contents.Open)
            && (Returned.Contains(normal) || MakesOnlyReturnedCalls(normal)
                || judge.Hold([Goal.Return(Terms, normal, Terms.Top)]));
    }

    // Its body runs to a result, and each call on the way returns.
    private bool MakesOnlyReturnedCalls(Term call) =>
        call.Callee is not null
        && Normaliser.Unfold(call) is { Result: not null, Calls: var made }
        && made.TrueForAll(each => Returned.Contains(each.Call) || Normaliser.Reduce(each.Call).IsSafe);
}
