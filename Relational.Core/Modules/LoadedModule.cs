using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>
/// A file that is parsed and bound, with its imports in place, but not analysed. Any thread may read it.
/// </summary>
/// <param name="Status">The best that the file can be: invalid after an error, else its worst import's status.</param>
/// <param name="Diagnostics">From reading, parsing, importing and binding; those of imported files come first.</param>
internal sealed record LoadedModule(BoundModule Bound, Status Status, ImmutableArray<Diagnostic> Diagnostics)
{
    public SourceText Source => Bound.Syntax.Source;

    /// <summary>Where its verdicts are kept between runs; null for nowhere.</summary>
    public VerdictStore? Verdicts { get; init; }

    /// <summary>Binds a module whose imports all have their reports.</summary>
    public static LoadedModule Of(SourceModule module, Func<SourceModule, ImportedNames?> namesOf)
    {
        var (parsed, bound) = module.Bind(namesOf);
        var own = parsed.Diagnostics.AddRange(bound.Diagnostics);
        var status = own.Errors().Any() ? Status.Invalid : Status.Accepted;
        var report = ImportVerdicts.AddTo(new FileReport(module.Source, status) { Diagnostics = own }, module);
        return new LoadedModule(bound, report.Status, report.Diagnostics);
    }
}
