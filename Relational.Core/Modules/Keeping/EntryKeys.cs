using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>
/// The archive entries that a module's proofs may use, by their keys, each with the first definition that may use it.
/// That order matters: a lemma or a value rests on the definitions before it having returned.
/// </summary>
internal sealed class EntryKeys(
    BoundModule module, DeclarationEntries entries, DeclarationKeys declarations, InterfaceKeys imported)
{
    private readonly Dictionary<Archived, Fingerprint> _keys = [];
    private readonly Dictionary<Fingerprint, (Archived Entry, int Position)> _byKey = [];
    private readonly List<Fingerprint> _importedLemmas = [];
    private int _declared;

    /// <summary>Takes in all that stands above a position. Call it in file order, on the quick pass's thread.</summary>
    public void Reach(int position)
    {
        var imports = module.Imports.Skip(_importedLemmas.Count).TakeWhile(import => import.Position <= position);
        foreach (var (first, names) in imports)
        {
            var offered = names.Values.Concat<IImportable>(names.Types).Select(each => each.Archived!);
            foreach (var entry in offered.Concat(names.Lemmas))
            {
                AddImported(entry, first);
            }

            _importedLemmas.Add(Fingerprint.Of([.. names.Lemmas.Select(KeyOf)]));
        }

        // Later entries may be written already, and may use an import that has not been reached.
        entries.WriteAbove(position);
        for (; _declared < entries.Written.Count && entries.Written[_declared].Position <= position; _declared++)
        {
            var (declaration, entry, first) = entries.Written[_declared];
            Add(entry, Fingerprint.Of([declarations.MeaningOf(declaration), ContentsOf(entry)]), first);
        }
    }

    /// <summary>A lemma is known by what it says, whichever claim proves it.</summary>
    public void AddLemma(Archived lemma, int provedAt) => Add(lemma, ContentsOf(lemma), provedAt + 1);

    /// <summary>Of an entry that has been reached, or a lemma that has been added.</summary>
    public Fingerprint KeyOf(Archived entry) => _keys[entry];

    /// <summary>Null unless the definition at the position may use it.</summary>
    public Archived? Find(Fingerprint key, int position) =>
        _byKey.TryGetValue(key, out var found) && found.Position <= position ? found.Entry : null;

    /// <summary>One hash for the lemmas of each import above a position.</summary>
    public IEnumerable<Fingerprint> ImportedLemmasAbove(int position) =>
        _importedLemmas.Take(module.Imports.Count(import => import.Position <= position));

    private Fingerprint ContentsOf(Archived entry) =>
        Fingerprint.Of([Fingerprint.OfBytes(entry.Nodes.Span), .. entry.Uses.Select(KeyOf)]);

    private void AddImported(Archived entry, int position)
    {
        if (!_keys.ContainsKey(entry))
        {
            Add(entry, imported.KeyOf(entry), position);
            foreach (var used in entry.Uses)
            {
                AddImported(used, position);
            }
        }
    }

    private void Add(Archived entry, Fingerprint key, int position)
    {
        _keys[entry] = key;
        if (Find(key, position) is null)
        {
            _byKey[key] = (entry, position);
        }
    }
}
