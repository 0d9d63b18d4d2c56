using Relational.Diagnostics;
using Relational.Inference;
using Relational.Model;
using Relational.Modules;
using Relational.Soundness.Generation;
using Relational.Soundness.Projects;

namespace Relational.Soundness;

/// <summary>Where a trial's text comes from.</summary>
internal enum TrialKind
{
    /// <summary>A program that is safe by construction.</summary>
    Typed,

    /// <summary>A program with partial matches and partial functions, and no annotation.</summary>
    Partial,

    /// <summary>A program with guessed annotations.</summary>
    Claims,

    /// <summary>An annotated program that is safe by construction, with one token changed.</summary>
    TypedMutant,

    /// <summary>A true claim of the corpus, with one token changed.</summary>
    CorpusMutant,

    /// <summary>An inclusion between types that have no constraint, arrow or quantifier.</summary>
    DecidableInclusion,

    /// <summary>An inclusion between types of any kind.</summary>
    Inclusion,

    /// <summary>Several modules, checked cold and through the cache, before and after edits.</summary>
    Project,

    /// <summary>A program with values or matches that are past the size thresholds.</summary>
    LargeValues,

    /// <summary>Claims about functions that may never return.</summary>
    Diverging,

    /// <summary>Claims about recursive types with constraints.</summary>
    RecursiveTypes,

    /// <summary>Claims about loops over integers, true or with one numeral or operator nudged.</summary>
    IntegerLoops,

    /// <summary>Claims with conditions over a few integers, known to be true or known to be false.</summary>
    Conditions,
}

/// <summary>How a trial ended.</summary>
/// <param name="Status">For an inclusion, accepted means that it holds.</param>
/// <param name="IsSafe">The program is known, without the engine, to deserve acceptance.</param>
/// <param name="Model">
/// The worst answer that the model gave on what the engine accepted; null if it accepted nothing.
/// </param>
internal sealed record TrialResult(
    Status Status, Fault? Fault, ModelAnswer? Model = null, Features Features = Features.None, bool IsSafe = false);

/// <summary>One generated file. An inclusion is a file too, and a project is its files one after another.</summary>
internal sealed record Trial(TrialKind Kind, string Text)
{
    private const int MutantAttempts = 20;

    /// <summary>The share of each kind, in percent.</summary>
    private static readonly (TrialKind Kind, int Share)[] Mix =
    [
        (TrialKind.Typed, 13), (TrialKind.Partial, 14), (TrialKind.Claims, 11), (TrialKind.TypedMutant, 7),
        (TrialKind.CorpusMutant, 5), (TrialKind.DecidableInclusion, 9), (TrialKind.Inclusion, 9),
        (TrialKind.Project, 3), (TrialKind.LargeValues, 4), (TrialKind.Diverging, 3), (TrialKind.RecursiveTypes, 6),
        (TrialKind.IntegerLoops, 6), (TrialKind.Conditions, 10),
    ];

    private static readonly TrialKind[] Wheel = [.. Mix.SelectMany(kind => Enumerable.Repeat(kind.Kind, kind.Share))];

    public bool IsInclusion => IsInclusionKind(Kind);

    private GeneratedProgram? Program { get; init; }

    /// <summary>The definitions before this offset are the same in many trials, so the model is spared them.</summary>
    private int NewFrom { get; init; }

    public static bool IsInclusionKind(TrialKind kind) => kind is TrialKind.DecidableInclusion or TrialKind.Inclusion;

    public static TrialKind RandomKind(Dice dice) => dice.Pick(Wheel);

    /// <param name="bases">Correct programs to mutate.</param>
    public static Trial Generate(TrialKind kind, Dice dice, Auditor auditor, IReadOnlyList<string> bases) => kind switch
    {
        TrialKind.Typed => Of(kind, ProgramGenerator.Typed(dice, annotations: dice.Percent(50) ? 0 : 40)),
        TrialKind.Partial => Of(kind, ProgramGenerator.Partial(dice)),
        TrialKind.Claims => Of(kind, ProgramGenerator.Claims(dice)),
        TrialKind.TypedMutant => Of(kind, ProgramGenerator.Typed(dice, annotations: 70)).Mutant(dice, auditor),
        TrialKind.CorpusMutant =>
            new Trial(kind, dice.Pick(bases)) { NewFrom = int.MaxValue }.Mutant(dice, auditor),
        TrialKind.DecidableInclusion or TrialKind.Inclusion => OfInclusion(
            kind,
            new TypeGenerator(dice, kind == TrialKind.DecidableInclusion).Neighbours(1 + dice.Below(3)),
            Preamble.RandomBasics(dice)),
        TrialKind.Project =>
            new Trial(kind, new ProjectGenerator(dice, Modules(dice, auditor.Workspace.Parser, bases)).Generate().Text),
        TrialKind.LargeValues => Of(kind, new LargeValueGenerator(dice).Program()),
        TrialKind.Diverging => Of(kind, new DivergenceGenerator(dice).Program()),
        TrialKind.RecursiveTypes => Of(kind, new RecursiveTypeGenerator(dice).Program()),
        TrialKind.IntegerLoops => Of(kind, new IntegerLoopGenerator(dice).Program()),
        TrialKind.Conditions => Of(kind, new ConditionGenerator(dice).Program()),
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    public TrialResult Run(Auditor auditor) => Budgets.WithThresholds(auditor.Thresholds, () =>
    {
        if (Kind == TrialKind.Project)
        {
            return ProjectAudit.Run(auditor, Project.Parse(Text));
        }

        var loaded = auditor.Load(Text);
        if (loaded.Status == Status.Invalid)
        {
            return new TrialResult(Status.Invalid, null);
        }

        return IsInclusion ? RunInclusion(auditor, loaded) : RunProgram(auditor, loaded);
    });

    private static IModuleWriter Modules(Dice dice, IModuleParser parser, IReadOnlyList<string> bases) =>
        dice.Below(20) switch
        {
            < 2 => new ScatteredProgram(dice, parser, dice.Pick(bases)),
            2 => new ScatteredProgram(dice, parser, ProgramGenerator.Typed(dice, annotations: 40).Text),
            3 => new ScatteredProgram(dice, parser, ProgramGenerator.Partial(dice).Text),
            _ => new SharingModules(dice),
        };

    private static Trial Of(TrialKind kind, GeneratedProgram program) =>
        new(kind, program.Text) { Program = program, NewFrom = program.PreludeLength };

    private static Trial OfInclusion(TrialKind kind, (string Lower, string Upper) sides, BasicTypes basics) => new(
        kind,
        Preamble.Complete($"assume lower : {sides.Lower}\nassume upper : {sides.Upper}\nlet copy = lower\n", basics));

    private Trial Mutant(Dice dice, Auditor auditor)
    {
        var text = Enumerable.Range(0, MutantAttempts)
            .Select(_ => Mutator.Mutate(Text, dice))
            .FirstOrDefault(mutant => auditor.Load(mutant).Status != Status.Invalid, Text);
        return new Trial(Kind, text) { NewFrom = Math.Min(NewFrom, text.AsSpan().CommonPrefixLength(Text)) };
    }

    private TrialResult RunProgram(Auditor auditor, LoadedModule loaded)
    {
        var audit = ProgramAudit.Run(auditor, loaded, definition => definition.Value!.Span.End >= NewFrom);

        // Low thresholds lose proofs, so those trials say nothing of how much is accepted.
        var isSafe = Program is not null && auditor.Thresholds is null && Kind switch
        {
            TrialKind.Typed => true,
            TrialKind.Partial => SafetyEvidence.IsFound(auditor, Program, loaded.Bound),
            _ => false,
        };
        var model = audit.Bindings.Max(binding => binding.Model);
        var fault = audit.Fault
            ?? (Program is { IsFalse: true } && audit.Status == Status.Accepted
                ? new Fault(FaultKind.OutsideType, "the claim is false by construction, but is accepted")
                : null)
            ?? (Program is { IsTrue: true } ? RejectionAudit.OfTrueProgram(audit) : null)
            ?? (auditor.TestsOwnTypes && audit.Status == Status.Accepted
                ? RejectionAudit.OfOwnTypes(auditor, loaded.Bound)
                : null);
        return new TrialResult(audit.Status, fault, model, FeatureSearch.Of(loaded.Bound), isSafe);
    }

    private TrialResult RunInclusion(Auditor auditor, LoadedModule loaded)
    {
        var module = loaded.Bound;
        var (lower, upper) = (module.Scope.FindValue("lower")?.Annotation, module.Scope.FindValue("upper")?.Annotation);
        var result = new TrialResult(Status.Unknown, null);
        if (lower is not null && upper is not null)
        {
            var audit = InclusionAudit.Run(auditor, module, lower, upper, Kind == TrialKind.DecidableInclusion);
            result = audit.Answer?.Status switch
            {
                Inclusion.Holds => new TrialResult(Status.Accepted, audit.Fault, audit.Model),
                Inclusion.Fails => new TrialResult(Status.Rejected, audit.Fault),
                _ => result with { Fault = audit.Fault },
            };
        }

        var copy = module.Scope.FindValue("copy");
        return result.Fault is null && lower is not null && copy is { Value: Syntax.NameExpr }
            ? result with { Fault = InclusionAudit.TestCopy(auditor, module, lower, copy) }
            : result;
    }
}
