using System.Collections.Immutable;
using System.Diagnostics;
using Relational.Automata;
using Relational.Kernel;
using Relational.Language;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Describing;

/// <summary>
/// Writes the engine's terms, values as well as types, in the syntax of the contract. What it returns, and the aliases
/// that it makes up on the way, are read in the scope at the end of the module. It needs a large stack.
/// </summary>
internal sealed partial class TypePrinter
{
    private readonly Terms terms;
    private readonly TypeLifter types;
    private readonly Scope scope;
    private readonly NameHints hints;
    private readonly Describer describer;
    private readonly TypeNames names;
    private readonly SharedTerms shared;
    private readonly ValueNames values;

    public TypePrinter(Terms terms, TypeLifter types, CallGraph recursion, BoundModule module)
    {
        (this.terms, this.types, scope) = (terms, types, module.Scope);
        hints = new NameHints(terms);
        values = new ValueNames(terms, types, scope, IsVisible);
        describer = new Describer(terms, types, recursion, hints, values.Writable);
        names = new TypeNames(module);
        shared = new SharedTerms(IsVisible);
    }

    /// <summary>The names made up so far, each after those it uses.</summary>
    public ImmutableArray<TypeDeclaration> Aliases => [.. declarations];

    /// <summary>The syntax of a type, or of the most exact type of a value.</summary>
    /// <param name="unknowns">Names for its free variables.</param>
    public TypeExpr Print(Term term, IReadOnlyDictionary<Term, string>? unknowns = null)
    {
        names.Start(unknowns);
        var type = term.IsValue ? describer.Describe(term) : values.Writable(term);
        shared.Add(type);
        return NameOfEqualAlias(type) ?? WriteInFull(type, 0);
    }

    /// <summary>
    /// Wishes a name for a fixed point that has no declaration. An equal alias of the file still comes first.
    /// </summary>
    public void Suggest(TypeDefinition definition, string name) => suggestions.TryAdd(definition, name);

    private static Identifier Identifier(string name) => new(name);

    private TypeExpr Write(Term type, int depth) =>
        NameOfEqualAlias(type) ?? WriteAsPart(type, depth) ?? WriteInFull(type, depth);

    private ImmutableArray<TypeExpr> WriteAll(IEnumerable<Term> parts, int depth) =>
        [.. parts.Select(part => Write(part, depth + 1))];

    private TypeExpr WriteInFull(Term type, int depth) => type.Kind switch
    {
        Kind.Unit => new UnitType(),
        Kind.Top => new TopType(),
        Kind.Bottom => new BottomType(),
        Kind.Data => WriteData(),
        Kind.Tag => WriteTag(type, depth),
        Kind.Pair => new PairType(Write(type[0], depth + 1), Write(type[1], depth + 1)),
        Kind.Arrow => new ArrowType(Write(type[0], depth + 1), Write(type[1], depth + 1)),
        Kind.Union => new UnionType(WriteAll(type.Arguments, depth)),
        Kind.Image or Kind.Intersection when type.AsUpdate() is var (label, record, field) =>
            WriteUpdate(label, record, field, depth),
        Kind.Intersection => WriteIntersection(type.Arguments, depth),
        Kind.Field or Kind.Not => WriteIntersection([type], depth),
        Kind.Named => WritePredeclared(type, depth) ?? WriteNamed(type, depth),
        Kind.All or Kind.Exists => WriteBinder(type, depth),
        Kind.Closed or Kind.Open or Kind.TypeVariable => new NamedType(names.Of(type)),
        Kind.Record when type.Head is RecordSymbol { IsOpen: false, Labels: [_, ..] labels } =>
            new ExactRecordType(
                [.. labels.Zip(type.Arguments, (label, field) => WriteField(label.Text, field, depth))]),
        Kind.Record or Kind.Closure or Kind.Call or Kind.Opaque => WriteValue(type, depth),
        _ => throw new UnreachableException($"A term of kind {type.Kind} is not printed."),
    };

    private TypeExpr WriteValue(Term value, int depth)
    {
        var type = describer.Describe(value);
        shared.Add(type);
        return Write(type, depth);
    }

    private TypeExpr WriteTag(Term type, int depth)
    {
        if (type.Number is { } value)
        {
            return value >= 0 && value <= Limits.Numeral ? new NumeralType((int)value) : new IntegerType(value);
        }

        var (items, rest) = (new List<Term>(), type);
        while (rest.IsTag(Notation.Cons) && rest[0].Kind == Kind.Pair
            && (rest == type || !shared.IsShared(rest)))
        {
            items.Add(rest[0][0]);
            rest = rest[0][1];
        }

        if (rest.IsTag(Notation.Nil) && rest[0].Kind == Kind.Unit)
        {
            return new ListType(WriteAll(items, depth));
        }

        var tagged = new TagType(((Label)type.Head).Text, Write(type[0], depth + 1));
        return IsText(tagged) ? new NamedType("Text") : tagged;
    }

    private Field<TypeExpr> WriteField(string label, Term type, int depth) =>
        new(Identifier(label), Write(type, depth + 3));

    private UpdateType WriteUpdate(string label, Term record, Term field, int depth)
    {
        var (subject, last) = (Write(record, depth + 1), WriteField(label, field, depth));
        return subject is UpdateType earlier && earlier.Fields.All(other => other.Label.Text != label)
            ? earlier with { Fields = earlier.Fields.Add(last) }
            : new UpdateType(subject, [last]);
    }

    // The fields gather into one record, and the negations into one difference.
    private TypeExpr WriteIntersection(Term[] members, int depth)
    {
        var fields = members.Where(member => member.Kind == Kind.Field).DistinctBy(field => field.Head).ToList();
        var others = members.Where(member => member.Kind != Kind.Not).Except(fields);
        var kept = WriteAll(others, depth + 1);
        if (fields.Count > 0)
        {
            kept = kept.Add(
                new RecordType([.. fields.Select(field => WriteField(((Label)field.Head).Text, field[0], depth))]));
        }

        var whole = kept switch { [] => new TopType(), [var only] => only, _ => new IntersectionType(kept) };
        var removed = WriteAll(members.Where(member => member.Kind == Kind.Not).Select(member => member[0]), depth);
        return removed.IsEmpty ? whole : new DifferenceType(whole, removed);
    }
}
