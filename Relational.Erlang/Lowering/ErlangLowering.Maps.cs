using System.Collections.Immutable;
using Relational.Language;
using static Relational.Erlang.Forms;

namespace Relational.Erlang;

// A map has a slot for each key of the layout, and then a list of its other entries, each [Key | Value], in an order
// that depends only on the keys.
internal sealed partial class ErlangLowering
{
    private Expression EmptyMap => Tag(Tags.Map, [.. Enumerable.Repeat(Nil, layout.Keys.Count + 1)]);

    /// <summary>The value, if it is known and could have a slot.</summary>
    private static ErlangTerm? KeyIn(Expression value, Knowledge known)
    {
        if (TupleLayout.AtomIn(value, known) is { } name)
        {
            return new ErlangTerm.Atom(name);
        }

        return known.ConstantIn(value) is { } number ? new ErlangTerm.Integer(number) : null;
    }

    private static Expression ValueOf(ErlangTerm key) =>
        key is ErlangTerm.Integer number ? Integer(Numeral(number.Value)) : Atom(key.AtomName);

    /// <summary>Goes on with a value that may take a choice to work out.</summary>
    private static Expression Joined(Func<WithValue, Expression> lower, Knowledge known, WithValue next) =>
        lower((value, then) => then.Resolve(value)) is var code
        && code.Descendants().Any(part => part is Expression.Match or Expression.Call)
            ? Let(code, value => next(value, known))
            : next(code, known);

    private Expression IfMap(Expression value, Knowledge known, WithParts yes, Onward no) =>
        known.IfTag(value, Tags.Map, layout.Keys.Count + 1, yes, no);

    private Expression ByKey(Expression key, Knowledge known, Func<int, Knowledge, Expression> slot, Onward other)
    {
        program.Wanted.AddKey(KeyIn(key, known));
        Expression From(int place, Knowledge now) =>
            place == layout.Keys.Count
                ? other(now)
                : IfSame(
                    key,
                    ValueOf(layout.Keys[place]),
                    now,
                    then => slot(place, then),
                    then => From(place + 1, then)
                );
        return From(0, known);
    }

    /// <summary>Gives <c>[Value]</c>, or <c>[]</c> if the map does not have the key.</summary>
    private Expression GetSlot(Expression[] map, Expression key, Knowledge known, WithValue next) =>
        Joined(
            end =>
                ByKey(
                    key,
                    known,
                    (place, then) => end(map[place], then),
                    then => CallTotal("find_entry", then, key, map[^1])
                ),
            known,
            next
        );

    private Expression SetSlot(Expression[] map, Expression key, Expression slot, Knowledge known, WithValue next)
    {
        Expression With(int place, Expression part) => Tag(Tags.Map, [.. map[..place], part, .. map[(place + 1)..]]);
        Expression AmongOthers(WithValue end, Knowledge now) =>
            now.IfTag(
                slot,
                Notation.Cons,
                2,
                (cell, then) =>
                    Let(CallTotal("put_entry", then, key, cell[0], map[^1]), others =>
                        end(With(map.Length - 1, others), then)
                    ),
                then =>
                    Let(CallTotal("remove_entry", then, key, map[^1]), others =>
                        end(With(map.Length - 1, others), then)
                    )
            );
        return Joined(
            end => ByKey(key, known, (place, then) => end(With(place, slot), then), then => AmongOthers(end, then)),
            known,
            next
        );
    }

    private Expression Entries(Expression[] map, Knowledge known, WithValue next)
    {
        Expression From(int place, Expression later) =>
            place < 0
                ? next(later, known)
                : Let(CallTotal("with_entry", known, ValueOf(layout.Keys[place]), map[place], later), longer =>
                    From(place - 1, longer)
                );
        return From(layout.Keys.Count - 1, map[^1]);
    }

    private Expression Merge(Expression[] first, Expression[] second, Knowledge known, WithValue next) =>
        InTurn(
            [.. Enumerable.Range(0, first.Length)],
            known,
            (place, now, then) =>
                Let(
                    CallTotal(
                        place < layout.Keys.Count ? "either_slot" : "put_entries",
                        now,
                        first[place],
                        second[place]
                    ),
                    part => then(part, now)
                ),
            (parts, then) => next(Tag(Tags.Map, parts), then)
        );

    private Expression PutAll(Expression map, ImmutableArray<Expression[]> entries, Knowledge known, WithValue next) =>
        entries.IsEmpty
            ? next(map, known)
            : IfMap(
                map,
                known,
                (parts, then) =>
                    SetSlot(parts, entries[0][0], List([entries[0][1]]), then, (larger, now) =>
                        PutAll(larger, entries[1..], now, next)
                    ),
                _ => Stuck
            );

    private Expression LowerMap(CoreErlang.Map map, Context context, Knowledge known, WithValue next) =>
        LowerAll([.. map.Parts()], context, known, (values, start) =>
        {
            Expression From(int place, Expression subject, Knowledge now) =>
                IfMap(
                    subject,
                    now,
                    (parts, then) => place == map.Entries.Length ? next(subject, then) : Put(place, parts, then),
                    Crash("badmap", context, subject)
                );
            Expression Put(int place, Expression[] parts, Knowledge now)
            {
                var (key, value) = (values[(2 * place) + 1], values[(2 * place) + 2]);
                Expression Set(Knowledge then) =>
                    SetSlot(parts, key, List([value]), then, (larger, later) => From(place + 1, larger, later));
                return map.Entries[place].IsExact
                    ? GetSlot(parts, key, now, (slot, then) =>
                        then.IfTag(slot, Notation.Cons, 2, (_, later) => Set(later), Crash("badkey", context, key))
                    )
                    : Set(now);
            }

            return From(0, values[0], start);
        });

    private Expression MatchEntries(
        ImmutableArray<MapEntry> entries,
        Expression[] map,
        Context context,
        Knowledge known,
        Onward no,
        Matched yes
    )
    {
        if (entries.IsEmpty)
        {
            return yes(context, known);
        }

        Expression Present(Expression[] cell, Knowledge now) =>
            MatchOne(entries[0].Value, cell[0], context, now, no, (inner, then) =>
                MatchEntries(entries[1..], map, inner, then, no, yes)
            );
        return Lower(
            entries[0].Key,
            context with
            {
                OnError = no,
            },
            known,
            new Sequel(
                (key, then) => GetSlot(map, key, then, (slot, now) => now.IfTag(slot, Notation.Cons, 2, Present, no))
            )
        );
    }
}
