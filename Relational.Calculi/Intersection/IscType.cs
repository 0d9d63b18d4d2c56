using System.Text;
using Relational.Syntax;

namespace Relational.Calculi.Intersection;

/// <summary>A type of ISC: <c>A ::= A &amp; B | K(A…; B…)</c>. Equality is structural and ignores spans.</summary>
internal abstract class IscType
{
    public static readonly Constructed Top = new(Constructor.Top);

    public TextSpan Span { get; init; }

    /// <summary>The empty sequent derives this type, so every type is below it.</summary>
    public bool IsTop { get; protected init; }

    /// <summary>The type with its outer intersections taken apart, as (&amp;L) leaves it.</summary>
    public abstract Constructed[] Parts { get; }

    public static Constructed Arrow(IscType domain, IscType result) =>
        new(Constructor.Arrow, domain, result);

    public static Constructed Product(IscType left, IscType right) =>
        new(Constructor.Product, left, right);

    public static IscType MeetOf(IEnumerable<IscType> members) => members.ToArray() switch
    {
        [] => Top,
        [var only] => only,
        var several => new Meet(several),
    };

    public override string ToString() => IscPrinter.Print(new StringBuilder(), this).ToString();

    protected static int HashOf(IscType[] types, int seed) =>
        types.Aggregate(seed, (hash, type) => HashCode.Combine(hash, type));
}

/// <summary>An intersection of two or more types. It is flat, so a long one is not a deep tree.</summary>
internal sealed class Meet : IscType
{
    private readonly int hash;

    public Meet(IscType[] members)
    {
        Members = members;
        IsTop = Array.TrueForAll(members, member => member.IsTop);
        hash = HashOf(members, 0);
    }

    public IscType[] Members { get; }

    public override Constructed[] Parts => field ??= Flatten();

    public override bool Equals(object? obj) =>
        ReferenceEquals(this, obj) || (obj is Meet other && hash == other.hash && Members.SequenceEqual(other.Members));

    public override int GetHashCode() => hash;

    private Constructed[] Flatten()
    {
        var parts = new List<Constructed>();
        var pending = new Stack<IscType>([this]);
        while (pending.TryPop(out var next))
        {
            if (next is Meet meet)
            {
                Array.ForEach([.. Enumerable.Reverse(meet.Members)], pending.Push);
            }
            else
            {
                parts.Add((Constructed)next);
            }
        }

        return [.. parts.Distinct()];
    }
}

/// <summary>A constructor with its arguments, the contravariant ones first.</summary>
internal sealed class Constructed : IscType
{
    private readonly int hash;

    public Constructed(Constructor head, params IscType[] arguments)
    {
        Head = head;
        Arguments = arguments;
        Parts = [this];
        IsTop = head.Epsilon == 0 && arguments.Skip(head.ContravariantArity).All(argument => argument.IsTop);
        hash = HashOf(arguments, head.GetHashCode());
    }

    public Constructor Head { get; }

    public IscType[] Arguments { get; }

    public override Constructed[] Parts { get; }

    public override bool Equals(object? obj) =>
        ReferenceEquals(this, obj)
        || (obj is Constructed other
            && hash == other.hash && Head == other.Head && Arguments.SequenceEqual(other.Arguments));

    public override int GetHashCode() => hash;
}
