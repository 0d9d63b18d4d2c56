using System.Collections.Immutable;

namespace Relational.Soundness.Generation;

/// <summary>What the names in scope offer to the expression being generated, oldest first.</summary>
internal sealed class Repertoire(ImmutableList<Phrase> phrases)
{
    public static Repertoire Empty { get; } = new([]);

    public IReadOnlyList<Phrase> Phrases => phrases;

    public Repertoire With(string name, Sort sort) => With(new Phrase(sort, name));

    public Repertoire With(Phrase phrase) => new(phrases.AddRange(Uses(phrase)));

    /// <summary>The phrase itself, and all that calls and projections can take out of it.</summary>
    private static IEnumerable<Phrase> Uses(Phrase phrase)
    {
        IEnumerable<Phrase> Select(Sort sort, string suffix) =>
            Uses(new Phrase(sort, phrase.Format + suffix, phrase.Holes));

        return phrase.Result switch
        {
            FunctionSort(var domain, var result) =>
                [phrase, .. Uses(new Phrase(
                    result, $"{phrase.Format}({{{phrase.Holes.Length}}})", phrase.Holes.Add(domain)))],
            PairSort(var left, var right) => [phrase, .. Select(left, ".left"), .. Select(right, ".right")],
            RecordSort(var a, var b) => [phrase, .. Select(a, ".a"), .. Select(b, ".b")],
            StreamSort(var element) =>
                [phrase, phrase with { Format = phrase.Format + "(@).right" }, .. Select(element, "(@).left")],
            _ => [phrase],
        };
    }
}
