using System.Collections.Immutable;
using Relational.Evaluation;
using Relational.Language;
using Relational.Model;
using Relational.Syntax;

namespace Relational.Refutation;

/// <summary>
/// Searches among the inputs that meet a claim's premises, which blind trials seldom do. Inputs are sorted into kinds
/// by the outermost tags of their parts, and by how the tests in the claim's own text came out. New ones are bred from
/// the kinds where most of those held, by mixing the parts of two or by choosing some afresh. Each is still tried
/// against the domain.
/// </summary>
internal sealed class InputBreeder : ICallObserver
{
    private const int Seed = 1;
    private const int BlindPercent = 20;
    private const int TournamentSize = 5;

    private readonly Definition definition;
    private readonly ModelContext context;
    private readonly LogicGoal claim;
    private readonly Random random = new(Seed);
    private readonly Dictionary<string, Kind> kindsByKey = [];
    private readonly List<Kind> kinds = [];

    // Of the trial that is running: the calls in the claim's text that are open, and how its tests came out.
    private readonly Stack<int> open = [];
    private readonly List<bool> outcomes = [];

    public InputBreeder(Definition definition, Value value, long steps, CancellationToken cancellation)
    {
        this.definition = definition;
        context = new ModelContext(new Meter(steps, cancellation), this)
        {
            Constants = new(() => Constants.In([definition, definition.DeclaredType!])),
        };
        claim = new Member(value, new Meaning(new FormCompiler().Compile(definition.DeclaredType!)));
    }

    /// <summary>The arguments of trials that went wrong, for one call after another.</summary>
    public IEnumerable<ImmutableArray<Value>> Suspects()
    {
        var (tree, blindEnd) = (new TreeChooser(), context.Meter.Limit * BlindPercent / 100);
        while (!tree.IsFinished && context.Meter.Steps < blindEnd)
        {
            Try([], tree);
            tree.EndTrial();
        }

        var hasPremise = kinds.DistinctBy(kind => kind.Promise.TestsHeld).Count() > 1;
        while (hasPremise && context.Meter.Remaining > 0)
        {
            if (Try(Breed(), new SmallChooser(random)) is { } suspect)
            {
                yield return suspect;
            }
        }
    }

    public void Entered(PendingCall call, int depth)
    {
        var (place, own) = (call.Place, definition.Value!.Span);
        if (place.Source == definition.Source && own.Start <= place.Span.Start && place.Span.End <= own.End)
        {
            open.Push(depth);
        }
    }

    public void Returned(Value value, int depth)
    {
        while (open.TryPeek(out var entered) && entered >= depth)
        {
            open.Pop();
            if (value.Resolved is TagValue { Tag: Notation.True or Notation.False } truth)
            {
                outcomes.Add(truth.Tag == Notation.True);
            }
        }
    }

    private static Value Frozen(Value value)
    {
        if (value.Resolved is Hole or FunctionValue)
        {
            return OpenPart.Instance;
        }

        List<Value> parts = [];
        Values.AddPartsTo(parts, value.Resolved);
        return Values.WithParts(value.Resolved, parts.ConvertAll(Frozen));
    }

    private static IEnumerable<Value> Components(Value value) =>
        Values.LabelsOf(value)?.SelectMany(label => Components(value.FindField(label)!)) ?? [value];

    private static int SizeOf(Value value)
    {
        List<Value> parts = [];
        Values.AddPartsTo(parts, value);
        return 1 + parts.Sum(SizeOf);
    }

    private ImmutableArray<Value>? Try(ImmutableArray<Value> arguments, Chooser chooser)
    {
        open.Clear();
        outcomes.Clear();
        context.GivenArguments = arguments;
        var trial = new ModelTrial(context, chooser);
        var end = TrialSearch.Run(trial, claim, Budgets.BredTrialSteps);
        if (end is not (TrialEnd.Held or TrialEnd.Passed or TrialEnd.Refuted) || trial.Moves.Count == 0)
        {
            return null;
        }

        ImmutableArray<Value> inputs = [.. trial.Inputs.Select(Frozen)];
        if (end == TrialEnd.Refuted)
        {
            return inputs;
        }

        Keep(inputs);
        return null;
    }

    private void Keep(ImmutableArray<Value> inputs)
    {
        var tests = outcomes.Take(Budgets.BredFeatures).ToList();
        var parts = inputs.SelectMany(Components).Take(Budgets.BredFeatures).Select(part => part as TagValue).ToList();
        var key = $"{string.Concat(tests)} {string.Join(' ', parts.Select(part => part?.Tag))}";
        if (!kindsByKey.TryGetValue(key, out var kind))
        {
            // The plain search has tried the inputs whose parts are all leaves.
            var promise = (tests.Count(holds => holds), parts.Count(part => part is { Body: not UnitValue }));
            kinds.Add(kindsByKey[key] = kind = new Kind(promise, []));
        }

        var members = kind.Members;
        if (
            members.Exists(member =>
                member.Length == inputs.Length
                && member.Zip(inputs).All(both => ValueEquality.AreEqual(both.First, both.Second) == true)
            )
        )
        {
            return;
        }

        members.Add(inputs);
        if (members.Count > Budgets.BredOfAKind)
        {
            members.Remove(
                Enumerable.Range(0, TournamentSize).Select(_ => Any(members)).MaxBy(member => member.Sum(SizeOf))
            );
        }
    }

    private T Any<T>(List<T> items) => items[random.Next(items.Count)];

    private ImmutableArray<Value> Parent() =>
        Any(Enumerable.Range(0, TournamentSize).Select(_ => Any(kinds)).MaxBy(kind => kind.Promise)!.Members);

    private ImmutableArray<Value> Breed()
    {
        var (first, second) = (Parent(), Parent());
        if (first.Length == second.Length && random.Next(2) == 0)
        {
            return [.. first.Zip(second, Mix)];
        }

        var size = first.Sum(SizeOf);
        return [.. first.Select(argument => Reopen(argument, size))];
    }

    private Value Mix(Value first, Value second)
    {
        if (Values.LabelsOf(first) is not { } labels || !labels.SequenceEqual(Values.LabelsOf(second) ?? []))
        {
            return random.Next(2) == 0 ? first : second;
        }

        return Values.WithParts(
            first,
            [.. labels.Select(label => Mix(first.FindField(label)!, second.FindField(label)!))]
        );
    }

    // About two parts of the whole are left for the trial to choose again.
    private Value Reopen(Value value, int wholeSize)
    {
        if (value is TagValue && random.Next(wholeSize) < Budgets.ReopenedParts)
        {
            return OpenPart.Instance;
        }

        List<Value> parts = [];
        Values.AddPartsTo(parts, value);
        return Values.WithParts(value, parts.ConvertAll(part => Reopen(part, wholeSize)));
    }

    private sealed record Kind((int TestsHeld, int Branches) Promise, List<ImmutableArray<Value>> Members);

    /// <summary>Chooses at random for a few times, and then takes the simplest case.</summary>
    private sealed class SmallChooser(Random random) : Chooser
    {
        private readonly int length = random.Next(2, 8);

        protected override int Pick(Decision decision)
        {
            var leaves = decision.Leaves == 0 ? decision.Count : decision.Leaves;
            return random.Next(Made.Count < length ? decision.Count : leaves);
        }
    }
}
