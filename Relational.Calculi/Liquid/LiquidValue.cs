using Relational.Calculi.Logic;
using Relational.Syntax;

namespace Relational.Calculi.Liquid;

/// <summary>What inference knows of a term's value.</summary>
/// <param name="Term">Its embedding in the logic, which is what dependent application substitutes.</param>
internal abstract record LiquidValue(Formula Term)
{
    /// <summary>A name for a function that has none in the program.</summary>
    public static Formula Anonymous() => Formula.Variable("fn", Carrier.Opaque);
}

/// <summary>A value that has its type. For a base type, the facts say the same of its term.</summary>
internal sealed record Typed(Formula Term, LiquidType Type) : LiquidValue(Term)
{
    /// <summary>(Var-B) and (Const): <c>{v = term}</c>.</summary>
    public static Typed Exactly(Formula term) =>
        new(term, new BaseType(term.Carrier, Formula.Of(Operator.Equal, BaseType.ValueOf(term.Carrier), term)));
}

/// <summary>
/// A lambda whose type is not chosen yet: it may still be checked against a type that is wanted of it.
/// </summary>
internal sealed record LiquidClosure(LambdaTerm Lambda, LiquidScope Scope) : LiquidValue(Anonymous());

/// <summary>One of two functions, by a test.</summary>
internal sealed record Choice(Formula Condition, LiquidValue Then, LiquidValue Else) : LiquidValue(Anonymous());

/// <summary><c>fix</c> of a generator. Its type is inferred only if no wanted type serves as the invariant.</summary>
internal sealed record Recursive(LiquidValue Generator, Lazy<Typed> Inferred) : LiquidValue(Anonymous());

/// <summary>A value, and the facts once it has been computed.</summary>
internal sealed record Computed(Facts Facts, LiquidValue Value)
{
    /// <summary>Takes it that a term has a type.</summary>
    public static Computed Assuming(Facts facts, Formula term, LiquidType type) =>
        new(type is BaseType refined ? facts.And(refined.About(term)) : facts, new Typed(term, type));
}

/// <summary>Why a term lacks a type. Most faults only rule out a candidate, so the words are put off.</summary>
/// <param name="Place">Null if the caller knows the place better.</param>
internal sealed record Misfit(Func<string> Reason, TextSpan? Place = null, Misfit? Cause = null);

internal sealed class UntypableException(Misfit fault) : Exception("A term has no liquid type.")
{
    public Misfit Misfit { get; } = fault;
}
