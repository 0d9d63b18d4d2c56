using Relational.Kernel;
using Relational.Language;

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
/// and result), <c>TOP</c>, a <see cref="WholeType"/> or an <see cref="Update"/>.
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

/// <summary>
/// A type that is passed around whole: a type variable, a polymorphic type, <c>Data</c> or a wide range.
/// </summary>
internal sealed class WholeType(Term type) : Symbol(Kind.TypeVariable, Contents.None)
{
    public Term Type { get; } = type;

    /// <summary>It stands for a type that each use may choose anew.</summary>
    public bool IsHole { get; init; }

    /// <summary>A description that holds it, for when a value of it is taken apart.</summary>
    public State? Inside { get; set; }
}

/// <summary>The records of its first part, with one field set to its second.</summary>
internal sealed class Update(Label label) : Symbol(Kind.Image, Contents.None)
{
    public Label Label { get; } = label;
}

/// <summary>
/// A state of a type automaton, as in Dolan's algebraic subtyping. An output is the union of its cases and variables.
/// An input is the intersection of its variable with the union of its cases; its arrows count as one case, their
/// intersection. In the description of a declared type every state is an output.
/// </summary>
internal sealed class State(bool isOutput)
{
    public const int Infinite = int.MaxValue;

    private State[]? parts;
    private bool? isOnCycle;

    public static Case<State>[] TopCases { get; } = [new(Symbol.Top, [])];

    public bool IsOutput { get; } = isOutput;

    public Case<State>[] Cases { get; set => (field, parts) = (value, null); } = [];

    /// <summary>What comes in at an input with a variable may go out at each output with that variable.</summary>
    public int[] Variables { get; set; } = [];

    public Openness Openness { get; set; }

    /// <summary>The length of the longest way down from here, or <see cref="Infinite"/>.</summary>
    public int Height { get; set; }

    /// <summary>All the states of its automaton, nearest to the root first. Never written to.</summary>
    public List<State> Family { get; private set; } = null!;

    /// <summary>Its place in that list.</summary>
    public int Place { get; set; }

    /// <summary>It is an input of which nothing is demanded.</summary>
    public bool IsFree => Openness == Openness.Open && Cases.Length == 0;

    public bool IsTop => Cases is [{ Head.Kind: Kind.Top }] || (IsFree && Variables.Length == 0);

    /// <summary>Its only forms are some tags, pairs and unit.</summary>
    public bool IsData => Openness == Openness.Closed && Array.TrueForAll(Cases, form => form.Head.Kind <= Kind.Pair);

    public bool IsDataInput => !IsOutput && IsData;

    public bool IsRecord => Cases is [{ Head.Kind: Kind.Record }];

    /// <summary>It takes whatever can be compared.</summary>
    public bool IsComparable => Cases is [{ Head: WholeType { Type.Kind: Kind.Data } }];

    /// <summary>It is an output with both variables and forms.</summary>
    public bool IsMixed => IsOutput && Variables.Length > 0 && Cases.Length > 0;

    public bool HasTag => Array.Exists(Cases, form => form.Head.Kind == Kind.Tag);

    public bool HasNegatives => Array.Exists(Cases, form => form.Head is Label { Text: Notation.Negative });

    public bool HasUpdate => Array.Exists(Cases, form => form.Head is Update);

    public bool HasDoubts => Openness == Openness.Doubtful || Array.Exists(Cases, form => !form.IsSure);

    public bool HasSeveralArrows =>
        Cases.Length > 1 && Array.FindAll(Cases, form => form.Head == Symbol.Arrow).Length > 1;

    public State[] Parts => parts ??= Cases switch
    {
        [] => [],
        [var only] => only.Parts,
        [var first, var second] => [.. first.Parts, .. second.Parts],
        _ => [.. Cases.SelectMany(form => form.Parts)],
    };

    public bool IsOnCycle => isOnCycle ??= Height == Infinite && Reaches(this);

    public static State Top() => new State(isOutput: true) { Cases = TopCases }.Number();

    /// <summary>Makes it the root of a finished automaton, by giving the states their places.</summary>
    public State Number()
    {
        var family = new List<State>(Family?.Count ?? 16) { this };
        (Family, Place) = (family, 0);
        for (var index = 0; index < family.Count; index++)
        {
            family[index].parts = null;
            foreach (var part in family[index].Parts)
            {
                if (part.Family != family)
                {
                    (part.Family, part.Place) = (family, family.Count);
                    family.Add(part);
                }
            }
        }

        return this;
    }

    /// <summary>The other state is somewhere below this one.</summary>
    public bool Reaches(State other) => Reaches(other, new bool[Family.Count]);

    /// <summary>This state and those that it leads to, nearest first.</summary>
    public List<State> Reachable(Func<State, State[]> next)
    {
        var (found, seen) = (new List<State>(Math.Min(Family.Count, 16)) { this }, new bool[Family.Count]);
        seen[Place] = true;
        for (var index = 0; index < found.Count; index++)
        {
            foreach (var part in next(found[index]))
            {
                if (!seen[part.Place])
                {
                    seen[part.Place] = true;
                    found.Add(part);
                }
            }
        }

        return found;
    }

    private bool Reaches(State other, bool[] seen)
    {
        foreach (var part in Parts)
        {
            var isNew = !seen[part.Place];
            seen[part.Place] = true;
            if (part == other || (isNew && part.Reaches(other, seen)))
            {
                return true;
            }
        }

        return false;
    }
}
