using System.Numerics;
using Relational.Kernel;

namespace Relational.Arithmetic;

/// <summary>What the solver found. It stays good after the solver has moved on to other questions.</summary>
internal abstract record IntegerAnswer
{
    /// <summary>The allowance ran out, or the products were too hard.</summary>
    public sealed record Unknown : IntegerAnswer;

    /// <param name="Model">A value for each unknown of the problem, at which the problem has been evaluated.</param>
    public sealed record Satisfiable(IReadOnlyDictionary<int, BigInteger> Model) : IntegerAnswer;

    /// <param name="Prove">Builds the certificate, for the problem as it stood when it was solved.</param>
    public sealed record Unsatisfiable(Func<ArithmeticProof> Prove) : IntegerAnswer;
}
