using System.Text;

namespace Relational.Calculi;

/// <summary>What a rule concludes. <see cref="object.ToString"/> writes it for a reader.</summary>
internal abstract record CalculusJudgement;

/// <summary>
/// A proof tree. Premises may be computed as they are read, so a proof that nobody reads costs nothing.
/// </summary>
internal sealed record RuleTree(string Rule, CalculusJudgement Conclusion, IEnumerable<RuleTree> Premises)
{
    /// <summary>Each line repeats its types, so the text of a proof can be far larger than the question.</summary>
    public const int MaxCharacters = 2_000_000;

    /// <summary>One judgement a line, the conclusion first and its premises indented below it.</summary>
    public IEnumerable<string> Lines()
    {
        var pending = new Stack<(RuleTree Step, int Depth)>([(this, 0)]);
        var written = 0;
        while (pending.TryPop(out var next))
        {
            var line = new StringBuilder().Append(' ', 2 * next.Depth).Append(next.Step.Conclusion);
            written += line.Append("   (").Append(next.Step.Rule).Append(')').Length;
            if (written > MaxCharacters)
            {
                yield return $"... the derivation is cut at the limit of {MaxCharacters:N0} characters";
                yield break;
            }

            yield return line.ToString();
            foreach (var premise in next.Step.Premises.Reverse())
            {
                pending.Push((premise, next.Depth + 1));
            }
        }
    }
}
