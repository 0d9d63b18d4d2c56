using System.Collections.Immutable;
using Relational.Syntax;

namespace Relational.Language;

/// <summary>
/// A top-level value of the core language. A front end derives from it, and may lower a body on first use;
/// every thread must then be given the same one. A body never leads back to its own global: recursion is a loop.
/// </summary>
internal abstract class Global(string displayName, SourceText source, TextSpan nameSpan)
{
    /// <summary>For messages only: a global is known by its identity.</summary>
    public string DisplayName { get; } = displayName;

    public SourceText Source { get; } = source;

    public TextSpan NameSpan { get; } = nameSpan;

    /// <summary>It has a reported error, or mentions something that has. Nothing is known of its value.</summary>
    public bool IsInvalid { get; init; }

    /// <summary>Null if it is only assumed.</summary>
    public abstract Expression? Body { get; }

    /// <summary>If it has one, this is all that other definitions know of it.</summary>
    public abstract CoreType? DeclaredType { get; }

    /// <summary>The global whose body is run for this one; null if there is none.</summary>
    public virtual Global? Runnable => Body is null ? null : this;
}

/// <summary>A named type of the core language. Like a <see cref="Global"/>, it may be lowered on demand.</summary>
internal abstract class TypeAlias(string displayName)
{
    public string DisplayName { get; } = displayName;

    /// <summary>It has a reported error, or mentions an alias that has.</summary>
    public bool IsInvalid { get; init; }

    /// <summary>
    /// The aliases that are mutually recursive with it, itself among them; empty if there is no other. Together they
    /// are the least solution of their equations, which mention one another with exactly their own parameters.
    /// </summary>
    public IReadOnlyList<TypeAlias> Group { get; init; } = [];

    public abstract AliasEquation Equation { get; }
}

/// <summary>An alias is the least solution of <c>Self = Body</c>, which has no other free variable but these.</summary>
internal sealed record AliasEquation(TypeVariable Self, ImmutableArray<TypeVariable> Parameters, CoreType Body);
