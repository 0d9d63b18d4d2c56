using Relational.Inference;
using Relational.Syntax;

namespace Relational.Calculi.Intersection;

/// <summary>The type to give <c>Y</c> at the head of a term, in order to show that the term has a type.</summary>
internal delegate IscType FixpointOracle(Basis context, HeadForm form, Constructed goal);

/// <summary>
/// Type assignment with intersections (Tables 1, 3 and 5 of "Intersection Subtyping with Constructors").
/// </summary>
/// <remarks>
/// Types are kept by reduction and by expansion, so a term has the types of its weak head normal form, and there the
/// generation lemmas leave no choice: both "holds" and "fails" are exact. Only a reduction or a descent that does not
/// end gives "unknown". Each branch has its own fuel, doubled round by round, so that an argument that runs for ever
/// does not starve a proof that can do without it.
/// </remarks>
internal sealed class TypeAssignment(ConstructorTable signature, Meter budget, FixpointOracle? oracle = null)
{
    private const int FirstFuel = 8;

    // Deeper than any term that can be written. Only a term that unfolds for ever, or nearly, gets there.
    private const int MaxDepth = 12_000;

    private readonly Subtyper subtyper = new(signature);
    private readonly SubtypingProofs proofs = new(signature);
    private readonly Reducer reduction = new(budget);

    // An argument is checked once for each arrow of its function. Without these tables that is exponential in the
    // depth of the term.
    private readonly Dictionary<IscTerm, HeadForm> headForms = [];
    private readonly Dictionary<(Basis, HeadForm), (Facts Facts, int Fuel)> knownFacts = [];
    private int depth;
    private bool wentTooDeep;

    public Answer Check(IscTyping goal)
    {
        try
        {
            for (var fuel = FirstFuel; !wentTooDeep; fuel = (int)Math.Min(2L * fuel, int.MaxValue))
            {
                var answer = Check(goal, fuel);
                if (answer.Status != Inclusion.Unknown)
                {
                    return answer;
                }
            }

            return Unknown with { Note = $"no answer within {MaxDepth:N0} levels of the term's normal form" };
        }
        catch (OutOfBudgetException)
        {
            return Answer.OutOfSteps(budget);
        }
    }

    private static Answer Unknown { get; } = new(Inclusion.Unknown);

    private static RuleTree Axiom(string rule, IscTyping conclusion) => new(rule, conclusion, []);

    private Answer Check(IscTyping goal, int fuel)
    {
        budget.Spend();
        if (goal.Type.IsTop)
        {
            return Answer.Holds(proofs.Subsume(Axiom("TOP", goal with { Type = IscType.Top }), goal.Type));
        }

        wentTooDeep |= depth >= MaxDepth;
        if (fuel <= 0 || depth >= MaxDepth)
        {
            return Unknown;
        }

        depth++;
        var answer = CheckByReducing(goal, fuel - 1);
        depth--;
        return answer;
    }

    // Subject expansion, as an admissible rule.
    private Answer CheckByReducing(IscTyping goal, int fuel)
    {
        if (!headForms.TryGetValue(goal.Term, out var form))
        {
            form = reduction.WeakHead(goal.Term, fuel);
            if (form is null)
            {
                return Unknown;
            }

            headForms[goal.Term] = form;
        }

        if (form.Contractions == 0)
        {
            return CheckHeadForm(goal, form, fuel);
        }

        var reduced = goal with { Term = form.Spine.Aggregate(form.Head, Reducer.Eliminate) };
        var rule = form.Used.ToString().ToLowerInvariant();
        return Conclude($"expansion: {rule}", goal, [CheckHeadForm(reduced, form, fuel - form.Contractions)]);
    }

    private Answer CheckHeadForm(IscTyping goal, HeadForm form, int fuel)
    {
        if (form.Head is Free variable)
        {
            return CheckNeutral(goal, FactsOfNeutral(goal.Basis, variable, form, fuel));
        }

        if (goal.Type is Meet meet)
        {
            return Conclude("&", goal, meet.Members.Select(member => Check(goal with { Type = member }, fuel)));
        }

        var type = (Constructed)goal.Type;
        switch (form.Head)
        {
            case Fixpoint when oracle is not null:
                var constant = Axiom("Y", new IscTyping(goal.Basis, form.Head, oracle(goal.Basis, form, type)));
                return CheckNeutral(goal, Eliminate(constant, form.Spine, fuel));
            case Lambda lambda when form.Spine.Count == 0 && subtyper.Unfolded(type).Head == Constructor.Arrow:
                return CheckAbstraction(goal, lambda, subtyper.Unfolded(type), fuel);
            case Pair pair when form.Spine.Count == 0 && type.Head == Constructor.Product:
                var components = Reducer.Children(pair).Zip(type.Arguments);
                return Conclude(
                    "pair", goal, components.Select(c => Check(new(goal.Basis, c.First, c.Second), fuel)));
            default:
                return Answer.Fails();
        }
    }

    private Answer CheckAbstraction(IscTyping goal, Lambda lambda, Constructed arrow, int fuel)
    {
        var variable = goal.Basis.Fresh(lambda);
        var inner = goal.Basis.With(variable.Name, arrow.Arguments[0]);
        var body = Check(new IscTyping(inner, reduction.Open(lambda, variable), arrow.Arguments[1]), fuel);
        var answer = Conclude("abs", goal with { Type = arrow }, [body]);
        return answer.RuleTree is null ? answer : Answer.Holds(proofs.Subsume(answer.RuleTree, goal.Type));
    }

    private Answer CheckNeutral(IscTyping goal, Facts facts)
    {
        if (Entails(facts.Proved, goal.Type))
        {
            return Answer.Holds(proofs.Subsume(Intersect(goal, Needed(facts.Proved, goal.Type)), goal.Type));
        }

        var possible = facts.Proved.Select(TypeOf).Concat(facts.Undecided);
        return facts.Undecided.Count > 0 && subtyper.Holds(IscType.MeetOf(possible), goal.Type)
            ? Unknown
            : Answer.Fails();
    }

    private Facts FactsOfNeutral(Basis context, Free variable, HeadForm form, int fuel)
    {
        if (!knownFacts.TryGetValue((context, form), out var known)
            || (known.Facts.Undecided.Count > 0 && known.Fuel < fuel))
        {
            var declared = Axiom("var", new IscTyping(context, variable, context[variable.Name]));
            knownFacts[(context, form)] = known = (Eliminate(declared, form.Spine, fuel), fuel);
        }

        return known.Facts;
    }

    /// <summary>
    /// The strongest type of a neutral term, from that of its head: (app) and (proj) wherever they apply.
    /// </summary>
    private Facts Eliminate(RuleTree head, IReadOnlyList<IscTerm> spine, int fuel)
    {
        var facts = new Facts([head], []);
        var (context, subject, _) = (IscTyping)head.Conclusion;
        foreach (var elimination in spine)
        {
            subject = Reducer.Eliminate(subject, elimination);
            var sources = facts.Proved.Select(proof => (Type: TypeOf(proof), Proof: (RuleTree?)proof))
                .Concat(facts.Undecided.Select(type => (Type: type, Proof: (RuleTree?)null)));
            facts = new Facts([], []);
            foreach (var (type, proof) in sources)
            {
                foreach (var part in type.Parts.Select(subtyper.Unfolded))
                {
                    budget.Spend();
                    EliminatePart(new IscTyping(context, subject, part), proof, facts, fuel);
                }
            }
        }

        return facts;
    }

    /// <param name="step">The eliminating term, with one part of the type of what it eliminates.</param>
    /// <param name="proof">A proof of a type that has this part; null if that type is itself undecided.</param>
    private void EliminatePart(IscTyping step, RuleTree? proof, Facts facts, int fuel)
    {
        var part = (Constructed)step.Type;
        if (step.Term is Applied application && part.Head == Constructor.Arrow)
        {
            var argument = Check(new IscTyping(step.Basis, application.Argument, part.Arguments[0]), fuel);
            if (proof is not null && argument.RuleTree is { } argumentProof)
            {
                facts.Proved.Add(
                    new("app", step with { Type = part.Arguments[1] }, [proofs.Subsume(proof, part), argumentProof]));
            }
            else if (argument.Status != Inclusion.Fails)
            {
                facts.Undecided.Add(part.Arguments[1]);
            }
        }
        else if (step.Term is Projection projection && part.Head == Constructor.Product)
        {
            var component = part.Arguments[projection.Index];
            if (proof is not null)
            {
                facts.Proved.Add(
                    new(projection.Keyword, step with { Type = component }, [proofs.Subsume(proof, part)]));
            }
            else
            {
                facts.Undecided.Add(component);
            }
        }
    }

    private static IscType TypeOf(RuleTree proof) => ((IscTyping)proof.Conclusion).Type;

    private bool Entails(IEnumerable<RuleTree> facts, IscType goal)
    {
        Constructed[] parts = [.. facts.SelectMany(fact => TypeOf(fact).Parts)];
        budget.Spend(parts.Length);
        return subtyper.Derives(parts, goal);
    }

    /// <summary>
    /// Drops the facts that a proof can do without. It only tidies, so long lists are left as they are.
    /// </summary>
    private List<RuleTree> Needed(List<RuleTree> facts, IscType goal)
    {
        const int WorthTidying = 16;
        var needed = facts;
        for (var i = facts.Count - 1; i >= 0 && needed.Count is > 1 and <= WorthTidying; i--)
        {
            List<RuleTree> rest = [.. needed[..i], .. needed[(i + 1)..]];
            needed = Entails(rest, goal) ? rest : needed;
        }

        return needed;
    }

    private static RuleTree Intersect(IscTyping goal, List<RuleTree> facts) => facts is [var only]
        ? only
        : new RuleTree("&", goal with { Type = IscType.MeetOf(facts.Select(TypeOf)) }, facts);

    /// <summary>One failed premise settles the matter, even after an undecided one.</summary>
    private static Answer Conclude(string rule, IscTyping conclusion, IEnumerable<Answer> premises)
    {
        var proved = new List<RuleTree>();
        var undecided = false;
        foreach (var premise in premises)
        {
            if (premise.Status == Inclusion.Fails)
            {
                return premise;
            }

            undecided |= premise.RuleTree is null;
            proved.AddRange(premise.RuleTree is null ? [] : [premise.RuleTree]);
        }

        return undecided ? Unknown : Answer.Holds(new RuleTree(rule, conclusion, proved));
    }

    /// <summary>The types that a neutral term is proved to have, and those that more fuel might prove.</summary>
    private sealed record Facts(List<RuleTree> Proved, List<IscType> Undecided);
}
