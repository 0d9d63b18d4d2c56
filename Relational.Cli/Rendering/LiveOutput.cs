using System.Collections.Concurrent;
using System.Diagnostics;
using Relational.Diagnostics;
using Relational.Modules;
using Relational.Syntax;

namespace Relational.Cli.Rendering;

/// <summary>
/// What a run shows between its reports: the findings that are known, and on a terminal a line of progress. Nothing
/// comes before the terminal's first <see cref="Terminal.Pace"/>, so a short run prints all in the order of its files.
/// </summary>
internal sealed class LiveOutput : IDisposable
{
    private const string EraseLine = "\r\e[K";

    /// <summary>It must fit on a line of any terminal, or it could not be erased.</summary>
    private const int LongestName = 30;

    /// <summary>A file's other findings wait for its report, where errors get the room before warnings do.</summary>
    private const int MostEarly = DiagnosticRenderer.MostShown / 2;

    private readonly Lock _gate = new();
    private readonly Terminal _terminal;
    private readonly bool _showsFindings;
    private readonly ConcurrentQueue<Diagnostic> _waiting = [];
    private readonly HashSet<Diagnostic> _shown = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<SourceText, int> _earlyCounts = [];
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly Timer? _timer;
    private Definition? _searched;
    private int _definitions;
    private int _settled;
    private bool _hasProgressLine;
    private bool _isOver;

    public LiveOutput(Terminal terminal, bool showsFindings)
    {
        (_terminal, _showsFindings) = (terminal, showsFindings);
        if (terminal.Pace is { } pace && (showsFindings || terminal.ErrorHasColour))
        {
            _timer = new Timer(_ => Tick(), null, pace, pace);
        }
    }

    public ICheckObserver? Observe(SourceModule module) => _timer is null ? null : new Observer(this, module.IsInput);

    /// <summary>Lets something else write to the terminal.</summary>
    public void Interrupt(Action write)
    {
        lock (_gate)
        {
            EraseProgress();
            write();
        }
    }

    /// <summary>Shows those of a report's diagnostics that were not shown early. Call it in an interruption.</summary>
    public void ShowRest(IReadOnlyList<Diagnostic> diagnostics)
    {
        var rest = diagnostics.Where(each => !_shown.Contains(each)).ToList();
        _shown.UnionWith(rest);
        _terminal.Report(rest, room: Math.Max(0, DiagnosticRenderer.MostShown - (diagnostics.Count - rest.Count)));
    }

    public void Dispose()
    {
        _timer?.Dispose();
        Interrupt(() => _isOver = true);
    }

    private void Tick()
    {
        try
        {
            Interrupt(() =>
            {
                if (!_isOver)
                {
                    ShowFindings();
                    ShowProgress();
                }
            });
        }
        catch (IOException)
        {
            // The run meets the closed stream with its next report, and ends there.
        }
    }

    private void ShowFindings()
    {
        while (_waiting.TryDequeue(out var diagnostic))
        {
            var count = _earlyCounts.GetValueOrDefault(diagnostic.Source);
            if (count < MostEarly && _shown.Add(diagnostic))
            {
                _earlyCounts[diagnostic.Source] = count + 1;
                _terminal.Report(diagnostic);
            }
        }
    }

    private void ShowProgress()
    {
        if (!_terminal.ErrorHasColour)
        {
            return;
        }

        var line = $"{Stopwatch.GetElapsedTime(_start).TotalSeconds:0} s: {_settled} of {_definitions} checked";
        if (_searched is { Name.Text: [_, ..] name })
        {
            line += $"; proving {DisplayText.Escape(name.Length > LongestName ? name[..LongestName] + "…" : name)}";
        }

        _terminal.Out.Flush();
        _terminal.Error.Write(Paint.Faint.On(line, true));
        _terminal.Error.Flush();
        _hasProgressLine = true;
    }

    private void EraseProgress()
    {
        if (_hasProgressLine)
        {
            _hasProgressLine = false;
            _terminal.Error.Write(EraseLine);
            _terminal.Error.Flush();
        }
    }

    /// <param name="isInput">Of a file that is only imported, no warning is shown.</param>
    private sealed class Observer(LiveOutput output, bool isInput) : ICheckObserver
    {
        public void Found(IEnumerable<Diagnostic> diagnostics)
        {
            foreach (var diagnostic in output._showsFindings ? diagnostics : [])
            {
                if (isInput || diagnostic.Severity == Severity.Error)
                {
                    output._waiting.Enqueue(diagnostic);
                }
            }
        }

        public void Began(IReadOnlyList<Definition> definitions) =>
            Interlocked.Add(ref output._definitions, definitions.Count);

        public void Searching(Definition definition) => output._searched = definition;

        public void Settled(Definition definition)
        {
            Interlocked.Increment(ref output._settled);
            Interlocked.CompareExchange(ref output._searched, null, definition);
        }
    }
}
