using System.Collections.Immutable;
using System.Diagnostics;
using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Lifting;

/// <summary>
/// Turns well-formed type syntax into terms. An alias is read once and then referred to, never copied.
/// </summary>
internal sealed class TypeReader(Terms terms)
{
    private readonly Dictionary<Alias, TypeDefinition> definitions = [];
    private readonly Dictionary<SyntaxNode, bool> withConstraints = new(ReferenceEqualityComparer.Instance);

    /// <param name="unknowns">Terms for names that are bound nowhere.</param>
    public Term Read(TypeExpr type, Scope scope, ImmutableDictionary<string, Term>? unknowns = null) =>
        Read(type, new Context(scope, unknowns ?? [], null));

    public TypeDefinition DefinitionOf(Alias alias)
    {
        if (definitions.TryGetValue(alias, out var known))
        {
            return known;
        }

        if (alias.Archived is { } archived)
        {
            return definitions[alias] = terms.Archive.ReadAlias(archived);
        }

        var declaration = alias.Declaration;
        var parameters = declaration.Parameters.Select(_ => terms.Temporary(Kind.TypeVariable)).ToList();
        var names = declaration
            .Parameters.Zip(parameters)
            .ToImmutableDictionary(entry => entry.First.Text, entry => entry.Second);
        var self = terms.Temporary(Kind.TypeVariable);
        var context = new Context(alias.Scope, names, (declaration.Name.Text, self));
        var body = declaration.Body;

        // In "type A = LFP[R] T", R is just another name for A.
        if (body is FixpointType fixpoint && TypeForms.RewriteGreatestFixpoint(fixpoint) is null)
        {
            (context, body) = (context.With(fixpoint.Variable.Text, self), fixpoint.Body);
        }

        var name = new AliasName(declaration.Name.Text, [.. declaration.Parameters.Select(each => each.Text)]);
        return definitions[alias] = terms.Define(parameters, self, Read(body, context), name);
    }

    private static int DataOccurrences(Term type, Term variable) =>
        type == variable ? 1
        : !type.Contains(variable) ? 0
        : type.Kind is Kind.Tag or Kind.Pair or Kind.Field or Kind.Intersection
            ? type.Arguments.Sum(argument => DataOccurrences(argument, variable))
        : 2;

    private Term Read(TypeExpr type, Context context) =>
        type switch
        {
            NamedType named => ReadName(named, context),
            UnitType => terms.Unit,
            TopType => terms.Top,
            BottomType => terms.Bottom,
            NumeralType numeral => terms.Numeral(numeral.Value),
            TagType tag => terms.Tag(tag.Tag, Read(tag.Body, context)),
            PairType pair => terms.Pair(Read(pair.Left, context), Read(pair.Right, context)),
            ListType list => terms.List(ReadAll(list.Items, context)),
            RecordType record => terms.Intersection(
                record.Fields.Select(field => terms.Field(field.Label.Text, Read(field.Value, context)))
            ),
            UnionType union => terms.Union(ReadAll(union.Members, context)),
            IntersectionType intersection => terms.Intersection(ReadAll(intersection.Members, context)),
            DifferenceType difference => terms.Intersection([
                Read(difference.Kept, context),
                .. ReadAll(difference.Removed, context).Select(terms.Not),
            ]),
            ArrowType arrow => terms.Arrow(Read(arrow.Domain, context), Read(arrow.Result, context)),
            QuantifiedType when TypeForms.RelationOfArrow(type) is { } relation => RelationalArrow(
                Read(relation, context)
            ),
            QuantifiedType quantified => ReadQuantified(quantified, context),
            FixpointType fixpoint => TypeForms.RewriteGreatestFixpoint(fixpoint) is { } rewritten
                ? Read(rewritten, context)
                : ReadFixpoint(fixpoint, context),
            _ => throw new UnreachableException(),
        };

    private Term[] ReadAll(ImmutableArray<TypeExpr> types, Context context) =>
        [.. types.Select(type => Read(type, context))];

    private Term ReadName(NamedType named, Context context) =>
        named.Arguments.IsEmpty && context.Variables.TryGetValue(named.Name, out var variable) ? variable
        : context.Self is var (name, self) && name == named.Name ? self
        : terms.Make(DefinitionOf(context.Scope.FindType(named.Name)!), ReadAll(named.Arguments, context));

    private Term ReadFixpoint(FixpointType fixpoint, Context context)
    {
        var self = terms.Temporary(Kind.TypeVariable);
        return terms.LeastFixedPoint(self, Read(fixpoint.Body, context.With(fixpoint.Variable.Text, self)));
    }

    // X ranges over the domain of the relation, which an extra variable Z and its constraint say in so many words.
    public Term RelationalArrow(Term relation)
    {
        var (x, y, z) = (terms.Temporary(Kind.Closed), terms.Temporary(Kind.Closed), terms.Temporary(Kind.Closed));
        var result = terms.Quantify(Kind.Exists, [(y, "Y")], [new Bound(terms.Pair(x, y), relation)], y);
        return terms.Quantify(
            Kind.All,
            [(x, "X"), (z, "Z")],
            [new Bound(terms.Pair(x, z), relation)],
            terms.Arrow(x, result),
            true
        );
    }

    // Remembered, so that quantifiers nested thousands deep are not each searched anew.
    private bool HasConstraint(SyntaxNode node) =>
        withConstraints.TryGetValue(node, out var found)
            ? found
            : withConstraints[node] = node is Constraint || node.Children().Any(HasConstraint);

    private Term ReadQuantified(QuantifiedType quantified, Context context)
    {
        var values =
            quantified.Quantifier == Quantifier.Exists || HasConstraint(quantified)
                ? TypeForms.ValueVariables(quantified)
                : [];
        var variables = quantified
            .Variables.Select(name =>
                (
                    Variable: terms.Temporary(values.Contains(name.Text) ? Kind.Closed : Kind.TypeVariable),
                    Name: name.Text
                )
            )
            .ToList();
        context = variables.Aggregate(context, (outer, entry) => outer.With(entry.Name, entry.Variable));
        var constraints = quantified
            .Constraints.Select(constraint => new Bound(
                Read(constraint.Lower, context),
                Read(constraint.Upper, context)
            ))
            .ToList();
        var body = Read(quantified.Body, context);
        return quantified.Quantifier == Quantifier.All
            ? terms.Quantify(
                Kind.All,
                constraints.Count > 0 ? variables : variables.FindAll(entry => body.Contains(entry.Variable)),
                constraints,
                body
            )
            : Exists(variables, constraints, body);
    }

    // A variable that is used once relates nothing to anything, so its bounds can stand in its place. That brings
    // types such as EXI[X ; X <: Nat] <a> X into the decidable fragment.
    private Term Exists(List<(Term Variable, string Name)> variables, List<Bound> constraints, Term body)
    {
        foreach (var entry in variables.ToList())
        {
            var mentions = constraints.FindAll(bound => bound.Contains(entry.Variable));
            var occurrences = DataOccurrences(body, entry.Variable);
            if (
                (occurrences == 1 || occurrences + mentions.Count == 0)
                && mentions.TrueForAll(bound =>
                    bound.Lower == entry.Variable && !variables.Exists(other => bound.Upper.Contains(other.Variable))
                )
            )
            {
                body = terms.Replace(body, entry.Variable, terms.Intersection(mentions.Select(bound => bound.Upper)));
                constraints.RemoveAll(mentions.Contains);
                variables.Remove(entry);
            }
        }

        return terms.Quantify(Kind.Exists, variables, constraints, body);
    }

    /// <param name="Self">The alias being read, whose own name means recursion.</param>
    private sealed record Context(
        Scope Scope,
        ImmutableDictionary<string, Term> Variables,
        (string Name, Term Variable)? Self
    )
    {
        public Context With(string name, Term variable) => this with { Variables = Variables.SetItem(name, variable) };
    }
}
