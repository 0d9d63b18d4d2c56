namespace Relational.Kernel;

/// <summary>
/// The rules that may split a goal or need a choice. Each gives goals that together imply the one it was applied to, or
/// null if it does not apply.
/// </summary>
internal sealed class Rules(Sequent sequent, IJudge judge)
{
    private readonly Terms terms = sequent.Terms;
    private readonly Goal goal = sequent.Goal;

    private Goal Falsehood => goal.Claiming(new Bound(terms.Unit, terms.Bottom));

    /// <summary>The members of a union, or the clauses of a fixed point.</summary>
    public static Term[] MembersOf(Terms terms, Term type) =>
        (type.Kind == Kind.Named ? terms.UnfoldGuarded(type) : type).Operands(Kind.Union);

    /// <summary>The first callee of some calls in a row, and their arguments.</summary>
    public static (Term Callee, List<Term> Arguments)? Spine(Term call, int length)
    {
        var arguments = new List<Term>();
        for (; arguments.Count < length && call.Kind == Kind.Call; call = call[0])
        {
            arguments.Insert(0, call[1]);
        }

        return arguments.Count == length ? (call, arguments) : null;
    }

    /// <param name="earlier">The goals on the way here, root first.</param>
    /// <param name="debts">
    /// Gets the calls that a cited goal needs to return, and that this one does not show to.
    /// </param>
    public List<Goal>? Apply(Step step, IReadOnlyList<Goal> earlier, List<Term> debts) =>
        step switch
        {
            Step.Derive => judge.Hold(goal.Claims) ? [] : null,
            Step.Separate => Separate(),
            Step.Introduce => goal.Claims is [var claim] && !claim.Has(Contents.Open) ? Introduce(claim) : null,
            Step.Choose choice => [Choose(choice)],
            Step.Split split => Split(split, made: []),
            Step.Unfold unfold => Unfold(unfold.Fact),
            Step.Enter enter => sequent.RunClaim is { } call ? Enter(call, enter.Cases) : null,
            Step.Apply application => ApplyDeclaredType(application),
            Step.Complete completion => Complete(completion.Completion, completion.Results),
            Step.Recurse recursion => earlier.Count == 0 ? Recurse(recursion.FixpointInduction) : null,
            Step.Cut cut => Cut(cut.Claim),
            _ => new Citing(sequent, judge, earlier, debts).Apply(step),
        };

    private Goal Aside(Bound claim) => goal.Claiming(claim).Aside();

    private bool IsGiven(Term term) => !term.Has(Contents.Open) && sequent.IsGiven(term, judge);

    private List<Goal> Separate()
    {
        var groups = new List<(HashSet<Term> Variables, List<Bound> Claims)>();
        foreach (var claim in goal.Claims)
        {
            HashSet<Term> variables = [.. Goal.SubtermsOf([claim], Kind.Open, Contents.Open)];
            var linked = groups.FindAll(group => group.Variables.Overlaps(variables));
            groups.RemoveAll(linked.Contains);
            variables.UnionWith(linked.SelectMany(group => group.Variables));
            groups.Add((variables, [.. linked.SelectMany(group => group.Claims), claim]));
        }

        return groups.ConvertAll(group => goal.Claiming(group.Claims));
    }

    private List<Goal>? Introduce(Bound claim)
    {
        var supply = new Supply(terms, goal);
        if (!claim.Lower.IsValue)
        {
            // Definition 5.2: an inclusion is about every value of its lower side.
            var member = supply.Variable(Kind.Closed);
            var given = supply.Stamp(goal).Assuming(new Bound(member, claim.Lower));
            return [given.Claiming(claim with { Lower = member })];
        }

        switch (claim.Upper.Kind)
        {
            case Kind.All:
                var opened = terms.Open(claim.Upper, supply.Closed);
                return [supply.Stamp(goal).Assuming(opened.Constraints).Claiming(claim with { Upper = opened.Body })];
            case Kind.Not:
                // Rule 4.3.3, made sound: the two sides must be disjoint, which is more than one not being below.
                return [Falsehood.Assuming(claim with { Upper = claim.Upper[0] })];
            case Kind.Arrow when claim.Upper != terms.Functions:
                return IntroduceArrow(claim.Lower, claim.Upper, supply);
            case Kind.Returns when claim.Lower.Kind == Kind.Pair && claim.Upper[0].Kind != Kind.Top:
                var call = terms.Call(claim.Lower[0], claim.Lower[1]);
                return [Aside(Goal.Return(terms, call, terms.Top)), Aside(new Bound(call, claim.Upper[0]))];
            default:
                return null;
        }
    }

    // Rule 4.3.17, read as the contract reads arrows: a function, with the right results, that is never stuck.
    private List<Goal> IntroduceArrow(Term function, Term arrow, Supply supply)
    {
        var argument = supply.ArgumentFor(function.Head as Function, arrow[0]);
        var given = supply.Stamp(goal).Assuming(new Bound(argument, arrow[0]));
        var call = terms.Call(function, argument);

        // Whatever is safe on some value is a function.
        var isCalled = sequent.Context.Regular.IsInhabited(arrow[0]);
        return
        [
            given.Claiming(new Bound(call, arrow[1])).OneCallDeeper(),
            arrow.Head == Symbol.TotalArrow
                ? given.Claiming(Goal.Return(terms, call, terms.Top)).Aside()
                : given.Claiming(Goal.Safety(terms, call)),
            goal.Claiming(isCalled ? [] : [new Bound(function, terms.Functions)]),
        ];
    }

    // Rules 4.3.9, 4.3.10 and 4.3.12: an alternative, of which one is enough.
    private Goal Choose(Step.Choose choice)
    {
        var claim = goal.Claims[choice.Claim];
        var chosen = claim with { Upper = MembersOf(terms, claim.Upper)[choice.Member] };
        return goal.Claiming(goal.Claims.SetItem(choice.Claim, chosen));
    }

    /// <param name="made">Calls that may be taken to return, because the goal holds if they do not.</param>
    private List<Goal>? Split(Step.Split split, List<Term> made)
    {
        var (value, forms) = (split.Value, terms.Union(split.Forms));
        var known = new Bound(value, split.Noted);
        var applies = value.IsValue
            && !value.Has(Contents.Open)
            && sequent.IsGiven(value, judge, made.Contains)
            && split.Forms.All(form => form.IsRegular)
            && IsGiven(split.Noted)
            && judge.Hold([known])
            && (!split.IsExhaustive || judge.Hold([new Bound(value, forms)]));
        var cases = split.IsExhaustive ? split.Forms : split.Forms.Add(terms.Not(forms));
        return applies ? [.. cases.Select(form => goal.Assuming(new Bound(value, form), known))] : null;
    }

    // Rules 4.3.2 and 4.3.4: cases, which must all succeed.
    private List<Goal>? Unfold(int index)
    {
        var fact = goal.Facts[index];
        var cases = MembersOf(terms, fact.Upper)
            .Select(member => goal with { Facts = goal.Facts.SetItem(index, fact.ByClause(member)) });
        return fact.Lower.IsValue ? [.. cases] : null;
    }

    // Each call is claimed safe before anything is assumed of its result.
    private List<Goal>? Enter(Term call, Step.Split? cases)
    {
        if (call.Callee is null)
        {
            return [call.Operator is null ? Falsehood : Aside(new Bound(call[1], call[0].DeclaredType![0]))];
        }

        var unfolding = sequent.Normaliser.Unfold(call);
        var made = unfolding.Calls.ConvertAll(each => each.Call);

        // A call that is stuck is so after finitely many calls, but one that never returns is no nearer to its end.
        var goals = made.ConvertAll(inner => sequent.SafetyClaim is null
            ? Aside(Goal.Return(terms, inner, terms.Top))
            : goal.Claiming(Goal.Safety(terms, inner)).OneCallDeeper());
        if (unfolding.Blocker is null)
        {
            var isLost = unfolding.Failure is not null || (sequent.SafetyClaim is null && unfolding.Result is null);
            return isLost ? [.. goals, Falsehood] : goals;
        }

        return cases is not null && Split(cases, sequent.Traced(made)) is { } split ? [.. goals, .. split] : null;
    }

    private List<Goal>? Cut(Bound claim) =>
        claim.Lower.IsValue && IsGiven(claim.Lower) && IsGiven(claim.Upper)
            ? [Aside(claim), goal.Assuming(claim)]
            : null;

    // Where a call returns, its completion returns the same; where the completion returns no mark, the call is safe.
    private List<Goal>? Complete(Completion completion, Term results)
    {
        if (sequent.SafetyClaim is not { } call)
        {
            return [goal.Claiming(goal.Claims.Select(claim => claim.Map(completion.Apply))).Aside()];
        }

        if (call.Callee != completion.Partial
            || !results.IsRegular
            || !sequent.Context.Regular.AreDisjoint(results, completion.Mark))
        {
            return null;
        }

        var completed = completion.Apply(call);
        return [Aside(Goal.Safety(terms, completed)), Aside(new Bound(completed, results))];
    }

    // The obligations choose what their unknown functions are, so this must be the first step and lie on no cycle.
    private List<Goal>? Recurse(FixpointInduction induction) =>
        goal.Claims.SequenceEqual(induction.Claims)
            ? [.. induction.Obligations.Select(claim => Aside(claim) with { Facts = [], Declared = [] })]
            : null;

    // Where a call is stuck, its arguments are outside the domain as far as that run has looked into them. That is so
    // only of a domain that cannot tell a function from one that differs later: it names no value and denies nothing.
    private bool FailsWithinTheRun(Route route, Goal needed)
    {
        var constraints = route.Constraints.Select(bound => terms.Pair(bound.Lower, bound.Upper));
        var whole = terms.Tuple(route.Domains.Concat(constraints));
        const Contents Naming = Contents.Closed | Contents.Opaque | Contents.Closure | Contents.Call | Contents.Exists;
        return !needed.Claims.Any(claim => claim.Has(Contents.Arrow))
            || (!whole.Has(Naming | Contents.Negation) && Terms.FreeVariables(whole).All(route.Variables.Contains));
    }

    // The dual of Rule 4.3.8, then Rule 4.3.17. Values are found by the proof of the premises; types are given.
    private List<Goal>? ApplyDeclaredType(Step.Apply step)
    {
        if ((step.Call ?? sequent.SafetyClaim) is not { } call
            || (step.Call is not null && !IsGiven(call))
            || step.Arguments < 1
            || Spine(call, step.Arguments) is not var (callee, arguments)
            || !step.Types.Append(step.Type).All(IsGiven)
            || !judge.Hold([new Bound(callee, step.Type)])
            || Route.Through(terms, step.Type, step.Arguments).ElementAtOrDefault(step.Route) is not { } route
            || route.TypeVariables.Count() != step.Types.Length)
        {
            return null;
        }

        var supply = new Supply(terms, goal);
        var choice = route.TypeVariables.Zip(step.Types).ToDictionary();
        var values = route.Variables.FindAll(variable => variable.IsValue);
        List<Bound> Instance(IEnumerable<Bound> bounds, Kind kind)
        {
            values.ForEach(variable => choice[variable] = supply.Variable(kind));
            return [.. bounds.Select(bound => bound.Map(side => terms.Replace(side, choice)))];
        }

        var premises = arguments.Zip(route.Domains, (value, domain) => new Bound(value, domain))
            .Concat(route.Constraints);
        var needed = goal.Claiming(Instance(premises, Kind.Open));
        if (step.Call is null)
        {
            return [FailsWithinTheRun(route, needed) ? supply.Stamp(needed) : supply.Stamp(needed).Aside()];
        }

        var given = Instance([.. values.IsEmpty ? [] : premises, new Bound(call, route.Result)], Kind.Closed);
        return [supply.Stamp(needed).Aside(), supply.Stamp(goal.Assuming(given))];
    }
}
