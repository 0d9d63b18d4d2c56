using System.Collections.Immutable;
using System.Diagnostics;
using QuikGraph;
using QuikGraph.Algorithms;
using Relational.Language;

namespace Relational.Erlang;

/// <summary>Which way a core type may differ from the Erlang type that it stands for.</summary>
internal enum Slack
{
    /// <summary>It holds every value of that type, and perhaps others: right for what is given.</summary>
    Wider,

    /// <summary>Each Erlang value in it is in that type: right for what is promised.</summary>
    Narrower,
}

/// <summary>Lowers Erlang types to the core's.</summary>
internal sealed class TypeEncoder(ValueLayout layout, ValueLayout wanted)
{
    private static readonly CoreType Top = new CoreType.Top();
    private static readonly CoreType Bottom = new CoreType.Bottom();
    private static readonly CoreType Natural = new CoreType.Range(0, null);
    private static readonly CoreType Nil = Tag(Notation.Nil);

    private readonly Dictionary<(object, Slack), RecursiveType> aliases = [];
    private readonly AdjacencyGraph<RecursiveType, SEdge<RecursiveType>> mentions = new();
    private readonly List<string> variables = [];
    private RecursiveType? current;

    /// <summary>The type variables that it may use, each for a name that it meets.</summary>
    public ImmutableArray<TypeVariable> Variables { get; init; } = [];

    /// <summary>The first type that was met of which nothing is known.</summary>
    public string? Unknown { get; private set; }

    // The kernel learns from an equality only between values that hold no function, but the automata prefer TOP.
    private CoreType AnyName => layout.Style.HasFlag(LayoutStyle.Inductive) ? new CoreType.Data() : Top;

    public static CoreType Tag(string name, params IReadOnlyList<CoreType> parts) =>
        new CoreType.Tag(name, Pack(parts));

    public static CoreType Pack(IReadOnlyList<CoreType> parts) =>
        Forms.Nest(parts, new CoreType.Unit(), (left, right) => new CoreType.Pair(left, right));

    public static CoreType Either(params IEnumerable<CoreType> members) =>
        members.ToList() switch
        {
            [] => Bottom,
            [var only] => only,
            var several => new CoreType.Union([.. several]),
        };

    public CoreType Encode(ErlangType type, Slack slack) =>
        type switch
        {
            ErlangType.Any => slack == Slack.Wider ? AnyTerm() : Top,
            ErlangType.Unknown unknown => EncodeUnknown(unknown, slack),
            ErlangType.Variable variable => EncodeVariable(variable, slack),
            ErlangType.Integers(var low, var high) => Tag(Tags.Integer, new CoreType.Range(low, high)),
            ErlangType.Float => EncodeFloat(slack),
            ErlangType.Atom(null) => Either(
                Tag(Notation.True),
                Tag(Notation.False),
                Tag(Tags.Atom, slack == Slack.Wider ? AnyName : Top)
            ),
            ErlangType.Atom({ } name) => Tags.IsBoolean(name) ? Tag(name) : Tag(Tags.Atom, Tag(Tags.OfAtom(name))),
            ErlangType.Nil => Nil,
            ErlangType.Cells cells => Tag(Notation.Cons, Encode(cells.Item, slack), TailOf(cells, slack)),
            ErlangType.Union([ErlangType.Nil, ErlangType.Cells { End: ErlangType.Nil } cells]) => TailOf(cells, slack),
            ErlangType.Tuple(null) => Either(AnyTuples(slack)),
            ErlangType.Tuple({ } items) => EncodeTuple(items, slack),
            ErlangType.Map map => EncodeMap(map, slack),
            ErlangType.Bits bits => EncodeBits(bits, slack),
            ErlangType.Fun fun => EncodeFun(fun, slack),
            ErlangType.Handle(var kind) => Tag(Tags.Handle, Tag(kind, Top)),
            ErlangType.Union union => Either(union.Members.Select(member => Encode(member, slack))),
            ErlangType.Named named when named.Body is ErlangType.Any => Encode(named.Body, slack),
            ErlangType.Named named => Define(named, slack, () => Encode(named.Body, slack)),
            _ => throw new UnreachableException(),
        };

    /// <summary>
    /// What a call gives where exceptions are values: one of these, or any exception that is deliberate.
    /// </summary>
    public CoreType Outcomes(CoreType value, Slack slack) =>
        Either([Tag(Tags.Value, value), .. Tags.Deliberate.Select(kind => Tag(kind, Encode(ErlangType.Term, slack)))]);

    /// <summary>Tells each alias which others it is recursive with. No type is encoded after this.</summary>
    public void Finish()
    {
        var components = new Dictionary<RecursiveType, int>();
        mentions.StronglyConnectedComponents(components);
        foreach (var group in aliases.Values.GroupBy(alias => components[alias]).Where(group => group.Count() > 1))
        {
            group.ToList().ForEach(member => ((List<TypeAlias>)member.Group).AddRange(group));
        }
    }

    private static Slack Opposite(Slack slack) => slack == Slack.Wider ? Slack.Narrower : Slack.Wider;

    private static CoreType EncodeBits(ErlangType.Bits bits, Slack slack)
    {
        var (bytes, extra) = Math.DivRem(bits.Base, 8);
        CoreType Sized(int least, int? most, int fewest, int last) =>
            Tag(Tags.Bits, new CoreType.Range(least, most), new CoreType.Range(fewest, last), Top);
        return bits.Unit switch
        {
            0 => Sized(bytes, bytes, extra, extra),
            1 when extra > 0 => Either(Sized(bytes, bytes, extra, 7), Sized(bytes + 1, null, 0, 7)),
            1 => Sized(bytes, null, 0, 7),
            8 => Sized(bytes, null, extra, extra),
            _ when slack == Slack.Narrower => Sized(bytes, bytes, extra, extra),
            _ => bits.Unit % 8 == 0 ? Sized(bytes, null, extra, extra) : Sized(bytes, null, 0, 7),
        };
    }

    private static ErlangTerm? OnlyValueOf(ErlangType type) =>
        type.Alternatives() switch
        {
            [ErlangType.Atom({ } name)] => new ErlangTerm.Atom(name),
            [ErlangType.Integers({ } low, var high)] when low == high => new ErlangTerm.Integer(low),
            _ => null,
        };

    private static bool MayOverlap(ErlangType first, ErlangType second) =>
        first
            .Alternatives()
            .Exists(one =>
                second
                    .Alternatives()
                    .Exists(other => one.GetType() == other.GetType() || IsVague(one) || IsVague(other))
            );

    private static bool IsVague(ErlangType type) => type is ErlangType.Any or ErlangType.Unknown or ErlangType.Variable;

    private CoreType EncodeUnknown(ErlangType.Unknown type, Slack slack)
    {
        Unknown ??= type.Description;
        return slack == Slack.Wider ? AnyTerm() : Bottom;
    }

    private CoreType EncodeVariable(ErlangType.Variable type, Slack slack)
    {
        if (!variables.Contains(type.Name))
        {
            variables.Add(type.Name);
        }

        var use = new CoreType.Use((current?.Parameters ?? Variables)[variables.IndexOf(type.Name)]);
        return slack == Slack.Wider ? new CoreType.Intersection([use, AnyTerm()]) : use;
    }

    private CoreType EncodeFloat(Slack slack)
    {
        wanted.HasFloats |= slack == Slack.Wider;
        return Tag(Tags.Float, Top);
    }

    private CoreType AnyTerm()
    {
        wanted.HasAnyTerm = wanted.HasFloats = true;
        return layout.Style.HasFlag(LayoutStyle.Loose)
            ? Top
            : Define(ErlangType.Term, Slack.Wider, () =>
                Either([Tag(Notation.Cons, AnyTerm(), AnyTerm()), .. AllButCells()])
            );
    }

    private IEnumerable<CoreType> AllButCells() =>
        [
            Encode(ErlangType.Integer, Slack.Wider),
            EncodeFloat(Slack.Wider),
            Encode(new ErlangType.Atom(null), Slack.Wider),
            Nil,
            .. AnyTuples(Slack.Wider),
            EncodeMap((ErlangType.Map)BuiltInTypes.AnyMap, Slack.Wider),
            EncodeBits(new ErlangType.Bits(0, 1), Slack.Wider),
            Tag(Tags.Fun, Natural, Top),
            Tag(Tags.Handle, Either(Tag("pid", Top), Tag("port", Top), Tag("reference", Top))),
        ];

    private CoreType TailOf(ErlangType.Cells cells, Slack slack)
    {
        var cell = Tag(Notation.Cons, Top);
        CoreType End(ErlangType end) =>
            end switch
            {
                ErlangType.Cells => Bottom,
                ErlangType.Any when slack == Slack.Narrower => new CoreType.Difference(Top, [cell]),
                ErlangType.Any or ErlangType.Unknown when slack == Slack.Wider => Either(AllButCells()),
                _ => Encode(end, slack),
            };
        return Define(cells, slack, () =>
            Either([
                .. cells.End.Alternatives().Select(End),
                Tag(Notation.Cons, Encode(cells.Item, slack), TailOf(cells, slack)),
            ])
        );
    }

    private IEnumerable<CoreType> AnyTuples(Slack slack) =>
        [
            .. layout.Arities.Select(arity =>
                slack == Slack.Wider
                    ? EncodeTuple([.. Enumerable.Repeat(ErlangType.Term, arity)], slack)
                    : Tag(Tags.Tuple(arity), Top)
            ),
            Tag(Tags.AnyTuple, slack == Slack.Wider ? OtherItems() : Top),
        ];

    // A tuple is a list only if its size has no tag, so the lengths that have one are left out while they are few.
    private CoreType OtherItems()
    {
        var items = Encode(ErlangType.ListOf(ErlangType.Term), Slack.Wider);
        var shortest = Enumerable.Range(0, 4).FirstOrDefault(arity => !layout.Arities.Contains(arity), 4);
        return Enumerable.Range(0, shortest).Aggregate(items, (rest, _) => Tag(Notation.Cons, AnyTerm(), rest));
    }

    private CoreType EncodeTuple(ImmutableArray<ErlangType> items, Slack slack)
    {
        wanted.AddTuple(items.Length, items.IsEmpty ? null : (OnlyValueOf(items[0]) as ErlangTerm.Atom)?.Name);
        var parts = items.Select(item => Encode(item, slack)).ToList();
        if (!layout.Arities.Contains(items.Length))
        {
            return Tag(Tags.AnyTuple, new CoreType.List([.. parts]));
        }

        var leads = layout.LeadsOf(items.Length);
        if (leads.Count == 0)
        {
            return Tag(Tags.Tuple(items.Length), parts);
        }

        var membership = slack == Slack.Wider ? TypeMembership.Possibly : TypeMembership.Surely;
        var led = leads
            .Where(lead => membership.Holds(items[0], new ErlangTerm.Atom(lead)))
            .Select(lead => Tag(Tags.OfAtom(lead), parts[1..]));
        var firsts = items[0].Alternatives();
        if (firsts.RemoveAll(first => first is ErlangType.Atom({ } name) && leads.Contains(name)) > 0)
        {
            parts[0] = Either(firsts.Select(first => Encode(first, slack)));
        }

        return Tag(Tags.Tuple(items.Length), Either(firsts.Count == 0 ? led : led.Append(Tag(Tags.Unled, parts))));
    }

    private CoreType EncodeMap(ErlangType.Map map, Slack slack)
    {
        foreach (var key in map.Associations.SelectMany(each => each.Key.Alternatives()))
        {
            wanted.AddKey(OnlyValueOf(key));
        }

        bool IsSlot(ErlangType key) => OnlyValueOf(key) is { } only && layout.Keys.Contains(only);
        if (slack == Slack.Narrower && map.Associations.Any(each => each.IsRequired && !IsSlot(each.Key)))
        {
            return Bottom;
        }

        var open = map.Associations.Where(each => !each.Key.Alternatives().TrueForAll(IsSlot)).ToList();
        CoreType Entry(Association association, int place)
        {
            var earlier = open[..place]
                .Where(other => slack == Slack.Narrower && MayOverlap(other.Key, association.Key));
            ImmutableArray<CoreType> values =
            [
                .. earlier.Append(association).Select(each => Encode(each.Value, slack)),
            ];
            return Tag(
                Notation.Cons,
                Encode(association.Key, slack),
                values is [var only] ? only : new CoreType.Intersection(values)
            );
        }

        CoreType Others() =>
            Define(map, slack, () => Either(Nil, Tag(Notation.Cons, Either(open.Select(Entry)), Others())));
        return Tag(Tags.Map, [.. layout.Keys.Select(key => SlotOf(map, key, slack)), open.Count == 0 ? Nil : Others()]);
    }

    private CoreType SlotOf(ErlangType.Map map, ErlangTerm key, Slack slack)
    {
        var first = map.Associations.FirstOrDefault(each => TypeMembership.Possibly.Holds(each.Key, key));
        if (first is null)
        {
            return Nil;
        }

        var value = TypeMembership.Surely.Holds(first.Key, key)
            ? first.Value
            : new ErlangType.Unknown("the type of a key");
        var present = Tag(Notation.Cons, Encode(value, slack), Nil);
        return map.Associations.Any(each => each.IsRequired && OnlyValueOf(each.Key) == key)
            ? present
            : Either(Nil, present);
    }

    private CoreType EncodeFun(ErlangType.Fun fun, Slack slack)
    {
        if (fun.Parameters is not { } parameters)
        {
            // Nothing is known of what such a fun returns.
            wanted.HasFloats |= slack == Slack.Wider;
            return slack == Slack.Wider || fun.Result is ErlangType.Any ? Tag(Tags.Fun, Natural, Top) : Bottom;
        }

        var domain = parameters.Select(parameter => Encode(parameter, Opposite(slack)));
        var result = Encode(fun.Result, slack);
        var arrow = new CoreType.Arrow(
            Pack([.. layout.HasEffects ? domain.Prepend(Top) : domain]),
            layout.Catches ? Outcomes(result, slack) : result
        );
        return Tag(Tags.Fun, new CoreType.Numeral(parameters.Length), arrow);
    }

    private CoreType Define(object key, Slack slack, Func<CoreType> body)
    {
        var user = current;
        if (!aliases.TryGetValue((key, slack), out var alias))
        {
            if (aliases.Count >= Budgets.EncodedTypes)
            {
                throw new OutOfBudgetException();
            }

            alias = new RecursiveType([
                .. Variables.Select(each => new TypeVariable(each.Name, VariableSort.Parameter)),
            ])
            {
                Group = new List<TypeAlias>(),
            };
            mentions.AddVertex(current = aliases[(key, slack)] = alias);
            alias.Body = body();
            current = user;
        }

        if (alias == user)
        {
            return new CoreType.Use(alias.Self);
        }

        if (user is not null)
        {
            mentions.AddEdge(new SEdge<RecursiveType>(user, alias));
        }

        return new CoreType.Instance(
            alias,
            [.. (user?.Parameters ?? Variables).Select(each => new CoreType.Use(each))]
        );
    }

    private sealed class RecursiveType(ImmutableArray<TypeVariable> parameters) : TypeAlias("type")
    {
        public TypeVariable Self { get; } = new("Self", VariableSort.Recursion);

        public ImmutableArray<TypeVariable> Parameters { get; } = parameters;

        public CoreType Body { get; set; } = Bottom;

        public override AliasEquation Equation => new(Self, Parameters, Body);
    }
}
