using Relational.Arithmetic;
using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>Puts the questions about a world's integers to the solver.</summary>
internal sealed class WorldIntegers(World world)
{
    private readonly Terms terms = world.Terms;
    private readonly bool hasOperators = world.Goal.Facts.Any(fact => fact.Bound.Has(Contents.Primitive));
    private readonly Dictionary<Bound, Lazy<Reason>?> answers = [];
    private List<Bound>? facts;

    /// <summary>No integers meet the facts.</summary>
    public bool AreAbsurd => Proves(Falsehood);

    public Bound Falsehood => new(terms.Unit, terms.Bottom);

    /// <summary>The facts that say something of integers, other than the types of unknowns.</summary>
    private List<Bound> Facts =>
        facts ??= [.. world.Goal.Facts.Select(fact => AsArithmetic(fact.Bound)).OfType<Bound>()];

    public bool Proves(Bound claim)
    {
        if (!hasOperators && !claim.Has(Contents.Primitive))
        {
            return false;
        }

        if (!answers.TryGetValue(claim, out var answer))
        {
            answers[claim] = answer = IsAboutIntegers(claim) ? Solve(claim) : null;
        }

        return answer is not null;
    }

    /// <summary>The reason for a claim that has been proved here.</summary>
    public Reason? ReasonFor(Bound claim) => answers.GetValueOrDefault(claim)?.Value;

    public bool IsInteger(Term value) =>
        value.Number is not null
        || value.Operator is { IsArithmetic: true }
        || world.Engine.Automata.IsIn(world.AutomatonOf(value), terms.Integers);

    /// <summary>
    /// The facts, the types of the atoms, and the denial of a claim, in the order that the kernel takes.
    /// </summary>
    /// <param name="further">Integers that are to be spoken of too.</param>
    public (List<Bound> Facts, IntegerProblem Problem) Pose(Bound claim, params IEnumerable<Term> further)
    {
        List<Bound> given = [.. Facts, .. further.Select(value => new Bound(value, terms.Integers))];
        var atoms = ProblemOf(given, claim).Polynomials.Atoms.Values;
        List<Bound> all = [.. given, .. atoms.Select(RangeOf).OfType<Bound>()];
        return (all, ProblemOf(all, claim));
    }

    private Lazy<Reason>? Solve(Bound claim)
    {
        var (used, problem) = Pose(claim);
        var answer = IntegerSolver.Solve(problem.Parts, world.Engine.Meter, Budgets.GoalArithmeticSteps);
        return answer is IntegerAnswer.Unsatisfiable(var prove)
            ? new(() => new Reason.Arithmetic([.. used], prove()))
            : null;
    }

    private IntegerProblem ProblemOf(List<Bound> given, Bound claim)
    {
        var problem = new IntegerProblem(world.Engine.Context);
        given.ForEach(problem.Assume);
        problem.Deny(claim);
        return problem;
    }

    // What the automata know of a quotient or a remainder follows from its definition.
    private Bound? RangeOf(Term atom)
    {
        var type = world.Engine.Automata.Types.TypeOf(world.AutomatonOf(atom));
        var regular = world.Engine.Regular;
        var isTelling =
            atom.Operator is null
            && regular.IsSubtype(type, terms.Integers)
            && !regular.IsSubtype(terms.Integers, type);
        return isTelling ? new Bound(atom, type) : null;
    }

    public bool IsAboutIntegers(Bound claim)
    {
        var (value, type) = claim;
        if (value.Operator is { IsComparison: true } test)
        {
            return (type == terms.True || type == terms.False)
                && (!test.IsEquality || Array.TrueForAll(value[1].Arguments, IsInteger));
        }

        if (type.IsValue || (type.Kind == Kind.Not && type[0].IsValue))
        {
            return IsInteger(value) && IsInteger(type.IsValue ? type : type[0]);
        }

        return claim == Falsehood || (Congruence.IsPlain(type) && type != terms.Integers && IsInteger(value));
    }

    private Bound? AsArithmetic(Bound fact)
    {
        var (value, type) = fact;
        if (!value.IsValue)
        {
            return null;
        }

        if (type.IsValue)
        {
            return IsAboutIntegers(fact) || type.Number is not null || type.Operator is { IsArithmetic: true }
                ? fact
                : null;
        }

        return value.Operator is { IsArithmetic: true } && Congruence.IsPlain(type)
            ? fact with
            {
                Upper = terms.Intersection(terms.Integers, type),
            }
            : null;
    }
}
