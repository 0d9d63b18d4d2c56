using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Language;

namespace Relational.Syntax;

/// <summary>What the binders of one text share: the scope that it has reached, and the errors so far.</summary>
internal sealed class BindingContext(SourceText source, Scope scope)
{
    /// <summary>A hint searches every name in scope, so only the first errors get one.</summary>
    private const int MostHints = 50;

    private readonly ImmutableArray<Diagnostic>.Builder _diagnostics = ImmutableArray.CreateBuilder<Diagnostic>();

    public SourceText Source { get; } = source;

    public Scope Scope { get; set; } = scope;

    /// <summary>The declaration being bound has an error, or depends on one that has.</summary>
    public bool IsInvalid { get; set; }

    /// <summary>An import failed, so a name that is not found may be one of its names.</summary>
    public bool IsScopeIncomplete { get; set; }

    /// <summary>Explains why a name that the file declares is not visible yet. Its flag is true for a type.</summary>
    public Func<string, bool, string?>? ExplainLaterName { get; set; }

    public ImmutableArray<Diagnostic> Diagnostics => _diagnostics.ToImmutable();

    public void Report(string code, string message, TextSpan span, string? note = null)
    {
        IsInvalid = true;
        _diagnostics.Add(Diagnostic.Error(code, message, Source, span) with { Notes = note is null ? [] : [note] });
    }

    public void ReportUnbound(string name, bool isType, TextSpan span, IEnumerable<string> candidates)
    {
        if (IsScopeIncomplete)
        {
            IsInvalid = true;
            return;
        }

        string? hint = null, meant = null;
        if (_diagnostics.Count < MostHints)
        {
            hint = ExplainLaterName?.Invoke(name, isType);
            meant = hint is null ? Spelling.Nearest(name, candidates) : null;
            hint ??= meant is null ? OtherReading(name, isType) : Spelling.Offer(meant);
        }

        var (code, kind) = isType ? (DiagnosticCodes.UnboundType, "type") : (DiagnosticCodes.UnboundName, "name");
        Report(code, $"the {kind} `{name}` is not defined", span, hint);
        if (meant is not null)
        {
            _diagnostics[^1] = _diagnostics[^1] with { Edits = [SuggestedEdit.Respell(span.Start, name, meant)] };
        }
    }

    public void CheckLabels<T>(ImmutableArray<Field<T>> fields)
    {
        if (fields.Length < 2)
        {
            return;
        }

        HashSet<string> seen = [];
        foreach (var (label, _) in fields)
        {
            if (!seen.Add(label.Text))
            {
                Report(
                    DiagnosticCodes.DuplicateLabel,
                    $"the label `{label.Text}` appears twice in this record",
                    label.Span);
            }
        }
    }

    private string? OtherReading(string name, bool isType) => (name, isType) switch
    {
        (Notation.Nil or Notation.Zero, _) => $"the tagged value is written `<{name}> @`",
        ("_", false) => "`_` stands only in a pattern",
        (_, false) when Scope.FindType(name) is not null => $"`{name}` is a type, and a value is needed here",
        (_, true) when Scope.FindValue(name) is not null => $"`{name}` is a value, and a type is needed here",
        ({ Length: 1 }, true) => $"a type variable needs a binder, as in `ALL[{name}] {name} -> {name}`",
        _ => null,
    };
}
