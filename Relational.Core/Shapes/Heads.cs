using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>
/// The heads of cases, in the order in which they were first met, which is the order that they are shown in.
/// </summary>
internal sealed class Heads(Terms terms)
{
    private readonly Dictionary<Symbol, int> ranks = [];
    private readonly Dictionary<string, Update> updates = [];

    public Terms Terms { get; } = terms;

    public Compaction Compaction => field ??= new Compaction(this);

    public Update UpdateOf(string label) =>
        updates.TryGetValue(label, out var update) ? update : updates[label] = new Update(Terms.FieldLabel(label));

    public int RankOf(Symbol head) => ranks.TryGetValue(head, out var rank) ? rank : ranks[head] = ranks.Count;

    /// <summary>The case for any record with these fields.</summary>
    public Case<T> Record<T>(IEnumerable<(Label Label, T Value)> fields, bool isSure = true)
    {
        var sorted = fields.OrderBy(field => field.Label.Text, StringComparer.Ordinal).ToList();
        var head = Terms.RecordHead([.. sorted.Select(field => field.Label)], isOpen: true);
        return new Case<T>(head, [.. sorted.Select(field => field.Value)], isSure);
    }
}
