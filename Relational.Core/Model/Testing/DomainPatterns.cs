using Relational.Evaluation;
using Relational.Syntax;

namespace Relational.Model;

/// <summary>Finds the paths of a function that takes all of a domain, but is stuck on one value outside it.</summary>
internal sealed class DomainPatterns
{
    private static readonly WildcardPattern Anything = new();

    private int nodesLeft = 200;

    /// <summary>Patterns that match every value of the domain and not the outsider; null if none are found.</summary>
    public static List<Pattern>? Separate(Meaning domain, Value outsider) =>
        new DomainPatterns().Cover(domain, outsider);

    private static List<Pattern>? Wrap(List<Pattern>? patterns, Func<Pattern, Pattern> wrap) =>
        patterns?.ConvertAll(pattern => wrap(pattern));

    private static RecordPattern Field(string label, Pattern pattern) => new([new(new Identifier(label), pattern)]);

    private List<Pattern>? Cover(Meaning type, Value outsider) => --nodesLeft < 0 ? null : type.Form switch
    {
        BottomForm => [],
        ExactForm exact => CoverValue(exact.Value, outsider),
        TagForm tag => Wrap(
            tag.Head.Fits(outsider) ? Cover(type.Part(tag.Body), ((TagValue)outsider).Body) : [Anything],
            body => new TagPattern(tag.Head.Tag, body)),
        PairForm pair => outsider is not PairValue halves ? [new PairPattern(Anything, Anything)]
            : Wrap(Cover(type.Part(pair.Left), halves.Left), left => new PairPattern(left, Anything))
                ?? Wrap(Cover(type.Part(pair.Right), halves.Right), right => new PairPattern(Anything, right)),
        FieldsForm record => record.Head.Labels
            .Zip(record.Fields, (label, field) => CoverField(label, type.Part(field), outsider))
            .FirstOrDefault(patterns => patterns is not null),
        UnionForm union => CoverUnion(type, union, outsider),
        IntersectionForm both => both.Members
            .Select(member => Cover(type.Part(member), outsider))
            .FirstOrDefault(patterns => patterns is not null),
        DifferenceForm difference => Cover(type.Part(difference.Kept), outsider),
        QuantifiedForm { IsUniversal: false } exists => Cover(type.Part(exists.Body), outsider),
        _ => type.IsFolded ? Cover(type.Unfold(), outsider) : null,
    };

    private List<Pattern>? CoverValue(Value only, Value outsider) => Hole.Settle(only, null) switch
    {
        { IsGround: true } ground =>
            ground.Size < nodesLeft && !TableRow.Matches(ground, outsider) ? [ValueSyntax.PatternOf(ground)] : null,
        TagValue tagged => Cover(new Meaning(new TagForm(tagged.Tag, new ExactForm(tagged.Body))), outsider),
        PairValue pair =>
            Cover(new Meaning(new PairForm(new ExactForm(pair.Left), new ExactForm(pair.Right))), outsider),
        _ => null,
    };

    private List<Pattern>? CoverField(string label, Meaning type, Value outsider) =>
        Wrap(outsider.FindField(label) is { } field ? Cover(type, field) : [Anything], inner => Field(label, inner));

    private List<Pattern>? CoverUnion(Meaning type, UnionForm union, Value outsider)
    {
        var covers = union.Members.Select(member => Cover(type.Part(member), outsider)).ToList();
        return covers.Contains(null) ? null : [.. covers.SelectMany(patterns => patterns!)];
    }
}
