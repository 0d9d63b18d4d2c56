using Relational.Describing;

namespace Relational.Soundness.Generation;

/// <summary>
/// Writes expressions of a given sort. With <paramref name="risk"/> 0 they respect their sorts and cover every case.
/// Otherwise that is the chance, in percent, of each departure: a missing path, a partial function or a wrong sort.
/// </summary>
internal sealed class ExpressionGenerator(Dice dice, int risk)
{
    private const int RecursionAttempts = 6;
    private const int GuardChance = 10;

    private readonly PatternGenerator _patterns = new(dice);

    /// <summary>How many departures have been made so far.</summary>
    public int Risks { get; private set; }

    /// <summary>The chance, in percent, that a local name is annotated with its sort.</summary>
    public int LocalAnnotations { get; init; }

    /// <summary>The chance, in percent, that a numeral or a list that is written out is a large one.</summary>
    public int LargeLeaves { get; init; }

    public string Expression(Sort sort, Repertoire scope, int depth)
    {
        if (depth <= 0)
        {
            return Leaf(sort, scope);
        }

        if (TakeRisk())
        {
            return dice.Percent(12)
                ? Expression(Sort.Random(dice, 0), scope, depth - 1)
                : Fill(dice.Pick([.. PartialUses(sort)]), scope, depth);
        }

        List<Phrase> uses = [.. scope.Phrases.Where(phrase => phrase.Result == sort)];
        return dice.Below(100) switch
        {
            < 42 when uses.Count > 0 => Fill(dice.PickRecent(uses), scope, depth),
            < 54 => Introduce(sort, scope, depth),
            < 66 => Fill(dice.Pick([.. OperatorWriter.Total(sort, Sort.Random(dice, 1))]), scope, depth),
            < 76 => Fill(dice.Pick([.. Preamble.TotalCalls(sort, Sort.Random(dice, 0))]), scope, depth),
            < 84 => $"(if {Expression(Sort.Bool, scope, depth - 1)} then {Expression(sort, scope, depth - 1)}"
                + $" else {Expression(sort, scope, depth - 1)})",
            < 94 => Match(sort, scope, depth),
            _ => Let(sort, scope, depth),
        };
    }

    /// <summary>Builds a value of the sort directly: a constructor, a function or a loop.</summary>
    public string Introduce(Sort sort, Repertoire scope, int depth) => sort switch
    {
        StreamSort stream => Stream(stream, scope, depth),
        FunctionSort function => Function(function, scope, depth),
        _ when sort == Sort.Text || (sort == Sort.Int && dice.Percent(75)) =>
            Fill(dice.Pick([.. OperatorWriter.Total(sort, sort)]), scope, depth),
        _ => Fill(dice.PickRecent(sort.Constructors), scope, depth),
    };

    private IEnumerable<Phrase> PartialUses(Sort sort) =>
        dice.Percent(60) ? Preamble.PartialCalls(sort) : OperatorWriter.Partial(sort, Sort.Random(dice, 1));

    private string Leaf(Sort sort, Repertoire scope)
    {
        List<Phrase> names = [.. scope.Phrases.Where(phrase => phrase.Result == sort && phrase.Holes.IsEmpty)];
        if (names.Count > 0 && dice.Percent(85))
        {
            return dice.PickRecent(names).Format;
        }

        return sort switch
        {
            _ when sort == Sort.Nat => $"{LeafSize(5)}",
            _ when sort == Sort.Int || sort == Sort.Text => _patterns.Literal(sort),
            ListSort(var element) =>
                $"[{string.Join(", ", Enumerable.Range(0, ListLength(element)).Select(_ => Leaf(element, scope)))}]",
            _ when sort == Sort.Tree && dice.Percent(65) => sort.Constructors[0].Format,
            FunctionSort(var domain, var result) => Paths([_patterns.Variable(domain)], result, scope, 0),
            _ when sort == Sort.Bool => dice.OneOf("<true> @", "<false> @", "true", "false"),
            _ => Introduce(sort, scope, 0),
        };
    }

    private int LeafSize(int usualBound) =>
        LargeLeaves > 0 && dice.Percent(LargeLeaves) ? LargeValueGenerator.Size(dice) / 2 : dice.Below(usualBound);

    private int ListLength(Sort element) => element == Sort.Bool ? LeafSize(4) : Math.Min(LeafSize(4), 6);

    private string Fill(Phrase phrase, Repertoire scope, int depth) =>
        phrase.Fill(phrase.Holes.Select(hole => Expression(hole, scope, depth - 1)));

    /// <summary>Some expression that uses the scope, of whatever sort it happens to have.</summary>
    private (string Text, Sort Sort) Subject(Repertoire scope, int depth)
    {
        if (scope.Phrases.Count > 0 && dice.Percent(85))
        {
            var phrase = dice.PickRecent(scope.Phrases);
            return (Fill(phrase, scope, depth), phrase.Result);
        }

        var sort = Sort.Random(dice, 1);
        return (Expression(sort, scope, depth - 1), sort);
    }

    private string Match(Sort sort, Repertoire scope, int depth)
    {
        var subject = Subject(scope, depth - 1);
        return $"{Paths(_patterns.Covering(subject.Sort), sort, scope, depth - 1)}({subject.Text})";
    }

    private string Let(Sort sort, Repertoire scope, int depth)
    {
        var subject = Subject(scope, depth);
        var name = _patterns.Variable(subject.Sort);
        var annotation = dice.Percent(LocalAnnotations) ? $" : {subject.Sort.Type}" : "";
        return $"(let {name.Text}{annotation} = {subject.Text} in {Expression(sort, name.Extend(scope), depth - 1)})";
    }

    private string Function(FunctionSort sort, Repertoire scope, int depth)
    {
        var (domain, result) = sort;
        if (depth > 1 && dice.Percent(65))
        {
            if (domain.IsInductive)
            {
                return dice.Percent(12) ? MutualLoop(sort, scope, depth) : Loop(sort, scope, depth);
            }

            if (domain is PairSort { Left.IsInductive: true } pair)
            {
                return AccumulatingLoop(pair, result, scope, depth);
            }
        }

        // What a curried function returns is most often written out, so that it can close over the parameter.
        if (result is FunctionSort && dice.Percent(70))
        {
            var parameter = _patterns.Variable(domain);
            return $"($ {parameter.Text} => {Introduce(result, parameter.Extend(scope), depth)})";
        }

        return Paths(
            dice.Percent(60) ? _patterns.Covering(domain) : [_patterns.Variable(domain)], result, scope, depth - 1);
    }

    private string Paths(List<GeneratedPattern> cases, Sort result, Repertoire scope, int depth) =>
        Paths(cases, scope, pattern => Expression(result, pattern.Extend(scope), depth));

    private string Paths(List<GeneratedPattern> cases, Repertoire scope, Func<GeneratedPattern, string> body)
    {
        if (cases.Count > 1 && TakeRisk())
        {
            cases.RemoveAt(dice.Below(cases.Count));
        }

        List<string> paths = [.. cases.Select(pattern => $"$ {pattern.Text} => {body(pattern)}")];
        if (dice.Percent(GuardChance))
        {
            // The same path without the guard follows, unless a risk is taken.
            var at = dice.Below(cases.Count);
            var test = dice.Pick([.. OperatorWriter.Total(Sort.Bool, Sort.Random(dice, 0))]);
            var guard = Fill(test, cases[at].Extend(scope), depth: 1);
            paths.Insert(at, $"$ {cases[at].Text} if {guard} => {body(cases[at])}");
            if (TakeRisk())
            {
                paths.RemoveAt(at + 1);
            }
        }

        return $"({string.Join(" ", paths)})";
    }

    private string Loop(FunctionSort sort, Repertoire scope, int depth)
    {
        var self = _patterns.Fresh("self");

        // Now and then the loop may call itself on anything, and so may run for ever.
        var inner = dice.Percent(8) ? scope.With(self, sort) : scope;
        return Recursive(self, RecursivePaths(sort, self, inner, depth));
    }

    private string Recursive(string self, string paths) =>
        dice.Percent(60) ? $"loop($ {self} => {paths})" : $"(let rec {self} = {paths[1..^1]} in {self})";

    private string MutualLoop(FunctionSort sort, Repertoire scope, int depth)
    {
        var self = _patterns.Fresh("self");
        if (dice.Percent(50))
        {
            return $"(let rec {self} = {RecursivePaths(sort, self + "'", scope, depth - 1)[1..^1]} "
                + $"and {self}' = {RecursivePaths(sort, self, scope, depth - 1)[1..^1]} in {self})";
        }

        return $"loop($ {self} => {{a = {RecursivePaths(sort, self + ".b", scope, depth - 1)}, "
            + $"b = {RecursivePaths(sort, self + ".a", scope, depth - 1)}}}).a";
    }

    private string RecursivePaths(FunctionSort sort, string callee, Repertoire scope, int depth) =>
        Paths(_patterns.Cases(sort.Domain), scope, pattern => RecursiveBody(
            sort.Result,
            pattern.Extend(scope),
            [.. Parts(pattern, sort.Domain).Select(part => new Phrase(sort.Result, $"{callee}({part})"))],
            depth));

    private string AccumulatingLoop(PairSort domain, Sort result, Repertoire scope, int depth)
    {
        var self = _patterns.Fresh("self");
        var carried = _patterns.Variable(domain.Right);
        List<GeneratedPattern> cases =
            [.. _patterns.Cases(domain.Left).Select(first => first with { Text = $"{first.Text}, {carried.Text}" })];
        var paths = Paths(cases, carried.Extend(scope), pattern => RecursiveBody(
            result,
            carried.Extend(pattern.Extend(scope)),
            [.. Parts(pattern, domain.Left).Select(part => new Phrase(result, $"{self}({part}, {{0}})", domain.Right))],
            depth));
        return Recursive(self, paths);
    }

    private static IEnumerable<string> Parts(GeneratedPattern pattern, Sort whole) =>
        pattern.Names.Where(name => name.Sort == whole).Select(name => name.Name);

    /// <summary>
    /// A path's body that makes a recursive call if it can, since a loop that makes none tests little.
    /// </summary>
    private string RecursiveBody(Sort result, Repertoire scope, List<Phrase> calls, int depth)
    {
        if (calls.Count == 0)
        {
            return Expression(result, scope, depth - 1 - dice.Below(2));
        }

        var inner = calls.Aggregate(scope, (outer, call) => outer.With(call));
        var callee = calls[0].Format[..calls[0].Format.IndexOf('(', StringComparison.Ordinal)] + "(";

        // A body that only passes the recursive result on is the easiest kind, so it is most often tried again.
        var earliest = dice.Percent(75) ? 1 : 0;
        for (var attempt = 0; attempt < RecursionAttempts; attempt++)
        {
            var body = Expression(result, inner, depth);
            if (body.LastIndexOf(callee, StringComparison.Ordinal) >= earliest)
            {
                return body;
            }
        }

        return Fill(dice.Pick(calls), inner, depth - 1);
    }

    private string Stream(StreamSort sort, Repertoire scope, int depth)
    {
        var self = _patterns.Fresh("self");
        var stateSort = Sort.Random(dice, 0);
        var state = _patterns.Variable(stateSort);
        var inner = state.Extend(scope);
        return $"loop($ {self} => $ {state.Text} => $ @ => ({Expression(sort.Element, inner, depth - 1)}, "
            + $"{self}({Expression(stateSort, inner, depth - 1)})))({Leaf(stateSort, scope)})";
    }

    private bool TakeRisk()
    {
        var taken = dice.Percent(risk);
        Risks += taken ? 1 : 0;
        return taken;
    }
}
