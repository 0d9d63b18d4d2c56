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

    public TypePrinter(Terms terms, TypeLifter types, CallGraph recursion, BoundModule module)
    {
        (this.terms, this.types, scope) = (terms, types, module.Scope);
        hints = new NameHints(terms);
        describer = new Describer(terms, types, recursion, hints);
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
        var type = term.IsValue ? describer.Describe(term) : term;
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
        Kind.Tag => WriteTag(type, depth),
        Kind.Pair => new PairType(Write(type[0], depth + 1), Write(type[1], depth + 1)),
        Kind.Arrow => new ArrowType(Write(type[0], depth + 1), Write(type[1], depth + 1)),
        Kind.Union => new UnionType(WriteAll(type.Arguments, depth)),
        Kind.Intersection => WriteIntersection(type.Arguments, depth),
        Kind.Field or Kind.Not => WriteIntersection([type], depth),
        Kind.Named => WriteNamed(type, depth),
        Kind.All or Kind.Exists => WriteBinder(type, depth),
        Kind.Closed or Kind.Open or Kind.TypeVariable => new NamedType(names.Of(type)),
        Kind.Record or Kind.Closure or Kind.Call or Kind.Opaque => WriteValue(type, depth),
        _ => throw new UnreachableException("a slot outside of its binder"),
    };

    private TypeExpr WriteValue(Term value, int depth)
    {
        var type = describer.Describe(value);
        shared.Add(type);
        return Write(type, depth);
    }

    private TypeExpr WriteTag(Term type, int depth)
    {
        if (shared.NumeralOf(type) is { } value)
        {
            return new NumeralType(value);
        }

        var (items, rest) = (new List<Term>(), type);
        while (SharedTerms.IsTag(rest, Notation.Cons) && rest[0].Kind == Kind.Pair
            && (rest == type || !shared.IsShared(rest)))
        {
            items.Add(rest[0][0]);
            rest = rest[0][1];
        }

        return SharedTerms.IsTag(rest, Notation.Nil) && rest[0].Kind == Kind.Unit
            ? new ListType(WriteAll(items, depth))
            : new TagType(((Label)type.Head).Text, Write(type[0], depth + 1));
    }

    // The fields gather into one record, and the negations into one difference.
    private TypeExpr WriteIntersection(Term[] members, int depth)
    {
        var fields = members.Where(member => member.Kind == Kind.Field).DistinctBy(field => field.Head).ToList();
        var others = members.Where(member => member.Kind != Kind.Not).Except(fields);
        var kept = WriteAll(others, depth + 1);
        if (fields.Count > 0)
        {
            kept = kept.Add(new RecordType(
                [.. fields.Select(
                    field => new Field<TypeExpr>(Identifier(((Label)field.Head).Text), Write(field[0], depth + 3)))]));
        }

        var whole = kept switch { [] => new TopType(), [var only] => only, _ => new IntersectionType(kept) };
        var removed = WriteAll(members.Where(member => member.Kind == Kind.Not).Select(member => member[0]), depth);
        return removed.IsEmpty ? whole : new DifferenceType(whole, removed);
    }

    private QuantifiedType WriteBinder(Term type, int depth)
    {
        if (terms.RelationOf(type) is { } relation)
        {
            return TypeForms.RelationalArrow(Write(relation, depth + 3));
        }

        var (binder, opened, mark) = ((Quantification)type.Head, terms.Open(type), names.Mark);
        ImmutableArray<Identifier> variables =
            [.. opened.Variables.Zip(
                binder.Variables, (variable, own) => Identifier(names.Declare(variable, own.Name)))];

        // An alias on the left of a constraint would hide the data around its variables, which makes them values.
        ImmutableArray<Constraint> constraints =
        [
            .. opened.Constraints.Select(bound => new Constraint(
                bound.Lower.IsConstructed && bound.Lower.Has(Contents.Variable)
                    ? WriteInFull(bound.Lower, depth + 1)
                    : Write(bound.Lower, depth + 1),
                Write(bound.Upper, depth + 1))),
        ];
        var quantifier = type.Kind == Kind.All ? Quantifier.All : Quantifier.Exists;
        var written = new QuantifiedType(quantifier, variables, constraints, Write(opened.Body, depth + 1));
        names.Forget(mark);
        return type.Kind == Kind.All ? KeepMeaning(written, binder) : written;
    }

    // The text decides which variables of an ALL are values, and whether it is the relational arrow. Where it would
    // decide wrongly, a constraint that always holds puts it right.
    private static QuantifiedType KeepMeaning(QuantifiedType written, Quantification binder)
    {
        var values = written.Variables.Where((_, index) => binder.Variables[index].IsValue)
            .Select(name => name.Text).ToList();
        var lost = values.Count == 0 ? values : values.Except(TypeForms.ValueVariables(written));
        var constraints = written.Constraints.AddRange(
            lost.Select(name => new Constraint(new PairType(new NamedType(name), new UnitType()), new TopType())));
        written = written with { Constraints = constraints };
        return TypeForms.RelationOfArrow(written) is null
            ? written
            : written with { Constraints = [new Constraint(new NamedType(written.Variables[0].Text), new TopType())] };
    }
}
