using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Types;

namespace Relational.Reading;

/// <summary>One arrow of a function type, or one case of a relation, with its variables still free.</summary>
/// <param name="Input">A pattern; see <see cref="PatternReader"/>.</param>
/// <param name="Operations">Its conditions; see <see cref="ConditionReader"/>.</param>
/// <param name="Names">The variables' names in the text.</param>
internal sealed record Clause(
    Term Input,
    ImmutableArray<Premise> Premises,
    ImmutableArray<Test> Operations,
    Term Result,
    ImmutableDictionary<Term, string> Names);

/// <summary>
/// A constraint, read as an instruction: <paramref name="Callee"/> is called on the value and the result matches the
/// pattern or, with no callee, the value itself does.
/// </summary>
internal readonly record struct Premise(Callable? Callee, Term Value, Term Pattern);

/// <summary>A function type, or a relation that stands for its relational arrow.</summary>
internal readonly record struct Callable(Term Type, bool IsRelation);
