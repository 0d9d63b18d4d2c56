using System.Numerics;

namespace Relational.Erlang;

/// <summary>
/// The constants and the patterns in some code, which the values that break it are likely to resemble.
/// </summary>
internal sealed class CodeHints
{
    private const int MostNodes = 4000;

    public CodeHints(Codebase codebase, FunctionId root)
    {
        var (seen, pending) = (new HashSet<FunctionId> { root }, new Queue<FunctionId>([root]));
        for (var nodes = 0; nodes < MostNodes && pending.TryDequeue(out var next);)
        {
            foreach (var node in codebase.Find(next)?.Nodes ?? [])
            {
                nodes++;
                Note(node);
                if (node is CoreErlang.Call call && call.Function.Module == root.Module && seen.Add(call.Function))
                {
                    pending.Enqueue(call.Function);
                }
            }
        }

        Constants = [.. Constants.Distinct()];
        Integers = [.. Constants.OfType<ErlangTerm.Integer>().Select(number => number.Value)];
    }

    private CodeHints() { }

    public static CodeHints None { get; } = new();

    public List<ErlangTerm> Constants { get; } = [];

    public List<BigInteger> Integers { get; } = [];

    public List<ErlangType> Patterns { get; } = [];

    /// <summary>A type that holds values that match a pattern.</summary>
    public static ErlangType TypeOf(CoreErlang pattern) =>
        pattern switch
        {
            CoreErlang.Alias alias => TypeOf(alias.Pattern),
            CoreErlang.Literal literal => TypeOf(literal.Value),
            CoreErlang.Tuple tuple => new ErlangType.Tuple([.. tuple.Items.Select(TypeOf)]),
            CoreErlang.Cons cons => new ErlangType.Cells(TypeOf(cons.Head), new ErlangType.Nil()),
            CoreErlang.Map map => new ErlangType.Map([
                .. map.Entries.Select(entry => new Association(TypeOf(entry.Key), TypeOf(entry.Value), true)),
            ]),
            CoreErlang.Binary => new ErlangType.Bits(0, 8),
            _ => ErlangType.Term,
        };

    private static ErlangType TypeOf(ErlangTerm constant) =>
        constant switch
        {
            ErlangTerm.Atom atom => new ErlangType.Atom(atom.Name),
            ErlangTerm.Integer number => new ErlangType.Integers(number.Value, number.Value),
            ErlangTerm.Tuple tuple => new ErlangType.Tuple([.. tuple.Items.Select(TypeOf)]),
            ErlangTerm.List { Items.IsEmpty: true } => new ErlangType.Nil(),
            _ => ErlangType.Term,
        };

    /// <summary>The bytes that a binary pattern starts with.</summary>
    private static IEnumerable<byte> PrefixOf(CoreErlang.Binary binary)
    {
        foreach (var segment in binary.Segments)
        {
            if (
                segment
                    is not
                    (
                        CoreErlang.Literal
                        (ErlangTerm.Integer { Value.Sign: >= 0 } value),
                        CoreErlang.Literal
                        (ErlangTerm.Integer size),
                        1,
                        "integer",
                        _
                    )
                || size.Value % 8 != 0
                || size.Value > short.MaxValue
            )
            {
                yield break;
            }

            for (var shift = (int)size.Value - 8; shift >= 0; shift -= 8)
            {
                yield return (byte)((value.Value >> shift) & byte.MaxValue);
            }
        }
    }

    private void Note(CoreErlang node)
    {
        switch (node)
        {
            case CoreErlang.Literal literal:
                Constants.AddRange(literal.Value.Descendants().Take(20));
                break;
            case CoreErlang.Binary binary:
                Constants.Add(new ErlangTerm.Bits([.. PrefixOf(binary)]));
                break;
            case CoreErlang.Case choice:
                var patterns = choice
                    .Clauses.SelectMany(clause => clause.Patterns)
                    .SelectMany(pattern => pattern.Descendants());
                Patterns.AddRange(
                    patterns.Where(part => part is CoreErlang.Tuple or CoreErlang.Map or CoreErlang.Cons).Select(TypeOf)
                );
                break;
            default:
                break;
        }
    }
}
