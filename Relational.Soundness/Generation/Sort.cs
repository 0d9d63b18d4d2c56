using System.Collections.Immutable;
using System.Globalization;

namespace Relational.Soundness.Generation;

/// <summary>A way to write a value of some sort, such as <c>f({0})</c>, with the sorts that go in its holes.</summary>
internal sealed record Phrase(Sort Result, string Format, params ImmutableArray<Sort> Holes)
{
    public static string Fill(string format, params IEnumerable<string> parts) =>
        string.Format(CultureInfo.InvariantCulture, format, [.. parts]);

    public string Fill(IEnumerable<string> parts) => Fill(Format, parts);
}

/// <summary>
/// An ML type, which steers generation. A program that respects its sorts and covers every case cannot be stuck, so
/// the generator knows that it is safe without asking the engine.
/// </summary>
internal abstract record Sort
{
    public static readonly Sort Unit = new UnitSort();
    public static readonly Sort Nat = new NatSort();
    public static readonly Sort Int = new IntSort();
    public static readonly Sort Text = new TextSort();
    public static readonly Sort Bool = new BoolSort();
    public static readonly Sort Tree = new TreeSort();

    /// <summary>The sort as a type over the prelude's aliases, safe to put inside any other type.</summary>
    public abstract string Type { get; }

    /// <summary>The base case comes first. Each is written alike as an expression and as a pattern.</summary>
    public virtual ImmutableArray<Phrase> Constructors => [];

    public bool IsInductive => this is NatSort or ListSort or TreeSort;

    /// <summary>No value of its type holds a function, so <c>==</c> is safe on it.</summary>
    public bool IsData => this switch
    {
        FunctionSort or StreamSort or RecordSort { IsExact: false } => false,
        _ => Constructors.SelectMany(constructor => constructor.Holes).All(hole => hole == this || hole.IsData),
    };

    public static Sort Random(Dice dice, int depth) => (dice.Below(depth <= 0 ? 14 : 27) - 4) switch
    {
        < -1 => Int,
        -1 => Text,
        < 6 => Nat,
        < 8 => Bool,
        < 10 => new ListSort(Nat),
        < 12 => new ListSort(Random(dice, depth - 1)),
        < 14 => new PairSort(Random(dice, depth - 1), Random(dice, depth - 1)),
        < 16 => new MaybeSort(Random(dice, depth - 1)),
        16 => new RecordSort(Random(dice, depth - 1), Random(dice, depth - 1)),
        17 => Tree,
        22 => new RecordSort(Random(dice, depth - 1), Random(dice, depth - 1)) { IsExact = true },
        18 => new StreamSort(Random(dice, 0)),
        _ => new FunctionSort(Random(dice, depth - 1), Random(dice, depth - 1)),
    };

    public static Sort RandomInductive(Dice dice) => dice.Below(10) switch
    {
        < 5 => Nat,
        < 9 => new ListSort(Random(dice, 0)),
        _ => Tree,
    };

    private sealed record UnitSort : Sort
    {
        public override string Type => "@";

        public override ImmutableArray<Phrase> Constructors => [new(this, "@")];
    }

    private sealed record NatSort : Sort
    {
        public override string Type => "Nat";

        public override ImmutableArray<Phrase> Constructors => [new(this, "0"), new(this, "<succ> {0}", this)];
    }

    private sealed record IntSort : Sort
    {
        public override string Type => "Int";

        public override ImmutableArray<Phrase> Constructors =>
            [new(this, "0"), new(this, "<succ> {0}", Nat), new(this, "<negative> <succ> {0}", Nat)];
    }

    private sealed record TextSort : Sort
    {
        public override string Type => "Text";
    }

    private sealed record BoolSort : Sort
    {
        public override string Type => "Bool";

        public override ImmutableArray<Phrase> Constructors => [new(this, "<true> @"), new(this, "<false> @")];
    }

    private sealed record TreeSort : Sort
    {
        public override string Type => "Tree";

        public override ImmutableArray<Phrase> Constructors =>
            [new(this, "<leaf> @"), new(this, "<node>({0}, {1}, {2})", this, Nat, this)];
    }
}

internal sealed record ListSort(Sort Element) : Sort
{
    public override string Type => $"List({Element.Type})";

    public override ImmutableArray<Phrase> Constructors =>
        [new(this, "[]"), new(this, "<cons>({0}, {1})", Element, this)];
}

internal sealed record MaybeSort(Sort Element) : Sort
{
    public override string Type => $"Maybe({Element.Type})";

    public override ImmutableArray<Phrase> Constructors => [new(this, "<none> @"), new(this, "<some> {0}", Element)];
}

internal sealed record PairSort(Sort Left, Sort Right) : Sort
{
    public override string Type => $"({Left.Type}, {Right.Type})";

    public override ImmutableArray<Phrase> Constructors => [new(this, "({0}, {1})", Left, Right)];
}

internal sealed record RecordSort(Sort A, Sort B) : Sort
{
    public bool IsExact { get; init; }

    public override string Type => IsExact ? $"{{a = {A.Type}, b = {B.Type}}}" : $"{{a: {A.Type}, b: {B.Type}}}";

    public override ImmutableArray<Phrase> Constructors => [new(this, "{{a = {0}, b = {1}}}", A, B)];
}

internal sealed record FunctionSort(Sort Domain, Sort Result) : Sort
{
    public override string Type => $"({Domain.Type} -> {Result.Type})";
}

internal sealed record StreamSort(Sort Element) : Sort
{
    public override string Type => $"Stream({Element.Type})";
}
