using System.Collections.Immutable;
using System.Diagnostics;
using Relational.Kernel;
using Relational.Language;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Types;

// Types. A constraint that a condition returns true is written as that condition.
internal sealed partial class TermSyntax
{
    private ImmutableDictionary<Symbol, string> recursions = [];

    public TypeExpr TypeOf(Term term) => Type(new Operand(term));

    public TypeDeclaration DeclarationOf(TypeDefinition definition)
    {
        var parameters = definition.Alias!.Parameters.Select(Bind).ToList();
        var body = Type(new Operand(definition.Body, [.. parameters.Select(Operand.Named)]));
        return new TypeDeclaration(
            new(names.Of(definition)),
            [.. parameters.Select(name => new Identifier(name))],
            body
        );
    }

    /// <summary>
    /// An <c>EXI</c> of the tuple of its variables, each with at most one bound that mentions none of them, as
    /// <c>(x : A, y : B if c)</c>. Any other is left as it is.
    /// </summary>
    public static TypeExpr WithNamedParts(QuantifiedType type)
    {
        var variables = type.Variables.Select(variable => new NamedType(variable.Text)).ToList();
        var bounds = type.Constraints.ToLookup(bound => SyntaxPrinter.Print(bound.Lower), bound => bound.Upper);
        if (
            type.Quantifier != Quantifier.Exists
            || type.Conditions.IsEmpty
            || variables.Count == 0
            || SyntaxPrinter.Print(type.Body) != SyntaxPrinter.Print(TupleOf(variables))
            || variables.Count(variable => bounds.Contains(variable.Name)) != type.Constraints.Length
            || type.Constraints.Any(bound => variables.Exists(variable => bound.Upper.Mentions(variable.Name)))
        )
        {
            return type;
        }

        return new NamedPartsType(
            [.. type.Variables.Select(name => new TypePart(name, bounds[name.Text].SingleOrDefault(new TopType())))],
            type.Conditions.Aggregate((first, second) => new BinaryExpr(BinaryOperator.And, first, second))
        );
    }

    public static TypeExpr TupleOf(IEnumerable<TypeExpr> parts) =>
        parts.DefaultIfEmpty(new UnitType()).Reverse().Aggregate((rest, first) => new PairType(first, rest));

    private string Unfaithful(SyntaxNode node)
    {
        IsFaithful = false;
        return SyntaxPrinter.Print(node);
    }

    private NamedType AsType(Expr value) => new(value is NameExpr(var name) ? name : Unfaithful(value));

    private TypeExpr Type(Operand operand)
    {
        if (!HasRoom())
        {
            return new NamedType(Ellipsis);
        }

        if (operand.Term is not { } term)
        {
            return AsType(operand.Write!());
        }

        return term.Head switch
        {
            Numbered => AsType(Variable(term)),
            OpaqueSymbol or Function or { Kind: Kind.Call } => new NamedType(Unfaithful(Value(operand))),
            Label { Kind: Kind.Tag } => TagTypeOf(operand),
            RecordSymbol { IsOpen: true } record => new RecordType(FieldsOf(record, operand)),
            RecordSymbol record => new ExactRecordType(FieldsOf(record, operand)),
            RangeDefinition { Low: null, High: null } => new NamedType("Int"),
            RangeDefinition range => new RangeType(range.Low, range.High),
            TypeDefinition { Alias: not null } alias => new NamedType(NameOf(alias), Each(operand.Parts, Type)),
            TypeDefinition definition => Fixpoint(definition, operand),
            Quantification binder => Scoped(() => Quantified(binder, operand)),
            _ => PlainType(operand),
        };
    }

    private TypeExpr PlainType(Operand type) =>
        type.Term!.Kind switch
        {
            Kind.Unit => new UnitType(),
            Kind.Top => new TopType(),
            Kind.Bottom => new BottomType(),
            Kind.Data => new NamedType("Data"),
            Kind.Pair => new PairType(Type(type[0]), Type(type[1])),
            Kind.Arrow => new ArrowType(Type(type[0]), Type(type[1])),
            Kind.Union => new UnionType(Each(type.Parts, Type)),
            Kind.Field or Kind.Not => Meet([type]),
            Kind.Intersection => Meet(type.Parts),
            Kind.Image
                when type[0].Term?.Head is PrimitiveSymbol { Primitive: (PrimitiveKind.SetField, var label) }
                    && type[1].Term?.Kind == Kind.Pair => new UpdateType(
                Type(type[1][0]),
                [new Field<TypeExpr>(new Identifier(label), Type(type[1][1]))]
            ),

            // The language has no way to write the rest.
            Kind.Image => InWords($"(what {Unfaithful(Type(type[0]))} gives on {Unfaithful(Type(type[1]))})"),
            Kind.Returns => InWords($"(the calls that give {Unfaithful(Type(type[0]))})"),
            Kind.Safe => InWords("(the calls that are safe)"),
            _ => throw new UnreachableException($"A term of kind {type.Term.Kind} has no text."),
        };

    private NamedType InWords(string words)
    {
        IsFaithful = false;
        return new NamedType(words);
    }

    private ImmutableArray<Field<TypeExpr>> FieldsOf(RecordSymbol record, Operand operand) =>
        [.. record.Labels.Select((label, index) => new Field<TypeExpr>(LabelOf(label), Type(operand[index])))];

    private TypeExpr TagTypeOf(Operand tag)
    {
        if (tag.Term!.Number is { } number)
        {
            return new IntegerType(number);
        }

        if (TextOf(tag) is { } text)
        {
            return new TextType(text);
        }

        return ItemsOf(tag) is { } items
            ? new ListType(Each(items, Type))
            : new TagType(LabelOf(tag.Term.Head).Text, Type(tag[0]));
    }

    private TypeExpr Meet(Operand[] members)
    {
        var fields = members
            .Where(member => member.Term?.Kind == Kind.Field)
            .DistinctBy(each => each.Term!.Head)
            .ToList();
        var removed = Array.FindAll(members, member => member.Term?.Kind == Kind.Not);
        var kept = Each(members.Except(fields).Except(removed), Type);
        if (fields.Count > 0)
        {
            kept = kept.Add(
                new RecordType(Each(fields, each => new Field<TypeExpr>(LabelOf(each.Term!.Head), Type(each[0]))))
            );
        }

        var whole = kept.Length > 1 ? new IntersectionType(kept) : kept.SingleOrDefault(new TopType());
        return removed.Length == 0 ? whole : new DifferenceType(whole, Each(removed, member => Type(member[0])));
    }

    private TypeExpr Fixpoint(TypeDefinition definition, Operand operand)
    {
        var body = new Operand(definition.Body, operand.Parts);
        if (recursions.TryGetValue(definition, out var name) || !definition.IsRecursive)
        {
            return name is null ? Type(body) : new NamedType(name);
        }

        var outer = recursions;
        var fixpoint = Scoped(() =>
        {
            var self = Bind("R");
            recursions = recursions.Add(definition, self);
            return new FixpointType(new Identifier(self), Type(body));
        });
        recursions = outer;
        return fixpoint.Body.Mentions(fixpoint.Variable.Text) ? fixpoint : fixpoint.Body;
    }

    private TypeExpr Quantified(Quantification binder, Operand operand)
    {
        var variables = binder.Variables.Select(variable => Bind(variable.Name is "" ? "X" : variable.Name)).ToList();
        Operand?[] frame = [.. operand.Parts, .. variables.Select(Operand.Named)];
        var (constraints, conditions) = (new List<Constraint>(), new List<Expr>());
        foreach (var (lower, upper) in binder.IsRelationalArrow ? [] : binder.Constraints)
        {
            var subject = new Operand(lower, frame);
            if (upper.Kind == Kind.Returns && TruthOf(upper[0]) == true && lower.Kind == Kind.Pair)
            {
                conditions.Add(Call(subject[0], subject[1]));
            }
            else
            {
                constraints.Add(new Constraint(Type(subject), Type(new Operand(upper, frame))));
            }
        }

        return WithNamedParts(
            new QuantifiedType(
                binder.Kind == Kind.All ? Quantifier.All : Quantifier.Exists,
                [
                    .. variables
                        .Take(binder.IsRelationalArrow ? 1 : variables.Count)
                        .Select(name => new Identifier(name)),
                ],
                [.. constraints],
                Type(new Operand(binder.Body, frame))
            )
            {
                Conditions = [.. conditions],
            }
        );
    }
}
