using System.Numerics;
using System.Runtime.CompilerServices;
using Relational.Language;

namespace Relational.Kernel;

/// <summary>
/// A type or a value; a value is also the type that holds it alone. Terms are hash-consed by <see cref="Terms"/>, and
/// binders live in symbols with numbered slots, so equality up to renaming is reference equality.
/// </summary>
internal class Term
{
    private const int LargestSize = 1 << 28;
    private Term[]? arguments;

    public Term(int id, Symbol head, Term[] arguments)
    {
        Id = id;
        Head = head;
        Kind = head.Kind;
        this.arguments = arguments;
        Contents = head.Contents;
        Size = 1;
        IsOwnType = Contents == Contents.None && Kind != Kind.Record;
        foreach (var argument in arguments)
        {
            Contents |= argument.Contents;
            IsOwnType &= argument.IsOwnType;
            Size = Math.Min(LargestSize, Size + argument.Size);
        }
    }

    private Term(int id, Symbol tag, int size)
    {
        (Id, Head, Kind, Size, IsOwnType) = (id, tag, Kind.Tag, size, true);
    }

    /// <summary>The order of creation, which is the same in every run.</summary>
    public int Id { get; }

    public Symbol Head { get; }

    public Kind Kind { get; }

    /// <summary>Never written to.</summary>
    public Term[] Arguments => arguments ??= [((Numeral)this).Part()];

    /// <summary>The integer that it is, if it is one.</summary>
    public BigInteger? Number => (this as Numeral)?.Value;

    /// <summary>It is an integer that is too large to walk through tag by tag.</summary>
    public bool IsLargeNumber => this is Numeral numeral && BigInteger.Abs(numeral.Value) > Budgets.SpelledNumber;

    /// <summary>The operator of a call of one, whose argument is always a pair.</summary>
    public Primitive? Operator =>
        Kind == Kind.Call && this[1].Kind == Kind.Pair ? (this[0].Head as PrimitiveSymbol)?.Primitive : null;

    public Contents Contents { get; }

    /// <summary>
    /// The number of nodes as a tree, which stops growing at a large bound, and for one numeral sooner.
    /// </summary>
    public int Size { get; }

    /// <summary>It is made of unit, tags and pairs alone, so it is written the same as a value and as a type.</summary>
    public bool IsOwnType { get; }

    public Term this[int index] => Arguments[index];

    /// <summary>The number of a slot or a variable.</summary>
    public int Index => ((Numbered)Head).Index;

    /// <summary>It names one value.</summary>
    public bool IsValue => !Has(Contents.Set);

    /// <summary>It is a tree automaton, for which inclusion is decidable.</summary>
    public bool IsRegular => !Has(Contents.Irregular);

    /// <summary>Its outermost form is known, whatever its variables stand for.</summary>
    public bool IsConstructed => Kind <= Kind.Closure;

    /// <summary>It is one value whose outermost form is not known.</summary>
    public bool IsNeutral => Kind is Kind.Call or Kind.Closed or Kind.Opaque;

    /// <summary>The function of a call whose callee is known.</summary>
    public Function? Callee => Kind == Kind.Call ? Arguments[0].Head as Function : null;

    /// <summary>The first of some calls in a row, such as <c>f(a)</c> in <c>f(a)(b)</c>.</summary>
    public Term FirstCall => Kind == Kind.Call && Arguments[0].Kind == Kind.Call ? Arguments[0].FirstCall : this;

    /// <summary>The type that an opaque value of the program is declared to have.</summary>
    public Term? DeclaredType => Head is OpaqueSymbol { IsMadeUp: false } opaque ? opaque.Type : null;

    public bool Has(Contents contents) => (Contents & contents) != 0;

    /// <summary>The members of a union or an intersection, or else the term alone.</summary>
    public Term[] Operands(Kind connective) => Kind == connective ? Arguments : [this];

    /// <summary>
    /// The distinct subterms that hold any of <paramref name="wanted"/>, each after its own subterms.
    /// </summary>
    public List<Term> Subterms(Contents wanted)
    {
        var found = new List<Term>();
        CollectSubterms(wanted, [], found);
        return found;
    }

    public void CollectSubterms(Contents wanted, HashSet<Term> seen, List<Term> found)
    {
        if (!Has(wanted) || !seen.Add(this))
        {
            return;
        }

        foreach (var argument in Arguments)
        {
            argument.CollectSubterms(wanted, seen, found);
        }

        found.Add(this);
    }

    public bool Contains(Term part) => Contains(part, Size > Budgets.UnsharedValue ? [] : null);

    public bool IsAmong(ReadOnlySpan<Term> others)
    {
        foreach (var other in others)
        {
            if (other == this)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>How often a variable stands under these kinds alone. Any other place counts as several.</summary>
    public int PlacesOf(Term variable, params Kind[] under)
    {
        if (this == variable || !Contains(variable))
        {
            return this == variable ? 1 : 0;
        }

        return under.Contains(Kind) ? Arguments.Sum(part => part.PlacesOf(variable, under)) : 2;
    }

    public override int GetHashCode() => Id;

    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    private bool Contains(Term part, HashSet<Term>? seen)
    {
        // A term is younger than all of its parts, unless it is a numeral, which is not looked into.
        if (Id <= part.Id || this is Numeral || (Contents & part.Contents) != part.Contents || seen?.Add(this) == false)
        {
            return this == part;
        }

        foreach (var argument in Arguments)
        {
            if (argument.Contains(part, seen))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A tag whose body is made only when it is looked into.</summary>
    internal sealed class Numeral(int id, Symbol tag, BigInteger value, Terms terms)
        : Term(id, tag, 2 + (int)BigInteger.Min(BigInteger.Abs(value), Budgets.NumeralSize))
    {
        public BigInteger Value { get; } = value;

        public Term Part()
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            return Value.IsZero ? terms.Unit : terms.Numeral(Value.Sign > 0 ? Value - 1 : -Value);
        }
    }
}

/// <summary>The constraint <c>Lower &lt;: Upper</c>. When the lower side is a value, it is a membership.</summary>
internal readonly record struct Bound(Term Lower, Term Upper)
{
    public bool IsEquation => Lower.IsValue && Upper.IsValue;

    /// <summary>Each argument of one term below that of another.</summary>
    public static IEnumerable<Bound> Between(Term lower, Term upper) =>
        lower.Arguments.Zip(upper.Arguments, (part, other) => new Bound(part, other));

    public bool Has(Contents contents) => Lower.Has(contents) || Upper.Has(contents);

    public bool Contains(Term part) => Lower.Contains(part) || Upper.Contains(part);

    public Bound Map(Func<Term, Term> change) => new(change(Lower), change(Upper));
}
