using System.Collections.Immutable;
using System.Diagnostics;
using System.Numerics;

namespace Relational.Erlang;

/// <summary>
/// Makes up values of types, the same ones in every run. It leans towards small values, edges and repeats.
/// </summary>
internal sealed class TermGenerator(CodeHints hints, OpaqueValues? built = null, int seed = 0)
{
    private const int LargestFunArity = 6;
    private const int Deepest = 24;
    private const int MostNodes = 400;

    private static readonly string[] Atoms =
    [
        "a",
        "b",
        "c",
        "true",
        "false",
        "undefined",
        "ok",
        "error",
        "nil",
        "",
        "badarg",
        "λ",
    ];
    private static readonly double[] Floats = [1.0, 0.0, 0.5, -1.0, 2.0, 1.5, -0.5, 100.0];
    private static readonly double[] ExtremeFloats = [1.0e308, -1.0e308, 1.0e-308, -0.0, 1.0e20];
    private static readonly BigInteger[] Edges = [10, 100, 127, 255, 256, 1000, 0xD800, 0xFFFF];
    private static readonly BigInteger[] Extremes = [0x110000, BigInteger.One << 64, BigInteger.One << 1024];

    private static readonly ErlangType[] Kinds =
    [
        ErlangType.Integer,
        new ErlangType.Atom(null),
        new ErlangType.Float(),
        new ErlangType.Nil(),
        new ErlangType.Tuple(null),
        ErlangType.ListOf(ErlangType.Term),
        new ErlangType.Cells(ErlangType.Term, ErlangType.Term),
        BuiltInTypes.AnyMap,
        new ErlangType.Bits(0, 8),
        new ErlangType.Bits(0, 1),
        new ErlangType.Fun(null, ErlangType.Term),
        new ErlangType.Handle("pid"),
    ];

    private readonly Random random = new(seed);
    private readonly List<ErlangTerm> earlier = [];
    private int nodes;

    // A call that needs several rare kinds of term at once is far likelier when each call uses only a few kinds.
    private ErlangType[] palette = [];

    /// <summary>Whether to use numbers so large that code which counts up to them never ends.</summary>
    public bool IsExtreme { get; set; }

    /// <summary>Whether to use only those values of an opaque type that its module's exports have built.</summary>
    public bool KeepsInvariants { get; set; }

    /// <summary>Null if the attempt found none.</summary>
    public ImmutableArray<ErlangTerm>? Arguments(ImmutableArray<ErlangType> types, int size)
    {
        earlier.Clear();
        nodes = 0;
        palette = size > 1 && OneIn(2) ? [.. Enumerable.Range(0, 3).Select(_ => SomeKind())] : [];
        return All(types, size, 0) is { } values && TypeMembership.Surely.HoldAll(types, values) ? values : null;
    }

    public int Below(int limit) => random.Next(limit);

    private T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    private bool OneIn(int times) => random.Next(times) == 0;

    private ImmutableArray<ErlangTerm>? All(IEnumerable<ErlangType> types, int size, int depth)
    {
        var values = ImmutableArray.CreateBuilder<ErlangTerm>();
        foreach (var type in types)
        {
            if (Next(type, size, depth) is not { } value)
            {
                return null;
            }

            values.Add(value);
        }

        return values.ToImmutable();
    }

    private ErlangTerm? Next(ErlangType type, int size, int depth)
    {
        if (depth > Deepest || ++nodes > 10 * MostNodes)
        {
            return null;
        }

        var likely = OneIn(2) ? earlier : hints.Constants;
        if (likely.Count > 0 && OneIn(3) && Pick(likely) is var known && TypeMembership.Surely.Holds(type, known))
        {
            return known;
        }

        var value = Fresh(type, nodes > MostNodes ? 0 : size, depth + 1);
        earlier.AddRange(value is null ? [] : [value]);
        return value;
    }

    private ErlangTerm? Fresh(ErlangType type, int size, int depth) =>
        type switch
        {
            ErlangType.Any => AnyTerm(size, depth),
            ErlangType.Unknown or ErlangType.Variable => null,
            ErlangType.Integers range => Number(range, size),
            ErlangType.Float => new ErlangTerm.Float(
                IsExtreme && OneIn(2) ? Pick(ExtremeFloats) : Floats[Below(Math.Min(Floats.Length, 2 + size))]
            ),
            ErlangType.Atom atom => new ErlangTerm.Atom(atom.Name ?? Atoms[Below(OneIn(4) ? Atoms.Length : 2)]),
            ErlangType.Nil => ErlangTerm.Nil,
            ErlangType.Cells cells => List(cells, size, depth),
            ErlangType.Tuple tuple => All(tuple.Items ?? [.. Enumerable.Repeat(ErlangType.Term, Below(4))], size, depth)
                is { } items
                ? new ErlangTerm.Tuple(items)
                : null,
            ErlangType.Map map => Map(map, size, depth),
            ErlangType.Bits bits => Bits(bits, size),
            ErlangType.Fun fun => Fun(fun, size, depth),
            ErlangType.Handle handle => new ErlangTerm.Handle(handle.Kind),
            ErlangType.Union union => Member(union, size, depth),
            ErlangType.Named { Opaque: not null } named when built is not null && (KeepsInvariants || OneIn(3)) =>
                built.Of(named) is { Count: > 0 } values ? Pick(values)
                : KeepsInvariants ? null
                : Fresh(named.Body, size, depth),
            ErlangType.Named named => Fresh(named.Body, depth > 4 ? size * 2 / 3 : size, depth + 1),
            _ => throw new UnreachableException(),
        };

    private ErlangTerm? AnyTerm(int size, int depth)
    {
        if (palette.Length > 0 && depth < 8 && !OneIn(3))
        {
            return Fresh(Pick(palette), size / 2, depth + 1);
        }

        if (size == 0 || !OneIn(3))
        {
            return Fresh(Kinds[Below(OneIn(4) ? 4 : 2)], size / 2, depth);
        }

        return Fresh(SomeKind(), size / 2, depth);
    }

    private ErlangType SomeKind() => hints.Patterns.Count > 0 && OneIn(2) ? Pick(hints.Patterns) : Pick(Kinds);

    private ErlangTerm? Member(ErlangType.Union union, int size, int depth)
    {
        var members = union.Members.ToList();
        static bool IsLeaf(ErlangType type) => type is ErlangType.Atom or ErlangType.Nil or ErlangType.Integers;
        if (size == 0 && depth > 3 && members.Exists(IsLeaf))
        {
            members.RemoveAll(member => !IsLeaf(member));
        }

        for (var tries = 0; tries < 3 && members.Count > 0; tries++)
        {
            var member = Pick(members) is var first && first is ErlangType.Nil && size > 0 ? Pick(members) : first;
            if (Fresh(member, size, depth) is { } value)
            {
                return value;
            }

            members.Remove(member);
        }

        return null;
    }

    private ErlangTerm.Integer? Number(ErlangType.Integers range, int size)
    {
        var sign = range.Low >= 0 || (!(range.High <= 0) && !OneIn(3)) ? 1 : -1;
        var origin = range.Contains(0) ? 0 : (sign > 0 ? range.Low : range.High) ?? 0;
        for (var tries = 0; tries < 4; tries++)
        {
            BigInteger? number = Below(size < 2 ? 5 : 10) switch
            {
                _ when IsExtreme && OneIn(3) => sign * Pick(Extremes),
                0 => (OneIn(2) ? range.Low + Below(2) : range.High - Below(2)),
                5 or 6 when hints.Integers.Count > 0 => (OneIn(6) ? sign : 1) * (Pick(hints.Integers) + Below(3) - 1),
                7 when range.High - range.Low is { } width => range.Low + (width * Below(1 << 20) >> 20),
                7 when size > 5 => sign * Pick(Edges),
                8 when hints.Integers.Count > 0 && size > 5 => (Pick(hints.Integers) * Below(5))
                    + (Pick(hints.Integers) * Below(2)),
                9 => origin + (sign * Below(1 << Math.Min(size, 12))),
                _ => origin + (sign * Below(2 + size)),
            };
            if (number is { } found && range.Contains(found))
            {
                return new ErlangTerm.Integer(found);
            }
        }

        return range.Contains(origin) ? new ErlangTerm.Integer(origin) : null;
    }

    private ErlangTerm? List(ErlangType.Cells cells, int size, int depth)
    {
        var length = 1 + Below(1 + (OneIn(3) ? size : size / 3));
        return
            All(Enumerable.Repeat(cells.Item, length), size * 2 / 3, depth) is { } items
            && Fresh(cells.End, 0, depth) is { } end
            ? ErlangTerm.Prepend(items, end)
            : null;
    }

    private ErlangTerm? Map(ErlangType.Map map, int size, int depth)
    {
        var chosen = map
            .Associations.SelectMany(each => Enumerable.Repeat(each, each.IsRequired ? 1 : Below(2 + (size / 3))))
            .ToList();
        return All(chosen.SelectMany(each => new[] { each.Key, each.Value }), size * 2 / 3, depth) is { } parts
            ? new ErlangTerm.Map([]).WithParts(parts)
            : null;
    }

    private ErlangTerm.Bits? Bits(ErlangType.Bits type, int size)
    {
        var length = type.Base + ((long)type.Unit * Below(type.Unit < 8 ? 2 + (4 * size) : 2 + size));
        if (length > short.MaxValue)
        {
            return null;
        }

        var start =
            OneIn(2) && hints.Constants.OfType<ErlangTerm.Bits>().ToList() is { Count: > 0 } known
                ? Pick(known).Bytes
                : [];
        var isText = OneIn(2);
        byte Some() =>
            (byte)(
                isText ? Pick("ab01 A-.".ToCharArray()) : (int)Number(new ErlangType.Integers(0, 255), size + 4)!.Value
            );
        byte[] bytes =
        [
            .. Enumerable.Range(0, (int)(length + 7) / 8).Select(place => place < start.Length ? start[place] : Some()),
        ];
        var unused = (8 * bytes.Length) - (int)length;
        if (unused > 0)
        {
            bytes[^1] &= (byte)(0xFF << unused);
        }

        return new ErlangTerm.Bits([.. bytes], unused);
    }

    private ErlangTerm.Fun? Fun(ErlangType.Fun type, int size, int depth)
    {
        var parameters = type.Parameters ?? [.. Enumerable.Repeat(ErlangType.Term, Below(3))];
        if (parameters.Length > LargestFunArity || Next(type.Result, size / 2, depth) is not { } result)
        {
            return null;
        }

        var rule = Below(5) switch
        {
            0 when parameters.Length > 0 => ErlangTerm.Tagged(
                "argument",
                new ErlangTerm.Integer(1 + Below(parameters.Length))
            ),
            1 when parameters.Length == 2 => ErlangTerm.Tagged("ordered"),
            2
            or 3
                when parameters.Length > 0
                    && All([parameters[0], type.Result], size / 2, depth) is [var key, var other]
                    && !key.Descendants().Any(part => part is ErlangTerm.Fun or ErlangTerm.Handle) => ErlangTerm.Tagged(
                "choice",
                key,
                other,
                result
            ),
            _ => null,
        };
        var fun = new ErlangTerm.Fun(parameters.Length, rule);
        return rule is not null && TypeMembership.Surely.Holds(type, fun)
            ? fun
            : fun with
            {
                Rule = ErlangTerm.Tagged("constant", result),
            };
    }
}
