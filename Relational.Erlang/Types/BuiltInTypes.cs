using System.Collections.Immutable;
using static Relational.Erlang.ErlangType;

namespace Relational.Erlang;

/// <summary>The types that the reference manual predefines.</summary>
internal static class BuiltInTypes
{
    public static ErlangType AnyMap { get; } = new Map([new Association(Term, Term, IsRequired: false)]);

    private static readonly ErlangType Byte = new Integers(0, byte.MaxValue);
    private static readonly ErlangType Character = new Integers(0, 0x10FFFF);
    private static readonly ErlangType Binary = new Bits(0, 8);
    private static readonly ErlangType AnyAtom = new Atom(null);
    private static readonly ErlangType Empty = new Nil();

    private static readonly ErlangType IoList = new Named(
        "iolist()",
        new Lazy<ErlangType>(() => Either(Empty, new Cells(Either(Byte, Binary, IoList!), Either(Empty, Binary))))
    )
    {
        Name = "iolist()",
    };

    /// <summary>Those without arguments. Where several names mean one type, the usual one is first.</summary>
    public static ImmutableArray<(string Name, ErlangType Type)> Plain { get; } =
    [
        ("term", Term),
        ("any", Term),
        ("dynamic", Term),
        ("none", None),
        ("no_return", None),
        ("atom", AnyAtom),
        ("module", AnyAtom),
        ("node", AnyAtom),
        ("boolean", ErlangType.Boolean),
        ("bool", ErlangType.Boolean),
        ("integer", Integer),
        ("non_neg_integer", new Integers(0, null)),
        ("pos_integer", new Integers(1, null)),
        ("neg_integer", new Integers(null, -1)),
        ("byte", Byte),
        ("arity", Byte),
        ("char", Character),
        ("float", new Float()),
        ("number", Number),
        ("timeout", Either(new Atom("infinity"), new Integers(0, null))),
        ("nil", Empty),
        ("list", ListOf(Term)),
        ("nonempty_list", new Cells(Term, Empty)),
        ("string", ListOf(Character)),
        ("nonempty_string", new Cells(Character, Empty)),
        ("maybe_improper_list", Either(Empty, new Cells(Term, Term))),
        ("nonempty_maybe_improper_list", new Cells(Term, Term)),
        ("binary", Binary),
        ("nonempty_binary", new Bits(8, 8)),
        ("bitstring", new Bits(0, 1)),
        ("nonempty_bitstring", new Bits(1, 1)),
        ("iolist", IoList),
        ("iodata", Either(IoList, Binary)),
        ("function", new Fun(null, Term)),
        ("fun", new Fun(null, Term)),
        ("mfa", new ErlangType.Tuple([AnyAtom, AnyAtom, Byte])),
        ("pid", new Handle("pid")),
        ("port", new Handle("port")),
        ("reference", new Handle("reference")),
        ("identifier", Either(new Handle("pid"), new Handle("port"), new Handle("reference"))),
    ];

    public static ErlangType? Find(string name, ImmutableArray<ErlangType> arguments) =>
        (name, arguments) switch
        {
            ("tuple", _) => new ErlangType.Tuple(arguments),
            ("union", _) => new Union(arguments),
            ("list", [var item]) => ListOf(item),
            ("nonempty_list", [var item]) => new Cells(item, Empty),
            ("maybe_improper_list", [var item, var end]) => Either(Empty, new Cells(item, Either(Empty, end))),
            ("nonempty_maybe_improper_list", [var item, var end]) => new Cells(item, Either(Empty, end)),
            ("nonempty_improper_list", [var item, var end]) => new Cells(item, end),
            (_, []) => Plain.FirstOrDefault(entry => entry.Name == name).Type,
            _ => null,
        };

    private static Union Either(params ImmutableArray<ErlangType> members) => new(members);
}
