using System.Collections.Immutable;
using System.Diagnostics;
using Relational.Language;
using Relational.Printing;

namespace Relational.Syntax;

/// <summary>Turns surface types into the core language, with what <see cref="TypeForms"/> reads off them.</summary>
/// <param name="source">The file that conditions are in; null for a type that is in none.</param>
/// <param name="enclosing">For a local annotation, what knows the local names that its conditions see.</param>
internal sealed class TypeLowering(Scope scope, SourceText? source = null, ExpressionLowering? enclosing = null)
{
    private static readonly SourceText NoFile = new("<type>", "");

    private readonly LocalNames<TypeVariable> _variables = new();
    private readonly Dictionary<SyntaxNode, bool> _withConstraints = new(ReferenceEqualityComparer.Instance);

    /// <summary>All that have been lowered so far.</summary>
    public List<CoreCondition> Conditions { get; } = [];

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
        IntegerType integer => new CoreType.Numeral(integer.Value),
        RangeType range => new CoreType.Range(range.Low, range.High),
        DataType => new CoreType.Data(),
        TextType text => new CoreType.Tag(
            Notation.Text,
            new CoreType.List([.. text.Value.EnumerateRunes().Select(rune => new CoreType.Numeral(rune.Value))])),
        TagType tag => new CoreType.Tag(tag.Tag, Lower(tag.Body)),
        PairType pair => new CoreType.Pair(Lower(pair.Left), Lower(pair.Right)),
        ListType list => new CoreType.List(LowerAll(list.Items)),
        RecordType record => new CoreType.Record(LowerFields(record.Fields)),
        ExactRecordType record => LowerExactRecord(LowerFields(record.Fields)),
        UpdateType update => LowerFields(update.Fields).Aggregate(
            Lower(update.Record), (record, field) => new CoreType.Update(record, field.Label, field.Value)),
        NamedPartsType or ArrowType(NamedPartsType, _) =>
            LowerBinder(TypeForms.ExpandNamedParts(type)!, _ => VariableSort.Value),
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

    private ImmutableArray<Labelled<CoreType>> LowerFields(ImmutableArray<Field<TypeExpr>> fields) =>
        [.. fields.Select(field => new Labelled<CoreType>(field.Label.Text, Lower(field.Value)))];

    private static CoreType LowerExactRecord(ImmutableArray<Labelled<CoreType>> fields) => fields switch
    {
        [(Notation.Left, var left), (Notation.Right, var right)] => new CoreType.Pair(left, right),
        [(Notation.Right, var right), (Notation.Left, var left)] => new CoreType.Pair(left, right),
        _ => new CoreType.ExactRecord(fields),
    };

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
        return LowerBinder(type, name => values.Contains(name) ? VariableSort.Value : VariableSort.Type);
    }

    private CoreType.Quantified LowerBinder(QuantifiedType type, Func<string, VariableSort> sortOf)
    {
        List<TypeVariable> variables = [.. type.Variables.Select(name => Declare(name.Text, sortOf(name.Text)))];
        List<CoreConstraint> constraints =
            [.. type.Constraints.Select(each => new CoreConstraint(Lower(each.Lower), Lower(each.Upper)))];
        Dictionary<TypeVariable, TypeVariable> samples = [];
        ImmutableArray<CoreCondition> conditions = [.. type.Conditions.Select(test => LowerCondition(test, samples))];
        foreach (var (parameter, sample) in samples)
        {
            variables.Add(sample);
            constraints.Add(new CoreConstraint(new CoreType.Use(sample), new CoreType.Use(parameter)));
        }

        return new(type.Quantifier == Quantifier.All, [.. variables], [.. constraints], Lower(type.Body))
        {
            Conditions = conditions,
        };
    }

    /// <param name="samples">For each parameter that a condition mentions, a variable for one of its values.</param>
    private CoreCondition LowerCondition(Expr test, Dictionary<TypeVariable, TypeVariable> samples)
    {
        List<TypeVariable> mentioned = [];
        foreach (var name in Occurrences.In(test).Where(use => use.Node is NameExpr).Select(use => use.Name).Distinct())
        {
            if (_variables.Find(name) is not { Sort: not VariableSort.Recursion } variable)
            {
                continue;
            }

            if (variable.Sort != VariableSort.Value)
            {
                samples.TryAdd(variable, new TypeVariable(name, VariableSort.Value));
            }

            mentioned.Add(samples.GetValueOrDefault(variable, variable));
        }

        var expressions = enclosing ?? new ExpressionLowering(scope, source ?? NoFile);
        Conditions.Add(new([.. mentioned], expressions.LowerCondition(test, mentioned), source ?? NoFile));
        return Conditions[^1];
    }

    // Remembered, so that quantifiers nested thousands deep are not each searched anew.
    private bool HasConstraint(SyntaxNode node)
    {
        if (!_withConstraints.TryGetValue(node, out var found))
        {
            _withConstraints[node] = found = node is Constraint or Expr or NamedPartsType
                || node.Children().Any(HasConstraint);
        }

        return found;
    }
}
