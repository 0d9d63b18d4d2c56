using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Relational.Erlang;

/// <summary>Writes values and names as source text of one of the VM's languages.</summary>
internal abstract class Dialect
{
    public static Dialect Erlang { get; } = new ErlangDialect();

    public static Dialect Elixir { get; } = new ElixirDialect();

    /// <summary>What stands between a module and a name in it.</summary>
    protected abstract string Separator { get; }

    protected abstract string ItemSeparator { get; }

    public static Dialect Of(string module) =>
        module.StartsWith(ElixirDialect.Prefix, StringComparison.Ordinal) ? Elixir : Erlang;

    public abstract string Atom(string name);

    /// <summary>The name of a function or a type.</summary>
    public abstract string Name(string name);

    public string Qualified(string module, string name) => $"{Atom(module)}{Separator}{Name(name)}";

    public string Qualified(FunctionId function) => $"{Qualified(function.Module, function.Name)}/{function.Arity}";

    public string Print(ErlangTerm term) =>
        term switch
        {
            ErlangTerm.Atom atom => Atom(atom.Name),
            ErlangTerm.Integer number => number.Value.ToString(CultureInfo.InvariantCulture),
            ErlangTerm.Float number => Float(number.Value),
            ErlangTerm.Tuple tuple => Tuple(tuple),
            ErlangTerm.List { Tail: null, Items.Length: > 1 } list when list.Items.All(IsPrintable) => Characters(
                string.Concat(list.Items.Select(item => (char)item.Number))
            ),
            ErlangTerm.List { Tail: null } list => $"[{Join(list.Items)}]",
            ErlangTerm.List list => $"[{Join(list.Items)}{(this == Erlang ? "|" : " | ")}{Print(list.Tail!)}]",
            ErlangTerm.Map map => Map(map),
            ErlangTerm.Bits bits => Bits(bits),
            ErlangTerm.Fun { Rule: null } fun => $"#Fun/{fun.Arity}",
            ErlangTerm.Fun fun => Fun(fun.Arity, fun.Rule!),
            ErlangTerm.Handle handle => Handle(handle.Kind),
            ErlangTerm.Call call =>
                $"{Qualified(call.Module, call.Name)}({string.Join(", ", call.Arguments.Select(Print))})",
            _ => throw new UnreachableException(),
        };

    protected static string Quote(string text, char mark, string escaped = "")
    {
        var quoted = new StringBuilder().Append(mark);
        foreach (var next in text)
        {
            if (char.IsControl(next))
            {
                quoted.Append(CultureInfo.InvariantCulture, $"\\x{(int)next:X2}");
                continue;
            }

            quoted.Append(next == mark || next == '\\' || escaped.Contains(next) ? "\\" : "").Append(next);
        }

        return quoted.Append(mark).ToString();
    }

    protected string Join(IEnumerable<ErlangTerm> items) => string.Join(ItemSeparator, items.Select(Print));

    protected virtual string Tuple(ErlangTerm.Tuple tuple) => $"{{{Join(tuple.Items)}}}";

    protected abstract string Map(ErlangTerm.Map map);

    protected abstract string Characters(string text);

    protected abstract string Binary(string text);

    protected abstract string SizeMark { get; }

    /// <summary>A fun with these clauses, each a list of parameters, a guard or null, and a body.</summary>
    protected abstract string Clauses(params (string[] Parameters, string? Guard, string Body)[] clauses);

    protected abstract (string First, string Second, string Same, string AtMost) Words { get; }

    private static bool IsPrintable(ErlangTerm item) =>
        item is ErlangTerm.Integer(var code) && code >= 32 && code < 127;

    // Both languages demand a digit on each side of a point.
    private static string Float(double number)
    {
        var parts = number.ToString("R", CultureInfo.InvariantCulture).Split('E');
        var digits = parts[0].Contains('.') ? parts[0] : parts[0] + ".0";
        return parts.Length == 1 ? digits : $"{digits}e{int.Parse(parts[1], CultureInfo.InvariantCulture)}";
    }

    private string Bits(ErlangTerm.Bits bits)
    {
        if (bits.Unused == 0 && bits.Bytes.All(code => code is >= 32 and < 127))
        {
            return Binary(Encoding.ASCII.GetString(bits.Bytes.AsSpan()));
        }

        var parts = bits.Bytes.Select(code => $"{code}").ToArray();
        if (bits.Unused > 0)
        {
            parts[^1] = $"{bits.Bytes[^1] >> bits.Unused}{SizeMark}{8 - bits.Unused}";
        }

        return $"<<{string.Join(ItemSeparator, parts)}>>";
    }

    private string Handle(string kind)
    {
        var (function, text) = kind switch
        {
            "pid" => ("list_to_pid", "<0.0.0>"),
            "port" => ("list_to_port", "#Port<0.0>"),
            _ => ("list_to_ref", "#Ref<0.0.0.0>"),
        };
        return $"{Qualified("erlang", function)}({Characters(text)})";
    }

    private string Fun(int arity, ErlangTerm.Tuple rule)
    {
        string[] Naming(int place) => [.. Enumerable.Range(1, arity).Select(at => at == place ? Words.First : "_")];
        var parts = rule.Items;
        return rule.Tag switch
        {
            "constant" => Clauses((Naming(0), null, Print(parts[1]))),
            "argument" => Clauses((Naming(parts[1].Number), null, Words.First)),
            "ordered" => Clauses(([Words.First, Words.Second], null, $"{Words.First} {Words.AtMost} {Words.Second}")),
            "choice" => Clauses(
                (Naming(1), $"{Words.First} {Words.Same} {Print(parts[1])}", Print(parts[2])),
                (Naming(0), null, Print(parts[3]))
            ),
            _ => throw new UnreachableException(),
        };
    }
}
