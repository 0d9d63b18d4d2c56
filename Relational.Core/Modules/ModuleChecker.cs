using Relational.Diagnostics;

namespace Relational.Modules;

/// <summary>Gives one module its report and its interface, from the cache if it can. Its imports have theirs.</summary>
internal sealed class ModuleChecker(Workspace workspace, SourceModule module, ModuleCache? cache, ReportDetail detail)
{
    /// <summary>False if the names of some import are not known; then nothing can be stored or offered.</summary>
    private readonly bool _importsAreKnown = module.Imports.All(import => import.Target?.Interface is not null);

    public void Check(CancellationToken cancellation)
    {
        FileReport report;
        try
        {
            (report, var text) = module.Content is { } content && _importsAreKnown
                ? RecallOrAnalyse(content, cancellation)
                : Analyse(module.IsImported, cancellation).Findings;
            module.Interface = text is null ? null : new ModuleInterface(module, text, workspace.Parser);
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

    private Findings RecallOrAnalyse(Fingerprint content, CancellationToken cancellation)
    {
        var interfaces = Fingerprint.Of([.. module.Dependencies.Select(target => target.Interface!.Hash)]);
        module.Bodies = Fingerprint.Of(
            [content, Fingerprint.Of(module.Source.Path), .. module.Dependencies.Select(target => target.Bodies)]);
        if (Recall(interfaces) is { } recalled)
        {
            return recalled;
        }

        // Types cost more than the interface, so an entry that has them can serve every later use.
        var (findings, isRepeatable) = Analyse(module.IsImported || detail == ReportDetail.Types, cancellation);
        if (isRepeatable)
        {
            cache!.Store(content, CacheEntry.Of(module, interfaces, findings, detail));
        }

        return findings;
    }

    private Findings? Recall(Fingerprint interfaces)
    {
        // A proof uses only the imports' types, but a counterexample comes from running their bodies.
        if (module.Stored is not { } entry
            || entry.Interfaces != interfaces
            || (entry.Report.Status != Status.Accepted && entry.Bodies != module.Bodies)
            || (module.IsImported && entry.Interface is null))
        {
            return null;
        }

        var report = detail == ReportDetail.Types ? entry.ReportWithTypes(workspace.Parser) : entry.Report;
        return report is null ? null : new Findings(report, entry.Interface);
    }

    private (Findings Findings, bool IsRepeatable) Analyse(bool describe, CancellationToken cancellation)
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

        var isComplete =
            !isIllFormed && _importsAreKnown && module.Dependencies.All(each => each.Interface!.Fault is null);
        InterfaceText? text = null;
        void Describe() => text = describe && isComplete ? analysis.Describe() : null;
        if (detail == ReportDetail.Types)
        {
            analysis.CheckAll(workspace.Parallelism, askForTypes: () =>
            {
                Describe();
                analysis.FindTypes();
            });
        }
        else
        {
            analysis.CheckAll(workspace.Parallelism);
            Describe();
        }

        var report = analysis.Report(detail);
        report = report with
        {
            Status = isIllFormed ? Status.Invalid : report.Status,
            Diagnostics = textDiagnostics.AddRange(report.Diagnostics),
        };
        var isRepeatable =
            isComplete && !analysis.HasFailed && report.Diagnostics.All(each => each.Source == module.Source);
        return (new Findings(report, text), isRepeatable);
    }
}

/// <summary>What a module's own text gives, leaving aside the verdicts on its imports.</summary>
internal sealed record Findings(FileReport Report, InterfaceText? Interface);
