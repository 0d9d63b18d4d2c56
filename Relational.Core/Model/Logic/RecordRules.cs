using Relational.Evaluation;

namespace Relational.Model;

/// <summary>The rules for record types: open, exact and updated.</summary>
internal static class RecordRules
{
    public static void NoteMissedLabel(Store store, SetForm form, Value value)
    {
        if (form is FieldsForm record && value is RecordValue)
        {
            store.Context.MissedLabel = record.Head.Labels.FirstOrDefault(label => value.FindField(label) is null);
        }
    }

    public static bool ReduceFields(Store store, Value value, Meaning type, FieldsForm record, Ancestor? ancestor)
    {
        if (record.IsExact && store.Owns(value))
        {
            var parts = record.Fields.Select(_ => LogicHole.Embed(store.NewHole()));
            store.Fill((LogicHole)value, RecordValue.Create(record.Head.Labels, [.. parts]));
        }

        if (!store.Owns(value = value.Resolved))
        {
            if (LogicRules.Inspect(store, value, record.Head) is not { } settled)
            {
                return true;
            }

            value = settled;
            NoteMissedLabel(store, record, value);
            if (!record.Fits(value))
            {
                return false;
            }
        }

        for (var index = 0; index < record.Fields.Length; index++)
        {
            var label = record.Head.Labels[index];
            var field = store.Owns(value) ? LogicHole.Embed(store.NewHole()) : value.FindField(label);
            if (field is null || !ReduceHasField(store, new HasField(value, label, field))
                || !LogicRules.ReduceMember(store, field, type.Part(record.Fields[index]), ancestor))
            {
                return false;
            }
        }

        return true;
    }

    // A record type does not say which other fields there are, so the hole stays empty and collects its fields.
    public static bool ReduceHasField(Store store, HasField goal)
    {
        var value = goal.Value.Resolved;
        if (!store.Owns(value))
        {
            return LogicRules.Inspect(store, value, Head.OfRecord([goal.Label])) is not { } settled
                || (settled.FindField(goal.Label) is { } field && Unifier.Unify(store, field, goal.Field));
        }

        var hole = (LogicHole)value;
        store.Context.Meter.Charge((hole.Watchers?.Count ?? 0) / LogicRules.MembersPerStep);
        return Guesses.FieldsOf(hole).FirstOrDefault(known => known.Label == goal.Label) is { } same
            ? Unifier.Unify(store, same.Field, goal.Field)
            : store.Suspend(new Suspension(goal, Wait.Residue) { Hole = hole });
    }

    public static bool ReduceUpdate(Store store, Member goal, UpdateForm update)
    {
        var (value, type, ancestor) = goal;
        Member InSubject(Value record) => new(record, type.Part(update.Subject), ancestor);

        if (store.Owns(value))
        {
            var (record, field) = (store.NewHole(), LogicHole.Embed(store.NewHole()));
            store.Post(InSubject(record));
            store.Post(new Member(field, type.Part(update.Field), ancestor));
            store.Post(new Updated(record, update.Label, field, value));
            return true;
        }

        if (LogicRules.Inspect(store, value, Head.OfRecord([update.Label])) is not { } settled)
        {
            return true;
        }

        if (settled.FindField(update.Label) is not { } set)
        {
            return false;
        }

        // Before the update, the field had any value or was not there.
        store.Post(new Member(set, type.Part(update.Field), ancestor));
        var changed = Values.WithField(settled, update.Label, LogicHole.Embed(store.NewHole()))!;
        var added = Values.WithField(settled, update.Label, null)!;
        LogicGoal[] origins = [InSubject(added), InSubject(changed)];
        return store.Suspend(new Suspension(goal, Wait.Choice) { Alternatives = origins });
    }

    public static bool ReduceUpdated(Store store, Updated goal)
    {
        if (Hole.Settle(goal.Record, null) is not { } record)
        {
            var blocked = new Blocked(goal.Record.Resolved as Hole, null);
            return store.AcceptOrWait(goal, new Finding(ModelAnswer.Unknown, blocked));
        }

        return Values.WithField(record, goal.Label, goal.Field) is { } updated
            && Unifier.Unify(store, goal.Result, updated);
    }
}
