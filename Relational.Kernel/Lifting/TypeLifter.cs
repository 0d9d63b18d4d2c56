using System.Collections.Immutable;
using System.Diagnostics;
using Relational.Language;
using Variables = System.Collections.Immutable.ImmutableDictionary<
    Relational.Language.LocalVariable, Relational.Kernel.Term>;

namespace Relational.Kernel;

/// <summary>Turns well-formed types into terms. An alias is lifted once and then referred to, never copied.</summary>
internal sealed class TypeLifter(Terms terms)
{
    private readonly Dictionary<TypeAlias, TypeDefinition> definitions = [];

    // Conditions that are written alike are one function, so that types which are written alike are one term.
    private readonly Dictionary<string, Term> conditions = [];

    // The aliases that are being defined together, which mention one another with exactly their own parameters.
    private readonly Dictionary<TypeAlias, Term> underWay = [];
    private (Term X, Term Y, Term Z)? arrowVariables;

    /// <summary>The type of a top-level name, which is all that crosses a definition.</summary>
    public Func<Global, Term> ValueOf { get; set; } = _ => throw new InvalidOperationException("no value is in scope");

    /// <summary>The entry to read for a value or an alias in place of lifting it; null if there is none.</summary>
    public Func<IImportable, Archived?> EntryOf { get; set; } = declaration => declaration.Archived;

    /// <summary>The loops of functions that capture nothing, each lifted once.</summary>
    public Dictionary<Expression.Loop, Term> ClosedLoops { get; } = new(ReferenceEqualityComparer.Instance);

    public Term Lift(CoreType type) => Lift(type, []);

    /// <param name="variables">The terms for the type's free variables.</param>
    public Term Lift(CoreType type, Variables variables) => type switch
    {
        CoreType.Use use => variables[use.Variable.Local],
        CoreType.Instance named when underWay.TryGetValue(named.Alias, out var self) => self,
        CoreType.Instance named => terms.Make(DefinitionOf(named.Alias), LiftAll(named.Arguments, variables)),
        CoreType.Top => terms.Top,
        CoreType.Bottom => terms.Bottom,
        CoreType.Unit => terms.Unit,
        CoreType.Numeral numeral => terms.Numeral(numeral.Value),
        CoreType.Range range => terms.Range(range.Low, range.High),
        CoreType.Data => terms.Data,
        CoreType.ExactRecord record =>
            terms.Record(record.Fields.Select(field => (terms.FieldLabel(field.Label), Lift(field.Value, variables)))),
        CoreType.Update(var subject, var label, var field) =>
            Update(Lift(subject, variables), label, Lift(field, variables)),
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

    public TypeDefinition DefinitionOf(TypeAlias alias)
    {
        if (definitions.TryGetValue(alias, out var known))
        {
            return known;
        }

        if (alias is IImportable importable && EntryOf(importable) is { } archived)
        {
            return definitions[alias] = terms.Archive.ReadAlias(archived);
        }

        var group = alias.Group.Count > 0 ? alias.Group : [alias];
        Term[] parameters = [.. alias.Equation.Parameters.Select(_ => terms.Temporary(Kind.TypeVariable))];
        var selves = group.Select(member => underWay[member] = terms.Temporary(Kind.TypeVariable)).ToList();
        var bodies = group.Select(member => LiftBody(member, parameters)).ToList();
        var names = group.Select(member =>
            new AliasName(member.DisplayName, [.. member.Equation.Parameters.Select(each => each.Name)]));
        foreach (var (member, definition) in group.Zip(terms.Define(parameters, selves, bodies, [.. names])))
        {
            underWay.Remove(member);
            definitions[member] = definition;
        }

        return definitions[alias];
    }

    // X ranges over the domain of the relation, which an extra variable Z and its constraint say in so many words.
    public Term RelationalArrow(Term relation)
    {
        // No relation mentions these, since they are bound at once.
        var (x, y, z) = arrowVariables ??=
            (terms.Temporary(Kind.Closed), terms.Temporary(Kind.Closed), terms.Temporary(Kind.Closed));
        var result = terms.Quantify(Kind.Exists, [(y, "Y")], [new Bound(terms.Pair(x, y), relation)], y);
        var inDomain = new Bound(terms.Pair(x, z), relation);
        return terms.Quantify(
            Kind.All, [(x, "X"), (z, "Z")], [inDomain], terms.Arrow(x, result), isRelationalArrow: true);
    }

    private Term LiftBody(TypeAlias alias, Term[] arguments)
    {
        var (self, parameters, body) = alias.Equation;
        var variables = parameters.Zip(arguments).ToImmutableDictionary(each => each.First.Local, each => each.Second)
            .SetItem(self.Local, underWay[alias]);

        // In "type A = LFP[R] T", R is just another name for A.
        return body is CoreType.Fixpoint fixpoint
            ? Lift(fixpoint.Body, variables.SetItem(fixpoint.Self.Local, underWay[alias]))
            : Lift(body, variables);
    }

    private Bound LiftCondition(Expression test, Variables variables)
    {
        var mentioned = test.LocalsUsed().Distinct().Where(variables.ContainsKey).ToList();
        var function = new Lifter(terms, this, "condition").LiftCondition(mentioned, test);
        var text = string.Join(' ', ((Function)function.Head).Blocks().Select(TextOf));
        function = conditions.TryAdd(text, function) ? function : conditions[text];
        var call = terms.Call(function, terms.Tuple(mentioned.Select(each => variables[each])));
        return Goal.Return(terms, call, terms.True);
    }

    private static string TextOf(Block block) =>
        string.Concat(block.Calls.Select(call => $"{call.Result}={call.Callee.Id}({call.Argument.Id})"))
        + $"{block.Value.Id}[{string.Join(',', block.Arms.Select(arm => arm.Pattern.Id))}]";

    private Term Update(Term subject, string label, Term field)
    {
        var meter = new Meter(CancellationToken.None);
        var context = new Context(terms, meter);
        var primitives = context.Primitives;
        bool MayHoldRecords(Term member) =>
            terms.Expand(member).Kind is not (Kind.Unit or Kind.Tag) && !context.Regular.IsEmpty(member);

        var members = terms.Expand(subject).Operands(Kind.Union);
        var kept = meter.Within(Budgets.DerivationSteps, () => Array.FindAll(members, MayHoldRecords), members);
        subject = kept.Length < members.Length ? terms.Union(kept) : subject;
        if (kept.Length == 0 || meter.Within(Budgets.DerivationSteps, () => primitives.IsListed(subject), false))
        {
            return primitives.Updated(subject, terms.FieldLabel(label), field);
        }

        var update = terms.Operator(new Primitive(PrimitiveKind.SetField, label));
        var results = terms.Make(Symbol.Image, update, terms.Pair(subject, field));
        return terms.Intersection(results, terms.Field(label, field));
    }

    private Term[] LiftAll(ImmutableArray<CoreType> types, Variables variables) =>
        [.. types.Select(type => Lift(type, variables))];

    private Variables Declare(ImmutableArray<TypeVariable> declared, Variables outer) =>
        outer.SetItems(declared.Select(variable => KeyValuePair.Create(
            variable.Local, terms.Temporary(variable.Sort == VariableSort.Value ? Kind.Closed : Kind.TypeVariable))));

    private Term LiftFixpoint(CoreType.Fixpoint fixpoint, Variables outer)
    {
        var variables = Declare([fixpoint.Self], outer);
        return terms.LeastFixedPoint(variables[fixpoint.Self.Local], Lift(fixpoint.Body, variables));
    }

    private Term LiftQuantified(CoreType.Quantified type, Variables outer)
    {
        var variables = Declare(type.Variables, outer);
        var own = type.Variables.Select(variable => (Variable: variables[variable.Local], variable.Name)).ToList();
        var constraints = type.Constraints
            .Select(constraint => new Bound(Lift(constraint.Lower, variables), Lift(constraint.Upper, variables)))
            .Concat(type.Conditions.Select(condition => LiftCondition(condition.Test, variables)))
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
            var occurrences = body.PlacesOf(entry.Variable, Kind.Tag, Kind.Pair, Kind.Field, Kind.Intersection);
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
