using System.Diagnostics;

namespace Relational.Erlang;

/// <summary>Says whether a value is in a type.</summary>
/// <param name="inDoubt">
/// The answer where that cannot be seen: for a fun of the right arity, or an unknown type.
/// </param>
internal sealed class TypeMembership(bool inDoubt)
{
    /// <summary>For the arguments of a counterexample.</summary>
    public static TypeMembership Surely { get; } = new(inDoubt: false);

    /// <summary>For its result.</summary>
    public static TypeMembership Possibly { get; } = new(inDoubt: true);

    public bool Holds(ErlangType type, ErlangTerm value) =>
        type switch
        {
            ErlangType.Any => true,
            ErlangType.Unknown or ErlangType.Variable => inDoubt,
            ErlangType.Union or ErlangType.Named => type.Alternatives().Exists(member => Holds(member, value)),
            _ when value is ErlangTerm.Call => inDoubt,
            ErlangType.Integers range => value is ErlangTerm.Integer number && range.Contains(number.Value),
            ErlangType.Float => value is ErlangTerm.Float,
            ErlangType.Atom(var name) => value is ErlangTerm.Atom atom && (name is null || name == atom.Name),
            ErlangType.Nil => value is ErlangTerm.List { Items.IsEmpty: true },
            ErlangType.Cells cells => value is ErlangTerm.List { Items.IsEmpty: false } list && Holds(cells, list),
            ErlangType.Tuple(null) => value is ErlangTerm.Tuple,
            ErlangType.Tuple({ } items) => value is ErlangTerm.Tuple tuple && HoldAll(items, tuple.Items),
            ErlangType.Map map => value is ErlangTerm.Map entries && Holds(map, entries),
            ErlangType.Bits(var least, var unit) => value is ErlangTerm.Bits { Size: var size }
                && (size == least || (unit > 0 && size > least && (size - least) % unit == 0)),
            ErlangType.Fun fun => value is ErlangTerm.Fun given && Holds(fun, given),
            ErlangType.Handle(var kind) => value is ErlangTerm.Handle handle && handle.Kind == kind,
            _ => throw new UnreachableException(),
        };

    public bool HoldAll(IReadOnlyList<ErlangType> types, IReadOnlyList<ErlangTerm> values) =>
        types.Count == values.Count && types.Zip(values).All(pair => Holds(pair.First, pair.Second));

    private bool Holds(ErlangType.Cells cells, ErlangTerm.List list)
    {
        var members = cells.Item.Alternatives();
        var hasEnd = Holds(cells.End, list.Tail ?? ErlangTerm.Nil);
        return (hasEnd && list.Items.All(item => members.Exists(member => Holds(member, item))))
            || (inDoubt && EndsEarly(cells, list));
    }

    // The manual does not say whether the end of an improper list may itself be a list.
    private bool EndsEarly(ErlangType.Cells cells, ErlangTerm.List list) =>
        cells.End.Alternatives().Exists(end => end is ErlangType.Any or ErlangType.Cells)
        && Enumerable
            .Range(1, list.Items.Length - 1)
            .TakeWhile(taken => Holds(cells.Item, list.Items[taken - 1]))
            .Any(taken => Holds(cells.End, new ErlangTerm.List(list.Items[taken..], list.Tail)));

    private bool Holds(ErlangType.Map type, ErlangTerm.Map map)
    {
        bool Fits((ErlangTerm Key, ErlangTerm Value) entry)
        {
            var first = type.Associations.FirstOrDefault(each => Possibly.Holds(each.Key, entry.Key));
            if (first is not null && !Surely.Holds(first.Key, entry.Key))
            {
                return inDoubt;
            }

            return first is not null && Holds(first.Value, entry.Value);
        }

        return map.Entries.All(Fits)
            && type.Associations.All(each => !each.IsRequired || map.Entries.Any(entry => Holds(each.Key, entry.Key)));
    }

    private bool Holds(ErlangType.Fun type, ErlangTerm.Fun fun)
    {
        if (type.Parameters is { } parameters && parameters.Length != fun.Arity)
        {
            return false;
        }

        if (inDoubt || (fun.Rule is not null && type.Result.Alternatives().Exists(member => member is ErlangType.Any)))
        {
            return true;
        }

        return fun.Rule?.Tag switch
        {
            "constant" => Holds(type.Result, fun.Rule.Items[1]),
            "choice" => Holds(type.Result, fun.Rule.Items[2]) && Holds(type.Result, fun.Rule.Items[3]),
            "ordered" => Holds(type.Result, ErlangTerm.Of(true)) && Holds(type.Result, ErlangTerm.Of(false)),
            "argument" => type.Parameters?[fun.Rule.Items[1].Number - 1] == type.Result,
            _ => false,
        };
    }
}
