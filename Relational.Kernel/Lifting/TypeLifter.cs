using System.Collections.Immutable;
using System.Diagnostics;
using Relational.Language;
using Variables = System.Collections.Immutable.ImmutableDictionary<

    Relational.Language.TypeVariable, Relational.Kernel.Term>;

namespace Relational.Kernel;

/// <summary>Turns well-formed types into terms. An alias is lifted once and then referred to, never copied.</summary>
internal sealed class TypeLifter(Terms terms)
{
    private readonly Dictionary<TypeAlias, TypeDefinition> definitions = [];

    public Term Lift(CoreType type) => Lift(type, []);

    /// <param name="variables">The terms for the type's free variables.</param>
    public Term Lift(CoreType type, Variables variables) => type switch
    {
        CoreType.Use use => variables[use.Variable],
        CoreType.Instance named => terms.Make(DefinitionOf(named.Alias), LiftAll(named.Arguments, variables)),
        CoreType.Top => terms.Top,
        CoreType.Bottom => terms.Bottom,
        CoreType.Unit => terms.Unit,
        CoreType.Numeral numeral => terms.Numeral(Unary(numeral.Value)),
        CoreType.Range or CoreType.Data or CoreType.ExactRecord or CoreType.Update
            or CoreType.Quantified { Conditions.IsEmpty: false } => throw Unsupported(type),
        CoreType.Tag tag => terms.Tag(tag.Name, Lift(tag.Body, variables)),
        CoreType.Pair pair => terms.Pair(Lift(pair.Left, variables), Lift(pair.Right, variables)),
        CoreType.List list => terms.List(LiftAll(list.Items, variables)),
        CoreType.Record record =>
            terms.Intersection(record.Fields.Select(field => terms.Field(field.Label, Lift(field.Value, variables)))),
        CoreType.Union union => terms.Union(LiftAll(union.Members, variables)),
        CoreType.Intersection intersection => terms.Intersection(LiftAll(intersection.Members, variables)),
        CoreType.Difference(var kept, var removed) =>
            terms.Intersection([Lift(kept, variables), .. LiftAll(removed, variables).Select(terms.Not)]),
        CoreType.Arrow arrow => terms.Arrow(Lift(arrow.Domain, variables), Lift(arrow.Result, variables)),
        CoreType.RelationalArrow arrow => RelationalArrow(Lift(arrow.Relation, variables)),
        CoreType.Quantified quantified => LiftQuantified(quantified, variables),
        CoreType.Fixpoint fixpoint => LiftFixpoint(fixpoint, variables),
        _ => throw new UnreachableException(),
    };

    public static NotSupportedException Unsupported(object form) =>
        new($"The kernel cannot read a {form.GetType().Name}.");

    /// <summary>A number that is small enough to spell out as tags.</summary>
    public static int Unary(System.Numerics.BigInteger number) =>
        number.Sign >= 0 && number <= 10_000 ? (int)number : throw Unsupported(number);

    public TypeDefinition DefinitionOf(TypeAlias alias)
    {
        if (alias.Group.Count > 0)
        {
            throw new NotSupportedException("The kernel cannot read mutually recursive aliases.");
        }

        if (definitions.TryGetValue(alias, out var known))
        {
            return known;
        }

        if (alias is IImportable { Archived: { } archived })
        {
            return definitions[alias] = terms.Archive.ReadAlias(archived);
        }

        var (self, parameters, body) = alias.Equation;
        var variables = Declare([.. parameters, self], []);

        // In "type A = LFP[R] T", R is just another name for A.
        if (body is CoreType.Fixpoint fixpoint)
        {
            variables = variables.SetItem(fixpoint.Self, variables[self]);
            body = fixpoint.Body;
        }

        var name = new AliasName(alias.DisplayName, [.. parameters.Select(parameter => parameter.Name)]);
        return definitions[alias] = terms.Define(
            [.. parameters.Select(parameter => variables[parameter])], variables[self], Lift(body, variables), name);
    }

    // X ranges over the domain of the relation, which an extra variable Z and its constraint say in so many words.
    public Term RelationalArrow(Term relation)
    {
        var (x, y, z) = (terms.Temporary(Kind.Closed), terms.Temporary(Kind.Closed), terms.Temporary(Kind.Closed));
        var result = terms.Quantify(Kind.Exists, [(y, "Y")], [new Bound(terms.Pair(x, y), relation)], y);
        var inDomain = new Bound(terms.Pair(x, z), relation);
        return terms.Quantify(
            Kind.All, [(x, "X"), (z, "Z")], [inDomain], terms.Arrow(x, result), isRelationalArrow: true);
    }

    /// <summary>How often a variable occurs in plain data. An occurrence anywhere else counts as several.</summary>
    private static int DataOccurrences(Term type, Term variable)
    {
        if (type == variable || !type.Contains(variable))
        {
            return type == variable ? 1 : 0;
        }

        return type.Kind is Kind.Tag or Kind.Pair or Kind.Field or Kind.Intersection
            ? type.Arguments.Sum(argument => DataOccurrences(argument, variable))
            : 2;
    }

    private Term[] LiftAll(ImmutableArray<CoreType> types, Variables variables) =>
        [.. types.Select(type => Lift(type, variables))];

    private Variables Declare(ImmutableArray<TypeVariable> declared, Variables outer) =>
        outer.SetItems(declared.Select(variable => KeyValuePair.Create(
            variable, terms.Temporary(variable.Sort == VariableSort.Value ? Kind.Closed : Kind.TypeVariable))));

    private Term LiftFixpoint(CoreType.Fixpoint fixpoint, Variables outer)
    {
        var variables = Declare([fixpoint.Self], outer);
        return terms.LeastFixedPoint(variables[fixpoint.Self], Lift(fixpoint.Body, variables));
    }

    private Term LiftQuantified(CoreType.Quantified type, Variables outer)
    {
        var variables = Declare(type.Variables, outer);
        var own = type.Variables.Select(variable => (Variable: variables[variable], variable.Name)).ToList();
        var constraints = type.Constraints
            .Select(constraint => new Bound(Lift(constraint.Lower, variables), Lift(constraint.Upper, variables)))
            .ToList();
        var body = Lift(type.Body, variables);
        if (!type.IsUniversal)
        {
            return Exists(own, constraints, body);
        }

        var used = constraints.Count > 0 ? own : own.FindAll(entry => body.Contains(entry.Variable));
        return terms.Quantify(Kind.All, used, constraints, body);
    }

    // A variable that is used once relates nothing to anything, so its bounds can stand in its place. That brings
    // types such as EXI[X ; X <: Nat] <a> X into the decidable fragment.
    private Term Exists(List<(Term Variable, string Name)> variables, List<Bound> constraints, Term body)
    {
        foreach (var entry in variables.ToList())
        {
            var mentions = constraints.FindAll(bound => bound.Contains(entry.Variable));
            var occurrences = DataOccurrences(body, entry.Variable);
            bool IsPlainBound(Bound bound) =>
                bound.Lower == entry.Variable && !variables.Exists(other => bound.Upper.Contains(other.Variable));

            if ((occurrences == 1 || occurrences + mentions.Count == 0) && mentions.TrueForAll(IsPlainBound))
            {
                body = terms.Replace(body, entry.Variable, terms.Intersection(mentions.Select(bound => bound.Upper)));
                constraints.RemoveAll(mentions.Contains);
                variables.Remove(entry);
            }
        }

        return terms.Quantify(Kind.Exists, variables, constraints, body);
    }
}
