using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>Gives one module its report and its interface, from the cache if it can. Its imports have theirs.</summary>
internal sealed class ModuleChecker(
    Workspace workspace, SourceModule module, ModuleCache? cache, ReportDetail detail, CancellationToken cancellation)
{
    private readonly ICheckObserver? _observer = workspace.Observe?.Invoke(module);

    /// <summary>The hash of the interfaces that it is checked against; null if it is not cached whole.</summary>
    private Fingerprint? _interfaces;

    /// <summary>Does what is quick. If long searches are left, the result does the rest.</summary>
    public Action? Begin()
    {
        Action? rest = null;
        Guard(() => rest = RecallOrBegin());
        return rest is null ? null : () => Guard(rest);
    }

    private void Guard(Action work)
    {
        try
        {
            work();
        }
        catch (Exception failure) when (InternalError.IsUnexpected(failure, cancellation))
        {
            Publish(new FileReport(module.Source, Status.Unknown)
            {
                Diagnostics = [InternalError.At(module.Source, default, "checking this file", failure)],
            });
        }
    }

    private void Publish(FileReport report)
    {
        module.Report = ImportVerdicts.AddTo(report, module);
        _observer?.Found(module.Report.Diagnostics);
    }

    private Action? RecallOrBegin()
    {
        if (module.Content is { } content)
        {
            module.Bodies = Fingerprint.Of([content, .. module.Dependencies.Select(target => target.Bodies)]);
            if (module.Imports.All(import => import.Target?.StoredInterface is not null))
            {
                _interfaces = Fingerprint.Of([.. module.Dependencies.Select(target => target.StoredInterface!.Hash)]);
            }
        }

        if (_interfaces is not null && Recall() is { } recalled)
        {
            Publish(recalled);
            return null;
        }

        var (parsed, bound) = module.Bind(ModuleInterface.NamesOf);
        var textDiagnostics = parsed.Diagnostics.AddRange(bound.Diagnostics);
        _observer?.Found(textDiagnostics);
        var analysis = NewAnalysis(bound, isIllFormed: textDiagnostics.Errors().Any());
        if (detail == ReportDetail.Verdicts)
        {
            analysis.CheckQuickly();
            if (analysis.NeedsSearches)
            {
                return () => Finish(analysis, bound, textDiagnostics);
            }
        }

        Finish(analysis, bound, textDiagnostics);
        return null;
    }

    private FileReport? Recall()
    {
        if (module.IsImported && !module.IsInput && workspace.Imported?.GetValueOrDefault(module.Bodies) is { } earlier)
        {
            cache!.Keys.Adopt(module, earlier.Stored, earlier.Interface.Entries);
            (module.Interface, module.StoredInterface) = (earlier.Interface, earlier.Stored);
            return earlier.Report;
        }

        // A proof uses only the imports' interfaces, but a counterexample comes from running their bodies.
        if (module.Stored is not { } entry
            || entry.Interfaces != _interfaces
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
            Share(report);
        }

        return report;
    }

    private ModuleAnalysis NewAnalysis(BoundModule bound, bool isIllFormed)
    {
        var isInvalid =
            isIllFormed || module.Imports.Any(import => import.Target?.Report!.Status is null or Status.Invalid);

        // With no claims, one engine finds verdicts and types, and the types must not depend on what it skipped.
        var sharesEngine = detail == ReportDetail.Types && !ModuleAnalysis.HasClaims(bound);
        return new ModuleAnalysis(
            bound,
            () => workspace.CreateAnalyser(bound, cancellation),
            isInvalid ? Status.Invalid : Status.Unknown,
            cancellation)
        {
            ProvesTermination = workspace.Options.Total,
            Store = sharesEngine ? null : cache?.VerdictsOf(module),
            Observer = _observer,
        };
    }

    private void Finish(ModuleAnalysis analysis, BoundModule bound, ImmutableArray<Diagnostic> textDiagnostics)
    {
        analysis.CheckAll(workspace.Parallelism, findsTypes: detail == ReportDetail.Types);
        var isIllFormed = textDiagnostics.Errors().Any();
        var isComplete = !isIllFormed && module.Imports.All(import => import.Target?.Interface is not null);

        // Types cost far more than the interface, so an entry that has them can serve every later use.
        var exports = module.IsImported || (_interfaces is not null && detail == ReportDetail.Types);
        if (exports && isComplete && analysis.Export() is { } entries)
        {
            Offer(entries, () => bound);
            module.StoredInterface = _interfaces is null ? null : cache!.Keys.Store(module, bound, entries);
        }

        var report = analysis.Report(detail);
        report = report with
        {
            Status = isIllFormed ? Status.Invalid : report.Status,
            Diagnostics = textDiagnostics.AddRange(report.Diagnostics),
        };
        var isRepeatable =
            isComplete && !analysis.HasFailed && report.Diagnostics.All(each => each.Source == module.Source);
        if (isRepeatable && _interfaces is { } interfaces)
        {
            cache!.Store(module.Content!.Value, CacheEntry.Of(module, interfaces, report, detail));
            Share(report);
        }

        Publish(report);
    }

    private void Offer(ImmutableArray<InterfaceEntry> entries, Func<BoundModule> bind) =>
        module.Interface = new ModuleInterface(
            entries, module.Source, bind, module.Dependencies.SelectMany(target => target.Interface!.Lemmas));

    private void Share(FileReport report)
    {
        if (module is { IsImported: true, Interface: { } offered, StoredInterface: { } stored })
        {
            workspace.Imported?.TryAdd(module.Bodies, new ImportedModule(offered, stored, report));
        }
    }
}
