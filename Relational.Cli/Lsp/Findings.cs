using Relational.Diagnostics;
using Relational.Modules;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>
/// The diagnostics of one version of a document so far. Those of the version before stand in, moved with the text,
/// until the definition that they are about is settled again. Any thread may call it.
/// </summary>
internal sealed class Findings(SourceText source) : ICheckObserver
{
    private readonly Lock _gate = new();
    private readonly HashSet<Diagnostic> _found = new(ReferenceEqualityComparer.Instance);

    /// <summary>From parsing, binding and importing.</summary>
    private List<Diagnostic> _ofText = [];
    private List<(Diagnostic Diagnostic, Definition? Awaited)> _standing = [];
    private bool _isTextCurrent;
    private string _activity = "checking";
    private int _definitions;
    private int _settled;

    /// <summary>What is being done, and the percentage of the definitions that are settled.</summary>
    public (string Activity, int Percentage) Progress => (_activity, 100 * _settled / Math.Max(_definitions, 1));

    /// <summary>Those that were found in this very text.</summary>
    public List<Diagnostic> Current
    {
        get
        {
            lock (_gate)
            {
                return [.. _isTextCurrent ? _ofText : [], .. _found];
            }
        }
    }

    public List<Diagnostic> Shown
    {
        get
        {
            lock (_gate)
            {
                return [.. _ofText, .. OfEngine()];
            }
        }
    }

    /// <summary>What stands in for the findings in the text that an edit gives.</summary>
    public Findings After(SourceText edited)
    {
        lock (_gate)
        {
            var edit = new TextChange(source.Text, edited.Text);
            IEnumerable<Diagnostic> Moved(IEnumerable<Diagnostic> diagnostics) =>
                from diagnostic in diagnostics
                let span = edit.Move(diagnostic.Span)
                where span is not null
                select diagnostic with { Source = edited, Span = span.Value };

            return new Findings(edited)
            {
                _ofText = [.. Moved(_ofText)],
                _standing = [.. Moved(OfEngine()).Select(each => (each, (Definition?)null))],
            };
        }
    }

    /// <summary>The file is bound, but the verdicts on its imports are still to come.</summary>
    public void AwaitImports(LoadedModule bound)
    {
        lock (_gate)
        {
            var failed = _ofText.Where(each => each.Code == DiagnosticCodes.ImportFailed);
            _ofText = [.. Own(bound.Diagnostics).Concat(failed).DistinctBy(each => (each.Code, each.Span))];
            _activity = "checking the imports";
        }
    }

    public void Begin(LoadedModule loaded)
    {
        lock (_gate)
        {
            (_ofText, _isTextCurrent, _activity) = ([.. Own(loaded.Diagnostics)], true, "checking");
            var definitions = loaded.Bound.DefinitionsAndResult;
            var starts = definitions.Select(definition => definition.NameSpan.Start).ToList();
            Definition? Around(Diagnostic diagnostic)
            {
                var found = starts.BinarySearch(diagnostic.Span.Start);
                return definitions.ElementAtOrDefault(found >= 0 ? found : ~found - 1);
            }

            // A stuck condition is no definition's, so it stands until the end.
            _standing =
            [
                .. from each in _standing
                   let isCondition = each.Diagnostic.Code == DiagnosticCodes.StuckCondition
                   let awaited = isCondition ? null : Around(each.Diagnostic)
                   where isCondition || awaited is { IsInvalid: false, Value: not null }
                   select (each.Diagnostic, awaited),
            ];
        }
    }

    public void End(IEnumerable<Diagnostic> diagnostics)
    {
        lock (_gate)
        {
            _found.UnionWith(Own(diagnostics));
            _standing.Clear();
        }
    }

    public void Found(IEnumerable<Diagnostic> diagnostics)
    {
        lock (_gate)
        {
            _found.UnionWith(Own(diagnostics));
        }
    }

    public void Began(IReadOnlyList<Definition> definitions) => _definitions = definitions.Count;

    public void Searching(Definition definition) =>
        _activity = definition.Name.Text is "" ? "proving the final expression" : $"proving {definition.Name.Text}";

    public void Settled(Definition definition)
    {
        lock (_gate)
        {
            _settled++;
            _standing.RemoveAll(each => each.Awaited == definition);
        }
    }

    // The errors of an imported file are summed up by one at its import.
    private IEnumerable<Diagnostic> Own(IEnumerable<Diagnostic> diagnostics) =>
        diagnostics.Where(each => each.Source == source);

    private IEnumerable<Diagnostic> OfEngine()
    {
        var renewed = _found.Select(each => (each.Code, each.Span)).ToHashSet();
        return _found.Concat(
            _standing.Select(each => each.Diagnostic).Where(each => !renewed.Contains((each.Code, each.Span))));
    }
}
