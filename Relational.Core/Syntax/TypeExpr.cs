using System.Collections.Immutable;
using System.Numerics;

namespace Relational.Syntax;

/// <summary>A type as it is written (the paper's Definitions 4.1 and 8.5).</summary>
public abstract record TypeExpr : SyntaxNode;

/// <summary>A bound variable, or an alias with its arguments.</summary>
public sealed record NamedType(string Name, ImmutableArray<TypeExpr> Arguments) : TypeExpr
{
    /// <summary>A name without arguments.</summary>
    public NamedType(string name) : this(name, []) { }
}

/// <summary><c>@</c></summary>
public sealed record UnitType : TypeExpr;

/// <summary><c>TOP</c></summary>
public sealed record TopType : TypeExpr;

/// <summary><c>BOT</c></summary>
public sealed record BottomType : TypeExpr;

/// <summary>A numeral, short for nested tags.</summary>
public sealed record NumeralType(int Value) : TypeExpr;

/// <summary><c>&lt;tag&gt; body</c></summary>
public sealed record TagType(string Tag, TypeExpr Body) : TypeExpr;

/// <summary><c>(left, right)</c> or <c>left * right</c></summary>
public sealed record PairType(TypeExpr Left, TypeExpr Right) : TypeExpr;

/// <summary><c>[A, B]</c></summary>
public sealed record ListType(ImmutableArray<TypeExpr> Items) : TypeExpr;

/// <summary><c>{label: T}</c></summary>
public sealed record RecordType(ImmutableArray<Field<TypeExpr>> Fields) : TypeExpr;

/// <summary><c>A | B | C</c>, kept flat so that a long union is not deep.</summary>
public sealed record UnionType(ImmutableArray<TypeExpr> Members) : TypeExpr;

/// <summary><c>A &amp; B &amp; C</c>, kept flat so that a long intersection is not deep.</summary>
public sealed record IntersectionType(ImmutableArray<TypeExpr> Members) : TypeExpr;

/// <summary>
/// <c>A \ B \ C</c>: the values of <paramref name="Kept"/> that are in none of <paramref name="Removed"/>.
/// </summary>
public sealed record DifferenceType(TypeExpr Kept, ImmutableArray<TypeExpr> Removed) : TypeExpr;

/// <summary><c>domain -&gt; result</c></summary>
public sealed record ArrowType(TypeExpr Domain, TypeExpr Result) : TypeExpr;

/// <summary><c>lower &lt;: upper</c></summary>
public sealed record Constraint(TypeExpr Lower, TypeExpr Upper) : SyntaxNode;

/// <summary>The two quantifiers.</summary>
public enum Quantifier
{
    /// <summary><c>ALL</c></summary>
    All,

    /// <summary><c>EXI</c></summary>
    Exists,
}

/// <summary><c>ALL[variables ; constraints] body</c>, or the same with <c>EXI</c>.</summary>
public sealed record QuantifiedType(
    Quantifier Quantifier,
    ImmutableArray<Identifier> Variables,
    ImmutableArray<Constraint> Constraints,
    TypeExpr Body) : TypeExpr
{
    /// <summary>The constraints of the form <c>if c</c>: expressions that must evaluate to true.</summary>
    public ImmutableArray<Expr> Conditions { get; init; } = [];
}

/// <summary><c>LFP[variable] body</c>, or <c>GFP[variable] body</c> when <paramref name="IsGreatest"/>.</summary>
public sealed record FixpointType(Identifier Variable, TypeExpr Body, bool IsGreatest = false) : TypeExpr;

/// <summary>An integer of any size. The parser gives a <see cref="NumeralType"/> for one that fits there.</summary>
public sealed record IntegerType(BigInteger Value) : TypeExpr;

/// <summary>The type of exactly this text.</summary>
public sealed record TextType(string Value) : TypeExpr;

/// <summary><c>low..high</c>: the integers between the bounds, which are included. A null bound is none.</summary>
public sealed record RangeType(BigInteger? Low, BigInteger? High) : TypeExpr;

/// <summary><c>{label = T}</c>: the records with exactly these fields.</summary>
public sealed record ExactRecordType(ImmutableArray<Field<TypeExpr>> Fields) : TypeExpr;

/// <summary><c>{record with label: T}</c></summary>
public sealed record UpdateType(TypeExpr Record, ImmutableArray<Field<TypeExpr>> Fields) : TypeExpr;

/// <summary><c>name : type</c>, or a type alone, as a part of a <see cref="NamedPartsType"/>.</summary>
public sealed record TypePart(Identifier? Name, TypeExpr Type) : SyntaxNode;

/// <summary>
/// <c>(x : A, y : B if condition)</c>. As the domain of an <see cref="ArrowType"/>, its names reach into the result.
/// </summary>
public sealed record NamedPartsType(ImmutableArray<TypePart> Parts, Expr? Condition) : TypeExpr;
