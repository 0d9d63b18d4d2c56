using Relational.Calculi.Intersection;
using Relational.Calculi.LambdaY;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Syntax;

namespace Relational.Calculi;

/// <summary>
/// A question to one of the systems with intersections, from text to answer. Each method throws
/// <see cref="CalculusException"/> on bad input, and recurses as deep as its input nests.
/// </summary>
internal sealed record Question(TypeSystem System)
{
    /// <summary>Declarations such as <c>K:1:2:0</c>.</summary>
    public IReadOnlyList<string> Constructors { get; init; } = [];

    /// <summary>Comparisons such as <c>K&lt;L</c>.</summary>
    public IReadOnlyList<string> Orders { get; init; } = [];

    /// <summary>Declarations such as <c>x : a</c>.</summary>
    public IReadOnlyList<string> Given { get; init; } = [];

    public long Steps { get; init; } = Budgets.CalculusSteps;

    public bool WantsDerivation { get; init; }

    public Answer Sub(string lower, string upper)
    {
        var signature = ReadSignature();
        var below = new IntersectionParser(new SourceText("LOWER", lower), signature).ReadType();
        var above = new IntersectionParser(new SourceText("UPPER", upper), signature).ReadType();
        var holds = new Subtyper(signature).Holds(below, above);
        var proofs = WantsDerivation ? new SubtypingProofs(signature) : null;
        return holds
            ? Answer.Holds(proofs?.Prove(below, above))
            : Answer.Fails(proofs is null ? null : $"no rule derives {proofs.Obstacle(below, above)}");
    }

    public Answer Check(string term, string type)
    {
        var signature = ReadSignature();
        SourceText[] given = [.. Given.Select(text => new SourceText("--given", text))];
        var (termSource, typeSource) = (new SourceText("TERM", term), new SourceText("TYPE", type));
        var context =
            given.Aggregate(Basis.Empty, (known, next) => new IntersectionParser(next, signature).ReadGiven(known));
        var goal = new IscTyping(
            context,
            new IntersectionParser(termSource, signature).ReadTerm(context.Declares),
            new IntersectionParser(typeSource, signature).ReadType());
        var answer = System switch
        {
            TypeSystem.Simple => new SimpleAssignment(signature, new Meter(Steps)).Check(goal),
            TypeSystem.LambdaY => CheckLambdaY(signature, goal, given, termSource, typeSource),
            _ => new TypeAssignment(signature, new Meter(Steps)).Check(goal),
        };
        return WantsDerivation ? answer : answer with { RuleTree = null };
    }

    /// <summary>
    /// Reduces leftmost outermost, which finds a normal form if there is one. Free variables are allowed.
    /// </summary>
    /// <param name="onStep">Hears of each step; what it is shown is paid for, so a trace is bounded too.</param>
    /// <returns>The normal form, or null if the steps ran out.</returns>
    public IscTerm? Reduce(string text, Action<ReductionRules, IscTerm>? onStep = null)
    {
        var rules = ReductionRules.Beta | ReductionRules.Projection | ReductionRules.Unfolding
            | (System == TypeSystem.BcdEta ? ReductionRules.Eta : ReductionRules.None);
        var term = new IntersectionParser(new SourceText("TERM", text), new ConstructorTable(System))
            .ReadTerm(_ => true);
        var budget = new Meter(Steps);
        var reduction = new Reducer(budget);
        try
        {
            while (reduction.Steps(term, rules).FirstOrDefault() is (var rule, { } next))
            {
                term = next;
                budget.Spend(onStep is null ? 0 : term.Size);
                onStep?.Invoke(rule, term);
            }

            return term;
        }
        catch (OutOfBudgetException)
        {
            return null;
        }
    }

    private ConstructorTable ReadSignature()
    {
        var signature = new ConstructorTable(System);
        foreach (var text in Constructors)
        {
            new IntersectionParser(new SourceText("--constructor", text), signature).ReadConstructor();
        }

        foreach (var text in Orders)
        {
            new IntersectionParser(new SourceText("--order", text), signature).ReadOrder();
        }

        return signature;
    }

    private Answer CheckLambdaY(
        ConstructorTable signature, IscTyping goal, SourceText[] given, SourceText term, SourceText type)
    {
        var budget = new Meter(Steps);
        try
        {
            var simple = new SimpleTyping(budget);
            foreach (var (name, source) in goal.Basis.Names.Zip(given))
            {
                simple.Declare(name, goal.Basis[name], source);
            }

            simple.RequireRefinement(goal.Type, simple.Infer(goal.Term, term), type);
            if (!new FiniteModel(goal, budget).Holds(goal))
            {
                return Answer.Fails();
            }
        }
        catch (OutOfBudgetException)
        {
            var message = $"the search is over its limit: {Steps:N0} steps, "
                + $"and {Lattice.MaxElements:N0} refinements of one simple type";
            const string Note =
                "it grows with the number of names and the order of the type in Y[...]; --steps allows more steps";
            throw new CalculusException(DiagnosticCodes.OverLimit, message, term, goal.Term.Span, Note);
        }

        return WantsDerivation ? DeriveLambdaY(signature, goal) : Answer.Holds(null);
    }

    private Answer DeriveLambdaY(ConstructorTable signature, IscTyping goal)
    {
        var budget = new Meter(Steps);
        var answer = new TypeAssignment(signature, budget, new FiniteModel(goal, budget).TypeOfY).Check(goal);
        return answer.Status == Inclusion.Holds
            ? answer
            : new Answer(Inclusion.Holds, Note: $"no derivation was built within {Steps:N0} steps");
    }
}
