using System.Collections.Immutable;
using System.Numerics;
using Relational.Syntax;

namespace Relational.Language;

/// <summary>What a <see cref="TypeVariable"/> stands for.</summary>
internal enum VariableSort
{
    /// <summary>One value. Every variable of an <c>EXI</c> does.</summary>
    Value,

    /// <summary>Any type.</summary>
    Type,

    /// <summary>An argument of an alias.</summary>
    Parameter,

    /// <summary>The fixed point or the alias that binds it.</summary>
    Recursion,
}

/// <summary>A name that a type binds. Two are the same only if they are the same object.</summary>
internal sealed class TypeVariable(string name, VariableSort sort)
{
    public string Name { get; } = name;

    public VariableSort Sort { get; } = sort;
}

/// <summary><c>Lower &lt;: Upper</c></summary>
internal sealed record CoreConstraint(CoreType Lower, CoreType Upper);

/// <summary>
/// A type of the core language. The front end answers for its being well formed: recursion is positive outside arrows,
/// and what is subtracted holds no arrow, <c>ALL</c> or variable that stands for a type.
/// </summary>
internal abstract record CoreType
{
    private CoreType() { }

    public TextSpan Span { get; init; }

    /// <summary>Gives the type in its front end's notation, for messages.</summary>
    public Func<string>? Written { get; init; }

    public sealed record Use(TypeVariable Variable) : CoreType;

    /// <summary>An alias, with one argument for each of its parameters.</summary>
    public sealed record Instance(TypeAlias Alias, ImmutableArray<CoreType> Arguments) : CoreType;

    /// <summary>A name that means nothing here. The model knows nothing of it, and the kernel refuses it.</summary>
    public sealed record Unresolved : CoreType;

    public sealed record Top : CoreType;

    public sealed record Bottom : CoreType;

    public sealed record Unit : CoreType;

    public sealed record Numeral(BigInteger Value) : CoreType;

    public sealed record Tag(string Name, CoreType Body) : CoreType;

    public sealed record Pair(CoreType Left, CoreType Right) : CoreType;

    public sealed record List(ImmutableArray<CoreType> Items) : CoreType;

    /// <summary>Every record that has these fields, of which there is at least one.</summary>
    public sealed record Record(ImmutableArray<Labelled<CoreType>> Fields) : CoreType;

    public sealed record Union(ImmutableArray<CoreType> Members) : CoreType;

    public sealed record Intersection(ImmutableArray<CoreType> Members) : CoreType;

    public sealed record Difference(CoreType Kept, ImmutableArray<CoreType> Removed) : CoreType;

    public sealed record Arrow(CoreType Domain, CoreType Result) : CoreType;

    /// <summary>The functions that take each value of a relation's domain to one that it is related to.</summary>
    /// <param name="InputName">What messages call the argument.</param>
    /// <param name="WrittenResult">What they call the type of the result.</param>
    public sealed record RelationalArrow(CoreType Relation, string InputName, Func<string>? WrittenResult) : CoreType;

    /// <summary><c>ALL</c> or <c>EXI</c>.</summary>
    public sealed record Quantified(
        bool IsUniversal,
        ImmutableArray<TypeVariable> Variables,
        ImmutableArray<CoreConstraint> Constraints,
        CoreType Body) : CoreType;

    /// <summary><c>LFP</c></summary>
    public sealed record Fixpoint(TypeVariable Self, CoreType Body) : CoreType;
}
