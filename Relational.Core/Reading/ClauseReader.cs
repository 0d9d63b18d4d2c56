using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Types;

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

        void Gather(Term type, ImmutableArray<Bound> constraints, ImmutableDictionary<Term, string> names)
        {
            allowance.Spend(1 + constraints.Length);
            type = terms.Expand(type);
            if (type.Kind == connective)
            {
                Array.ForEach(type.Arguments, member => Gather(member, constraints, names));
            }
            else if (type.Kind == quantifier && type.Head is Quantification { IsRelationalArrow: false } binder)
            {
                var opened = terms.Open(type);
                Gather(
                    opened.Body,
                    constraints.AddRange(opened.Constraints),
                    names.AddRange(
                        opened.Variables.Zip(binder.Variables, (each, own) => KeyValuePair.Create(each, own.Name))));
            }
            else if (callable.IsRelation || type != terms.Functions)
            {
                // An arrow to BOT says that a run does not return, but a pair with BOT is no clause at all.
                InexactTypeException.ThrowUnless(
                    callable.IsRelation ? type.Kind == Kind.Pair && type[1] != terms.Bottom : type.Kind == Kind.Arrow);
                clauses.Add(ClauseOf(type[0], constraints, type[1], names, allowance));
            }
        }
    }

    public Clause ClauseOf(
        Term input,
        ImmutableArray<Bound> constraints,
        Term result,
        ImmutableDictionary<Term, string> names,
        Allowance allowance)
    {
        if (!constraints.Any(constraint => constraint.ConditionOf() is not null))
        {
            return new Clause(patterns.Read(input), [.. constraints.Select(PremiseOf)], [], result, names);
        }

        var others = constraints.RemoveAll(constraint => constraint.ConditionOf() is not null);
        var matched = others.Where(constraint => !MayStandIn(constraint)).Select(each => PremiseOf(each).Pattern);
        HashSet<Term> free = [.. names.Keys.Except(matched.Prepend(input).SelectMany(Terms.FreeVariables))];
        var bound = names.Keys.Except(free).ToHashSet();
        free.ExceptWith(others.Where(MayStandIn).SelectMany(constraint => Terms.FreeVariables(constraint.Upper)));
        var conditions = new ConditionReader(terms, free, allowance);
        foreach (var condition in constraints.Where(constraint => constraint.ConditionOf() is not null))
        {
            conditions.Read(condition);
        }

        // A condition mentions a parameter of its alias through a variable below it, which only one value can be.
        var (standIns, premises) = (new Dictionary<Term, Term>(), new List<Bound>());
        foreach (var constraint in others)
        {
            var value = terms.Expand(constraint.Upper);
            if (MayStandIn(constraint) && Terms.FreeVariables(value).All(bound.Contains)
                && free.Remove(constraint.Lower))
            {
                standIns[constraint.Lower] = value;
            }
            else
            {
                premises.Add(constraint);
            }
        }

        return new Clause(
            patterns.Read(input),
            [.. premises.Select(constraint => PremiseOf(constraint.Map(Filled)))],
            [.. conditions.Operations.Select(operation => operation with { Value = Filled(operation.Value) })],
            Filled(result),
            names);

        Term Filled(Term type) => terms.Replace(type, standIns);
    }

    private bool MayStandIn(Bound constraint) =>
        constraint.Lower.Kind == Kind.Closed && terms.Expand(constraint.Upper).IsOneValue();

    private Premise PremiseOf(Bound constraint)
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
        InexactTypeException.ThrowUnless(pair.Kind == Kind.Pair && patterns.Read(pair[1]).IsOneValue());
        return new Premise(new Callable(upper, true), pair[0], patterns.Read(pair[1]));
    }
}
