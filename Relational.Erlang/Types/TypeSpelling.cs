using System.Diagnostics;

namespace Relational.Erlang;

/// <summary>Writes a type that the tool has worked out, as source text for one module.</summary>
internal sealed class TypeSpelling(string module)
{
    private readonly Dialect dialect = Dialect.Of(module);

    private bool IsElixir => dialect == Dialect.Elixir;

    /// <summary>
    /// The type with each range widened to one that can be written, since a range needs both its ends.
    /// </summary>
    public static ErlangType Writable(ErlangType type) =>
        type switch
        {
            ErlangType.Integers(not null, not null) => type,
            ErlangType.Integers({ Sign: >= 0 } low, _) => new ErlangType.Integers(low.Sign, null),
            ErlangType.Integers(_, { Sign: < 0 }) => new ErlangType.Integers(null, -1),
            ErlangType.Integers => ErlangType.Integer,
            ErlangType.Union union => new ErlangType.Union([.. union.Members.Select(Writable)]),
            ErlangType.Cells cells => new ErlangType.Cells(Writable(cells.Item), cells.End),
            ErlangType.Tuple({ } items) => new ErlangType.Tuple([.. items.Select(Writable)]),
            ErlangType.Map map => new ErlangType.Map([
                .. map.Associations.Select(each => each with { Value = Writable(each.Value) }),
            ]),
            _ => type,
        };

    public string Spec(string name, IEnumerable<ErlangType> parameters, ErlangType result) =>
        IsElixir
            ? $"@spec {dialect.Name(name)}({Join(parameters)}) :: {Of(result)}"
            : $"-spec {dialect.Name(name)}({Join(parameters)}) -> {Of(result)}.";

    public string Join(IEnumerable<ErlangType> types) => string.Join(", ", types.Select(Of));

    public string Of(ErlangType type) =>
        type switch
        {
            ErlangType.Atom({ } name) => dialect.Atom(name),
            ErlangType.Nil => "[]",
            ErlangType.Integers({ } low, { } high) when low == high => $"{low}",
            ErlangType.Union { Members.IsEmpty: true } => "no_return()",
            ErlangType.Union union => string.Join(" | ", Members([.. union.Members.SelectMany(Flat)])),
            ErlangType.Cells(var item, ErlangType.Nil) => $"[{Of(item)}, ...]",
            _ when BuiltInTypes.Plain.FirstOrDefault(each => each.Type == type).Name is { } name => $"{name}()",
            ErlangType.Integers(var low, var high) => $"{low}..{high}",
            ErlangType.Cells(var item, var end) => $"nonempty_improper_list({Of(item)}, {Of(end)})",
            ErlangType.Tuple(var items) => items is null ? "tuple()" : $"{{{Join(items)}}}",
            ErlangType.Map([(ErlangType.Any, ErlangType.Any, false)]) => "map()",
            ErlangType.Map map => $"{(IsElixir ? '%' : '#')}{{{string.Join(", ", map.Associations.Select(Of))}}}",
            ErlangType.Bits(var least, var unit) => IsElixir
                ? $"<<_::{least}, _::_*{unit}>>"
                : $"<<_:{least}, _:_*{unit}>>",
            ErlangType.Fun(var parameters, var result)
                when (parameters is null ? "..." : Join(parameters)) is var list => IsElixir
                ? $"({list} -> {Of(result)})"
                : $"fun(({list}) -> {Of(result)})",
            ErlangType.Named named => named.Name ?? Of(named.Body),
            ErlangType.Variable variable => variable.Name,
            ErlangType.Unknown => "term()",
            _ => throw new UnreachableException(),
        };

    private static IEnumerable<ErlangType> Flat(ErlangType type) =>
        type is ErlangType.Union union ? union.Members.SelectMany(Flat) : [type];

    private string Of(Association association) =>
        (IsElixir, association.IsRequired) switch
        {
            (true, true) => $"{Of(association.Key)} => {Of(association.Value)}",
            (true, false) => $"optional({Of(association.Key)}) => {Of(association.Value)}",
            (false, var isRequired) => $"{Of(association.Key)} {(isRequired ? ":=" : "=>")} {Of(association.Value)}",
        };

    private List<string> Members(List<ErlangType> members)
    {
        var texts = members.ConvertAll(Of).Distinct().ToList();
        void Merge(string first, string second, string both)
        {
            if (texts.Contains(first) && texts.Contains(second))
            {
                texts[texts.IndexOf(first)] = both;
                texts.Remove(second);
            }
        }

        Merge("false", "true", "boolean()");
        Merge("atom()", "boolean()", "atom()");
        Merge("integer()", "float()", "number()");
        Merge("nonempty_maybe_improper_list()", "[]", "maybe_improper_list()");
        if (members.Find(member => member is ErlangType.Cells { End: ErlangType.Nil }) is ErlangType.Cells list)
        {
            Merge(Of(list), "[]", Of(list.Item) == "char()" && !IsElixir ? "string()" : $"[{Of(list.Item)}]");
        }

        return texts;
    }
}
