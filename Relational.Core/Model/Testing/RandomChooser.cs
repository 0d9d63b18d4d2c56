namespace Relational.Model;

/// <summary>
/// Chooses at random. Each trial draws its own mean size for each recursive type, so that some trials have long lists
/// of small numbers and others short lists of large ones.
/// </summary>
internal sealed class RandomChooser(Random random) : Chooser
{
    private static readonly double[] MeanSizes = [0.5, 1, 1, 2, 2, 3, 4, 6, 8, 12, 20, 40, 150];
    private static readonly int[] Lengths = [30, 60, 60, 120, 120, 250, 500, 1500];

    private readonly Dictionary<object, Bias> biases = [];

    // After this many choices the input stops growing.
    private readonly int length = Lengths[random.Next(Lengths.Length)];

    protected override int Pick(Decision decision)
    {
        if (decision.Site is null)
        {
            return Made.Count < length ? random.Next(decision.Count) : 0;
        }

        if (!biases.TryGetValue(decision.Site, out var bias))
        {
            biases[decision.Site] = bias = NewBias(decision);
        }

        if (decision.Leaves == 0 || decision.Leaves == decision.Count)
        {
            return Made.Count < length ? PickAmong(0, decision.Count, bias) : 0;
        }

        return Made.Count < length && decision.Depth < bias.MaxDepth
            && (decision.Depth < bias.MinDepth || random.NextDouble() < bias.Growth)
            ? PickAmong(decision.Leaves, decision.Count, bias)
            : PickAmong(0, decision.Leaves, bias);
    }

    private int PickAmong(int first, int end, Bias bias) =>
        first + (random.NextDouble() < bias.Loyalty ? bias.Favourite % (end - first) : random.Next(end - first));

    private Bias NewBias(Decision decision)
    {
        // Now and then one case is favoured, since some faults need many parts to be alike.
        var (favourite, loyalty) = (random.Next(), random.Next(4) == 0 ? 0.85 : 0);
        if (decision.Forks)
        {
            return random.Next(4) == 0
                ? new Bias(0.52, random.Next(3), int.MaxValue, favourite, loyalty)
                : new Bias(0.6 + (0.4 * random.NextDouble()), 1, random.Next(2, 8), favourite, loyalty);
        }

        var mean = MeanSizes[random.Next(MeanSizes.Length)];
        var least = random.Next(3) == 0 ? (int)mean : 0;
        mean = least > 0 ? Math.Max(1, mean / 4) : mean;
        return new Bias(mean / (mean + 1), least, int.MaxValue, favourite, loyalty);
    }

    private readonly record struct Bias(double Growth, int MinDepth, int MaxDepth, int Favourite, double Loyalty);
}
