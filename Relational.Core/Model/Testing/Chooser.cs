namespace Relational.Model;

/// <summary>A choice among <paramref name="Count"/> cases, of which the first is the simplest.</summary>
/// <param name="Site">What is being chosen; choices at one site are made with one bias.</param>
/// <param name="Leaves">How many of the cases, from the first on, do not make the input grow.</param>
/// <param name="Depth">How many times in a row this site has grown.</param>
/// <param name="Forks">A growing case has several recursive parts, as a tree's node has.</param>
internal readonly record struct Decision(int Count, object? Site = null, int Leaves = 0, int Depth = 0, bool Forks = false);

/// <summary>Makes the choices of one trial, which is a function of them and of nothing else.</summary>
internal abstract class Chooser
{
    public List<int> Made { get; } = [];

    public int Choose(int count) => Choose(new Decision(count));

    public int Choose(Decision decision)
    {
        if (decision.Count == 1)
        {
            return 0;
        }

        Made.Add(Pick(decision));
        return Made[^1];
    }

    protected abstract int Pick(Decision decision);
}

/// <summary>Repeats a list of choices, and then takes the simplest case each time.</summary>
internal sealed class ReplayChooser(IReadOnlyList<int> script) : Chooser
{
    protected override int Pick(Decision decision) =>
        Made.Count < script.Count ? Math.Min(script[Made.Count], decision.Count - 1) : 0;
}

/// <summary>
/// Walks the tree of all choices, one leaf a trial. Each node takes its unfinished cases in turn. So a case with few
/// leaves is soon done with, and an input that is only compared with one large value is reached in linear time.
/// </summary>
internal sealed class TreeChooser : Chooser
{
    private readonly List<Node> path = [];
    private readonly Node root = new();
    private Node current;

    public TreeChooser() => current = root;

    public bool IsFinished => root.IsFinished;

    /// <summary>False if trials with the same choices went different ways, as limits on steps can make them.</summary>
    public bool WasConsistent { get; private set; } = true;

    /// <summary>Marks the leaf that the last trial reached, and returns to the root.</summary>
    public void EndTrial()
    {
        WasConsistent &= current.Cases is null;
        current.Finish();
        for (var index = path.Count - 1; index >= 0 && --path[index].Unfinished == 0; index--)
        {
            path[index].Finish();
        }

        path.Clear();
        Made.Clear();
        current = root;
    }

    protected override int Pick(Decision decision)
    {
        if (current.Cases?.Length != decision.Count)
        {
            WasConsistent &= current.Cases is null;
            (current.Cases, current.Unfinished, current.Turn) = (new Node?[decision.Count], decision.Count, 0);
        }

        var pick = current.Turn;
        while (current.Cases[pick]?.IsFinished == true)
        {
            pick = (pick + 1) % decision.Count;
        }

        current.Turn = (pick + 1) % decision.Count;
        path.Add(current);
        current = current.Cases[pick] ??= new Node();
        return pick;
    }

    private sealed class Node
    {
        public Node?[]? Cases { get; set; }

        public int Unfinished { get; set; }

        public int Turn { get; set; }

        public bool IsFinished { get; private set; }

        public void Finish() => (IsFinished, Cases) = (true, null);
    }
}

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
