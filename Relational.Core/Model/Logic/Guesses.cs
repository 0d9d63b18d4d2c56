using System.Collections.Immutable;
using Relational.Evaluation;
using Relational.Language;

namespace Relational.Model;

/// <summary>Goals to try, one at a time, in order to learn more about a hole.</summary>
/// <param name="AreExhaustive">Every solution satisfies one of them.</param>
internal readonly record struct Cases(IReadOnlyList<LogicGoal> Goals, bool AreExhaustive);

/// <summary>The ways to fill a hole that no type offers alternatives for, such as a value of <c>TOP</c>.</summary>
internal static class Guesses
{
    private const string ExtraLabel = "extra";
    private const int StepsToGuess = 4;
    private const int NearestIntegers = 32;

    private static readonly Meaning Integers = new(new RangeForm(IntegerRange.All));
    private static readonly Meaning Data = new(new DataForm());

    public static Cases For(LogicHole hole, Head? wanted)
    {
        var store = hole.Owner;
        store.Context.Meter.Charge(StepsToGuess + (hole.Watchers?.Count ?? 0));
        if (SignaturesOf(hole).Any())
        {
            // An ALL whose constraints cannot be met holds of data too.
            var onlyFunctions = SignaturesOf(hole).Any(signature => signature.Form is ArrowForm);
            return new Cases([new Equal(hole, new TableFunction(store))], onlyFunctions);
        }

        if (FieldsOf(hole).Any())
        {
            return new Cases(Records(hole, wanted), false);
        }

        if (wanted?.Kind != HeadKind.Numeral && hole.Range is { } range)
        {
            return IntegersOf(hole, range);
        }

        switch (wanted?.Kind)
        {
            case null:
                return new Cases([new Equal(hole, FreshTag(hole)), new Equal(hole, UnitValue.Instance)], false);
            case HeadKind.Integer:
                return new Cases([new Equal(hole, FreshTag(hole)), new Member(hole, Integers)], false);
            case HeadKind.WithFunction:
                return new Cases([new Member(hole, Data), new Equal(hole, new TableFunction(store))], false);
        }

        LogicGoal has = wanted.Kind == HeadKind.Record
            ? new Member(hole, AnyRecordWith(wanted.Labels))
            : new Equal(hole, Skeleton(store, wanted));
        return new Cases([new Lacks(hole, wanted), has], true);
    }

    /// <summary>The most general value with a head, which is not that of an open record.</summary>
    public static Value Skeleton(Store store, Head head) => head.Kind switch
    {
        HeadKind.Unit => UnitValue.Instance,
        HeadKind.Tag => Values.Tag(head.Tag, NewPart(store)),
        HeadKind.Numeral => Values.Integer(head.Numeral),
        HeadKind.Pair => new PairValue(NewPart(store), NewPart(store)),
        _ => new TableFunction(store),
    };

    public static IEnumerable<HasField> FieldsOf(LogicHole hole) =>
        hole.LiveWatchers.Select(watcher => watcher.Goal).OfType<HasField>();

    /// <summary>The function types that an empty hole is known to be in.</summary>
    public static IEnumerable<Meaning> SignaturesOf(LogicHole hole) => hole.LiveWatchers
        .Where(watcher => watcher.Wait == Wait.Residue && watcher.Hole == hole)
        .Select(watcher => watcher.Goal).OfType<Member>().Select(member => member.Type)
        .Where(type => type.Form is ArrowForm or QuantifiedForm);

    private static Cases IntegersOf(LogicHole hole, IntegerRange range)
    {
        var numbers = IntegerChooser.Between(range, 0, NearestIntegers).Union(hole.Owner.Context.Landmarks(range));
        var areAll = range.Count <= NearestIntegers;
        return new Cases([.. numbers.Select(number => new Equal(hole, Values.Integer(number)))], areAll);
    }

    private static Meaning AnyRecordWith(ImmutableArray<string> labels) =>
        new(new FieldsForm(labels, [.. labels.Select(_ => new TopForm())]));

    private static Value NewPart(Store store) => LogicHole.Embed(store.NewHole());

    private static TagValue FreshTag(LogicHole hole)
    {
        string tag;
        do
        {
            tag = $"fresh{++hole.Owner.FreshTags}";
        }
        while (hole.IsKnownToLack(Head.OfTag(tag)));

        return Values.Tag(tag, UnitValue.Instance);
    }

    /// <summary>
    /// Just the known fields; a pair, if they allow it; and one with the fields that others look for.
    /// </summary>
    private static List<LogicGoal> Records(LogicHole hole, Head? wanted)
    {
        LogicGoal WithLabels(IEnumerable<string> some)
        {
            ImmutableArray<string> labels = [.. some];
            return new Equal(hole, RecordValue.Create(labels, [.. labels.Select(_ => NewPart(hole.Owner))]));
        }

        List<string> known = [.. FieldsOf(hole).Select(field => field.Label)];
        List<LogicGoal> records = [WithLabels(known)];
        if (known is [Notation.Left or Notation.Right])
        {
            records.Add(WithLabels([Notation.Left, Notation.Right]));
        }

        var sought = wanted?.Kind == HeadKind.Record ? wanted.Labels : [];
        List<string> wider = [.. known.Union(sought).Union([hole.Owner.Context.MissedLabel ?? ExtraLabel])];
        records.Add(WithLabels(wider.Count > known.Count ? wider : wider.Union([ExtraLabel])));
        return records;
    }
}
