using Relational.Inference;
using Relational.Syntax;

namespace Relational.Cli.Explaining;

/// <summary>One step's reliance on another.</summary>
/// <param name="Number">What the reader sees the other step called.</param>
/// <param name="IsBackEdge">
/// The other step is above this one in its own proof, so this is the induction hypothesis.
/// </param>
internal sealed record Reference(int Number, bool IsBackEdge)
{
    public string Wording => IsBackEdge ? "back to" : "see";
}

/// <summary>
/// Numbers the steps that others rely on, in reading order, and tells back edges from uses of lemmas.
/// </summary>
internal sealed class StepIndex
{
    private readonly Dictionary<int, int> _numbers = [];
    private readonly HashSet<(int From, int To)> _backEdges = [];

    public StepIndex(IEnumerable<ExplanationStep> roots)
    {
        List<ExplanationStep> inOrder = [];
        foreach (var root in roots)
        {
            Visit(root, [], inOrder);
        }

        var used = inOrder.SelectMany(step => step.Uses).ToHashSet();
        foreach (var step in inOrder.Where(step => used.Contains(step.Id)))
        {
            _numbers.TryAdd(step.Id, _numbers.Count + 1);
        }
    }

    /// <summary>Null for a step that nothing refers to.</summary>
    public int? NumberOf(ExplanationStep step) => _numbers.TryGetValue(step.Id, out var number) ? number : null;

    public IEnumerable<Reference> ReferencesOf(ExplanationStep step) =>
        step.Uses.Distinct().Where(_numbers.ContainsKey)
            .Select(target => new Reference(_numbers[target], _backEdges.Contains((step.Id, target))));

    private void Visit(ExplanationStep step, HashSet<int> above, List<ExplanationStep> inOrder)
    {
        inOrder.Add(step);
        _backEdges.UnionWith(step.Uses.Where(above.Contains).Select(target => (step.Id, target)));
        above.Add(step.Id);
        foreach (var child in step.Children)
        {
            Visit(child, above, inOrder);
        }

        above.Remove(step.Id);
    }
}
