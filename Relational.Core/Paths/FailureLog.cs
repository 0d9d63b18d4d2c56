using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Paths;

/// <summary>How far a run has come in the function under search.</summary>
/// <param name="Step">The index of a call in the region's block, or the number of its calls for its match.</param>
/// <param name="Length">The steps that the run has taken in that function.</param>
internal readonly record struct RunPosition(Region Region, int Step, int Length);

/// <summary>A demand that a value did not meet.</summary>
/// <param name="Function">The function that made the demand.</param>
/// <param name="Match">The match that has no arm for the value; null if the demand came from a call.</param>
/// <param name="Declared">
/// The opaque callee, or else the type, in whose domain the value is not; null if it was called.
/// </param>
internal sealed record FailedDemand(Term Value, Function Function, Block? Match, Term? Declared = null)
{
    /// <summary>The value shows that it fails. Otherwise it fails only by what else is known of it.</summary>
    public bool IsPlain { get; init; } = true;
}

/// <summary>Where a run went wrong: its last step in the function under search, and the demand that failed.</summary>
/// <param name="Call">The values in that step, if it was a call.</param>
internal sealed record Failure(TextSpan Span, (Term Callee, Term Argument)? Call, FailedDemand Demand);

/// <summary>Watches a search, to tell why no run through one region returns.</summary>
internal sealed class FailureLog(Cells cells, Region watched)
{
    private (int Length, bool IsStuck) furthest;

    /// <summary>The demand at which the longest run ended.</summary>
    public Failure? Failure { get; private set; }

    /// <summary>The calls in the region that were not followed, with null for a function that is not known.</summary>
    public HashSet<Function?> Skipped { get; } = [];

    /// <summary>The latest call made by the function under search.</summary>
    public (Cell Callee, Cell Argument) OwnCall { get; set; }

    public void Skip(Region region, Function? function)
    {
        if (region.Purpose == watched)
        {
            Skipped.Add(function);
        }
    }

    /// <param name="isStuck">The demand has failed already; one that has not may still fail by a declared type.</param>
    public void Demand(RunPosition at, Function function, Block? match, Cell value, Term? declared, bool isStuck)
    {
        var order = (at.Length, isStuck).CompareTo(furthest);
        if (at.Region.Purpose != watched || order < 0 || (order == 0 && isStuck))
        {
            return;
        }

        furthest = (at.Length, isStuck);
        var block = at.Region.Block;
        var demand = new FailedDemand(cells.Describe(value), function, match, declared) { IsPlain = isStuck };
        if (at.Step == block.Calls.Length)
        {
            Failure = new Failure(block.Span, null, demand);
            return;
        }

        var call = block.Calls[at.Step];
        var values = call.Callee.Kind == Kind.Opaque
            ? (call.Callee, demand.Value)
            : (cells.Describe(OwnCall.Callee), cells.Describe(OwnCall.Argument));
        Failure = new Failure(call.Span, values, demand);
    }

    /// <summary>The run that was last heard of got past its demand, so that one is not to blame.</summary>
    public void Pass(int length)
    {
        if (furthest == (length, false))
        {
            (furthest, Failure) = ((length, true), null);
        }
    }
}
