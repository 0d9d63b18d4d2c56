using Relational.Model;
using Relational.Modules;

namespace Relational.Soundness;

/// <summary>An engine to put on trial, and how hard the model tries to catch it out.</summary>
/// <param name="Workspace">The parser, the engine and its options.</param>
internal sealed record Auditor(Workspace Workspace)
{
    /// <summary>What the model may spend on one question.</summary>
    public long ModelSteps { get; init; } = ModelChecker.DefaultSteps;

    /// <summary>Shapes cost the engine more than verdicts do.</summary>
    public bool TestsShapes { get; init; } = true;

    public int Seed { get; init; }

    public CancellationToken Cancellation { get; init; }

    public LoadedModule Load(string text, string path = "trial.rel") =>
        Workspace.Load(ModuleInput.FromText(path, text), Cancellation);

    public ModelChecker Model(Watchdog watchdog) => new(ModelSteps, Seed, watchdog.Token);
}
