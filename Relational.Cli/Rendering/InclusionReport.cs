using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Cli.Rendering;

/// <summary>What a <c>sub</c> query came to, and its two printed forms.</summary>
internal sealed record InclusionReport(ImmutableArray<Diagnostic> Diagnostics)
{
    /// <summary>Null if the query is invalid.</summary>
    public SubtypingAnswer? Answer { get; init; }

    public ImmutableArray<TypeDeclaration> Aliases { get; init; } = [];

    public ImmutableArray<QueryUnknown> Unknowns { get; init; } = [];

    private (string Word, Paint Paint) Verdict => Answer?.Status switch
    {
        Inclusion.Holds => ("holds", Paint.Success),
        Inclusion.Fails => ("fails", Paint.Error),
        Inclusion.Unknown => ("unknown", Paint.Warning),
        _ => ("invalid", Paint.Error),
    };

    public void WriteJson(TextWriter output, bool plain) => output.WriteJsonLine(json =>
    {
        json.WriteString("status", Verdict.Word);
        json.WriteObjects("solutions", Answer?.Solutions ?? [], solution =>
        {
            foreach (var (name, type) in solution)
            {
                json.WriteSyntax(name, type, plain);
            }
        });
        json.WriteBoolean("complete", Answer?.Complete ?? false);
        json.WriteSyntax("counterexample", Answer?.Counterexample, plain);
        json.WriteStrings("aliases", Aliases.Select(alias => SyntaxPrinter.Print(alias, plain)));
        json.WriteDiagnostics(Diagnostics);
    });

    /// <param name="scope">Where the query was read, to tell when an unknown looks like a misspelt alias.</param>
    public void WriteText(Terminal terminal, bool plain, Scope scope)
    {
        terminal.Report(Diagnostics);
        if (Answer is null)
        {
            return;
        }

        var output = terminal.Out;
        output.WriteLine(Verdict.Paint.On(Verdict.Word, terminal.OutHasColour));
        foreach (var alias in Aliases)
        {
            output.WriteLine(SyntaxPrinter.Layout(alias, plain));
        }

        foreach (var solution in Answer.Solutions.Where(solution => !solution.IsEmpty))
        {
            var values = solution.Select(each => $"{each.Key} = {SyntaxPrinter.Print(each.Value, plain)}");
            output.WriteLine(string.Join(", ", values));
        }

        if (Answer.Counterexample is { } value)
        {
            output.WriteLine(SyntaxPrinter.Layout(value, plain, "counterexample: "));
        }

        if (Answer.Status == Inclusion.Unknown)
        {
            output.WriteLine(
                "the search ended with neither a proof nor a counterexample; --budget allows a longer one");
        }
        else if (!Unknowns.IsEmpty && Answer.Status == Inclusion.Holds)
        {
            output.WriteLine(Answer.Complete ? "there are no other solutions" : "there may be more solutions");
        }

        NoteLikelyAliases(terminal, scope);
    }

    /// <summary>
    /// A forgotten <c>--with</c> turns <c>Even</c> and <c>Nat</c> into unknowns, and then anything holds.
    /// </summary>
    private void NoteLikelyAliases(Terminal terminal, Scope scope)
    {
        terminal.Out.Flush();
        foreach (var (name, _) in Unknowns.Where(unknown => !unknown.IsValue && unknown.Name.Length > 2))
        {
            var hint = Spelling.DidYouMean(name, scope.Types.Select(alias => alias.Declaration.Name.Text))
                ?? "--with FILE brings in types";
            terminal.Error.WriteLine($"note: no type is named `{name}`, so it is an unknown; {hint}");
        }
    }
}
