namespace Relational.Tests.Soundness;

public class ThresholdTests
{
    [Fact]
    public void LoweredThresholdsReachTheThreadsThatTheWorkStartsAndNoOthers()
    {
        var usual = Budgets.InlinedValueSize;
        using var lowered = new ManualResetEventSlim();
        var beside = 0;
        var other = LargeStack.Start(() =>
        {
            lowered.Wait();
            beside = Budgets.InlinedValueSize;
        });

        var inside = Budgets.WithThresholds(1, () =>
        {
            lowered.Set();
            other.Join();
            return LargeStack.Run(() => Budgets.InlinedValueSize);
        });

        Assert.Equal((1, usual, usual), (inside, beside, Budgets.InlinedValueSize));
        Assert.NotEqual(1, usual);
    }
}
