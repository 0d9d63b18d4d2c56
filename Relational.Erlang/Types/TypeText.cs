using System.Collections.Immutable;

namespace Relational.Erlang;

/// <summary>Writes a type in OTP's abstract format as its author would.</summary>
internal sealed class TypeText(Dialect dialect)
{
    private readonly bool isElixir = dialect == Dialect.Elixir;

    public string Of(ErlangTerm form)
    {
        var parts = form.Elements;
        return form.Label switch
        {
            "ann_type" or "paren_type" => Of(parts[2].Elements[^1]),
            "atom" => dialect.Atom(parts[2].AtomName),
            "var" => parts[2].AtomName,
            "user_type" => $"{dialect.Name(parts[2].AtomName)}({Join(parts[3].Elements)})",
            "remote_type" => Remote(parts[2].Elements),
            "type" when parts is [_, _, var name, ErlangTerm.List arguments] => BuiltIn(name.AtomName, arguments.Items),
            "type" => $"{parts[2].AtomName}()",
            _ => $"{ErlangTypeReader.NumberOf(form)}",
        };
    }

    private string Join(IEnumerable<ErlangTerm> forms, string separator = ", ") =>
        string.Join(separator, forms.Select(Of));

    private string Remote(ImmutableArray<ErlangTerm> path)
    {
        var (module, name) = (path[0].Elements[2].AtomName, path[1].Elements[2].AtomName);
        return $"{(isElixir && module == "elixir" ? name : dialect.Qualified(module, name))}({Join(path[2].Elements)})";
    }

    private string BuiltIn(string name, ImmutableArray<ErlangTerm> arguments) =>
        (name, arguments) switch
        {
            ("union", _) => Join(arguments, " | "),
            ("range", _) => Join(arguments, ".."),
            ("tuple", _) => $"{{{Join(arguments)}}}",
            ("nil", _) => "[]",
            ("list", [var item]) => $"[{Of(item)}]",
            ("nonempty_list", [var item]) => $"[{Of(item)}, ...]",
            ("map", _) => $"{(isElixir ? '%' : '#')}{{{Join(arguments)}}}",
            ("map_field_assoc", [var key, var value]) when isElixir => $"optional({Of(key)}) => {Of(value)}",
            ("map_field_assoc", _) => Join(arguments, " => "),
            ("map_field_exact", _) => Join(arguments, isElixir ? " => " : " := "),
            ("record", _) => $"#{Of(arguments[0])}{{{Join(arguments[1..])}}}",
            ("field_type", _) => Join(arguments, " :: "),
            ("binary", [var size, var unit]) when isElixir => $"<<_::{Of(size)}, _::_*{Of(unit)}>>",
            ("binary", [var size, var unit]) => $"<<_:{Of(size)}, _:_*{Of(unit)}>>",
            ("fun", [var domain, var result]) when isElixir => $"({Parameters(domain)} -> {Of(result)})",
            ("fun", [var domain, var result]) => $"fun(({Parameters(domain)}) -> {Of(result)})",
            _ => $"{name}({Join(arguments)})",
        };

    private string Parameters(ErlangTerm domain) =>
        domain.Elements[2].AtomName == "any" ? "..." : Join(domain.Elements[3].Elements);
}
