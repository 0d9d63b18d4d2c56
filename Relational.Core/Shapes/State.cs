using System.Runtime.InteropServices;
using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>Whether a demand takes values that none of its cases mention.</summary>
internal enum Openness
{
    Closed,

    /// <summary>One use takes them and another does not, which a test may or may not keep apart.</summary>
    Doubtful,
    Open,
}

/// <summary>
/// One outermost form with its parts: unit, a tag, a pair, a record (one part for each label), an arrow (parameter
/// and result), <c>TOP</c> or an <see cref="WholeType"/>.
/// </summary>
/// <param name="isSure">In a demand: every use takes this form, and not just some.</param>
internal sealed class Case<T>(Symbol head, T[] parts, bool isSure = true)
{
    public Symbol Head { get; } = head;

    public T[] Parts { get; } = parts;

    public bool IsSure { get; } = isSure;

    public bool IsParameter(int part) => part == 0 && Head == Symbol.Arrow;

    public Case<TOther> Map<TOther>(Converter<T, TOther> change) => new(Head, Array.ConvertAll(Parts, change), IsSure);
}

/// <summary>A type that is passed around whole: a type variable or a polymorphic type.</summary>
internal sealed class WholeType(Term type) : Symbol(Kind.TypeVariable, Contents.None)
{
    public Term Type { get; } = type;

    /// <summary>It stands for a type that each use may choose anew.</summary>
    public bool IsHole { get; init; }

    /// <summary>The description of a polymorphic type, for when a value of it is taken apart.</summary>
    public State? Inside { get; set; }
}

/// <summary>
/// A state of a type automaton, as in Dolan's algebraic subtyping. An output is the union of its cases and variables.
/// An input is the intersection of its variable with the union of its cases; its arrows count as one case, their
/// intersection. In the description of a declared type every state is an output.
/// </summary>
internal sealed class State(bool isOutput)
{
    public const int Infinite = int.MaxValue;

    public bool IsOutput { get; } = isOutput;

    public List<Case<State>> Cases { get; set; } = [];

    /// <summary>What comes in at an input with a variable may go out at each output with that variable.</summary>
    public int[] Variables { get; set; } = [];

    public Openness Openness { get; set; }

    /// <summary>The length of the longest way down from here, or <see cref="Infinite"/>.</summary>
    public int Height { get; set; }

    /// <summary>It is an input of which nothing is demanded.</summary>
    public bool IsFree => Openness == Openness.Open && Cases.Count == 0;

    public bool IsTop => Cases is [{ Head.Kind: Kind.Top }] || (IsFree && Variables.Length == 0);

    /// <summary>Its only forms are some tags, pairs and unit.</summary>
    public bool IsData => Openness == Openness.Closed && Cases.TrueForAll(form => form.Head.Kind <= Kind.Pair);

    public bool IsDataInput => !IsOutput && IsData;

    public State[] Parts => Cases switch
    {
        [] => [],
        [var only] => only.Parts,
        [var first, var second] => [.. first.Parts, .. second.Parts],
        _ => [.. Cases.SelectMany(form => form.Parts)],
    };

    public bool IsOnCycle => Height == Infinite && Parts.Any(part => part.Reachable().Contains(this));

    public static State Top() => new(isOutput: true) { Cases = [new Case<State>(Symbol.Top, [])] };

    /// <summary>This state and all below it, nearest first.</summary>
    public List<State> Reachable() => Reachable(state => state.Parts);

    public List<State> Reachable(Func<State, State[]> next)
    {
        List<State> found = [this];
        HashSet<State> seen = [this];
        for (var index = 0; index < found.Count; index++)
        {
            foreach (var part in next(found[index]))
            {
                if (seen.Add(part))
                {
                    found.Add(part);
                }
            }
        }

        return found;
    }
}

/// <summary>A list of numbers as the key of a dictionary.</summary>
internal readonly record struct Numbers(int[] Items)
{
    public bool Equals(Numbers other) => Items.AsSpan().SequenceEqual(other.Items);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(Items.AsSpan()));
        return hash.ToHashCode();
    }
}
