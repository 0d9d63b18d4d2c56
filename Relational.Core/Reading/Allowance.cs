using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Relational.Reading;

/// <summary>
/// The type is in no form that is read as an exact value, so all that is known of the value is that type.
/// </summary>
internal sealed class InexactTypeException : Exception
{
    public static void ThrowUnless([DoesNotReturnIf(false)] bool condition)
    {
        if (!condition)
        {
            throw new InexactTypeException();
        }
    }
}

/// <summary>What one reading may still spend. A type that needs more counts as inexact.</summary>
internal sealed class Allowance
{
    private readonly Meter meter = new(Budgets.ReadingSteps);
    private int copies = Budgets.ReadingCopies;

    /// <summary>
    /// Counts the records and function values that were made, here or by an alias that is called. While it stands
    /// still, every result is fixed by the type, so all functions of that type agree.
    /// </summary>
    public int Inventions { get; set; }

    public void Spend(int count = 1) =>
        InexactTypeException.ThrowUnless(meter.TrySpend(count) && RuntimeHelpers.TryEnsureSufficientExecutionStack());

    public void SpendCopy() => InexactTypeException.ThrowUnless(--copies >= 0);
}
