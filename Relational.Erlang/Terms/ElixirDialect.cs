using System.Text.RegularExpressions;

namespace Relational.Erlang;

internal sealed partial class ElixirDialect : Dialect
{
    public const string Prefix = "Elixir.";

    private static readonly ErlangTerm.Atom StructKey = new("__struct__");

    protected override string Separator => ".";

    protected override string ItemSeparator => ", ";

    protected override string SizeMark => "::";

    protected override (string, string, string, string) Words => ("a", "b", "===", "<=");

    public override string Atom(string name)
    {
        if (name is "true" or "false" or "nil")
        {
            return name;
        }

        return Alias().IsMatch(name) ? name[Prefix.Length..] : ":" + Name(name);
    }

    public override string Name(string name) => Identifier().IsMatch(name) ? name : Binary(name);

    protected override string Map(ErlangTerm.Map map)
    {
        var entries = map.Entries;
        var name = "";
        if (
            entries.FirstOrDefault(entry => entry.Key == StructKey).Value is ErlangTerm.Atom(var module)
            && Alias().IsMatch(module)
        )
        {
            name = Atom(module);
            entries = entries.RemoveAll(entry => entry.Key == StructKey);
        }

        var hasKeywords = entries.All(entry => entry.Key is ErlangTerm.Atom key && Identifier().IsMatch(key.Name));
        var written = entries.Select(entry =>
            (hasKeywords ? $"{entry.Key.AtomName}: " : $"{Print(entry.Key)} => ") + Print(entry.Value)
        );
        return $"%{name}{{{string.Join(", ", written)}}}";
    }

    protected override string Characters(string text) => "~c" + Binary(text);

    protected override string Binary(string text) => Quote(text, '"', escaped: "#");

    protected override string Clauses(params (string[] Parameters, string? Guard, string Body)[] clauses)
    {
        var written = clauses.Select(clause =>
            string.Join(", ", clause.Parameters)
            + (clause.Guard is null ? "" : $" when {clause.Guard}")
            + $" -> {clause.Body}"
        );
        return $"fn {string.Join("; ", written).TrimStart()} end";
    }

    [GeneratedRegex(@"^Elixir(\.[A-Z][A-Za-z0-9_]*)+\z")]
    private static partial Regex Alias();

    [GeneratedRegex(@"^[a-z_][A-Za-z0-9_]*[?!]?\z")]
    private static partial Regex Identifier();
}
