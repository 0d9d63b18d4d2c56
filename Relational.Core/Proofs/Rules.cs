using Relational.Evaluation;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Proofs;

/// <summary>
/// The rules that may split a goal or need a choice. Each gives goals that together imply the one it was applied to, or
/// null if it does not apply. The search and the checker share them, and only the checker's word counts.
/// </summary>
internal static class Rules
{
    /// <param name="earlier">The goals on the way here, root first.</param>
    /// <param name="debts">
    /// Gets the calls that a cited goal needs to return, and that this world does not show to.
    /// </param>
    public static List<Goal>? Apply(World world, Step step, IReadOnlyList<Goal> earlier, List<Term> debts) =>
        step switch
        {
            Step.Derive => Entailment.Settles(world) ? [] : null,
            Step.Separate => Separate(world.Goal),
            Step.Introduce => world.Goal.Claims is [var claim] && !claim.Has(Contents.Open)
                ? Introduce(world, claim)
                : null,
            Step.Choose choice => Choose(world, choice),
            Step.Split split => IsKnownValue(world, split.Value) ? Split(world, world.Goal, split) : null,
            Step.Unfold unfold => Unfold(world, unfold.Fact),
            Step.Enter => SafetyClaim(world) is { } call ? Enter(world, call) : null,
            Step.Apply application => ApplyDeclaredType(world, application),
            Step.Complete completion => Complete(world, completion),
            Step.Cut cut => Cut(world, cut.Claim),
            _ => new Citing(world, earlier, debts).Apply(step),
        };

    /// <summary>The call whose safety is the goal's only claim.</summary>
    public static Term? SafetyClaim(World world) =>
        world.Goal.Claims is [{ Upper.Kind: Kind.Safe } claim]
            ? world.Terms.Call(claim.Lower[0], claim.Lower[1])
            : null;

    public static Bound Safety(Terms terms, Term call) => new(terms.Pair(call[0], call[1]), terms.Safe);

    /// <summary>The members of a union, or the clauses of a fixed point.</summary>
    public static Term[] MembersOf(Terms terms, Term type) =>
        (type.Kind == Kind.Named ? terms.UnfoldGuarded(type) : type) is var body && body.Kind == Kind.Union
            ? body.Arguments
            : [body];

    /// <summary>
    /// The forms to split a blocking value on: all that its automaton allows, or else the one that is asked for.
    /// </summary>
    public static Step.Split SplitFor(World world, Blocker blocker)
    {
        var (terms, analysis) = (world.Terms, world.Engine.Automata);
        var automaton = analysis.Types.Expose(world.AutomatonOf(blocker.Value));
        var heads = automaton
            .Alternatives.Where(alternative => alternative.Head.Kind is Kind.Unit or Kind.Tag or Kind.Pair)
            .ToList();
        var isListed = !automaton.IsAny && blocker.Pattern.Kind != Kind.Field && heads.Count == automaton.Alternatives.Length;
        return new Step.Split(
            blocker.Value,
            isListed ? [.. heads.Select(FormOf)] : [terms.Map(blocker.Pattern, _ => terms.Top)]
        );

        // A part that can only be a tuple or the unit is spelled out too, which takes no further case.
        Term FormOf(Automata.Alternative alternative) =>
            terms.Make(
                alternative.Head,
                Array.ConvertAll(alternative.Parts, part =>
                    part.Alternatives is [{ Head.Kind: Kind.Unit or Kind.Pair } only] ? FormOf(only) : terms.Top
                )
            );
    }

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

    private static bool IsKnownValue(World world, Term value) =>
        value.IsValue
        && !value.Has(Contents.Open)
        && value.Subterms(Contents.Call).TrueForAll(part => part.Kind != Kind.Call || world.Returned.Contains(part));

    private static List<Goal> Separate(Goal goal)
    {
        var groups = new List<(HashSet<Term> Variables, List<Bound> Claims)>();
        foreach (var claim in goal.Claims)
        {
            HashSet<Term> variables = [.. Goal.SubtermsOf([claim], Kind.Open, Contents.Open)];
            var linked = groups.FindAll(group => group.Variables.Overlaps(variables));
            groups.RemoveAll(linked.Contains);
            groups.Add(
                (
                    [.. variables, .. linked.SelectMany(group => group.Variables)],
                    [.. linked.SelectMany(group => group.Claims), claim]
                )
            );
        }

        return groups.ConvertAll(group => goal.Claiming(group.Claims));
    }

    private static List<Goal>? Introduce(World world, Bound claim)
    {
        var (terms, goal, supply) = (world.Terms, world.Goal, new Supply(world.Terms, world.Goal));
        if (!claim.Lower.IsValue)
        {
            // Definition 5.2: an inclusion is about every value of its lower side.
            var member = supply.Variable(Kind.Closed);
            return
            [
                supply.Stamp(goal).Assuming(new Bound(member, claim.Lower)).Claiming(claim with { Lower = member }),
            ];
        }

        switch (claim.Upper.Kind)
        {
            case Kind.All:
                var opened = terms.Open(claim.Upper, supply.Closed);
                return [supply.Stamp(goal).Assuming(opened.Constraints).Claiming(claim with { Upper = opened.Body })];
            case Kind.Not:
                // Rule 4.3.3, made sound: the two sides must be disjoint, which is more than one not being below the
                // other.
                return
                [
                    goal.Assuming(claim with { Upper = claim.Upper[0] }).Claiming(new Bound(terms.Unit, terms.Bottom)),
                ];
            case Kind.Arrow when claim.Upper != terms.Functions:
                return IntroduceArrow(world, claim.Lower, claim.Upper, supply);
            default:
                return null;
        }
    }

    // Rule 4.3.17, read as the contract reads arrows: a function, with the right results, that is never stuck.
    private static List<Goal> IntroduceArrow(World world, Term function, Term arrow, Supply supply)
    {
        var terms = world.Terms;
        var argument = function.Head is Function known
            ? ArgumentFor(terms, known, arrow[0], supply)
            : supply.Variable(Kind.Closed);
        var given = supply.Stamp(world.Goal).Assuming(new Bound(argument, arrow[0]));
        var call = terms.Call(function, argument);
        return
        [
            given.Claiming(new Bound(call, arrow[1])) with
            {
                Depth = (given.Depth.Origin, given.Depth.Calls + 1),
            },
            given.Claiming(Safety(terms, call)),
            world.Goal.Claiming(
                world.Engine.Regular.IsInhabited(arrow[0]) ? [] : [new Bound(function, terms.Functions)]
            ),
        ];
    }

    // Any value of the domain. Where that is a tuple, its variables are named after the function's own.
    private static Term ArgumentFor(Terms terms, Function function, Term domain, Supply supply)
    {
        var patterns =
            function.Body.Value == terms.Slot(0) ? function.Body.Arms.Select(arm => arm.Pattern).ToList() : [];
        return Build(domain, [.. patterns, terms.Slot(0)]);

        Term Build(Term type, List<Term> candidates)
        {
            var pairs = candidates.FindAll(pattern => pattern.Kind == Kind.Pair);
            return type.Kind == Kind.Pair
                ? terms.Pair(
                    Build(type[0], pairs.ConvertAll(pair => pair[0])),
                    Build(type[1], pairs.ConvertAll(pair => pair[1]))
                )
                : supply.Variable(
                    Kind.Closed,
                    candidates.Find(pattern => pattern.Kind == Kind.Slot) is { } slot
                        ? function.SlotNames[slot.Index]
                        : null
                );
        }
    }

    // Rules 4.3.9, 4.3.10 and 4.3.12: an alternative, of which one is enough.
    private static List<Goal> Choose(World world, Step.Choose choice)
    {
        var claim = world.Goal.Claims[choice.Claim];
        var chosen = claim with { Upper = MembersOf(world.Terms, claim.Upper)[choice.Member] };
        return [world.Goal.Claiming(world.Goal.Claims.SetItem(choice.Claim, chosen))];
    }

    // Cases, which must all succeed. What the value's automaton says is noted in each, as a call's parts have no other
    // type.
    private static List<Goal>? Split(World world, Goal goal, Step.Split split)
    {
        var (terms, analysis) = (world.Terms, world.Engine.Automata);
        if (!split.Forms.All(form => form.IsRegular))
        {
            return null;
        }

        var automaton = analysis.Types.TypeOf(analysis.Types.Expose(world.AutomatonOf(split.Value)));
        var noted = split.Value.Kind == Kind.Call ? analysis.Types.TypeOf(world.AutomatonOf(split.Value)) : terms.Top;
        var others = terms.Not(terms.Union(split.Forms));
        return
        [
            .. split
                .Forms.Concat(world.Engine.Regular.AreDisjoint(automaton, others) ? [] : [others])
                .Select(form => goal.Assuming(new Bound(split.Value, form), new Bound(split.Value, noted))),
        ];
    }

    // Rules 4.3.2 and 4.3.4: cases, which must all succeed. The premises of a clause have lower derivations.
    private static List<Goal> Unfold(World world, int index)
    {
        var (goal, fact) = (world.Goal, world.Goal.Facts[index]);
        var rank = fact.Rank;
        if (rank != 0 && fact.Upper.Kind == Kind.Named)
        {
            (goal, rank) = (
                goal with
                {
                    NextNumber = goal.NextNumber + 1,
                    RankParents = goal.RankParents.Add(goal.NextNumber, rank),
                },
                goal.NextNumber
            );
        }

        return fact.Lower.IsValue
            ?
            [
                .. MembersOf(world.Terms, fact.Upper)
                    .Select(member =>
                        goal with
                        {
                            Facts = goal.Facts.SetItem(index, new Fact(fact.Lower, member, rank)),
                        }
                    ),
            ]
            : [goal];
    }

    // Each call is claimed safe before anything is assumed of its result.
    private static List<Goal>? Enter(World world, Term call)
    {
        var (terms, goal) = (world.Terms, world.Goal);
        var falsehood = goal.Claiming(new Bound(terms.Unit, terms.Bottom));
        if (call.Callee is null)
        {
            return call[0].IsConstructed ? [falsehood] : null;
        }

        var unfolding = world.Normaliser.Unfold(call);
        var deeper = goal with { Depth = (goal.Depth.Origin, goal.Depth.Calls + 1) };
        var goals = unfolding.Calls.ConvertAll(made => deeper.Claiming(Safety(terms, made.Call)));
        if (unfolding.Blocker is { } blocker)
        {
            goals.AddRange(Split(world, goal, SplitFor(world, blocker))!);
        }
        else if (unfolding.Failure is not null)
        {
            goals.Add(falsehood);
        }

        return goals;
    }

    // A goal takes it for granted that its calls return and that its opaque values exist, so the claim may add none
    // that might not. Like a premise, it is no part of the goal's own claim, and its depth is counted afresh.
    private static List<Goal>? Cut(World world, Bound claim)
    {
        const Contents Unknowns = Contents.Variable | Contents.Opaque | Contents.Slot;
        var goal = world.Goal;
        bool IsGiven(Term part) =>
            part.Kind == Kind.Call ? world.Normaliser.NormaliseArguments(part) is { } call && world.Returns(call)
            : part.Head is not (Numbered or OpaqueSymbol) || goal.Bounds.Any(bound => bound.Contains(part));

        return claim.Lower.IsValue
            && !claim.Has(Contents.Open | Contents.Arrow | Contents.All)
            && world.Terms.Pair(claim.Lower, claim.Upper).Subterms(Unknowns | Contents.Call).TrueForAll(IsGiven)
            ?
            [
                goal.Claiming(claim) with { Depth = (goal.NextNumber, 0), NextNumber = goal.NextNumber + 1 },
                goal.Assuming(claim),
            ]
            : null;
    }

    // Where a call returns, its completion returns the same; where the completion returns no mark, the call is safe.
    private static List<Goal>? Complete(World world, Step.Complete step)
    {
        var (terms, completions) = (world.Terms, world.Engine.Completions);
        Term Completed(Term term) =>
            !term.Has(Contents.Call) ? term
            : terms.Map(term, Completed) is var mapped && mapped.Callee == step.Function
                ? terms.Call(terms.Make(completions.Of(step.Function), mapped[0].Arguments), mapped[1])
            : mapped;
        var goal = world.Goal with { Depth = (world.Goal.NextNumber, 0), NextNumber = world.Goal.NextNumber + 1 };
        if (SafetyClaim(world) is not { } call)
        {
            return [goal.Claiming(goal.Claims.Select(claim => claim.Map(Completed)))];
        }

        return
            call.Callee == step.Function
            && step.Results.IsRegular
            && world.Engine.Regular.AreDisjoint(step.Results, completions.Mark)
            ? [goal.Claiming(Safety(terms, Completed(call))), goal.Claiming(new Bound(Completed(call), step.Results))]
            : null;
    }

    // The dual of Rule 4.3.8, then Rule 4.3.17. Values are found by the proof of the premises; types are given.
    private static List<Goal>? ApplyDeclaredType(World world, Step.Apply step)
    {
        var (terms, supply) = (world.Terms, new Supply(world.Terms, world.Goal));
        if (
            (step.Call ?? SafetyClaim(world)) is not { } call
            || (step.Call is not null && !IsKnownValue(world, call))
            || Spine(call, step.Arguments) is not var (callee, arguments)
            || !world.TypesOf(callee).Contains(step.Type)
            || !step.Types.All(type =>
                !type.Has(Contents.Open)
                && type.Subterms(Contents.Call).TrueForAll(part => part.Kind != Kind.Call || IsKnownValue(world, part))
            )
        )
        {
            return null;
        }

        var route = Route
            .Through(terms, step.Type, step.Arguments, variable =>
                terms.Temporary(variable.IsValue ? Kind.Closed : Kind.TypeVariable)
            )
            .ElementAt(step.Route);
        Bound[] premises =
        [
            .. arguments.Zip(route.Domains, (argument, domain) => new Bound(argument, domain)),
            .. route.Constraints,
        ];
        var choice = route.TypeVariables.Zip(step.Types).ToDictionary();
        var values = route.Variables.Where(variable => variable.IsValue).ToList();
        Bound[] Instance(IEnumerable<Bound> bounds, Kind kind)
        {
            values.ForEach(variable => choice[variable] = supply.Variable(kind));
            return [.. bounds.Select(bound => bound.Map(side => terms.Replace(side, choice)))];
        }

        var needed = world.Goal.Claiming(Instance(premises, Kind.Open));
        if (step.Call is null)
        {
            return [supply.Stamp(needed)];
        }

        var given = world.Goal.Assuming(
            Instance([.. values.Count > 0 ? premises : [], new Bound(call, route.Result)], Kind.Closed)
        );

        // A premise is not a part of the claim, so how deep it lies says nothing of the claim.
        needed = needed with { Depth = (supply.Number(), 0) };
        return [supply.Stamp(needed), supply.Stamp(given)];
    }
}
