using System.Collections.Immutable;

namespace Relational.Erlang;

/// <summary>The errors that a spec's safety rules out. Any other exception is deliberate.</summary>
internal static class RuntimeErrors
{
    public static ImmutableArray<string> Reasons { get; } =
    [
        "function_clause",
        "case_clause",
        "if_clause",
        "try_clause",
        "else_clause",
        "badmatch",
        "badarg",
        "badarith",
        "badfun",
        "badarity",
        "badmap",
        "badkey",
        "badrecord",
        "bad_generator",
        "bad_filter",
    ];

    /// <summary>The reason is one of them, alone or paired with a value.</summary>
    public static bool Include(ErlangTerm reason) =>
        (reason is ErlangTerm.Tuple([var first, _]) ? first : reason) is ErlangTerm.Atom(var name)
        && Reasons.Contains(name);
}
