using Relational.Evaluation;
using Relational.Model;
using Relational.Modules;

namespace Relational.Soundness;

/// <summary>An engine to put on trial, and how hard the model tries to catch it out.</summary>
/// <param name="Workspace">The parser, the engine and its options.</param>
internal sealed record Auditor(Workspace Workspace)
{
    /// <summary>Running is far cheaper than the model's search, so it gets more steps.</summary>
    private const int RunStepsPerModelStep = 20;

    /// <summary>What the model may spend on one question.</summary>
    public long ModelSteps { get; init; } = ModelChecker.DefaultSteps;

    /// <summary>Shapes cost the engine more than verdicts do.</summary>
    public bool TestsShapes { get; init; } = true;

    /// <summary>Whether a binding is also checked against its own printed type and shape, which takes proofs.</summary>
    public bool TestsOwnTypes { get; init; }

    /// <summary>What the engine's size thresholds are lowered to; null to leave them.</summary>
    public int? Thresholds { get; init; }

    public int Seed { get; init; }

    public CancellationToken Cancellation { get; init; }

    public LoadedModule Load(string text, string path = "trial.rel") =>
        Workspace.Load(ModuleInput.FromText(path, text), Cancellation);

    public Evaluator Evaluator(Watchdog watchdog) => new(ModelSteps * RunStepsPerModelStep, watchdog.Token);

    public ModelChecker Model(Watchdog watchdog) => new(ModelSteps, Seed, watchdog.Token);
}
