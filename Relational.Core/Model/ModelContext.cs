using Relational.Evaluation;

namespace Relational.Model;

/// <summary>
/// What the searches for one question share. Searches nest: to test one claim may need others decided.
/// </summary>
internal sealed class ModelContext(Meter meter)
{
    private const int DeepestNesting = 48;

    public Meter Meter { get; } = meter;

    public Evaluator Evaluator { get; } = new(meter);

    /// <summary>A field that was last looked for in vain, by a type or else by the program.</summary>
    public string? MissedLabel { get => field ?? Evaluator.LastMissedLabel; set; }

    public int Seed { get; init; }

    public bool CanNest => Nesting < DeepestNesting;

    private int Nesting { get; set; }

    /// <summary>Counts one more level of search until the result is disposed.</summary>
    public Level Nest()
    {
        Nesting++;
        return new Level(this);
    }

    public readonly struct Level(ModelContext context) : IDisposable
    {
        public void Dispose() => context.Nesting--;
    }
}
