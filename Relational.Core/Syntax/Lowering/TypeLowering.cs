using System.Collections.Immutable;
using System.Diagnostics;
using Relational.Language;
using Relational.Printing;

namespace Relational.Syntax;

/// <summary>Turns surface types into the core language, with what <see cref="TypeForms"/> reads off them.</summary>
internal sealed class TypeLowering(Scope scope)
{
    private readonly LocalNames<TypeVariable> _variables = new();
    private readonly Dictionary<SyntaxNode, bool> _withConstraints = new(ReferenceEqualityComparer.Instance);

    /// <summary>Puts a variable in scope, such as an unknown of a query.</summary>
    public TypeVariable Declare(string name, VariableSort sort)
    {
        var variable = new TypeVariable(name, sort);
        _variables.Add(name, variable, _variables.Count);
        return variable;
    }

    public AliasEquation Lower(TypeDeclaration alias) => new(
        Declare(alias.Name.Text, VariableSort.Recursion),
        [.. alias.Parameters.Select(parameter => Declare(parameter.Text, VariableSort.Parameter))],
        Lower(alias.Body));

    public CoreType Lower(TypeExpr type)
    {
        var mark = _variables.Count;
        var lowered = LowerForm(type);
        _variables.Truncate(mark);
        return lowered with { Span = type.Span, Written = lowered.Written ?? (() => SyntaxPrinter.Print(type)) };
    }

    private CoreType LowerForm(TypeExpr type) => type switch
    {
        NamedType named => LowerName(named),
        TopType or RecordType { Fields.IsEmpty: true } => new CoreType.Top(),
        BottomType => new CoreType.Bottom(),
        UnitType => new CoreType.Unit(),
        NumeralType numeral => new CoreType.Numeral(numeral.Value),
        TagType tag => new CoreType.Tag(tag.Tag, Lower(tag.Body)),
        PairType pair => new CoreType.Pair(Lower(pair.Left), Lower(pair.Right)),
        ListType list => new CoreType.List(LowerAll(list.Items)),
        RecordType record => new CoreType.Record(
            [.. record.Fields.Select(field => new Labelled<CoreType>(field.Label.Text, Lower(field.Value)))]),
        UnionType union => new CoreType.Union(LowerAll(union.Members)),
        IntersectionType intersection => new CoreType.Intersection(LowerAll(intersection.Members)),
        DifferenceType difference => new CoreType.Difference(Lower(difference.Kept), LowerAll(difference.Removed)),
        ArrowType arrow => new CoreType.Arrow(Lower(arrow.Domain), Lower(arrow.Result)),
        QuantifiedType quantified => LowerQuantified(quantified),
        FixpointType fixpoint when TypeForms.RewriteGreatestFixpoint(fixpoint) is { } arrow => Lower(arrow),
        FixpointType fixpoint =>
            new CoreType.Fixpoint(Declare(fixpoint.Variable.Text, VariableSort.Recursion), Lower(fixpoint.Body)),
        _ => throw new UnreachableException(),
    };

    private ImmutableArray<CoreType> LowerAll(ImmutableArray<TypeExpr> types) => [.. types.Select(Lower)];

    private CoreType LowerName(NamedType named)
    {
        // In an alias's body its own name is its recursion variable, and the arguments there are just its parameters.
        if (_variables.Find(named.Name) is { } variable
            && (named.Arguments.IsEmpty || variable.Sort == VariableSort.Recursion))
        {
            return new CoreType.Use(variable);
        }

        return scope.FindType(named.Name) is { } alias && alias.Declaration.Parameters.Length == named.Arguments.Length
            ? new CoreType.Instance(alias, LowerAll(named.Arguments))
            : new CoreType.Unresolved();
    }

    private CoreType LowerQuantified(QuantifiedType type)
    {
        if (TypeForms.RelationOfArrow(type) is { } relation)
        {
            var result = ((ArrowType)type.Body).Result;
            return new CoreType.RelationalArrow(
                Lower(relation), type.Variables[0].Text, () => SyntaxPrinter.Print(result));
        }

        var isUniversal = type.Quantifier == Quantifier.All;
        var values = !isUniversal || HasConstraint(type) ? TypeForms.ValueVariables(type) : [];
        VariableSort SortOf(Identifier name) => values.Contains(name.Text) ? VariableSort.Value : VariableSort.Type;

        return new CoreType.Quantified(
            isUniversal,
            [.. type.Variables.Select(name => Declare(name.Text, SortOf(name)))],
            [.. type.Constraints.Select(each => new CoreConstraint(Lower(each.Lower), Lower(each.Upper)))],
            Lower(type.Body));
    }

    // Remembered, so that quantifiers nested thousands deep are not each searched anew.
    private bool HasConstraint(SyntaxNode node)
    {
        if (!_withConstraints.TryGetValue(node, out var found))
        {
            _withConstraints[node] = found = node is Constraint || node.Children().Any(HasConstraint);
        }

        return found;
    }
}
