using System.Collections.Immutable;

namespace Relational.Erlang;

/// <summary>
/// Values of opaque types that the exports of their modules have built, and which so keep the invariants that the types
/// do not state. It is for any thread.
/// </summary>
internal sealed class OpaqueValues
{
    private const int Rounds = 4;
    private const int CallsInARound = 80;

    private readonly Dictionary<
        (string Module, string Name),
        List<(FunctionId Function, SpecClause Clause)>
    > builders = [];
    private readonly Dictionary<(string, string), List<ErlangTerm>> values = [];
    private readonly Dictionary<((string, string), ErlangTerm), ErlangTerm.Call> calls = [];

    /// <param name="types">Those in which to look for opaque ones.</param>
    public OpaqueValues(CodeAnalysis code, IEnumerable<ErlangType> types)
    {
        foreach (var opaque in Within(types).Select(type => type.Opaque).OfType<(string Module, string)>().Distinct())
        {
            var module = code.Codebase.Find(opaque.Module)!;
            builders[opaque] =
            [
                .. from spec in module.Specs.Values
                where module.Exports(spec.Function)
                from clause in code.Types.Read(spec)
                where OpaqueOf(clause.Result) == opaque
                select (spec.Function, clause),
            ];
        }
    }

    public IEnumerable<FunctionId> Builders =>
        builders.Values.SelectMany(each => each.Select(builder => builder.Function));

    public List<ErlangTerm> Of(ErlangType.Named type) => values.GetValueOrDefault(type.Opaque!.Value, []);

    /// <summary>Runs the builders. Each round may use the values of the last.</summary>
    public void Build(Sandbox sandbox)
    {
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var (opaque, all) in builders)
            {
                var runnable = all.FindAll(builder => sandbox.CanRun(builder.Function));
                var generator = new TermGenerator(CodeHints.None, this, round) { KeepsInvariants = true };
                var tried = new List<(ErlangTerm.Call Plain, ErlangTerm.Call Built)>();
                for (var count = 0; count < CallsInARound && runnable.Count > 0; count++)
                {
                    var (function, clause) = runnable[count % runnable.Count];
                    if (
                        generator.Arguments(clause.Parameters, 2 * round) is { } arguments
                        && AsCalls(clause.Parameters, arguments) is { } built
                    )
                    {
                        tried.Add(
                            (new(function.Module, function.Name, arguments), new(function.Module, function.Name, built))
                        );
                    }
                }

                Keep(opaque, tried.Select(each => each.Built).Zip(sandbox.Run(tried.Select(each => each.Plain))));
            }
        }
    }

    /// <summary>The values, with a call in place of each opaque part; null if some such part was not built.</summary>
    public ImmutableArray<ErlangTerm>? AsCalls(IEnumerable<ErlangType> types, IEnumerable<ErlangTerm> parts)
    {
        var built = types.Zip(parts, AsCalls).ToList();
        return built.Contains(null) ? null : [.. built.OfType<ErlangTerm>()];
    }

    private static (string, string)? OpaqueOf(ErlangType type)
    {
        var seen = new HashSet<ErlangType.Named>();
        while (type is ErlangType.Named { Opaque: null } named && seen.Add(named))
        {
            type = named.Body;
        }

        return (type as ErlangType.Named)?.Opaque;
    }

    private static HashSet<ErlangType.Named> Within(IEnumerable<ErlangType> types)
    {
        var (seen, pending) = (new HashSet<ErlangType.Named>(), new Queue<ErlangType>(types));
        while (seen.Count < Budgets.EncodedTypes && pending.TryDequeue(out var type))
        {
            IEnumerable<ErlangType> parts = type switch
            {
                ErlangType.Named named when seen.Add(named) && named.Opaque is null => [named.Body],
                ErlangType.Union union => union.Members,
                ErlangType.Cells cells => [cells.Item],
                ErlangType.Tuple({ } items) => items,
                ErlangType.Map map => map.Associations.Select(each => each.Value),
                _ => [],
            };
            parts.ToList().ForEach(pending.Enqueue);
        }

        return seen;
    }

    private void Keep((string, string) opaque, IEnumerable<(ErlangTerm.Call Call, CallEnd End)> runs)
    {
        values.TryAdd(opaque, []);
        foreach (var (call, end) in runs.OrderBy(run => run.Call.Descendants().Count()))
        {
            // A fun or a handle that has been read from the VM cannot be sent back.
            if (
                end is CallEnd.Returned(var value)
                && !value.Descendants().Any(part => part is ErlangTerm.Fun or ErlangTerm.Handle)
                && calls.TryAdd((opaque, value), call)
            )
            {
                values[opaque].Add(value);
            }
        }
    }

    private ErlangTerm? AsCalls(ErlangType type, ErlangTerm value) => AsCalls(type, value, []);

    /// <param name="open">The named types that this same value is already being followed through.</param>
    private ErlangTerm? AsCalls(ErlangType type, ErlangTerm value, ImmutableHashSet<ErlangType.Named> open)
    {
        ErlangTerm? Parts(IEnumerable<ErlangType> types) =>
            AsCalls(types, value.Parts()) is { } parts ? value.WithParts(parts) : null;
        return (type, value) switch
        {
            (ErlangType.Named { Opaque: { } opaque }, _) => calls.GetValueOrDefault((opaque, value)),
            (ErlangType.Named named, _) => open.Contains(named) ? null : AsCalls(named.Body, value, open.Add(named)),
            (ErlangType.Union union, _) => union
                .Members.Where(member => TypeMembership.Surely.Holds(member, value))
                .Select(member => AsCalls(member, value, open))
                .FirstOrDefault(built => built is not null),
            (ErlangType.Tuple({ } items), _) => Parts(items),
            (ErlangType.Cells cells, ErlangTerm.List list) => Parts([.. list.Items.Select(_ => cells.Item), cells.End]),
            (ErlangType.Map map, ErlangTerm.Map(var entries)) => Parts(
                entries
                    .Select(entry => map.Associations.First(each => TypeMembership.Surely.Holds(each.Key, entry.Key)))
                    .SelectMany(each => new[] { each.Key, each.Value })
            ),
            (ErlangType.Fun fun, ErlangTerm.Fun { Rule.Tag: "constant" or "choice" })
                when Within([fun.Result]).Any(named => named.Opaque is not null) => null,
            _ => value,
        };
    }
}
