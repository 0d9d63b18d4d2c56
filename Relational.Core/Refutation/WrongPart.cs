using System.Collections.Immutable;
using Relational.Evaluation;
using Relational.Language;
using Relational.Model;
using Relational.Syntax;

namespace Relational.Refutation;

/// <summary>Goes down from a value that is outside a type to the field, item or condition that is to blame.</summary>
internal sealed class WrongPart(Definition origin, CancellationToken cancellation)
{
    private const int DeepestPart = 400;

    private readonly ModelContext context = new(new Meter(Budgets.BlameSteps, cancellation))
    {
        Constants = new(() => []),
    };

    private int partsLeft = DeepestPart;

    /// <summary>Nothing if the value is wrong as a whole.</summary>
    public List<string> Of(Value value, Meaning type) => Inside(value.Resolved, type.Expose(), new Way([]));

    private static bool IsPrintedWhole(Value value) =>
        Values.NumberOf(value) is not null || Values.TextOf(value) is not null;

    /// <summary>The parts of a value beside those of a form; null if it does not have that form.</summary>
    private static List<(Value Value, SetForm Form)>? PartsOf(Value value, SetForm form) =>
        form switch
        {
            TagForm tag => tag.Head.Fits(value) ? [(((TagValue)value).Body.Resolved, tag.Body)] : null,
            PairForm pair => value is PairValue both
                ? [(both.Left.Resolved, pair.Left), (both.Right.Resolved, pair.Right)]
                : null,
            FieldsForm record => record.Head.Fits(value)
                ?
                [
                    .. record.Head.Labels.Zip(record.Fields, (label, field) =>
                        (value.FindField(label)!.Resolved, field)
                    ),
                ]
                : null,
            ExactForm exact => ValueEquality.AreEqual(value, exact.Value) == false ? null : [],
            _ => [],
        };

    /// <summary>What a form only names is not looked into.</summary>
    private static bool HasFormOf(Value value, SetForm form) =>
        form switch
        {
            UnionForm union => union.Members.Any(member => HasFormOf(value, member)),
            QuantifiedForm exists => HasFormOf(value, exists.Body),
            RangeForm => Values.NumberOf(value) is not null,
            _ => PartsOf(value, form)?.TrueForAll(part => HasFormOf(part.Value, part.Form)) == true,
        };

    private static IEnumerable<(TypeVariable Variable, Value Value)> Occurrences(Value value, SetForm form) =>
        form is VariableForm use
            ? [(use.Variable, value)]
            : (PartsOf(value, form) ?? []).SelectMany(part => Occurrences(part.Value, part.Form));

    private static Value? ValueOf(Meaning type) =>
        type.Expose() switch
        {
            { Form: ExactForm exact } => exact.Value,
            { Form: TagForm tag } whole when ValueOf(whole.Part(tag.Body)) is { } body => Values.Tag(
                tag.Head.Tag,
                body
            ),
            { Form: PairForm pair } whole
                when (ValueOf(whole.Part(pair.Left)), ValueOf(whole.Part(pair.Right))) is ({ } left, { } right) =>
                new PairValue(left, right),
            _ => null,
        };

    private static List<string> Difference(Value first, Value second, Way way)
    {
        var pending = new Stack<(Value, Value)>();
        for (var depth = 0; depth < DeepestPart && !IsPrintedWhole(first); depth++)
        {
            pending.Clear();
            if (!ValueEquality.PushParts(first, second, pending))
            {
                break;
            }

            var (mine, theirs) = pending.FirstOrDefault(pair =>
                ValueEquality.AreEqual(pair.Item1, pair.Item2) == false
            );
            if (mine is null)
            {
                break;
            }

            var label = Values
                .LabelsOf(first)
                ?.FirstOrDefault(each => first.FindField(each) == mine && second.FindField(each) == theirs);
            (way, first, second) = (way.Into(first, label), mine.Resolved, theirs.Resolved);
        }

        return way.IsNamed ? [$"the two differ in {way.Phrase}: {first} against {second}"] : [];
    }

    private bool IsOutside(Value value, Meaning type) =>
        Solver.Decide(context, new Member(value, type)).Answer == ModelAnswer.No;

    private List<string> At(Value value, Meaning type, Way? way)
    {
        var notes = Inside(value, type.Expose(), way);
        return notes.Count > 0 || way is not { IsNamed: true }
            ? notes
            : [$"{way.Phrase} of the result is {value}, which is not in {WitnessBuilder.Describe(type)}"];
    }

    /// <param name="way">Null for a value that a constraint has put together, which is no part of the result.</param>
    private List<string> Inside(Value value, Meaning type, Way? way)
    {
        if (--partsLeft < 0)
        {
            return [];
        }

        switch (type.Form)
        {
            case UnionForm union:
                var fitting = union
                    .Members.Select(member => type.Part(member).Expose())
                    .Where(each => HasFormOf(value, each.Form));
                return fitting.ToList() is [var only] ? Inside(value, only, way) : [];
            case IntersectionForm both:
                return
                [
                    .. both
                        .Members.Select(type.Part)
                        .Where(each => IsOutside(value, each))
                        .Take(1)
                        .SelectMany(each => Inside(value, each.Expose(), way)),
                ];
            case QuantifiedForm { IsUniversal: false } exists:
                return Unmet(value, type, exists, way);
            case FieldsForm record when Values.LabelsOf(value) is { } labels && !record.Head.Fits(value):
                return [$"{value} has no field {record.Head.Labels.Except(labels).First()}"];
        }

        var parts = IsPrintedWhole(value) ? null : PartsOf(value, type.Form);
        if (parts?.FindIndex(part => IsOutside(part.Value, type.Part(part.Form))) is not (>= 0 and var index))
        {
            return [];
        }

        var label = (type.Form as FieldsForm)?.Head.Labels[index] ?? Values.LabelsOf(value)?[index];
        return At(parts[index].Value, type.Part(parts[index].Form), way?.Into(value, label));
    }

    private List<string> Unmet(Value value, Meaning type, QuantifiedForm exists, Way? way)
    {
        var found = Occurrences(value, exists.Body).ToLookup(each => each.Variable, each => each.Value);
        var bindings = type.Bindings;
        foreach (var variable in exists.Variables)
        {
            if (found[variable].FirstOrDefault() is not { } first)
            {
                return [];
            }

            if (found[variable].FirstOrDefault(other => ValueEquality.AreEqual(first, other) == false) is { } second)
            {
                return Difference(first, second, new Way([]));
            }

            bindings = Binding.OfValue(variable, first, bindings);
        }

        foreach (var (lower, upper) in exists.Bounds)
        {
            if (
                ValueOf(new Meaning(lower, bindings)) is { } subject
                && IsOutside(subject, new Meaning(upper, bindings))
            )
            {
                return Failing(
                    subject,
                    new Meaning(upper, bindings),
                    way,
                    isWhole: ReferenceEquals(subject.Resolved, value)
                );
            }
        }

        return Inside(value, new Meaning(exists.Body, bindings).Expose(), way);
    }

    private List<string> Failing(Value subject, Meaning bound, Way? way, bool isWhole)
    {
        if (bound.Form is ConditionForm { Condition: var condition })
        {
            var values = condition
                .Variables.Select(each => (each.Local, ValueOf(bound.Part(new VariableForm(each)))))
                .ToList();
            return values.Exists(each => each.Item2 is null)
                ? []
                : [.. new FalsePart(origin, cancellation).Of(condition.Test, condition.Source, values!)];
        }

        // That a smaller value is outside the same relation says nothing new.
        return bound.IsRecursion || isWhole
            ? Inside(subject.Resolved, bound.Expose(), isWhole ? way : null)
            : [$"for that, {subject} would have to be in {WitnessBuilder.Describe(bound)}"];
    }

    /// <summary>The way from a value to one of its parts.</summary>
    /// <param name="Steps">Innermost first.</param>
    /// <param name="Passed">The items of a list, or the parts of a tuple, that lie before this one.</param>
    /// <param name="IsCell">It is the pair inside a list.</param>
    private sealed record Way(ImmutableList<string> Steps, int Passed = 0, bool IsCell = false, bool IsTail = false)
    {
        public bool IsNamed => !IsCell && Phrase != "";

        public string Phrase => string.Join(" of ", Passed == 0 ? Steps : Steps.Insert(0, Rest));

        private string Rest => IsTail ? $"what follows item {Passed}" : $"part {Passed + 1}";

        /// <param name="label">Null for the body of a tag.</param>
        public Way Into(Value whole, string? label)
        {
            if (whole is TagValue { Tag: Notation.Cons } && (IsTail || Passed == 0))
            {
                return this with { IsCell = true };
            }

            var inTuple = whole is PairValue && (IsCell || !IsTail);
            if (inTuple && label == Notation.Right)
            {
                return new Way(Steps, Passed + 1, IsTail: IsCell);
            }

            if (inTuple)
            {
                return new Way(Steps.Insert(0, $"{(IsCell ? "item" : "part")} {Passed + 1}"));
            }

            var reached = new Way(Passed == 0 ? Steps : Steps.Insert(0, Rest));
            return whole switch
            {
                TagValue { Tag: Notation.Cons } => reached.Into(whole, label),
                TagValue tagged => new Way(reached.Steps.Insert(0, $"the <{tagged.Tag}>")),
                _ => new Way(reached.Steps.Insert(0, $"the field {label}")),
            };
        }
    }
}
