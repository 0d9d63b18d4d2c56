using System.Collections.Immutable;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>What is kept of a checked module, with what it depended on besides its own text.</summary>
/// <param name="Imports">Kept so that an unchanged file need not be parsed.</param>
/// <param name="Interfaces">The hash of the interfaces that it was checked against.</param>
/// <param name="Bodies">The hash of all the text that a counterexample may have run through.</param>
/// <param name="Report">Without types, and without the verdicts on imports.</param>
/// <param name="Interface">Null if no run has needed it.</param>
/// <param name="Types">The report's aliases, then the type and shape of each entry; null until needed.</param>
internal sealed record CacheEntry(
    ImmutableArray<ImportDeclaration> Imports,
    Fingerprint Interfaces,
    Fingerprint Bodies,
    FileReport Report,
    InterfaceText? Interface,
    DeclarationText? Types)
{
    private static readonly Identifier Placeholder = new("x");

    public static CacheEntry Of(
        SourceModule module, Fingerprint interfaces, Findings findings, ReportDetail detail) => new(
        [.. module.Imports.Select(import => import.Declaration)],
        interfaces,
        module.Bodies,
        findings.Report,
        findings.Interface,
        detail == ReportDetail.Types ? TypesOf(findings.Report) : null);

    /// <summary>The report with its types, or null if they were not kept.</summary>
    public FileReport? ReportWithTypes(IModuleParser parser)
    {
        var declarations = Types?.Parse(parser, Report.Source).Syntax?.Declarations;
        var types = declarations?.OfType<AssumeDeclaration>().Select(assume => assume.Type).ToList();
        var entries = Report.Entries;
        if (types?.Count != 2 * entries.Length)
        {
            return null;
        }

        return (Report with { Aliases = [.. declarations!.Value.OfType<TypeDeclaration>()] }).WithEntries(
            [.. entries.Select((entry, at) => entry with { Type = types[2 * at], Shape = types[(2 * at) + 1] })]);
    }

    private static DeclarationText TypesOf(FileReport report) => DeclarationText.Of(
    [
        .. report.Aliases,
        .. report.Entries
            .SelectMany(entry => new[] { entry.Type!, entry.Shape! })
            .Select(type => new AssumeDeclaration(Placeholder, type)),
    ]);
}
