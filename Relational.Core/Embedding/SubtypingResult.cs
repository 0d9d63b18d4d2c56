using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Printing;
using Relational.Syntax;

namespace Relational;

/// <summary>The answer to an inclusion.</summary>
public sealed class SubtypingResult
{
    internal SubtypingResult(SubtypingAnswer answer, ImmutableArray<TypeDeclaration> aliases)
    {
        Status = answer.Status switch
        {
            Inclusion.Holds => Status.Accepted,
            Inclusion.Fails => Status.Rejected,
            _ => Status.Unknown,
        };
        Solutions = [.. answer.Solutions.Select(unknowns => new SubtypingSolution(unknowns, aliases))];
        (IsComplete, Counterexample) = (answer.Complete, answer.Counterexample);
    }

    /// <summary>Accepted if the inclusion holds, rejected if it fails, and otherwise unknown.</summary>
    public Status Status { get; }

    /// <summary>The ways to choose the unknowns, smallest first.</summary>
    public ImmutableArray<SubtypingSolution> Solutions { get; }

    /// <summary>There are no solutions beyond those listed.</summary>
    public bool IsComplete { get; }

    /// <summary>A value of the lower type that is not in the upper one, as a type, if one was found.</summary>
    public TypeExpr? Counterexample { get; }
}

/// <summary>One way to choose the unknowns of an inclusion.</summary>
public sealed class SubtypingSolution
{
    internal SubtypingSolution(
        IReadOnlyDictionary<string, TypeExpr> unknowns, ImmutableArray<TypeDeclaration> aliases) =>
        (Unknowns, Aliases) = (unknowns, aliases);

    /// <summary>Each unknown's value, written as a type, or its tightest bound if it stands for a type.</summary>
    public IReadOnlyDictionary<string, TypeExpr> Unknowns { get; }

    /// <summary>The made-up names that those types may use.</summary>
    public ImmutableArray<TypeDeclaration> Aliases { get; }

    /// <summary>Text such as <c>X = 0, Y = 2</c>.</summary>
    public override string ToString() =>
        string.Join(", ", Unknowns.Select(unknown => $"{unknown.Key} = {SyntaxPrinter.Print(unknown.Value)}"));
}
