using System.Collections.Immutable;

namespace Relational.Erlang;

/// <param name="records">
/// The fields of the records to write by name. Without them, the text needs no definition.
/// </param>
internal sealed class ErlangDialect(Func<string, ImmutableArray<string>?>? records = null) : Dialect
{
    private static readonly HashSet<string> Reserved =
    [
        .. (
            "after and andalso band begin bnot bor bsl bsr bxor case catch cond div else end fun if let maybe not of "
            + "or orelse receive rem try when xor"
        ).Split(' '),
    ];

    protected override string Separator => ":";

    protected override string ItemSeparator => ",";

    protected override string SizeMark => ":";

    protected override (string, string, string, string) Words => ("A", "B", "=:=", "=<");

    public override string Atom(string name)
    {
        var isPlain =
            name is [>= 'a' and <= 'z', ..]
            && name.All(next => char.IsAsciiLetterOrDigit(next) || next is '_' or '@')
            && !Reserved.Contains(name);
        return isPlain ? name : Quote(name, '\'');
    }

    public override string Name(string name) => Atom(name);

    protected override string Tuple(ErlangTerm.Tuple tuple)
    {
        if (
            tuple.Tag is not { } tag
            || records?.Invoke(tag) is not { } fields
            || fields.Length != tuple.Items.Length - 1
        )
        {
            return base.Tuple(tuple);
        }

        var parts = fields.Zip(tuple.Items.Skip(1), (field, value) => $"{Atom(field)} = {Print(value)}");
        return $"#{Atom(tag)}{{{string.Join(", ", parts)}}}";
    }

    protected override string Map(ErlangTerm.Map map) =>
        $"#{{{string.Join(",", map.Entries.Select(entry => $"{Print(entry.Key)} => {Print(entry.Value)}"))}}}";

    protected override string Characters(string text) => Quote(text, '"');

    protected override string Binary(string text) => text.Length == 0 ? "<<>>" : $"<<{Quote(text, '"')}>>";

    protected override string Clauses(params (string[] Parameters, string? Guard, string Body)[] clauses)
    {
        var written = clauses.Select(clause =>
            $"({string.Join(", ", clause.Parameters)})"
            + (clause.Guard is null ? "" : $" when {clause.Guard}")
            + $" -> {clause.Body}"
        );
        return $"fun{string.Join("; ", written)} end";
    }
}
