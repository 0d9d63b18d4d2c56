using Relational.Kernel;

namespace Relational.Types;

/// <summary>
/// Patterns with <c>TOP</c> for their variables: unit, tags, pairs, fields and intersections of fields.
/// </summary>
internal static class Skeletons
{
    /// <summary>A skeleton that matches whatever either does.</summary>
    public static Term Common(this Terms terms, Term first, Term second)
    {
        if (first == second)
        {
            return first;
        }

        if (IsRecord(first) && IsRecord(second))
        {
            var others = FieldsOf(second).ToLookup(field => field.Head);
            return terms.Intersection(FieldsOf(first).SelectMany(field =>
                others[field.Head].Take(1).Select(other => terms.Make(field.Head, terms.Common(field[0], other[0])))));
        }

        return first.Head == second.Head && !first.IsLargeNumber && !second.IsLargeNumber
            ? terms.Make(first.Head, [.. first.Arguments.Zip(second.Arguments, terms.Common)])
            : terms.Top;
    }

    /// <summary>The first skeleton plainly matches whatever the second does.</summary>
    public static bool Covers(Term general, Term special) =>
        general == special || general.Kind == Kind.Top
        || (general.Kind == Kind.Intersection ? Array.TrueForAll(general.Arguments, member => Covers(member, special))
            : special.Kind == Kind.Intersection ? Array.Exists(special.Arguments, member => Covers(general, member))
            : general.Head == special.Head && general.Kind != Kind.Named && general.Contents != Contents.None
                && general.Arguments.Zip(special.Arguments).All(pair => Covers(pair.First, pair.Second)));

    /// <summary>The skeleton without its inner records: an arm cannot both bind a record and look into it.</summary>
    public static Term WithoutInnerRecords(this Terms terms, Term skeleton) => skeleton.IsValue ? skeleton : terms.Map(
        skeleton, part => IsRecord(part) && skeleton.Kind != Kind.Intersection
            ? terms.Top
            : terms.WithoutInnerRecords(part));

    /// <summary>The same tests, with one for all the fields of each record.</summary>
    public static List<Test> MergeFields(this Terms terms, List<Test> tests) => tests.Count < 2 ? tests :
    [
        .. tests
            .GroupBy(test => (test.Value, Form: test.Pattern.Kind == Kind.Field ? null : test.Pattern))
            .Select(group => new Test(group.Key.Value, terms.Intersection(group.Select(test => test.Pattern)))),
    ];

    private static bool IsRecord(Term skeleton) => skeleton.Kind is Kind.Field or Kind.Intersection;

    private static Term[] FieldsOf(Term record) => record.Kind == Kind.Field ? [record] : record.Arguments;
}
