using System.Collections.Immutable;

namespace Relational.Erlang;

internal enum ClaimVerdict
{
    Proved,
    Refuted,
    Unknown,
}

/// <summary>A call that breaks a claim, in the user's language.</summary>
/// <param name="Call">An expression that needs no variable or record definition.</param>
/// <param name="Outcome">Its value, or its exception as <c>class:reason</c>.</param>
/// <param name="Story">The same as a sentence, with the names of records.</param>
internal sealed record SpecCounterexample(
    SpecClaim Claim,
    string Call,
    string Outcome,
    string Story,
    bool BreaksOpacity
);

/// <summary>The verdicts on one spec or property.</summary>
/// <param name="File">The source that it is written in, which a compiled module only remembers.</param>
internal sealed record SpecReport(
    FunctionId Function,
    string File,
    int Line,
    int Column,
    ClaimVerdict Result,
    ClaimVerdict Safety
)
{
    public ImmutableArray<string> Assumes { get; init; } = [];

    /// <summary>What was met that may be why a claim is unknown, and where.</summary>
    public string? Unsupported { get; init; }

    public ImmutableArray<SpecCounterexample> Counterexamples { get; init; } = [];

    /// <summary>It is a property, or promises <c>true</c>.</summary>
    public bool IsLaw { get; init; }

    /// <summary>Its module accepts its warnings.</summary>
    public bool IsAllowed { get; init; }

    public bool HasUnknown => Result == ClaimVerdict.Unknown || Safety == ClaimVerdict.Unknown;
}

/// <summary>What was found for one file.</summary>
/// <param name="Module">Null if the file could not be read.</param>
internal sealed record ModuleReport(
    string File,
    string? Module,
    ImmutableArray<SpecReport> Specs,
    ImmutableArray<ReadingProblem> Problems
);

/// <summary>What a run is asked to do.</summary>
internal sealed record ErlangOptions
{
    public ImmutableArray<string> Includes { get; init; } = [];

    /// <summary>Each is <c>NAME</c> or <c>NAME=VALUE</c>.</summary>
    public ImmutableArray<string> Defines { get; init; } = [];

    public ImmutableArray<string> CodePaths { get; init; } = [];

    /// <summary>Each is <c>name/arity</c>. If there are none, every spec is checked.</summary>
    public ImmutableArray<string> Only { get; init; } = [];

    public bool IsPolymorphic { get; init; }

    public double Budget { get; init; } = 1;

    /// <summary>What is wrong with them, if anything is.</summary>
    public string? FindFault()
    {
        const int LongestAtom = 255;
        if (
            Only.FirstOrDefault(name =>
                name.LastIndexOf('/') is var slash && (slash < 1 || !byte.TryParse(name[(slash + 1)..], out _))
            ) is
            { } odd
        )
        {
            return $"a function is given as NAME/ARITY, such as f/2, and not as `{odd}`";
        }

        if (Defines.FirstOrDefault(define => define.Split('=')[0].Length is 0 or > LongestAtom) is { } nameless)
        {
            return $"-D takes NAME or NAME=VALUE, not `{nameless}`";
        }

        return Includes.Concat(CodePaths).Contains("") ? "-I and -pa each take a folder" : null;
    }

    public bool Selects(string name, int arity) => Only.IsEmpty || Only.Contains($"{name}/{arity}");
}
