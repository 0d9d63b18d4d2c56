using System.Collections.Immutable;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>What is kept of a checked module, with what it depended on besides its own text.</summary>
/// <param name="Imports">Kept so that an unchanged file need not be parsed.</param>
/// <param name="Interfaces">The hash of the interfaces that it was checked against.</param>
/// <param name="Bodies">The hash of all the text that a counterexample may have run through.</param>
/// <param name="Report">Without types, and without the verdicts on imports.</param>
/// <param name="Interface">Null if no run has needed it.</param>
/// <param name="Types">
/// The report's aliases, then the type and shape of each entry, as text that is only ever shown; null until needed.
/// </param>
internal sealed record CacheEntry(
    ImmutableArray<ImportDeclaration> Imports,
    Fingerprint Interfaces,
    Fingerprint Bodies,
    FileReport Report,
    StoredInterface? Interface,
    string? Types)
{
    private static readonly Identifier Placeholder = new("x");

    public static CacheEntry Of(
        SourceModule module, Fingerprint interfaces, FileReport report, ReportDetail detail) => new(
        [.. module.Imports.Select(import => import.Declaration)],
        interfaces,
        module.Bodies,
        report,
        module.StoredInterface,
        detail == ReportDetail.Types ? TypesOf(report) : null);

    /// <summary>The report with its types, or null if they were not kept.</summary>
    public FileReport? ReportWithTypes(IModuleParser parser)
    {
        if (Types is null || parser.Parse(new SourceText(Report.Path, Types)) is not { HasErrors: false } parsed)
        {
            return null;
        }

        var declarations = parsed.Syntax.Declarations;
        var types = declarations.OfType<AssumeDeclaration>().Select(assume => assume.Type).ToList();
        var entries = Report.Entries;
        if (types.Count != 2 * entries.Length)
        {
            return null;
        }

        return (Report with { Aliases = [.. declarations.OfType<TypeDeclaration>()] }).WithEntries(
            [.. entries.Select((entry, at) => entry with { Type = types[2 * at], Shape = types[(2 * at) + 1] })]);
    }

    private static string TypesOf(FileReport report)
    {
        var types = report.Entries.SelectMany(entry => new[] { entry.Type!, entry.Shape! });
        Declaration[] all = [.. report.Aliases, .. types.Select(type => new AssumeDeclaration(Placeholder, type))];
        return string.Join('\n', all.Select(declaration => SyntaxPrinter.Print(declaration)));
    }
}
