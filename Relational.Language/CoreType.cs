using System.Collections.Immutable;
using System.Diagnostics;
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
    private LocalVariable? _local;

    public string Name { get; } = name;

    public VariableSort Sort { get; } = sort;

    /// <summary>What a condition calls the value that it stands for.</summary>
    public LocalVariable Local => LazyInitializer.EnsureInitialized(ref _local, () => new LocalVariable(Name));
}

/// <summary><c>Lower &lt;: Upper</c></summary>
internal sealed record CoreConstraint(CoreType Lower, CoreType Upper);

/// <summary>Holds if an expression evaluates to true, and not if it is stuck, stops or never ends.</summary>
/// <param name="Variables">Those in the test, as <see cref="TypeVariable.Local"/>. Each is one value.</param>
internal sealed record CoreCondition(ImmutableArray<TypeVariable> Variables, Expression Test, SourceText Source);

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

    /// <summary>The types that are directly inside it. An alias's body is not.</summary>
    public ImmutableArray<CoreType> Parts() => this switch
    {
        Use or Unresolved or Top or Bottom or Unit or Numeral or Range or Data => [],
        Instance instance => instance.Arguments,
        Tag tag => [tag.Body],
        Pair pair => [pair.Left, pair.Right],
        List list => list.Items,
        Record record => [.. record.Fields.Select(field => field.Value)],
        ExactRecord record => [.. record.Fields.Select(field => field.Value)],
        Update update => [update.Subject, update.Field],
        Union union => union.Members,
        Intersection intersection => intersection.Members,
        Difference difference => [difference.Kept, .. difference.Removed],
        Arrow arrow => [arrow.Domain, arrow.Result],
        RelationalArrow arrow => [arrow.Relation],
        Quantified all => [.. all.Constraints.SelectMany(bound => new[] { bound.Lower, bound.Upper }), all.Body],
        Fixpoint fixpoint => [fixpoint.Body],
        _ => throw new UnreachableException(),
    };

    public sealed record Use(TypeVariable Variable) : CoreType;

    /// <summary>An alias, with one argument for each of its parameters.</summary>
    public sealed record Instance(TypeAlias Alias, ImmutableArray<CoreType> Arguments) : CoreType;

    /// <summary>A name that means nothing here. The model knows nothing of it, and the kernel refuses it.</summary>
    public sealed record Unresolved : CoreType;

    public sealed record Top : CoreType;

    public sealed record Bottom : CoreType;

    public sealed record Unit : CoreType;

    /// <summary>Any one integer.</summary>
    public sealed record Numeral(BigInteger Value) : CoreType;

    /// <summary>The integers from one bound to the other, of which there may be none. Null is no bound.</summary>
    public sealed record Range(BigInteger? Low, BigInteger? High) : CoreType;

    /// <summary>The values that hold no function.</summary>
    public sealed record Data : CoreType;

    public sealed record Tag(string Name, CoreType Body) : CoreType;

    public sealed record Pair(CoreType Left, CoreType Right) : CoreType;

    public sealed record List(ImmutableArray<CoreType> Items) : CoreType;

    /// <summary>Every record that has these fields, of which there is at least one.</summary>
    public sealed record Record(ImmutableArray<Labelled<CoreType>> Fields) : CoreType;

    /// <summary>The records with exactly these fields, of which there is at least one. They are not a pair's.</summary>
    public sealed record ExactRecord(ImmutableArray<Labelled<CoreType>> Fields) : CoreType;

    /// <summary>The records of a type, with one field set or added.</summary>
    public sealed record Update(CoreType Subject, string Label, CoreType Field) : CoreType;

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
        CoreType Body) : CoreType
    {
        public ImmutableArray<CoreCondition> Conditions { get; init; } = [];
    }

    /// <summary><c>LFP</c></summary>
    public sealed record Fixpoint(TypeVariable Self, CoreType Body) : CoreType;
}
