using System.Collections.Immutable;
using System.Numerics;

namespace Relational.Erlang;

/// <summary>Gives the meaning of types in OTP's abstract format. It is for one thread.</summary>
internal sealed class ErlangTypeReader(Codebase codebase)
{
    private readonly Dictionary<string, ErlangType.Named> named = [];
    private int clauses;

    /// <param name="variable">
    /// The meaning of a variable that has no bound but <c>term()</c> and occurs twice. Without it, that is its bound.
    /// </param>
    public ImmutableArray<SpecClause> Read(SpecDeclaration spec, Func<string, ErlangType>? variable = null) =>
        [.. spec.Clauses.Select(clause => ReadClause(clause, codebase.Find(spec.Function.Module)!, variable))];

    public ErlangType Read(ErlangTerm form, ErlangModule module) => Read(form, new Surroundings(module, []));

    /// <summary>The value of an integer in a type, which may be written as a constant expression.</summary>
    public static BigInteger? NumberOf(ErlangTerm form)
    {
        if (form.Label is "integer" or "char")
        {
            return ((ErlangTerm.Integer)form.Elements[2]).Value;
        }

        if (form.Label != "op" || NumberOf(form.Elements[^1]) is not { } right)
        {
            return null;
        }

        var left = form.Elements.Length == 4 ? 0 : NumberOf(form.Elements[3]);
        return form.Elements[2].AtomName switch
        {
            "+" => left + right,
            "-" => left - right,
            "*" => left * right,
            "div" when !right.IsZero => left / right,
            "rem" when !right.IsZero => left % right,
            "band" => left & right,
            "bor" => left | right,
            "bxor" => left ^ right,
            "bnot" => ~right,
            "bsl" when BigInteger.Abs(right) < short.MaxValue => left << (int)right,
            "bsr" when BigInteger.Abs(right) < short.MaxValue => left >> (int)right,
            _ => null,
        };
    }

    private static string KeyOf(ErlangType type) =>
        type switch
        {
            ErlangType.Named name => name.Key,
            ErlangType.Union union => $"({KeysOf(union.Members)})",
            ErlangType.Cells cells => $"[{KeysOf([cells.Item, cells.End])}]",
            ErlangType.Tuple({ } items) => $"{{{KeysOf(items)}}}",
            ErlangType.Fun fun => $"fun({(fun.Parameters is { } all ? KeysOf(all) : "...")}){KeyOf(fun.Result)}",
            ErlangType.Map map => "#("
                + string.Concat(map.Associations.Select(each => $"{KeysOf([each.Key, each.Value])}{each.IsRequired}"))
                + ")",
            ErlangType.Atom({ } name) => Dialect.Erlang.Atom(name),
            _ => type.ToString(),
        };

    private static string KeysOf(IEnumerable<ErlangType> types) => string.Join(',', types.Select(KeyOf));

    private SpecClause ReadClause(ErlangTerm clause, ErlangModule module, Func<string, ErlangType>? variable)
    {
        var isBounded = clause.Elements[2].AtomName == "bounded_fun";
        var function = (isBounded ? clause.Elements[3].Elements[0] : clause).Elements[3].Elements;
        var bounds = (isBounded ? clause.Elements[3].Elements[1].Elements : [])
            .Select(constraint => constraint.Elements[3].Elements[1].Elements)
            .ToLookup(pair => pair[0].Elements[2].AtomName, pair => pair[1]);
        var uses = clause
            .Descendants()
            .Where(part => part is ErlangTerm.Tuple([ErlangTerm.Atom("var"), _, ErlangTerm.Atom(not "_")]))
            .CountBy(use => use.Elements[2].AtomName);
        var surroundings = new Surroundings(module, []);
        var number = ++clauses;
        foreach (var (name, count) in uses)
        {
            var own = bounds[name]
                .Where(bound => bound.Elements is not [_, _, ErlangTerm.Atom("term" or "any"), ErlangTerm.List])
                .ToList();
            surroundings.Variables[name] = own switch
            {
                [] when variable is not null && count - bounds[name].Count() > 1 => variable(name),
                [] => ErlangType.Term,
                [var bound] => Name($"{name} of {number}", () => Read(bound, surroundings)),
                _ => new ErlangType.Unknown($"the variable {name}, which has several bounds"),
            };
        }

        var written = function[1];
        if (written.Label == "var" && bounds[written.Elements[2].AtomName].FirstOrDefault() is { } meaning)
        {
            written = meaning;
        }

        return new SpecClause(ReadAll(function[0].Elements[3], surroundings), Read(function[1], surroundings), written);
    }

    private ImmutableArray<ErlangType> ReadAll(ErlangTerm forms, Surroundings around) =>
        [.. forms.Elements.Select(form => Read(form, around))];

    private ErlangType Read(ErlangTerm form, Surroundings around)
    {
        var parts = form.Elements;
        switch (form.Label)
        {
            case "ann_type":
                return Read(parts[2].Elements[1], around);
            case "paren_type":
                return Read(parts[2].Elements[0], around);
            case "atom":
                return new ErlangType.Atom(parts[2].AtomName);
            case "var":
                return around.Variables.GetValueOrDefault(parts[2].AtomName, ErlangType.Term);
            case "user_type":
                return Declared(around.Module.Name, parts[2].AtomName, ReadAll(parts[3], around), around);
            case "remote_type":
                var path = parts[2].Elements;
                return Declared(
                    path[0].Elements[2].AtomName,
                    path[1].Elements[2].AtomName,
                    ReadAll(path[2], around),
                    around
                );
            case "type":
                return ReadBuiltIn(parts[2].AtomName, parts.Length > 3 ? parts[3] : ErlangTerm.Nil, around);
            default:
                return NumberOf(form) is { } number
                    ? new ErlangType.Integers(number, number)
                    : new ErlangType.Unknown($"a type of the form {form.Label}");
        }
    }

    private ErlangType ReadBuiltIn(string name, ErlangTerm arguments, Surroundings around)
    {
        if (arguments is ErlangTerm.Atom)
        {
            return name == "tuple" ? new ErlangType.Tuple(null) : BuiltInTypes.AnyMap;
        }

        var parts = arguments.Elements;
        switch (name)
        {
            case "range" when NumberOf(parts[0]) is { } low && NumberOf(parts[1]) is { } high:
                return new ErlangType.Integers(low, high);
            case "binary" when parts.Length == 2:
                return NumberOf(parts[0]) is { } size && NumberOf(parts[1]) is { } unit && size + unit < int.MaxValue
                    ? new ErlangType.Bits((int)size, (int)unit)
                    : new ErlangType.Unknown("a binary of this size");
            case "fun" when parts.Length == 2:
                var isAnyArity = parts[0].Elements[2].AtomName == "any";
                return new ErlangType.Fun(
                    isAnyArity ? null : ReadAll(parts[0].Elements[3], around),
                    Read(parts[1], around)
                );
            case "map":
                return new ErlangType.Map([.. parts.Select(association => ReadAssociation(association, around))]);
            case "record":
                return ReadRecord(parts[0].Elements[2].AtomName, parts[1..], around);
            default:
                var types = ReadAll(arguments, around);
                return BuiltInTypes.Find(name, types) ?? Declared(around.Module.Name, name, types, around);
        }
    }

    private Association ReadAssociation(ErlangTerm form, Surroundings around)
    {
        var sides = ReadAll(form.Elements[3], around);
        return new Association(sides[0], sides[1], form.Elements[2].AtomName == "map_field_exact");
    }

    private ErlangType ReadRecord(string name, ImmutableArray<ErlangTerm> refinements, Surroundings around)
    {
        if (!around.Module.Records.TryGetValue(name, out var fields))
        {
            return new ErlangType.Unknown($"the record {name}");
        }

        var refined = refinements
            .Select(field => field.Elements[3].Elements)
            .DistinctBy(pair => pair[0].Elements[2].AtomName)
            .ToDictionary(pair => pair[0].Elements[2].AtomName, pair => Read(pair[1], around));
        var key =
            $"{around.Module.Name}#{name}{{"
            + string.Concat(refined.Select(field => $"{field.Key}::{KeyOf(field.Value)};"))
            + "}";
        return Name(
            key,
            () =>
                new ErlangType.Tuple([
                    new ErlangType.Atom(name),
                    .. fields.Select(field => refined.GetValueOrDefault(field.Name) ?? Read(field.Type, around.Module)),
                ]),
            refined.Count == 0 ? $"#{Dialect.Erlang.Atom(name)}{{}}" : null
        );
    }

    private ErlangType Declared(string owner, string name, ImmutableArray<ErlangType> arguments, Surroundings around)
    {
        var key = $"{Dialect.Erlang.Qualified(owner, name)}({KeysOf(arguments)})";
        var module = codebase.Find(owner, around.Module.Name);
        if (
            module?.Types.GetValueOrDefault((name, arguments.Length)) is not { } type
            || key.Length > Budgets.TypeKeyLength
        )
        {
            return (owner == "erlang" ? BuiltInTypes.Find(name, arguments) : null)
                ?? new ErlangType.Unknown(
                    $"the type {Dialect.Of(owner).Qualified(new FunctionId(owner, name, arguments.Length))}"
                );
        }

        var inner = new Surroundings(
            module,
            type.Parameters.Zip(arguments).DistinctBy(pair => pair.First).ToDictionary()
        );
        var dialect = Dialect.Of(around.Module.Name);
        var written = owner == around.Module.Name ? dialect.Name(name) : dialect.Qualified(owner, name);
        return Name(
            key,
            () => Read(type.Body, inner),
            arguments.IsEmpty ? written + "()" : null,
            type.IsOpaque ? (owner, name) : null
        );
    }

    private ErlangType.Named Name(
        string key,
        Func<ErlangType> define,
        string? written = null,
        (string, string)? opaque = null
    ) =>
        named.TryGetValue(key, out var known)
            ? known
            : named[key] = new ErlangType.Named(key, new Lazy<ErlangType>(define)) { Name = written, Opaque = opaque };

    private sealed record Surroundings(ErlangModule Module, Dictionary<string, ErlangType> Variables);
}
