using Relational.Evaluation;

namespace Relational.Model;

/// <summary>In an argument that is handed to a search, a part that the search is to fill in.</summary>
internal sealed class OpenPart : Value
{
    private OpenPart() : base(0) { }

    public static OpenPart Instance { get; } = new();

    /// <summary>The value with a new hole for each open part.</summary>
    public static Value WithHoles(Value value, Store store)
    {
        if (value.IsGround || value is OpenPart)
        {
            return value.IsGround ? value : LogicHole.Embed(store.NewHole());
        }

        List<Value> parts = [];
        Values.AddPartsTo(parts, value);
        return Values.WithParts(value, parts.ConvertAll(part => WithHoles(part, store)));
    }
}
