using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>Gives one module its report and its interface, from the cache if it can. Its imports have theirs.</summary>
internal sealed class ModuleChecker(Workspace workspace, SourceModule module, ModuleCache? cache, ReportDetail detail)
{
    public void Check(CancellationToken cancellation)
    {
        FileReport report;
        try
        {
            var importsHaveKeys = module.Imports.All(import => import.Target?.StoredInterface is not null);
            report = module.Content is { } content && importsHaveKeys
                ? RecallOrAnalyse(content, cancellation)
                : Analyse(module.IsImported, cancellation).Report;
        }
        catch (Exception failure) when (InternalError.IsUnexpected(failure, cancellation))
        {
            report = new FileReport(module.Source, Status.Unknown)
            {
                Diagnostics = [InternalError.At(module.Source, default, "checking this file", failure)],
            };
        }

        module.Report = ImportVerdicts.AddTo(report, module);
    }

    private FileReport RecallOrAnalyse(Fingerprint content, CancellationToken cancellation)
    {
        var interfaces = Fingerprint.Of([.. module.Dependencies.Select(target => target.StoredInterface!.Hash)]);
        module.Bodies = Fingerprint.Of(
            [content, Fingerprint.Of(module.Source.Path), .. module.Dependencies.Select(target => target.Bodies)]);
        if (Recall(interfaces) is { } recalled)
        {
            return recalled;
        }

        // Types cost far more than the interface, so an entry that has them can serve every later use.
        var (report, bound, isRepeatable) = Analyse(module.IsImported || detail == ReportDetail.Types, cancellation);
        if (module.Interface is { } offered)
        {
            module.StoredInterface = cache!.Keys.Store(module, bound, offered.Entries);
        }

        if (isRepeatable)
        {
            cache!.Store(content, CacheEntry.Of(module, interfaces, report, detail));
        }

        return report;
    }

    private FileReport? Recall(Fingerprint interfaces)
    {
        // A proof uses only the imports' interfaces, but a counterexample comes from running their bodies.
        if (module.Stored is not { } entry
            || entry.Interfaces != interfaces
            || (entry.Report.Status != Status.Accepted && entry.Bodies != module.Bodies)
            || (module.IsImported && entry.Interface is null))
        {
            return null;
        }

        var report = detail == ReportDetail.Types ? entry.ReportWithTypes(workspace.Parser) : entry.Report;
        if (report is not null && module.IsImported)
        {
            Offer(cache!.Keys.Restore(module, entry.Interface!), () => module.Bind(ModuleInterface.NamesOf).Bound);
            module.StoredInterface = entry.Interface;
        }

        return report;
    }

    private (FileReport Report, BoundModule Bound, bool IsRepeatable) Analyse(
        bool export, CancellationToken cancellation)
    {
        var (parsed, bound) = module.Bind(ModuleInterface.NamesOf);
        var textDiagnostics = parsed.Diagnostics.AddRange(bound.Diagnostics);
        var isIllFormed = textDiagnostics.Errors().Any();
        var isInvalid =
            isIllFormed || module.Imports.Any(import => import.Target?.Report!.Status is null or Status.Invalid);
        var analysis = new ModuleAnalysis(
            bound,
            () => workspace.CreateAnalyser(bound, cancellation),
            isInvalid ? Status.Invalid : Status.Unknown,
            cancellation);
        analysis.CheckAll(workspace.Parallelism, detail == ReportDetail.Types ? analysis.FindTypes : null);

        var isComplete = !isIllFormed && module.Imports.All(import => import.Target?.Interface is not null);
        if (export && isComplete && analysis.Export() is { } entries)
        {
            Offer(entries, () => bound);
        }

        var report = analysis.Report(detail);
        report = report with
        {
            Status = isIllFormed ? Status.Invalid : report.Status,
            Diagnostics = textDiagnostics.AddRange(report.Diagnostics),
        };
        var isRepeatable =
            isComplete && !analysis.HasFailed && report.Diagnostics.All(each => each.Source == module.Source);
        return (report, bound, isRepeatable);
    }

    private void Offer(ImmutableArray<InterfaceEntry> entries, Func<BoundModule> bind) =>
        module.Interface = new ModuleInterface(
            entries, module.Source, bind, module.Dependencies.SelectMany(target => target.Interface!.Lemmas));
}
