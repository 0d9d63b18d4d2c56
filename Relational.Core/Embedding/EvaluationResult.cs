using Relational.Evaluation;
using Relational.Model;
using Relational.Syntax;

namespace Relational;

/// <summary>How a run ended.</summary>
public enum EvaluationStatus
{
    /// <summary>It gave a value.</summary>
    Returned,

    /// <summary>It went wrong.</summary>
    Stuck,

    /// <summary>It reached the limit on steps or on size, and might have gone on for ever.</summary>
    OutOfSteps,

    /// <summary>It needed the value of an <c>assume</c>.</summary>
    Undefined,

    /// <summary>It called <c>fail</c>, which is not going wrong.</summary>
    Failed,
}

/// <summary>The end of a run.</summary>
public sealed class EvaluationResult
{
    private readonly Outcome _outcome;

    internal EvaluationResult(Outcome outcome)
    {
        _outcome = outcome;
        Value = outcome is Returned(var value) ? ValueSyntax.ExpressionOf(value) : null;
        FailureReason = outcome is Stopped(var reason, _) ? ValueSyntax.ExpressionOf(reason) : null;
    }

    /// <summary>How the run ended.</summary>
    public EvaluationStatus Status => _outcome switch
    {
        Returned => EvaluationStatus.Returned,
        Stuck => EvaluationStatus.Stuck,
        Undefined => EvaluationStatus.Undefined,
        Stopped => EvaluationStatus.Failed,
        _ => EvaluationStatus.OutOfSteps,
    };

    /// <summary>The value as syntax. Null if there is none, it holds a function, or it is very large.</summary>
    public Expr? Value { get; }

    /// <summary>What <c>fail</c> was given, if it was called. It is null in the same cases as a value.</summary>
    public Expr? FailureReason { get; }

    /// <summary>The value as <c>relational run</c> prints it, or what went wrong.</summary>
    public override string ToString() => _outcome switch
    {
        Returned(var value) => ValuePrinter.Print(value),
        Stuck stuck => stuck.Describe(),
        Undefined(var name, _) => $"{name} has no definition",
        Stopped stopped => stopped.Describe(),
        OutOfSteps { EnormousNumber: not null } => "a number grew too large",
        _ => "out of steps",
    };
}
