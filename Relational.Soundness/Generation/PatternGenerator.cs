using System.Collections.Immutable;

namespace Relational.Soundness.Generation;

/// <summary>A pattern and the names that it binds.</summary>
internal sealed record GeneratedPattern(string Text, ImmutableArray<(string Name, Sort Sort)> Names)
{
    public Repertoire Extend(Repertoire scope) =>
        Names.Aggregate(scope, (inner, name) => inner.With(name.Name, name.Sort));
}

/// <summary>Makes fresh names, and lists of nested patterns that together cover a sort.</summary>
internal sealed class PatternGenerator(Dice dice)
{
    private const int MostPaths = 4;

    private static readonly string[] Texts = ["\"\"", "\"a\"", "\"b\"", "\"ab\"", "\"é\\n\"", "\"\\ud83d\\ude00\""];

    private int _names;

    public string Fresh(string stem) => $"{stem}{++_names}";

    public GeneratedPattern Variable(Sort sort)
    {
        var name = Fresh(sort is FunctionSort ? "g" : "x");
        return new GeneratedPattern(name, [(name, sort)]);
    }

    /// <summary>Disjoint patterns, one or more for each constructor, that match every value of the sort.</summary>
    public List<GeneratedPattern> Cases(Sort sort) => Split(sort, depth: 2);

    /// <summary>Like <see cref="Cases"/>, but some may be left to a last pattern that overlaps the others.</summary>
    public List<GeneratedPattern> Covering(Sort sort)
    {
        var cases = Cases(sort);
        if (cases.Count > 1 && dice.Percent(25))
        {
            cases.RemoveAt(dice.Below(cases.Count));
            cases.Add(Variable(sort));
        }

        if ((sort == Sort.Int || sort == Sort.Text) && dice.Percent(60))
        {
            cases = [new(Literal(sort), []), .. dice.Percent(70) ? [Variable(sort)] : cases];
        }

        if (cases.Count > 1 && dice.Percent(12))
        {
            cases = [Either(cases[0], cases[1]), .. cases.Skip(2)];
        }

        if (dice.Percent(10))
        {
            var (at, whole) = (dice.Below(cases.Count), Variable(sort));
            cases[at] = new($"({cases[at].Text}) as {whole.Text}", [.. cases[at].Names, .. whole.Names]);
        }

        return cases;
    }

    /// <summary>An integer or a text, which is written alike as a pattern, an expression and a type.</summary>
    public string Literal(Sort sort) => sort == Sort.Int ? $"{Numerals.Any(dice)}" : dice.Pick(Texts);

    /// <summary>Matches what either does. It binds one name, if both bind one of the same sort.</summary>
    private static GeneratedPattern Either(GeneratedPattern first, GeneratedPattern second)
    {
        var shared = first.Names
            .SelectMany(one => second.Names.Where(other => other.Sort == one.Sort).Select(other => (one, other)))
            .Take(1)
            .ToList();
        string Rename(string token)
        {
            if (shared is [var (one, other)] && (token == one.Name || token == other.Name))
            {
                return one.Name;
            }

            return first.Names.Concat(second.Names).Any(name => name.Name == token) ? "_" : token;
        }

        return new(Tokens.Replace($"{first.Text} | {second.Text}", Rename), [.. shared.Select(pair => pair.one)]);
    }

    private List<GeneratedPattern> Split(Sort sort, int depth) => sort.Constructors.IsEmpty
        ? [Variable(sort)]
        : [.. sort.Constructors.SelectMany(constructor => Split(constructor, depth))];

    private IEnumerable<GeneratedPattern> Split(Phrase constructor, int depth)
    {
        // A pair or a record tests nothing by itself, so its parts are split more often.
        var chance = constructor.Result.Constructors.Length == 1 ? 55 : 18;
        List<ImmutableList<GeneratedPattern>> rows = [[]];
        foreach (var hole in constructor.Holes)
        {
            var parts = depth > 1 && rows.Count * 2 <= MostPaths && dice.Percent(chance)
                ? Split(hole, depth - 1)
                : [Variable(hole)];
            rows = [.. rows.SelectMany(row => parts.Select(row.Add))];
        }

        var format = constructor is { Result: ListSort, Holes: [_, _] } && dice.Percent(40)
            ? "({0} :: {1})"
            : constructor.Format;
        return rows.Select(row => new GeneratedPattern(
            Phrase.Fill(format, row.Select(part => part.Text)), [.. row.SelectMany(part => part.Names)]));
    }
}
