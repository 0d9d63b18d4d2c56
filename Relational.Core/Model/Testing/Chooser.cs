namespace Relational.Model;

/// <summary>A choice among <paramref name="Count"/> cases, of which the first is the simplest.</summary>
/// <param name="Site">What is being chosen; choices at one site are made with one bias.</param>
/// <param name="Leaves">How many of the cases, from the first on, do not make the input grow.</param>
/// <param name="Depth">How many times in a row this site has grown.</param>
/// <param name="Forks">A growing case has several recursive parts, as a tree's node has.</param>
internal readonly record struct Decision(
    int Count, object? Site = null, int Leaves = 0, int Depth = 0, bool Forks = false);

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
