using System.Collections.Immutable;
using Relational.Evaluation;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Refutation;

/// <summary>
/// Follows a Boolean result down to the test that decided it, through choices, connectives and the calls of the
/// file's own functions. Each part is run again by itself.
/// </summary>
internal sealed class FalsePart(Definition origin, CancellationToken cancellation)
{
    private const int LongestWay = 400;
    private const int LongestText = 80;

    private readonly Evaluator evaluator = new(Budgets.BlameSteps, cancellation);
    private readonly List<(Site Site, Value Truth, string Shown)> tests = [];

    /// <summary>The outermost test on the way and, if that is another, the innermost.</summary>
    public IEnumerable<string> Of(Expression expression, SourceText source, IEnumerable<(LocalVariable, Value)> values)
    {
        var locals = values.ToImmutableDictionary(each => each.Item1, each => new Local(each.Item2, null));
        Site? site = new(expression, locals, source);
        for (var steps = 0; site is not null && steps < LongestWay; steps++)
        {
            site = Next(site);
        }

        return tests.Take(1).Concat(tests.TakeLast(1)).Select(Describe).Distinct();
    }

    public static bool IsBoolean(Value? value) => IsTrue(value) || (value is not null && Is(value, Values.False));

    private static bool IsTrue(Value? value) => value is not null && Is(value, Values.True);

    private static bool Is(Value value, Value other) => ValueEquality.AreEqual(value, other) == true;

    private static string TextOf(Site site)
    {
        var words = site
            .Source.Text[site.Expression.Span.Start..site.Expression.Span.End]
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var text = string.Join(' ', words);
        return text.Length <= LongestText
            ? text
            : text[..(char.IsLowSurrogate(text[LongestText]) ? LongestText - 1 : LongestText)] + "…";
    }

    private static IEnumerable<Expression> Components(Expression tuple) =>
        tuple is Expression.Pair(var first, var rest) ? Components(rest).Prepend(first) : [tuple];

    private string Describe((Site Site, Value Truth, string Shown) test)
    {
        var text = TextOf(test.Site);
        var where = FaultPlace.Where(new Place(test.Site.Source, test.Site.Expression.Span), origin);
        var shown = test.Shown == text ? "" : $": it is {test.Shown}";
        return $"in {where}, `{text}` is {(IsTrue(test.Truth) ? "true" : "false")}{shown}";
    }

    private Value? Run(Site site)
    {
        var used = site.Expression.LocalsUsed().Distinct().Where(site.Locals.ContainsKey).ToList();
        var arm = new MatchArm(
            new CorePattern.List([.. used.Select(each => new CorePattern.Bind(each))]),
            site.Expression
        );
        return evaluator.Evaluate(new Expression.Function([arm]), site.Source) is Returned(var function)
            ? Apply(function, Values.List([.. used.Select(each => site.Locals[each].Value)]))
            : null;
    }

    private Value? Apply(Value function, Value argument) => (evaluator.Apply(function, argument) as Returned)?.Value;

    private Site? Next(Site site)
    {
        switch (site.Expression)
        {
            case Expression.Annotated annotated:
                return site.At(annotated.Body);
            case Expression.Local use:
                return site.Locals[use.Variable].Source;
            case Expression.Reference { Target.Runnable: { Body: { } body } target }:
                return target.Source == origin.Source ? new Site(body, [], target.Source) : null;
            case Expression.Match match:
                var subject = site.At(match.Subject);
                var taken = Take(site, match.Arms, subject);
                var isConstant =
                    taken?.Expression
                    is Expression.Tag
                        or Expression.Reference { Target.Runnable.Body: Expression.Tag };
                return isConstant && IsBoolean(Run(subject)) ? subject : taken;
            case Expression.Operation(var primitive, var left, var right):
                Note(site, () => $"{Run(site.At(left))} {primitive.Symbol} {Run(site.At(right))}");
                return null;
            case Expression.Call call:
                return DecidingOperand(site, call) ?? Enter(site, call);
            default:
                return null;
        }
    }

    private void Note(Site site, Func<string> show)
    {
        if (site.Source == origin.Source && Run(site) is { } truth && IsBoolean(truth))
        {
            tests.Add((site, truth, show()));
        }
    }

    /// <summary>The body of the arm that a value takes.</summary>
    private Site? Take(Site site, ImmutableArray<MatchArm> arms, Site subject)
    {
        var variables = arms.Select(arm => arm.Pattern.Variables().Distinct().ToList()).ToList();
        var reporting = arms.Select(
            (arm, index) =>
                arm with
                {
                    Body = new Expression.Record([
                        new("path", new Expression.Numeral(index)),
                        .. variables[index]
                            .Select(each => new Labelled<Expression>($"${each.Name}", new Expression.Local(each))),
                    ]),
                }
        );
        if (
            Run(site.At(new Expression.Function([.. reporting]))) is not { } choose
            || Run(subject) is not { } value
            || Apply(choose, value) is not RecordValue { Fields: [IntegerValue path, .. var values] }
        )
        {
            return null;
        }

        var taken = arms[(int)path.Number];
        var source = taken.Pattern is CorePattern.Bind ? subject : null;
        var bound = variables[(int)path.Number]
            .Zip(values, (name, each) => KeyValuePair.Create(name, new Local(each, source)));
        return new Site(taken.Body, site.Locals.SetItems(bound), site.Source);
    }

    // A function of Booleans alone is a connective. To blame is an operand that alone would change its result, and
    // among those a false one: the conclusion of an implication, and not its premise.
    private Site? DecidingOperand(Site site, Expression.Call call)
    {
        var operands = Components(call.Argument).Select(site.At).ToList();
        var truths = operands.ConvertAll(Run);
        if (
            site.Source != origin.Source
            || !truths.TrueForAll(IsBoolean)
            || Run(site.At(call.Callee)) is not { } connective
        )
        {
            return null;
        }

        bool ResultIfFlipped(int flipped) =>
            IsTrue(
                Apply(
                    connective,
                    truths
                        .Select(
                            Value (truth, index) => IsTrue(truth) == (index == flipped) ? Values.False : Values.True
                        )
                        .Reverse()
                        .Aggregate((rest, first) => new PairValue(first, rest))
                )
            );

        return operands[
            Enumerable
                .Range(0, operands.Count)
                .MaxBy(index => (ResultIfFlipped(index) != ResultIfFlipped(-1), !IsTrue(truths[index])))
        ];
    }

    private Site? Enter(Site site, Expression.Call call)
    {
        var argument = site.At(call.Argument);
        Note(site, () =>
            TextOf(site.At(call.Callee)) + (Run(argument) is PairValue pair ? $"{pair}" : $"({Run(argument)})")
        );
        return FunctionAt(site.At(call.Callee)) is { Expression: Expression.Function function } callee
            ? Take(callee, function.Arms, argument)
            : null;
    }

    /// <summary>The text of the function that an expression gives, where it can be followed.</summary>
    private Site? FunctionAt(Site? site)
    {
        for (var steps = 0; site is not (null or { Expression: Expression.Function }) && steps < LongestWay; steps++)
        {
            site = site.Expression switch
            {
                Expression.Loop(Expression.Function([{ Pattern: CorePattern.Bind(var self) } arm]))
                    when Run(site) is { } loop => new Site(
                    arm.Body,
                    site.Locals.SetItem(self, new Local(loop, site)),
                    site.Source
                ),
                Expression.Operation => null,
                _ => Next(site),
            };
        }

        return site;
    }

    /// <param name="Source">The expression that gave the value, if the name stands for the whole of one.</param>
    private sealed record Local(Value Value, Site? Source);

    private sealed record Site(
        Expression Expression,
        ImmutableDictionary<LocalVariable, Local> Locals,
        SourceText Source
    )
    {
        public Site At(Expression part) => this with { Expression = part };
    }
}
