using System.Collections.Immutable;
using System.Numerics;
using Relational.Calculi.Intersection;

namespace Relational.Calculi.LambdaY;

/// <summary>
/// Decides type assignment for simply typed lambda-Y terms, by computing their <see cref="Denotation"/>. Only the names
/// of the question matter: striking any other name out of a derivation leaves a derivation.
/// </summary>
internal sealed class FiniteModel
{
    private readonly Meter budget;
    private readonly List<Constructed> names = [];
    private readonly Dictionary<Constructor, BigInteger> bits = [];

    public FiniteModel(IscTyping question, Meter budget)
    {
        this.budget = budget;
        question.Basis.Names.ForEach(name => CollectNames(question.Basis[name]));
        CollectNames(question.Type);
    }

    public bool Holds(IscTyping typing) => typing.Type.IsTop || Has(Evaluate(typing.Term, typing.Basis), typing.Type);

    /// <summary>
    /// The instance <c>(T -> T) -> T</c> of rule (Y) that a derivation needs; a <see cref="FixpointOracle"/>.
    /// </summary>
    public IscType TypeOfY(Basis context, HeadForm form, Constructed goal)
    {
        Denotation[] arguments = [.. form.Spine.Select(call => Evaluate(((Applied)call).Argument, context))];
        var (function, rest) = arguments is [var first, ..]
            ? (first, goal)
            : (OfType(goal.Arguments[0].Parts), goal.Arguments[1]);
        var fixpoint = new GreatestFixpoint(((Fixpoint)form.Head).Type, function, names, budget);
        Has(arguments.Skip(1).Aggregate(fixpoint.Denotation, (f, argument) => f.Apply(argument)), rest);
        var invariant = fixpoint.Invariant;
        return IscType.Arrow(IscType.Arrow(invariant, invariant), invariant);
    }

    private void CollectNames(IscType type)
    {
        foreach (var part in type.Parts)
        {
            if (part.Head.IsAtom && bits.TryAdd(part.Head, BigInteger.One << names.Count))
            {
                names.Add(part);
            }

            Array.ForEach(part.Arguments, CollectNames);
        }
    }

    private Denotation Evaluate(IscTerm whole, Basis context)
    {
        var given = new Dictionary<string, Denotation>();
        return Run(whole, []);

        Denotation Run(IscTerm term, ImmutableList<Denotation> scope)
        {
            budget.Spend();
            switch (term)
            {
                case Free { Name: var name }:
                    return given.TryGetValue(name, out var known) ? known : given[name] = OfType(context[name].Parts);
                case Indexed bound:
                    return scope[^(bound.Index + 1)];
                case Lambda lambda:
                    return new Denotation(argument => Run(lambda.Body, scope.Add(argument)));
                case Fixpoint fixpoint:
                    return new Denotation(
                        function => new GreatestFixpoint(fixpoint.Type, function, names, budget).Denotation);
                default:
                    var application = (Applied)term;
                    return Run(application.Function, scope).Apply(Run(application.Argument, scope));
            }
        }
    }

    /// <summary>The least meaning that has all these types.</summary>
    private Denotation OfType(Constructed[] parts)
    {
        budget.Spend(parts.Length);
        var arrows = Array.FindAll(parts, part => part.Head == Constructor.Arrow);
        return arrows.Length == 0
            ? new Denotation(parts.Aggregate(BigInteger.Zero, (set, part) => set | bits.GetValueOrDefault(part.Head)))
            : new Denotation(argument => OfType(
                [.. from arrow in arrows
                    where Has(argument, arrow.Arguments[0])
                    from part in arrow.Arguments[1].Parts
                    select part]));
    }

    private bool Has(Denotation meaning, IscType type) => Array.TrueForAll(type.Parts, part =>
    {
        budget.Spend();
        return part.IsTop || (part.Arguments is [var domain, var result]
            ? Has(meaning.Apply(OfType(domain.Parts)), result)
            : Lattice.Includes(meaning.Names, bits[part.Head]));
    });
}
