using System.Collections.Immutable;
using Relational.Cli.Explaining;
using Relational.Cli.Inspection;
using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Evaluation;
using Relational.Modules;
using Relational.Parsing;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Cli.Repl;

/// <summary>What the REPL can do with the names defined so far. It needs a large stack.</summary>
internal sealed class Session(Terminal terminal, Workspace workspace, bool plain, long stepLimit)
{
    private const string EntryPath = "<input>";
    private const int MostSolutions = 10;
    private const int LongestValue = 20_000;

    private readonly SessionScope _scope = new();

    /// <summary>It remembers its imports, so a file is one module by whichever entries it is reached.</summary>
    private readonly Workspace _workspace = workspace with
    {
        Cache = workspace.Cache ?? new MemoryCacheStore(),
        Imported = new(),
    };

    /// <summary>The module that last defined each name, accepted or not.</summary>
    private readonly Dictionary<string, BoundModule> _origins = [];

    public Scope Scope => _scope.Current;

    /// <summary>Checks declarations and keeps them; checks an expression and runs it.</summary>
    public void Enter(string text, CancellationToken cancellation)
    {
        var source = new SourceText(EntryPath, text);
        var (syntax, diagnostics) = SourceParser.ParseModule(source);
        var status = Status.Accepted;
        var bound = _scope.Bind(syntax, Import);
        diagnostics = diagnostics.AddRange(bound.Diagnostics);
        var isIllFormed = diagnostics.Errors().Any() && status == Status.Accepted;
        Admit(new LoadedModule(bound, isIllFormed ? Status.Invalid : status, diagnostics), cancellation);

        ImportedNames? Import(ImportDeclaration import)
        {
            var loaded =
                _workspace.Load(ModuleInput.FromSyntax(new ModuleSyntax(source, [import], null)), cancellation);
            (status, diagnostics) = (Statuses.Worst(status, loaded.Status), diagnostics.AddRange(loaded.Diagnostics));
            return loaded.Status == Status.Accepted ? loaded.Bound.Imports[0].Names : null;
        }
    }

    /// <summary>
    /// The file is read on its own, as <c>check</c> would read it, and its names then join the session's.
    /// </summary>
    public void Load(string path, CancellationToken cancellation) =>
        Admit(_workspace.Load(ModuleInput.FromFile(path), cancellation), cancellation);

    public void ShowType(string text, CancellationToken cancellation)
    {
        var source = new SourceText(EntryPath, text);
        var (expression, diagnostics) = SourceParser.ParseExpression(source);
        var bound = _scope.Bind(new ModuleSyntax(source, [], expression));
        terminal.Report(diagnostics.AddRange(bound.Diagnostics));
        if (bound.Result is not { IsInvalid: false })
        {
            return;
        }

        var inspector = new Inspector(_workspace, bound, cancellation);
        var verdict = inspector.Check(bound.Result);
        terminal.Report(verdict.Diagnostics);
        if (verdict.Status == Status.Accepted)
        {
            var subject = expression is NameExpr(var name) ? Scope.FindValue(name)! : bound.Result;
            terminal.Out.WriteLine(inspector.SignatureOf(subject).Describe(plain: plain));
        }
    }

    public void Decide(string lowerText, string upperText, CancellationToken cancellation)
    {
        SourceText lowerSource = new("LOWER", lowerText), upperSource = new("UPPER", upperText);
        var (lower, upper) = (SourceParser.ParseType(lowerSource), SourceParser.ParseType(upperSource));
        terminal.Report([.. lower.Diagnostics, .. upper.Diagnostics]);
        if (lower.Value is null || upper.Value is null)
        {
            return;
        }

        var query = QueryBinder.Bind(lower.Value, lowerSource, upper.Value, upperSource, Scope);
        var report = new InclusionReport(query.Diagnostics);
        if (!query.IsInvalid)
        {
            var empty = _scope.Bind(new ModuleSyntax(lowerSource, [], null));
            var analyser = _workspace.CreateAnalyser(empty, cancellation);
            var answer = analyser.Decide(lower.Value, upper.Value, MostSolutions);
            report = report with { Answer = answer, Aliases = analyser.Aliases, Unknowns = query.Unknowns };
        }

        report.WriteText(terminal, plain, Scope);
    }

    public void Explain(string name, CancellationToken cancellation)
    {
        if (_origins.GetValueOrDefault(name) is not { } module)
        {
            var hint = Scope.FindValue(name) is null
                ? Spelling.DidYouMean(name, _origins.Keys)
                : "it is imported or assumed";
            terminal.Complain($"no `let` of this session defines `{name}`" + (hint is null ? "" : $"; {hint}"));
            return;
        }

        var inspector = new Inspector(_workspace, module, cancellation);
        var account = Account.Of(inspector, inspector.Bodies.Last(each => each.Name.Text == name), cancellation);
        new TextAccount(terminal.Out, terminal.OutHasColour).Write(account);
    }

    /// <summary>A module is kept whole or not at all, since later proofs would rest on what it promises.</summary>
    private void Admit(LoadedModule loaded, CancellationToken cancellation)
    {
        var module = loaded.Bound;
        terminal.Report(loaded.Diagnostics);
        if (loaded.Status != Status.Accepted)
        {
            return;
        }

        var analysis = _workspace.Analyse(loaded, observer: null, cancellation);
        analysis.CheckAll(_workspace.Parallelism);
        var isAccepted = analysis.Report(ReportDetail.Verdicts).Status == Status.Accepted;
        if (isAccepted && !DefinitionsEnd(module, cancellation))
        {
            return;
        }

        var entries = isAccepted ? analysis.Export() : null;
        var report = analysis.Report(isAccepted ? ReportDetail.Types : ReportDetail.Verdicts);
        foreach (var binding in report.Bindings)
        {
            _origins[binding.Name] = module;
        }

        var writer = new TypeReportWriter(terminal, plain, namesFiles: false);
        if (report.Status == Status.Accepted)
        {
            _scope.Add(module, entries!.Value, report);
            writer.Write(report with { Result = null });
        }
        else
        {
            terminal.Report(report.Diagnostics);
            NoteNotKept(report.Bindings);
        }

        // A run needs no proof, so an expression that is only not proved still gets its value.
        if (module.Result is not null && report.Status != Status.Rejected)
        {
            Run(module.Result, report, cancellation);
        }
    }

    /// <summary>Later proofs take every definition that is kept, or imported, to have returned.</summary>
    private bool DefinitionsEnd(BoundModule module, CancellationToken cancellation)
    {
        if (new Evaluator(stepLimit, cancellation).FindEndless(module) is not var (definition, outcome))
        {
            return true;
        }

        var place = new Place(definition.Source, definition.Name.Span);
        terminal.Report(RunFailures.Describe(outcome, place, stepLimit, plain).Item2);
        terminal.Error.WriteLine("note: nothing was defined");
        return false;
    }

    private void NoteNotKept(ImmutableArray<BindingReport> bindings)
    {
        if (bindings.FirstOrDefault(binding => binding.Status != Status.Accepted) is { } failed)
        {
            terminal.Error.WriteLine($"note: nothing was defined; `:explain {failed.Name}` shows more");
        }
    }

    private void Run(Definition expression, FileReport report, CancellationToken cancellation)
    {
        terminal.Out.Flush();
        var outcome = new Evaluator(stepLimit, cancellation).Evaluate(expression);
        if (outcome is not Returned(var value))
        {
            var place = new Place(expression.Source, expression.Name.Span);
            terminal.Report(RunFailures.Describe(outcome, place, stepLimit, plain).Item2);
            return;
        }

        var text = ValuePrinter.Print(value, plain, LongestValue);
        if (report is not { Status: Status.Accepted, Result.Shape: { } shape })
        {
            terminal.Out.WriteLine(text);
            return;
        }

        foreach (var alias in TypeCard.AliasesFor([shape], report.Aliases))
        {
            terminal.Out.WriteLine(Paint.Faint.On(SyntaxPrinter.Layout(alias, plain), terminal.OutHasColour));
        }

        terminal.Out.WriteLine(SyntaxPrinter.Layout(shape, plain, $"{text} : "));
    }
}
