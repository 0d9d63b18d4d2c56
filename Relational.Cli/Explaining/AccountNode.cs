using System.Collections.Immutable;
using Relational.Inference;
using Relational.Syntax;

namespace Relational.Cli.Explaining;

/// <summary>A formula with the word that introduces it, such as "given".</summary>
internal sealed record AccountLine(string Word, string Formula);

/// <summary>A step of a proof, a world or a call, as all three formats draw it.</summary>
internal sealed record AccountNode(string Heading, ImmutableArray<AccountNode> Children)
{
    /// <summary>What references call it; null if there are none.</summary>
    public int? Number { get; init; }

    public ImmutableArray<AccountLine> Facts { get; init; } = [];

    public ImmutableArray<Reference> References { get; init; } = [];

    /// <summary>The line of the explained file that it belongs to.</summary>
    public int? Line { get; init; }

    public bool IsFault { get; init; }

    /// <summary>A step does not repeat what its parent has just said, so what changes stands out.</summary>
    public static AccountNode Of(ExplanationStep step, ExplanationStep? parent, string goalWord, StepIndex index)
    {
        var number = index.NumberOf(step);
        var shown = number is null ? parent : null;
        var given = step.Assumptions.Except(shown?.Assumptions ?? []).Except(shown?.Grounds ?? []).Except(step.Grounds);
        var goal = WithoutPrefix(step.Goal, goalWord + " ");
        return new AccountNode(step.Rule, [.. step.Children.Select(child => Of(child, step, goalWord, index))])
        {
            Number = number,
            Facts =
            [
                .. Lines("case", step.Case),
                .. Lines("given", given),
                .. Lines(goalWord, step.Goal is "" || step.Goal == shown?.Goal ? [] : [goal]),
                .. Lines("using", step.Grounds),
            ],
            References = [.. index.ReferencesOf(step)],
        };
    }

    public static AccountNode Of(IGrouping<Provenance, DefinedName> names)
    {
        var heading = names.Key switch
        {
            Provenance.Imported => "imported",
            Provenance.Local => "local to a definition, with what they capture as a first argument",
            _ => "made up for this proof",
        };
        return new AccountNode(heading, []) { Facts = [.. Lines("", names.SelectMany(name => name.Text.Split('\n')))] };
    }

    public static AccountNode Of(TracedCall call, SourceText file)
    {
        var children = call.Calls.Select(each => Of(each, file)).ToList();
        if (call.Omitted > 0)
        {
            var before = children is [.., { IsFault: true }] ? children.Count - 1 : children.Count;
            children.Insert(
                before, new AccountNode(call.Omitted == 1 ? "… 1 more call" : $"… {call.Omitted} more calls", []));
        }

        return new AccountNode(call.Summary, [.. children])
        {
            Line = call.Place.Source == file ? file.PositionOf(call.Place.Span.Start).Line : null,
            IsFault = call.Fault is not null,
        };
    }

    private static IEnumerable<AccountLine> Lines(string word, IEnumerable<string> formulas) =>
        formulas.Select(formula => new AccountLine(word, formula));

    private static string WithoutPrefix(string text, string prefix) =>
        text.StartsWith(prefix, StringComparison.Ordinal) ? text[prefix.Length..] : text;
}
