using Relational.Cli.Rendering;

namespace Relational.Cli.Explaining;

/// <summary>Draws an account as trees of text.</summary>
internal sealed class TextAccount(TextWriter output, bool hasColour)
{
    public void Write(Account account)
    {
        output.WriteLine(Paint.Of(account.Verdict.Status).On(account.Headline, hasColour));
        output.WriteLine(account.Signature.Describe());
        if (!account.Verdict.Diagnostics.IsEmpty)
        {
            output.WriteLine();
            new DiagnosticRenderer(output, hasColour).WriteAll(account.Verdict.Diagnostics);
        }

        // A diagnostic ends with a blank line of its own.
        var isSetOff = !account.Verdict.Diagnostics.IsEmpty;
        foreach (var section in account.Sections)
        {
            output.Write(isSetOff ? "" : output.NewLine);
            output.WriteLine(Paint.Strong.On(section.Title, hasColour));
            WriteAll(section.Branches, "");
            isSetOff = false;
        }
    }

    private void WriteAll(IReadOnlyList<AccountNode> branches, string margin)
    {
        for (var at = 0; at < branches.Count; at++)
        {
            var (branch, isLast) = (branches[at], at == branches.Count - 1);
            output.WriteLine(Faint(margin + (isLast ? "└─ " : "├─ ")) + Heading(branch));
            var inner = margin + (isLast ? "   " : "│  ");
            var stem = branch.Children.IsEmpty ? ' ' : '│';
            foreach (var (word, formula) in branch.Facts)
            {
                output.WriteLine(Faint($"{inner}{stem}  {(word is "" ? "" : $"{word,-6}")}") + DisplayText.Escape(formula));
            }

            WriteAll(branch.Children, inner);
        }
    }

    private string Heading(AccountNode branch)
    {
        var number = branch.Number is null ? "" : Paint.Frame.On($"[{branch.Number}] ", hasColour);
        var text = DisplayText.Escape(branch.Heading);
        var references =
            branch.References.Select(each => Paint.Frame.On($", {each.Wording} [{each.Number}]", hasColour));
        var line = branch.Line is null ? "" : Faint($"  (line {branch.Line})");
        return number + (branch.IsFault ? Paint.Error.On(text, hasColour) : text) + string.Concat(references) + line;
    }

    private string Faint(string text) => Paint.Faint.On(text, hasColour);
}
