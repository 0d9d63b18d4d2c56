using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using Relational.Syntax;

namespace Relational.Kernel;

/// <summary>
/// An alias or a least fixed point. Its body has one slot for each argument and, when it is recursive, mentions the
/// definition itself with those same slots.
/// </summary>
internal class TypeDefinition(int arity, Contents contents, bool isRecursive)
    : Symbol(Kind.Named, contents | Contents.Set | (isRecursive ? Contents.Recursion : Contents.None))
{
    public int Arity { get; } = arity;

    public bool IsRecursive { get; } = isRecursive;

    /// <summary>The declaration that it was read from, if it has one.</summary>
    public AliasName? Alias { get; init; }

    /// <summary>The first definition of its system of equations, whose bodies may mention one another.</summary>
    [AllowNull]
    public TypeDefinition Group
    {
        get => field ?? this;
        init;
    }

    /// <summary>Set right after construction, since it may mention this symbol.</summary>
    public Term Body
    {
        get => field ??= (this as RangeDefinition)?.Spelled()!;
        set => field = field is null ? value : throw new InvalidOperationException("a type has only one body");
    } = null!;

    /// <summary>The two types are parts of the least solution of one system.</summary>
    public static bool AreDefinedTogether(Term first, Term second) =>
        (first.Head, second.Head) is (TypeDefinition one, TypeDefinition other)
        && one.Group == other.Group
        && first.Arguments.SequenceEqual(second.Arguments);
}

/// <summary>How a <c>type</c> declaration is written. Each declaration has its own, whatever its name.</summary>
internal sealed class AliasName(string name, ImmutableArray<string> parameters)
{
    public string Name { get; } = name;

    public ImmutableArray<string> Parameters { get; } = parameters;
}

/// <summary>A variable of a <see cref="Quantification"/>: one value, or any type.</summary>
internal readonly record struct BoundVariable(string Name, bool IsValue);

/// <summary>
/// An <c>EXI</c> or <c>ALL</c>. Its slots are first its arguments (the variables that were free in it), then its own
/// variables.
/// </summary>
internal sealed class Quantification(
    Kind kind,
    Contents contents,
    int arity,
    ImmutableArray<BoundVariable> variables,
    ImmutableArray<Bound> constraints,
    Term body
) : Symbol(kind, contents | Contents.Set | (kind == Kind.All ? Contents.All : Contents.Exists))
{
    public int Arity { get; } = arity;

    public ImmutableArray<BoundVariable> Variables { get; } = variables;

    public ImmutableArray<Bound> Constraints { get; } = constraints;

    public Term Body { get; } = body;

    /// <summary>
    /// It is the relational arrow, spelled out as <c>ALL[X Z ; (X, Z) &lt;: R] X -&gt; EXI[Y ; (X, Y) &lt;: R] Y</c>.
    /// </summary>
    public bool IsRelationalArrow { get; init; }

    /// <summary>The type is an <c>ALL</c> with no constraint, whose variables all stand for types.</summary>
    public static bool IsOverTypesAlone(Term type) =>
        type.Head is Quantification { Kind: Kind.All, Constraints: [] } all && !all.Variables.Any(each => each.IsValue);

    /// <summary>Both sides of each constraint, then the body.</summary>
    public IEnumerable<Term> Parts() =>
        Constraints.SelectMany(bound => new[] { bound.Lower, bound.Upper }).Append(Body);
}

/// <summary>A binder with terms put for its variables.</summary>
internal readonly record struct Opened(ImmutableArray<Term> Variables, ImmutableArray<Bound> Constraints, Term Body);
