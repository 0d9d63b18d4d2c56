using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>A verdict with what its searches left behind.</summary>
/// <param name="IsQuick">The quick pass reached it, and so its lemmas serve the rest of that pass.</param>
internal sealed record Settlement(Verdict Verdict, Harvest Harvest, bool IsQuick);

/// <summary>
/// Reaches the verdicts of one module in two passes. The quick pass takes every definition, in order, in one engine.
/// Each that is left gets a long search in an engine of its own, which reads the declarations and lemmas above it from
/// their entries. So no verdict depends on timing, and an earlier claim serves alike whether it was proved or recalled.
/// </summary>
internal sealed class ModuleProofs
{
    private readonly ImmutableArray<Definition> _definitions;
    private readonly GuardedAnalyser _analyser;
    private readonly VerdictKeeper? _keeper;
    private readonly ICheckObserver? _observer;
    private readonly ClaimGroups _groups;
    private readonly Settlement?[] _settled;
    private readonly SortedDictionary<int, (Verdict Verdict, ImmutableArray<int> Group)> _unfinished = [];

    /// <param name="store">Where verdicts are kept between runs; null for nowhere.</param>
    public ModuleProofs(BoundModule module, GuardedAnalyser analyser, VerdictStore? store, ICheckObserver? observer)
    {
        _definitions = module.DefinitionsAndResult;
        _analyser = analyser;
        _observer = observer;
        _settled = new Settlement?[_definitions.Length];
        _groups = new ClaimGroups(_definitions, PosesGoal);
        Entries = new DeclarationEntries(module, analyser);
        _keeper = store is null ? null : new VerdictKeeper(module, store, Entries);
    }

    public DeclarationEntries Entries { get; }

    public bool NeedsSearches => _unfinished.Count > 0;

    /// <summary>What the claims have proved that others can use, in file order.</summary>
    public IEnumerable<Archived> Lemmas => LemmasOf(Enumerable.Range(0, _settled.Length));

    /// <summary>Null if there is nothing to prove of the definition at this position, or the engine failed.</summary>
    public Verdict? VerdictAt(int position) => _settled[position]?.Verdict;

    public void CheckQuickly()
    {
        List<int> positions =
        [
            .. Enumerable.Range(0, _definitions.Length)
                .Where(position => _definitions[position] is { IsInvalid: false, Value: not null }),
        ];
        _observer?.Began(positions.ConvertAll(position => _definitions[position]));
        try
        {
            positions.ForEach(CheckQuickly);
        }
        finally
        {
            _keeper?.Save();
        }
    }

    /// <summary>Runs the long searches, each after those of its group, on up to this many threads.</summary>
    public void Search(int parallelism, CancellationToken cancellation)
    {
        if (!NeedsSearches)
        {
            return;
        }

        List<int> positions = [.. _unfinished.Keys];
        using var schedule = new Schedule<int>(
            positions,
            position => _unfinished[position].Group.Where(_unfinished.ContainsKey),
            (position, _) => SearchAt(position),
            parallelism,
            cancellation);
        positions.ForEach(schedule.WaitFor);
    }

    private bool PosesGoal(int position) =>
        _unfinished.ContainsKey(position) || _settled[position] is { Verdict.Labour: not Labour.None };

    private void CheckQuickly(int position)
    {
        var definition = _definitions[position];
        if (_keeper?.Recall(position, () => SettingIfKnown(position)) is { } kept)
        {
            _analyser.Ask(definition, engine =>
            {
                engine.PassOver(definition, kept.Verdict, kept.IsQuick ? kept.Harvest.Lemmas : []);
                return kept;
            });
            if (kept.Verdict.Labour == Labour.Unfinished)
            {
                PutOff(position, kept.Verdict);
            }
            else
            {
                Settle(position, kept);
            }

            return;
        }

        var verdict = _analyser.Ask(definition, engine => engine.CheckQuickly(definition));
        if (verdict?.Labour == Labour.Unfinished)
        {
            // Typing may cancel its search many times, and the quick pass need not fail at it anew each time.
            _keeper?.Keep(position, new Settlement(verdict, Harvest.Empty, IsQuick: true), () => null);
            PutOff(position, verdict);
            return;
        }

        if (verdict?.Labour == Labour.Searched)
        {
            Entries.WriteAbove(position);
        }

        Conclude(position, verdict, _analyser, () => SettingIfKnown(position));
    }

    private void PutOff(int position, Verdict unfinished)
    {
        Entries.WriteAbove(position);
        _keeper?.Prepare(position);
        _unfinished[position] = (unfinished, _groups.Before(position));
    }

    private void SearchAt(int position)
    {
        var (definition, (unfinished, group)) = (_definitions[position], _unfinished[position]);
        var setting = SettingOf(position, group);
        if (_keeper?.Recall(position, () => setting) is { Verdict.Labour: not Labour.Unfinished } kept)
        {
            Settle(position, kept);
            return;
        }

        _observer?.Searching(definition);
        var analyser = _analyser.Fresh();
        var verdict = analyser.Ask(definition, engine => engine.Search(definition, unfinished, setting));
        Conclude(position, verdict, analyser, () => setting);
        _keeper?.Save();
    }

    private void Conclude(int position, Verdict? verdict, GuardedAnalyser analyser, Func<SearchSetting?> setting)
    {
        var definition = _definitions[position];
        var harvest = verdict?.Labour == Labour.Searched
            ? analyser.Ask(definition, engine => engine.TakeHarvest())
            : Harvest.Empty;
        if (verdict is null || harvest is null)
        {
            Settle(position, null);
            return;
        }

        if (!verdict.Diagnostics.IsEmpty)
        {
            var hinted = verdict.Diagnostics.Select(each => HiddenPathHints.AddTo(each, definition));
            verdict = verdict with { Diagnostics = [.. hinted] };
        }

        var settlement = new Settlement(verdict, harvest, IsQuick: analyser == _analyser);
        _keeper?.Keep(position, settlement, setting);
        Settle(position, settlement);
    }

    private void Settle(int position, Settlement? settlement)
    {
        _settled[position] = settlement;
        if (settlement is { Verdict.Diagnostics: [_, ..] diagnostics })
        {
            _observer?.Found(diagnostics);
        }

        _observer?.Settled(_definitions[position]);
    }

    // Null while a claim of its group is still to be searched, which may yet bring a lemma.
    private SearchSetting? SettingIfKnown(int position)
    {
        var group = _groups.Before(position);
        return group.Any(_unfinished.ContainsKey) ? null : SettingOf(position, group);
    }

    private SearchSetting SettingOf(int position, ImmutableArray<int> group) =>
        new(declaration => Entries.Find(declaration, position), [.. LemmasOf(group)]);

    private IEnumerable<Archived> LemmasOf(IEnumerable<int> positions) =>
        positions.SelectMany(position => _settled[position]?.Harvest.Lemmas ?? []);
}
