namespace Relational.Model;

/// <summary>
/// Walks the tree of all choices, one new leaf a trial, in two orders by turns. By size, it reaches every small input,
/// such as two numbers with a given product. In rotation, each node takes its unfinished cases in turn: a case with few
/// leaves is soon done with, so one exact large input is reached even behind another input that has no end.
/// </summary>
internal sealed class TreeChooser : Chooser
{
    private const int Finished = int.MaxValue;

    private readonly List<Node> path = [];
    private readonly Node root = new();
    private Node current;
    private bool isBySize;

    public TreeChooser() => current = root;

    public bool IsFinished => root.Cost == Finished;

    /// <summary>False if trials with the same choices went different ways, as limits on steps can make them.</summary>
    public bool WasConsistent { get; private set; } = true;

    /// <summary>Marks the leaf that the last trial reached, and returns to the root.</summary>
    public void EndTrial()
    {
        WasConsistent &= current.Cases is null;
        current.SetCost(Finished);
        for (var index = path.Count - 1; index >= 0; index--)
        {
            path[index].SetCost(path[index].CostOf(path[index].Cheapest()));
        }

        path.Clear();
        Made.Clear();
        (current, isBySize) = (root, !isBySize);
    }

    protected override int Pick(Decision decision)
    {
        if (current.Cases?.Length != decision.Count)
        {
            WasConsistent &= current.Cases is null;
            current.Cases = new Node?[decision.Count];
        }

        var pick = isBySize ? current.Cheapest() : current.NextInTurn();
        path.Add(current);
        current = current.Cases[pick] ??= new Node();
        return pick;
    }

    private sealed class Node
    {
        private int turn;

        public Node?[]? Cases { get; set; }

        /// <summary>The fewest choices of other than the first case that lead from here to a new leaf.</summary>
        public int Cost { get; private set; }

        public void SetCost(int cost) => (Cost, Cases) = (cost, cost == Finished ? null : Cases);

        public int CostOf(int index) =>
            (Cases![index]?.Cost ?? 0) is var below and not Finished ? below + Math.Min(index, 1) : Finished;

        public int Cheapest()
        {
            var best = 0;
            for (var index = 1; index < Cases!.Length; index++)
            {
                best = CostOf(index) < CostOf(best) ? index : best;
            }

            return best;
        }

        public int NextInTurn()
        {
            while (CostOf(turn % Cases!.Length) == Finished)
            {
                turn++;
            }

            return turn++ % Cases.Length;
        }
    }
}
