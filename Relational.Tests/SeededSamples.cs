using CsCheck;

namespace Relational.Tests;

/// <summary>
/// Runs a property on the same samples every time. CsCheck's own <c>seed</c> fixes only the first one.
/// </summary>
internal static class SeededSamples
{
    public static void SampleSeeded<T>(
        this Gen<T> generator, Action<T> property, int count, Func<T, string>? print = null) =>
        LargeStack.Run(() =>
        {
            for (var sample = 1; sample <= count; sample++)
            {
                var seed = new PCG(1, unchecked((ulong)sample * 0x9E3779B97F4A7C15)).ToString();
                generator.Sample(property, seed: seed, iter: 1, threads: 1, print: print);
            }
        });
}
