using System.Collections.Immutable;
using Relational.Soundness.Generation;
using Relational.Soundness.Projects;

namespace Relational.Soundness;

/// <summary>A fault, with the smallest file found that shows it.</summary>
/// <param name="Number">The trial that found it.</param>
internal sealed record FaultyTrial(int Number, TrialKind Kind, Fault Fault, string Text)
{
    /// <summary>What the size thresholds were lowered to, if they were.</summary>
    public int? Thresholds { get; init; }

    /// <summary>A .rel file that says in a comment what is wrong.</summary>
    public string File => $"// {Fault.Message.ReplaceLineEndings(" ")}\n{Settings}{Text}";

    private string Settings => Thresholds is null ? "" : $"// with --thresholds {Thresholds}\n";
}

/// <summary>
/// Generates trials and runs them side by side. The result depends only on the settings and the seed.
/// </summary>
/// <param name="TrueClaims">Correct programs to mutate; at least one.</param>
internal sealed record Campaign(Auditor Auditor, IReadOnlyList<string> TrueClaims)
{
    /// <summary>A fraction of a millisecond a question: many shallow tests find more than a few deep ones.</summary>
    private const long ModelSteps = 4000;

    /// <summary>Most guessed claims are false, and the prover spends its whole budget on each of those.</summary>
    private const double DefaultBudget = 0.005;

    /// <summary>One trial in this many gets as many times the budget, to reach the search for lemmas.</summary>
    private const int DeepEvery = 32;

    /// <summary>
    /// The other trials give a claim this share of its steps. The rest would mostly go to false ones.
    /// </summary>
    private const double ClaimShare = 0.5;

    /// <summary>Trials that are about citing lemmas get attempts that are this many times longer, and fewer.</summary>
    private const int LongerAttempts = 4;

    /// <summary>A loop that counts up to its input uses many of the model's steps in each run.</summary>
    private const int LongerTests = 8;

    private const int ShapesEvery = 4;
    private const int OwnTypesEvery = 7;

    /// <summary>One trial in this many has its size thresholds lowered, to 1, 2 and 3 in turn.</summary>
    private const int LowThresholdsEvery = 5;

    /// <summary>The one kind of trial to run; null for the whole mix.</summary>
    public TrialKind? Only { get; init; }

    /// <summary>How many trials to keep for each kind of fault, and of the safe programs not accepted.</summary>
    public int Specimens { get; init; } = 3;

    /// <summary>The settings for many small trials.</summary>
    public static Auditor Tune(Auditor auditor, double? budget = null) => auditor with
    {
        ModelSteps = ModelSteps,
        Workspace = auditor.Workspace with
        {
            Options = new CheckOptions { Budget = budget ?? DefaultBudget, SeeksCounterexamples = false },
        },
    };

    /// <summary>The settings for one trial. The dear tests are made on some trials only.</summary>
    public Auditor AuditorOf(int number, TrialKind kind)
    {
        var options = Auditor.Workspace.Options;
        if (kind is TrialKind.Diverging or TrialKind.Project)
        {
            var budget = options.Budget * LongerAttempts;
            options = options with { Budget = budget, ClaimShare = ClaimShare / LongerAttempts };
        }
        else if (kind == TrialKind.IntegerLoops)
        {
            // The search for invariants has its steps from the whole claim's.
            options = options with { Budget = options.Budget * LongerAttempts, ClaimShare = ClaimShare };
        }
        else if (number % DeepEvery == 0)
        {
            options = options with { Budget = options.Budget * DeepEvery };
        }
        else
        {
            options = options with { ClaimShare = ClaimShare };
        }

        return Auditor with
        {
            // A printed type shows all that the engine believes of a project's values, so most projects print theirs.
            TestsShapes = kind == TrialKind.Project ? number % ShapesEvery != 1 : number % ShapesEvery == 0,
            ModelSteps = Auditor.ModelSteps * (kind == TrialKind.IntegerLoops ? LongerTests : 1),
            TestsOwnTypes = number % OwnTypesEvery == 0,
            Thresholds = Auditor.Thresholds ?? (number % LowThresholdsEvery == 0 ? 1 + (int)((uint)number % 3) : null),
            Workspace = Auditor.Workspace with { Options = options },
        };
    }

    public Trial Generate(int number)
    {
        var dice = new Dice(Auditor.Seed, number);
        var kind = Trial.RandomKind(dice);
        return Trial.Generate(Only ?? kind, dice, Auditor, TrueClaims);
    }

    /// <param name="advance">Called once for each trial that is done, from any thread.</param>
    public Tally Run(int count, Action? advance = null)
    {
        var tally = new Tally(Specimens);
        SideBySide.For(count, Auditor, number =>
        {
            var trial = Generate(number);
            var result = trial.Run(AuditorOf(number, trial.Kind));
            lock (tally)
            {
                tally.Add(new Specimen(number, trial, result));
            }

            advance?.Invoke();
        });
        return tally;
    }

    /// <summary>Shrinks the faulty trials that were kept, and drops those that come out alike.</summary>
    public ImmutableArray<FaultyTrial> Failures(Tally tally)
    {
        List<Specimen> faulty = [.. tally.Faulty];
        var failures = new FaultyTrial[faulty.Count];
        SideBySide.For(faulty.Count, Auditor, at => failures[at] = Shrink(faulty[at]));
        return [.. failures.DistinctBy(failure => failure.Text)];
    }

    public FaultyTrial Shrink(Specimen specimen)
    {
        var (kind, fault) = (specimen.Trial.Kind, specimen.Result.Fault!);
        var auditor = AuditorOf(specimen.Number, kind);

        bool ShowsFault(string candidate)
        {
            // Each step in shrinking a hang would be another long wait.
            var found = fault.Kind == FaultKind.Hang ? null : new Trial(kind, candidate).Run(auditor).Fault;
            var isSame = found?.Kind == fault.Kind;
            fault = isSame ? found! : fault;
            return isSame;
        }

        string ShrinkFile(string file, Func<string, bool> isWanted) =>
            new ProgramShrinker(Auditor.Workspace.Parser, isWanted).Shrink(file);

        // A part of a program that is true by construction need not be true, so such a fault is shown whole.
        var text = specimen.Trial.Text;
        if (ShowsFault(text))
        {
            text = kind == TrialKind.Project
                ? Project.Parse(text).Shrink(project => ShowsFault(project.Text), ShrinkFile).Text
                : ShrinkFile(text, ShowsFault);
        }

        return new FaultyTrial(specimen.Number, kind, fault, text) { Thresholds = auditor.Thresholds };
    }
}
