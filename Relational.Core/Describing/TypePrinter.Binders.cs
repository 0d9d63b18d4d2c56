using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Describing;

/// <summary>Quantifiers, with their constraints and conditions.</summary>
internal sealed partial class TypePrinter
{
    // The variables that a condition mentions, here or in an alias that is given them. Each must stand for one value.
    private readonly HashSet<Term> tested = [];

    private static bool IsCondition(Bound constraint) =>
        constraint.Lower.Operator is not null || constraint.ConditionOf() is not null;

    private TypeExpr WriteBinder(Term type, int depth)
    {
        if (terms.RelationOf(type) is { } relation)
        {
            return TypeForms.RelationalArrow(Write(relation, depth + 3));
        }

        var (binder, opened, mark) = ((Quantification)type.Head, terms.Open(type), names.Mark);
        var parts = NamedPartsOf(type.Kind, opened);
        ImmutableArray<Identifier> variables =
        [
            .. opened.Variables.Zip(
                binder.Variables, (variable, own) => Identifier(names.Declare(variable, own.Name, parts is not null))),
        ];
        ImmutableArray<Constraint> constraints =
            [.. opened.Constraints.Where(bound => !IsCondition(bound)).Select(bound => WriteConstraint(bound, depth))];
        ImmutableArray<Expr> conditions = [.. opened.Constraints.Where(IsCondition).Select(WriteCondition)];
        TypeExpr written;
        if (parts is not null)
        {
            var domain = new NamedPartsType([.. parts.Select(WritePart)], conditions.FirstOrDefault());
            written = type.Kind == Kind.All ? new ArrowType(domain, Write(opened.Body[1], depth + 1)) : domain;
        }
        else
        {
            var quantifier = type.Kind == Kind.All ? Quantifier.All : Quantifier.Exists;
            var body = Write(opened.Body, depth + 1);
            var quantified = new QuantifiedType(quantifier, variables, constraints, body) { Conditions = conditions };
            written = type.Kind == Kind.All ? KeepMeaning(quantified, opened.Variables) : quantified;
        }

        names.Forget(mark);
        return written;

        TypePart WritePart(Term part) => opened.Variables.IndexOf(part) is >= 0 and var at
            ? new TypePart(variables[at], constraints[at].Upper)
            : new TypePart(null, Write(part, depth + 1));
    }

    // An alias on the left of a constraint would hide the data around its variables, which makes them values.
    private Constraint WriteConstraint(Bound bound, int depth) => new(
        bound.Lower.IsConstructed && bound.Lower.Has(Contents.Variable)
            ? WriteInFull(bound.Lower, depth + 1)
            : Write(bound.Lower, depth + 1),
        Write(bound.Upper, depth + 1));

    private Expr WriteCondition(Bound condition)
    {
        tested.UnionWith(Terms.FreeVariables(condition.Lower));
        return new ConditionWriter(terms, names, values).Write(condition);
    }

    // The parts of `(x : A, y : B if c)`, if the quantifier is what that is short for.
    private static List<Term>? NamedPartsOf(Kind quantifier, Opened opened)
    {
        var (variables, constraints, body) = opened;
        if (variables.IsEmpty || !variables.All(variable => variable.IsValue)
            || (quantifier == Kind.All && body.Kind != Kind.Arrow) || constraints.Count(IsCondition) > 1
            || !constraints.Where(bound => !IsCondition(bound)).Select(bound => bound.Lower).SequenceEqual(variables))
        {
            return null;
        }

        var (parts, rest) = (new List<Term>(), quantifier == Kind.All ? body[0] : body);
        for (; rest.Kind == Kind.Pair; rest = rest[1])
        {
            parts.Add(rest[0]);
        }

        parts.Add(rest);
        return parts.Where(variables.Contains).SequenceEqual(variables) ? parts : null;
    }

    // The text decides which variables of an ALL are values, and whether it is the relational arrow. Where it would
    // decide wrongly, a constraint that always holds puts it right.
    private QuantifiedType KeepMeaning(QuantifiedType written, ImmutableArray<Term> variables)
    {
        var wanted = written.Variables.Where((_, at) => variables[at].IsValue || tested.Contains(variables[at]))
            .Select(name => name.Text).ToList();
        var lost = wanted.Count == 0 ? wanted : wanted.Except(TypeForms.ValueVariables(written));
        var constraints = written.Constraints.AddRange(
            lost.Select(name => new Constraint(new PairType(new NamedType(name), new UnitType()), new TopType())));
        written = written with { Constraints = constraints };
        return TypeForms.RelationOfArrow(written) is null
            ? written
            : written with { Constraints = [new Constraint(new NamedType(written.Variables[0].Text), new TopType())] };
    }
}
