using System.Collections.Immutable;
using Relational.Kernel;

namespace Relational.Reading;

/// <summary>Splits a function type or a relation into its clauses.</summary>
internal sealed class ClauseReader(Terms terms, PatternReader patterns)
{
    /// <summary>
    /// The clauses in order. <c>BOT -&gt; TOP</c>, the type of a function with no safe way, has none.
    /// </summary>
    public List<Clause> Read(Callable callable, Allowance allowance)
    {
        var (connective, quantifier) = callable.IsRelation ? (Kind.Union, Kind.Exists) : (Kind.Intersection, Kind.All);
        var clauses = new List<Clause>();
        Gather(callable.Type, [], []);
        return clauses;

        void Gather(Term type, ImmutableArray<Premise> premises, ImmutableDictionary<Term, string> names)
        {
            allowance.Spend(1 + premises.Length);
            type = terms.Expand(type);
            if (type.Kind == connective)
            {
                Array.ForEach(type.Arguments, member => Gather(member, premises, names));
            }
            else if (type.Kind == quantifier && type.Head is Quantification { IsRelationalArrow: false } binder)
            {
                var opened = terms.Open(type);
                Gather(
                    opened.Body,
                    premises.AddRange(opened.Constraints.Select(PremiseOf)),
                    names.AddRange(
                        opened.Variables.Zip(binder.Variables, (each, own) => KeyValuePair.Create(each, own.Name))));
            }
            else if (callable.IsRelation || type != terms.Functions)
            {
                InexactTypeException.ThrowUnless(type.Kind == (callable.IsRelation ? Kind.Pair : Kind.Arrow));
                clauses.Add(new Clause(patterns.Read(type[0]), premises, type[1], names));
            }
        }
    }

    public Premise PremiseOf(Bound constraint)
    {
        var upper = terms.Expand(constraint.Upper);
        if (upper.Kind == Kind.Arrow)
        {
            return new Premise(new Callable(constraint.Lower, false), upper[0], patterns.Read(upper[1]));
        }

        if (upper.Kind is not (Kind.Named or Kind.Union or Kind.Exists))
        {
            return new Premise(null, constraint.Lower, patterns.Read(upper));
        }

        // A set in the place of the result would say that each of its values is a result.
        var pair = terms.Expand(constraint.Lower);
        InexactTypeException.ThrowUnless(pair.Kind == Kind.Pair && patterns.IsOneValue(patterns.Read(pair[1])));
        return new Premise(new Callable(upper, true), pair[0], patterns.Read(pair[1]));
    }
}
