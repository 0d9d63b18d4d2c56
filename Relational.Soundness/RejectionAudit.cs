using Relational.Diagnostics;
using Relational.Modules;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Soundness;

/// <summary>
/// Looks for true claims that are rejected. The engine may fail to prove one, but it may not refute it.
/// </summary>
internal static class RejectionAudit
{
    /// <summary>
    /// For a program that is true by construction. A path that is always stuck is rightly an error even there, if only
    /// ill-typed values reach it, and so is whatever follows from that.
    /// </summary>
    public static Fault? OfTrueProgram(ProgramAudit audit)
    {
        var errors = audit.Bindings.SelectMany(binding => binding.Verdict.Diagnostics.Errors()).ToList();
        return errors.Exists(error => error.Code == DiagnosticCodes.PathAlwaysStuck)
            || errors.Find(IsRefutation) is not { } refutation
            ? null
            : new Fault(FaultKind.FalseRejection, $"the program is true by construction, but {refutation.Message}");
    }

    /// <summary>
    /// Annotates the last <c>let</c> of an accepted module with its own printed type, and with its shape.
    /// </summary>
    public static Fault? OfOwnTypes(Auditor auditor, BoundModule module)
    {
        if (module.Definitions is not [.., { Value: not null } last])
        {
            return null;
        }

        using var watchdog = new Watchdog(auditor.Cancellation);
        return watchdog.Watch(() =>
        {
            var printer = auditor.Workspace.CreateAnalyser(module, watchdog.Token);
            TypeExpr[] printed = [printer.TypeOf(last), printer.ShapeOf(last)];
            var types = printed.Select(type => SyntaxPrinter.Print(type)).Distinct().ToList();
            var text = module.Syntax.Source.Text[..module.Syntax.Declarations[^1].Span.End] + "\n"
                + string.Concat(printer.Aliases.Select(alias => SyntaxPrinter.Print(alias) + "\n"))
                + string.Concat(types.Select(type => $"let {last.Name.Text}'' : {type} = {last.Name.Text}\n"));
            var loaded = auditor.Load(text);
            if (loaded.Status == Status.Invalid)
            {
                return new Fault(FaultKind.ChangedMeaning, $"a type printed for {last.Name.Text} is invalid");
            }

            var checker = auditor.Workspace.CreateAnalyser(loaded.Bound, watchdog.Token);
            return loaded.Bound.Definitions.TakeLast(types.Count).Zip(types)
                .Where(copy => checker.Check(copy.First).Diagnostics.Any(IsRefutation))
                .Select(copy => new Fault(
                    FaultKind.FalseRejection, $"{last.Name.Text} is rejected at what is printed for it, {copy.Second}"))
                .FirstOrDefault();
        });
    }

    private static bool IsRefutation(Diagnostic diagnostic) =>
        diagnostic.Code is DiagnosticCodes.AnnotationRefuted or DiagnosticCodes.Stuck;
}
