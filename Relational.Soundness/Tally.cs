using Relational.Diagnostics;
using Relational.Model;
using Relational.Modules;

namespace Relational.Soundness;

/// <summary>A trial that is worth showing, and what happened in it.</summary>
/// <param name="Number">Its place in the campaign.</param>
internal sealed record Specimen(int Number, Trial Trial, TrialResult Result);

/// <summary>The counts of a campaign. They do not depend on the order in which trials are added.</summary>
/// <param name="specimens">How many of the shortest trials to keep, of each sort that is worth showing.</param>
internal sealed class Tally(int specimens)
{
    private readonly Dictionary<Cell, int> _counts = [];
    private readonly HashSet<ulong> _texts = [];
    private readonly SortedDictionary<FaultKind, List<Specimen>> _faulty = [];
    private readonly List<Specimen> _missed = [];

    public int Distinct => _texts.Count;

    /// <summary>The shortest trials with each kind of fault, the gravest kind first.</summary>
    public IEnumerable<Specimen> Faulty => _faulty.Values.SelectMany(kept => kept);

    /// <summary>The shortest safe programs that were not accepted.</summary>
    public IReadOnlyList<Specimen> Missed => _missed;

    public int Count(Func<Cell, bool> isCounted) => _counts.Where(cell => isCounted(cell.Key)).Sum(cell => cell.Value);

    public void Add(Specimen specimen)
    {
        var (trial, result) = (specimen.Trial, specimen.Result);
        var cell =
            new Cell(trial.Kind, result.Status, result.Features, result.IsSafe, result.Model, result.Fault?.Kind);
        _counts[cell] = _counts.GetValueOrDefault(cell) + 1;
        _texts.Add(Fingerprint.Of(trial.Text).A);
        if (result.Fault is { Kind: var kind })
        {
            _faulty.TryAdd(kind, []);
            Keep(_faulty[kind], specimen);
        }
        else if (result.IsSafe && result.Status != Status.Accepted)
        {
            Keep(_missed, specimen);
        }
    }

    private void Keep(List<Specimen> kept, Specimen specimen)
    {
        kept.Add(specimen);
        kept.Sort(
            (one, other) => (one.Trial.Text.Length, one.Number).CompareTo((other.Trial.Text.Length, other.Number)));
        if (kept.Count > specimens)
        {
            kept.RemoveAt(specimens);
        }
    }

    /// <summary>All that is counted of a trial.</summary>
    public readonly record struct Cell(
        TrialKind Kind, Status Status, Features Features, bool IsSafe, ModelAnswer? Model, FaultKind? Fault)
    {
        public bool IsAcceptedProgram =>
            Status == Status.Accepted && !Trial.IsInclusionKind(Kind) && Kind != TrialKind.Project;
    }
}
