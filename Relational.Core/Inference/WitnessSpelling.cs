using Relational.Kernel;

namespace Relational.Inference;

internal static class WitnessSpelling
{
    /// <summary>Gives this name to the tags and labels of a witness that its type must not mention.</summary>
    public static Term Spell(this Terms terms, Term witness, string name)
    {
        var spelled = new Dictionary<Term, Term>();
        return Visit(witness);

        Label Rename(Label label) => label.Text == RegularTypes.Unmentioned ? terms.FieldLabel(name) : label;

        Term Visit(Term part) =>
            spelled.TryGetValue(part, out var done) ? done : spelled[part] = Renamed(terms.Map(part, Visit));

        Term Renamed(Term part) => part.Head switch
        {
            Label { Text: RegularTypes.Unmentioned } => terms.Tag(name, part[0]),
            RecordSymbol { IsOpen: false } record => terms.Record(record.Labels.Select(Rename).Zip(part.Arguments)),
            _ => part,
        };
    }
}
