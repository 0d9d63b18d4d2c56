using System.Numerics;

namespace Relational.Calculi.LambdaY;

/// <summary>
/// The set of all the intersection types of a term. At <c>o</c> that is a set of names; at an arrow it is a monotone
/// function, which is computed only where it is asked.
/// </summary>
internal sealed class Denotation
{
    private readonly Func<Denotation, Denotation>? function;

    // Without this table, iterating a function takes as long as running the program would.
    private Dictionary<BigInteger, Denotation>? resultsOnNames;

    public Denotation(BigInteger names) => Names = names;

    public Denotation(Func<Denotation, Denotation> function) => this.function = function;

    /// <summary>One bit for each name that the term has.</summary>
    public BigInteger Names { get; }

    /// <summary>A function's place in its <see cref="Lattice"/>, once that has been worked out.</summary>
    public BigInteger? Code { get; set; }

    public bool IsFunction => function is not null;

    /// <summary>The empty set of names also serves, at every simple type, as the meaning that has only TOP.</summary>
    public Denotation Apply(Denotation argument)
    {
        if (function is null || argument.function is not null)
        {
            return function?.Invoke(argument) ?? this;
        }

        resultsOnNames ??= [];
        if (!resultsOnNames.TryGetValue(argument.Names, out var result))
        {
            resultsOnNames[argument.Names] = result = function(argument);
        }

        return result;
    }
}
