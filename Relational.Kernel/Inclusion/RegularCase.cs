using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>One way in which a value can be in a type: its outermost form, and the types of its parts.</summary>
/// <param name="Head">Null while any form will do; <see cref="Symbol.Arrow"/> for a function.</param>
/// <param name="Parts">
/// By label. A tag's body is under the tag; a pair's halves are under <c>left</c> and <c>right</c>.
/// </param>
/// <param name="Atoms">
/// What is not looked into (arrows, binders, variables), negated where the value is outside it.
/// </param>
/// <param name="Avoided">Negated forms that cannot be settled until the head is known.</param>
internal sealed record RegularCase(
    Symbol? Head,
    ImmutableDictionary<Label, RegularCase.Part> Parts,
    ImmutableHashSet<Term> Atoms,
    ImmutableStack<Term> Avoided)
{
    /// <summary>The head of a record that has some fields, and may or may not be a pair.</summary>
    public static readonly Symbol AnyRecord = new(Kind.Field, Contents.Set);

    public static readonly RegularCase Anything = new(null, [], [], []);

    /// <summary>If the value is an integer, it is one of these; null if nothing limits it.</summary>
    public IntegerSet? Integers { get; init; }

    public bool IsInteger { get; init; }

    /// <summary>The parts that the value must have, in the order of their labels.</summary>
    public IEnumerable<(Label Label, Term Type)> RequiredParts =>
        Parts
            .Where(part => part.Value.IsRequired)
            .OrderBy(part => part.Key.Text, StringComparer.Ordinal)
            .Select(part => (part.Key, part.Value.Type));

    /// <param name="IsRequired">
    /// When false, the field may be missing instead of being in <paramref name="Type"/>.
    /// </param>
    internal readonly record struct Part(Term Type, bool IsRequired);
}
