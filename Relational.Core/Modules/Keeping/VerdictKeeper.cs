using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>
/// Recalls the verdicts on a module's definitions that still hold, and keeps the new ones. A definition that poses no
/// goal costs less to check than to look up, so it is not kept, and a file of those is not even hashed. Any thread
/// with a large stack may call it.
/// </summary>
internal sealed class VerdictKeeper(BoundModule module, VerdictStore store, DeclarationEntries entries)
{
    private readonly Lock _gate = new();
    private readonly ImmutableArray<Definition> _definitions = module.DefinitionsAndResult;
    private readonly ILookup<string, KeptVerdict> _stored = store.Load().ToLookup(kept => kept.Name);
    private readonly List<KeptVerdict> _current = [];
    private bool _hasNews;

    private TokenText Text => field ??= store.Tokenize(module.Syntax.Source);

    private DeclarationKeys Declarations => field ??= new DeclarationKeys(module, Text, store.ImportedKeys);

    private EntryKeys Entries => field ??= new EntryKeys(module, entries, Declarations, store.ImportedKeys);

    private MovingPlaces Places => field ??= new MovingPlaces(module.Syntax.Source, Text, Declarations);

    /// <summary>Does for a definition's long search what only the quick pass's thread may do.</summary>
    public void Prepare(int position)
    {
        lock (_gate)
        {
            Entries.Reach(position);
        }
    }

    /// <summary>A final verdict if one holds, or else the note that the quick pass cannot settle it.</summary>
    /// <param name="setting">What its long search would be given; null if that is not known yet.</param>
    public Settlement? Recall(int position, Func<SearchSetting?> setting)
    {
        var definition = _definitions[position];
        if (!_stored.Contains(definition.Name.Text))
        {
            return null;
        }

        lock (_gate)
        {
            var goals = Declarations.GoalsOf(definition);
            var candidates = _stored[definition.Name.Text].Where(kept => kept.Goals == goals);
            foreach (var kept in candidates.OrderBy(kept => kept.Verdict.Labour == Labour.Unfinished))
            {
                if (CircumstancesOf(position, kept.Verdict, setting) == kept.Circumstances
                    && HarvestOf(position, kept) is { } harvest)
                {
                    _current.Add(kept);
                    return new Settlement(Places.Follow(definition, kept), harvest, kept.IsQuick);
                }
            }

            return null;
        }
    }

    public void Keep(int position, Settlement settlement, Func<SearchSetting?> setting)
    {
        var (definition, (verdict, (lemmas, grounds), isQuick)) = (_definitions[position], settlement);
        if (verdict.Labour == Labour.None)
        {
            return;
        }

        lock (_gate)
        {
            if (!lemmas.IsEmpty || !grounds.IsEmpty)
            {
                Entries.Reach(position);
                AddLemmas(lemmas, position);
            }

            if (CircumstancesOf(position, verdict, setting) is { } circumstances
                && Places.Tie(definition, verdict) is { } places)
            {
                _hasNews = true;
                _current.Add(new KeptVerdict(
                    definition.Name.Text,
                    Declarations.GoalsOf(definition),
                    circumstances,
                    verdict,
                    isQuick,
                    places,
                    KeysOf(grounds),
                    [.. lemmas.Select(lemma => new KeptLemma(lemma.Nodes, lemma.Names, KeysOf(lemma.Uses)))]));
            }
        }
    }

    public void Save()
    {
        lock (_gate)
        {
            if (_hasNews)
            {
                store.Save(_current, _definitions.Length);
                _hasNews = false;
            }
        }
    }

    private static bool IsOpen(Diagnostic diagnostic) => DefinitionChecker.StatusOf(diagnostic) == Status.Unknown;

    // What a verdict depends on beyond its goals and its grounds; null if that is not known yet.
    private Fingerprint? CircumstancesOf(int position, Verdict verdict, Func<SearchSetting?> setting)
    {
        var definition = _definitions[position];
        var hasStuckPath = verdict.Diagnostics.Any(each => each.Code == DiagnosticCodes.PathAlwaysStuck);
        if (verdict.Status == Status.Accepted && !hasStuckPath)
        {
            // Only a proof of termination reads the code behind an annotation.
            return store.Options.Total ? Declarations.RunOf(definition) : default;
        }

        // A counterexample comes from running that code, and that of the imports.
        List<Fingerprint> parts = [Declarations.RunOf(definition), store.ImportedBodies];
        if (!verdict.Diagnostics.All(each => IsOpen(each) || each.Code == DiagnosticCodes.HiddenPath))
        {
            // The note on what a function is safe on calls types by the names that the file has for them.
            parts.Add(Declarations.OfAliases);
        }

        if (hasStuckPath)
        {
            // Its notes say where the path starts only if that is on another line.
            var span = Declarations.SpanOf(definition);
            parts.Add(Fingerprint.Of(definition.Source.Text[span.Start..span.End]));
        }

        if (verdict.Labour == Labour.Unfinished)
        {
            // Its long search starts with the same short one, so a lemma that has come since is not missed.
            parts.Add(Fingerprint.Of(nameof(Labour.Unfinished)));
        }
        else if (verdict.Status == Status.Unknown || verdict.Diagnostics.Any(IsOpen))
        {
            // A search that failed may succeed with anything more to draw on.
            if (setting() is not { } given)
            {
                return null;
            }

            Entries.Reach(position);
            parts.AddRange(Entries.ImportedLemmasAbove(position));
            parts.AddRange(KeysOf(given.Lemmas));
            parts.AddRange(DefinitionChecker.SeenBy(definition).Select(Declarations.MeaningOf));
        }

        return Fingerprint.Of([.. parts]);
    }

    // Null unless all that the verdict rests on, and all that its lemmas speak of, stands above it.
    private Harvest? HarvestOf(int position, KeptVerdict kept)
    {
        if (kept is { Grounds: [], Lemmas: [] })
        {
            return Harvest.Empty;
        }

        Entries.Reach(position);
        var needed = kept.Grounds.Concat(kept.Lemmas.SelectMany(lemma => lemma.Uses));
        if (needed.Any(key => Entries.Find(key, position) is null))
        {
            return null;
        }

        ImmutableArray<Archived> lemmas =
            [.. kept.Lemmas.Select(lemma => new Archived(lemma.Nodes, lemma.Names, EntriesFor(lemma.Uses)))];
        AddLemmas(lemmas, position);
        return new Harvest(lemmas, EntriesFor(kept.Grounds));

        ImmutableArray<Archived> EntriesFor(ImmutableArray<Fingerprint> keys) =>
            [.. keys.Select(key => Entries.Find(key, position)!)];
    }

    private void AddLemmas(ImmutableArray<Archived> lemmas, int position)
    {
        foreach (var lemma in lemmas)
        {
            Entries.AddLemma(lemma, position);
        }
    }

    private ImmutableArray<Fingerprint> KeysOf(ImmutableArray<Archived> used) => [.. used.Select(Entries.KeyOf)];
}
