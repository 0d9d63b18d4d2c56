using System.Collections.Immutable;

namespace Relational.Soundness.Generation;

/// <summary>
/// A value that the generator knows in full, so that it can write true types of it, and others that differ from it in
/// one place however deep.
/// </summary>
internal abstract record Datum
{
    /// <summary>It reads the same as an expression and as a pattern.</summary>
    public abstract string Text { get; }

    /// <summary>A type that holds the value.</summary>
    /// <param name="vagueness">The chance, in percent, that a part is left out or widened.</param>
    public string Type(Dice dice, int vagueness) => dice.Percent(vagueness / 4) ? "TOP" : OwnType(dice, vagueness);

    /// <summary>A pattern that matches the value.</summary>
    public string Pattern(Dice dice, int vagueness) => dice.Percent(vagueness / 4) ? "_" : OwnPattern(dice, vagueness);

    /// <summary>The same but for one small change.</summary>
    public abstract Datum Vary(Dice dice);

    /// <summary>A type that holds this and one of its variants, and is exact but for where they differ.</summary>
    public virtual string TypeWith(Datum variant) => $"({Exact} | {variant.Exact})";

    /// <summary>A pattern that matches this and not one of its variants, and looks at little else.</summary>
    public string PatternAgainst(Datum variant) => (this, variant) switch
    {
        _ when this == variant => "_",
        (Tagged one, Tagged other) => $"(<{one.Tag}> {one.Body.PatternAgainst(other.Body)})",
        (Couple one, Couple other) =>
            $"({one.Left.PatternAgainst(other.Left)}, {one.Right.PatternAgainst(other.Right)})",
        (Sequence one, Sequence other) when one.Items.Length == other.Items.Length =>
            $"[{string.Join(", ", one.Items.Zip(other.Items, (item, rival) => item.PatternAgainst(rival)))}]",
        (Fields one, Fields other) => Braced(one.Entries
            .Zip(other.Entries, (entry, rival) => $"{entry.Label} = {entry.Value.PatternAgainst(rival.Value)}")),
        _ => Text,
    };

    private string Exact => Text.Replace(" =", ":", StringComparison.Ordinal);

    /// <param name="size">About how many constructors it has.</param>
    public static Datum Random(Dice dice, int size)
    {
        if (size <= 2)
        {
            return new Numeral(dice.Below(3));
        }

        return dice.Below(10) switch
        {
            < 2 => new Numeral(size),
            < 4 => new Sequence([.. Enumerable.Range(0, size / 3).Select(_ => Random(dice, 1))]),
            4 => new Tagged(dice.OneOf("a", "b"), Random(dice, size - 1)),
            < 7 => new Couple(Random(dice, size / 2), Random(dice, size / 2)),
            _ => RandomRecord(dice, size),
        };
    }

    public static Datum RandomRecord(Dice dice, int size) =>
        new Fields([("a", Random(dice, size - 2)), ("b", Random(dice, 1)), ("c", Random(dice, 1))]);

    protected abstract string OwnType(Dice dice, int vagueness);

    protected abstract string OwnPattern(Dice dice, int vagueness);

    private static string Braced(IEnumerable<string> fields) => $"{{{string.Join(", ", fields)}}}";

    private sealed record Numeral(int Number) : Datum
    {
        public override string Text => $"{Number}";

        public override Datum Vary(Dice dice) => new Numeral(Number > 0 && dice.Percent(50) ? Number - 1 : Number + 1);

        protected override string OwnType(Dice dice, int vagueness) => dice.Percent(vagueness)
            ? dice.OneOf("Nat", Number % 2 == 0 ? "Even" : "Odd", $"({Number} | {Number + 1})")
            : Text;

        protected override string OwnPattern(Dice dice, int vagueness) => Text;
    }

    private sealed record Tagged(string Tag, Datum Body) : Datum
    {
        public override string Text => $"(<{Tag}> {Body.Text})";

        public override Datum Vary(Dice dice) => this with { Body = Body.Vary(dice) };

        protected override string OwnType(Dice dice, int vagueness) => $"(<{Tag}> {Body.Type(dice, vagueness)})";

        protected override string OwnPattern(Dice dice, int vagueness) => $"(<{Tag}> {Body.Pattern(dice, vagueness)})";
    }

    private sealed record Couple(Datum Left, Datum Right) : Datum
    {
        public override string Text => $"({Left.Text}, {Right.Text})";

        public override Datum Vary(Dice dice) =>
            dice.Percent(50) ? this with { Left = Left.Vary(dice) } : this with { Right = Right.Vary(dice) };

        protected override string OwnType(Dice dice, int vagueness) =>
            $"({Left.Type(dice, vagueness)}, {Right.Type(dice, vagueness)})";

        protected override string OwnPattern(Dice dice, int vagueness) =>
            $"({Left.Pattern(dice, vagueness)}, {Right.Pattern(dice, vagueness)})";
    }

    private sealed record Sequence(ImmutableArray<Datum> Items) : Datum
    {
        public override string Text => $"[{string.Join(", ", Items.Select(item => item.Text))}]";

        public override Datum Vary(Dice dice)
        {
            var at = dice.Below(Items.Length + 1);
            return new Sequence(
                at == Items.Length ? Items.Add(new Numeral(0)) : Items.SetItem(at, Items[at].Vary(dice)));
        }

        protected override string OwnType(Dice dice, int vagueness) => dice.Percent(vagueness) ? "List(Nat)" : Text;

        protected override string OwnPattern(Dice dice, int vagueness) => Text;
    }

    private sealed record Fields(ImmutableArray<(string Label, Datum Value)> Entries) : Datum
    {
        public override string Text => Braced(Entries.Select(entry => $"{entry.Label} = {entry.Value.Text}"));

        public override Datum Vary(Dice dice)
        {
            var at = dice.Below(Entries.Length);
            return new Fields(Entries.SetItem(at, (Entries[at].Label, Entries[at].Value.Vary(dice))));
        }

        public override string TypeWith(Datum variant) => Braced(Entries
            .Intersect(((Fields)variant).Entries)
            .Select(entry => $"{entry.Label}: {entry.Value.Exact}"));

        protected override string OwnType(Dice dice, int vagueness) =>
            Braced(Some(dice, vagueness).Select(entry => $"{entry.Label}: {entry.Value.Type(dice, vagueness / 4)}"));

        protected override string OwnPattern(Dice dice, int vagueness) =>
            Braced(Some(dice, vagueness)
                .Select(entry => $"{entry.Label} = {entry.Value.Pattern(dice, vagueness / 4)}"));

        private List<(string Label, Datum Value)> Some(Dice dice, int vagueness) =>
            [.. Entries.Where(_ => !dice.Percent(vagueness))];
    }
}
