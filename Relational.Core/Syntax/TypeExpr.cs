using System.Collections.Immutable;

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
    TypeExpr Body) : TypeExpr;

/// <summary><c>LFP[variable] body</c>, or <c>GFP[variable] body</c> when <paramref name="IsGreatest"/>.</summary>
public sealed record FixpointType(Identifier Variable, TypeExpr Body, bool IsGreatest = false) : TypeExpr;
