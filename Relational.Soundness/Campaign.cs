using System.Collections.Immutable;
using Relational.Soundness.Generation;

namespace Relational.Soundness;

/// <summary>A fault, with the smallest file found that shows it.</summary>
/// <param name="Number">The trial that found it.</param>
internal sealed record FaultyTrial(int Number, TrialKind Kind, Fault Fault, string Text)
{
    /// <summary>A .rel file that says in a comment what is wrong.</summary>
    public string File => $"// {Fault.Message.ReplaceLineEndings(" ")}\n{Text}";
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

    private const int ShapesEvery = 4;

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
    public Auditor AuditorOf(int number)
    {
        var options = Auditor.Workspace.Options;
        var budget = number % DeepEvery == 0 ? options.Budget * DeepEvery : options.Budget;
        return Auditor with
        {
            TestsShapes = number % ShapesEvery == 0,
            Workspace = Auditor.Workspace with { Options = options with { Budget = budget } },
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
            var result = trial.Run(AuditorOf(number));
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
        var (kind, fault, auditor) = (specimen.Trial.Kind, specimen.Result.Fault!, AuditorOf(specimen.Number));

        // Each step in shrinking a hang would be another long wait.
        var shrinker = new ProgramShrinker(Auditor.Workspace.Parser, candidate =>
        {
            var found = fault.Kind == FaultKind.Hang ? null : new Trial(kind, candidate).Run(auditor).Fault;
            var isSame = found?.Kind == fault.Kind;
            fault = isSame ? found! : fault;
            return isSame;
        });
        var text = shrinker.Shrink(specimen.Trial.Text);
        return new FaultyTrial(specimen.Number, kind, fault, text);
    }
}
