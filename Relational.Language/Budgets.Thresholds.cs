namespace Relational;

/// <summary>
/// Small programs never reach the code behind a size threshold, so testing can lower all the thresholds at once.
/// </summary>
internal sealed partial class Budgets
{
    // It only spares a process that never lowers them the look at the execution context; it changes no answer.
    private static volatile bool hasLoweredThresholds;

    /// <summary>
    /// Does the work with no threshold above <paramref name="cap"/>, or as usual if that is null. This holds on the
    /// threads that the work starts, and on no others.
    /// </summary>
    public static T WithThresholds<T>(int? cap, Func<T> work)
    {
        if (cap is null)
        {
            return work();
        }

        var outer = Lowered.Cap.Value;
        hasLoweredThresholds = true;
        Lowered.Cap.Value = cap;
        try
        {
            return work();
        }
        finally
        {
            Lowered.Cap.Value = outer;
        }
    }

    private static int Threshold(int usual) =>
        hasLoweredThresholds ? Math.Min(usual, Lowered.Cap.Value ?? usual) : usual;

    // It stands apart so that reading a threshold runs no static constructor.
    private static class Lowered
    {
        public static readonly AsyncLocal<int?> Cap = new();
    }
}
