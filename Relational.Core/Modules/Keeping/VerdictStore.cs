using System.Collections.Immutable;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>
/// The kept verdicts of one file, whatever its text: one value in the cache, since a value for each of thousands of
/// definitions would cost more than their proofs. It also holds some verdicts on earlier versions, for edits that are
/// undone.
/// </summary>
/// <param name="module">Its imports have been checked.</param>
internal sealed class VerdictStore(ModuleCache cache, SourceModule module, IModuleParser parser)
{
    public CheckOptions Options => cache.Options;

    public InterfaceKeys ImportedKeys => cache.Keys;

    /// <summary>The hash of the text of all that it imports, which a counterexample may run through.</summary>
    public Fingerprint ImportedBodies { get; } =
        Fingerprint.Of([.. module.Dependencies.Select(target => target.Bodies)]);

    public TokenText Tokenize(SourceText source) => new(source, parser);

    /// <summary>The latest first.</summary>
    public ImmutableArray<KeptVerdict> Load() => cache.FindVerdicts(module.Identity, module.Source);

    /// <summary>Puts these before those that are there now, some of which another process may have added.</summary>
    /// <param name="definitions">How many the file has, which decides how many verdicts are worth their room.</param>
    public void Save(IEnumerable<KeptVerdict> current, int definitions)
    {
        var room = (2 * definitions) + Budgets.SpareVerdicts;
        cache.StoreVerdicts(module.Identity, [.. current.Concat(Load()).DistinctBy(kept => kept.Version).Take(room)]);
    }
}
