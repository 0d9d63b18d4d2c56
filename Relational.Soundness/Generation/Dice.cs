namespace Relational.Soundness.Generation;

/// <summary>
/// The random choices of one trial (SplitMix64). They depend on the seed and the trial's number alone, so a campaign
/// gives the same results in any order, on any number of threads and on any version of the runtime.
/// </summary>
internal sealed class Dice
{
    private ulong _state;

    public Dice(int seed, int trial)
    {
        _state = ((ulong)(uint)seed << 32) | (uint)trial;
        _state = Next();
    }

    public int Below(int bound) => (int)(Next() % (ulong)bound);

    public bool Percent(int chance) => Below(100) < chance;

    public T Pick<T>(IReadOnlyList<T> items) => items[Below(items.Count)];

    public string OneOf(params string[] items) => Pick(items);

    /// <summary>Picks later items more often than earlier ones.</summary>
    public T PickRecent<T>(IReadOnlyList<T> items) => items[Math.Max(Below(items.Count), Below(items.Count))];

    private ulong Next()
    {
        var mixed = _state += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return mixed ^ (mixed >> 31);
    }
}
