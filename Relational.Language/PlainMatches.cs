using System.Collections.Immutable;
using Relational.Syntax;

namespace Relational.Language;

/// <summary>
/// Restates a match without guards and or-patterns. Small arms are copied, which keeps a function in one piece for
/// the prover; larger ones become local functions, so that nothing grows by more than a constant factor.
/// </summary>
internal static class PlainMatches
{
    public static bool IsPlain(MatchArm arm) => arm.Guard is null && Ways(arm.Pattern) == 1;

    /// <summary>Rewrites the first arm that is not plain. What it gives may hold further ones.</summary>
    public static Expression Simplify(Expression.Local subject, ImmutableArray<MatchArm> arms, TextSpan span)
    {
        var place = arms.TakeWhile(IsPlain).Count();
        var (arm, later) = (arms[place], arms[(place + 1)..]);
        if (Ways(arm.Pattern) > Budgets.PatternWays)
        {
            return With([TestedApart(arm), .. later]);
        }

        // A value goes on to the later arms afterwards, if the guard is false, or otherwise, if no way matches it.
        var ways = Expand(arm.Pattern).ToList();
        var (afterwards, otherwise) = (ImmutableArray<MatchArm>.Empty, later);
        if (arm.Guard is not null)
        {
            afterwards = later.RemoveAll(next => ways.TrueForAll(way => Clash(way, next.Pattern)));
            otherwise = later.RemoveAll(next => ways.Exists(way => Covers(way, next.Pattern)));
        }

        var copied = afterwards.RemoveAll(next => ways.Count == 1 && !IsAmong(next, otherwise));
        if (copied.Length > Budgets.CopiedArms || !AreSmall(copied))
        {
            var rest = new LocalVariable("rest");
            var call = new Expression.Call(new Expression.Local(rest), subject) { Span = span };
            var anyOther = new MatchArm(new CorePattern.Wildcard(), call);
            return Let(rest, new Expression.Function(later) { Span = span }, With(arm, anyOther));
        }

        var path = ways.Count == 1 ? arm.Path : null;
        var passed = afterwards.IsEmpty ? null : Match(afterwards.Select(Unplaced));
        var body = arm.Guard is null ? arm.Body : Guarded(arm.Guard, arm.Body, path, passed);
        if (ways.Count == 1 || AreSmall([arm]))
        {
            return Spread(body);
        }

        var (joined, (names, values)) = (new LocalVariable("path"), VariablesOf(arm.Pattern));
        var use = new Expression.Call(new Expression.Local(joined), values) { Span = arm.Body.Span };
        return Let(joined, new Expression.Function([new MatchArm(names, body)]) { Span = span }, Spread(use));

        Expression Match(IEnumerable<MatchArm> some) =>
            new Expression.Match(subject, [.. some]) { Span = span, StuckSpan = span };

        Expression With(params IEnumerable<MatchArm> some) => Match([.. arms[..place], .. some]);

        // A copy may be unreachable, or stuck, where its path is not.
        MatchArm Unplaced(MatchArm next) => IsAmong(next, copied) ? next with { Path = null } : next;

        Expression Spread(Expression shared) =>
            With([.. ways.Select(way => new MatchArm(way, shared, path)), .. otherwise.Select(Unplaced)]);
    }

    private static bool IsAmong(MatchArm arm, ImmutableArray<MatchArm> arms) =>
        arms.Contains(arm, ReferenceEqualityComparer.Instance);

    private static bool AreSmall(IEnumerable<MatchArm> arms) =>
        !arms.SelectMany(arm => arm.Parts()).SelectMany(part => part.Descendants()).Skip(Budgets.CopiedNodes).Any();

    private static Expression.Match Let(LocalVariable name, Expression value, Expression body) =>
        new(value, [new MatchArm(new CorePattern.Bind(name), body)]);

    private static Expression.Match Guarded(Expression guard, Expression taken, TextSpan? path, Expression? passed)
    {
        MatchArm If(bool truth, Expression body) =>
            new(new CorePattern.Tag(Notation.Truth(truth), new CorePattern.Unit()) { Span = guard.Span }, body);

        var own = If(true, taken) with { Path = path };
        ImmutableArray<MatchArm> arms = passed is null ? [own] : [own, If(false, passed)];
        return new Expression.Match(guard, arms) { Span = guard.Span, StuckSpan = guard.Span };
    }

    // There are too many ways to list, so each or-pattern gets a variable, which a guard tests and takes apart.
    private static MatchArm TestedApart(MatchArm arm)
    {
        var (guard, body) = (arm.Guard ?? Boolean(true), arm.Body);
        var pattern = Name(arm.Pattern);
        return new MatchArm(pattern, body, arm.Path) { Guard = guard };

        static Expression Boolean(bool truth) => new Expression.Tag(Notation.Truth(truth), new Expression.Unit());

        CorePattern Name(CorePattern part)
        {
            if (part is not CorePattern.Or(var alternatives))
            {
                return WithParts(part, [.. part.Parts().Select(Name)]);
            }

            var (whole, (names, values)) = (new LocalVariable("part"), VariablesOf(part));
            var found = alternatives.Select(way => new MatchArm(way, new Expression.Tag(Notation.True, values)));
            var noOther = new MatchArm(new CorePattern.Wildcard(), Boolean(false));
            var test = new Expression.Match(new Expression.Local(whole), [.. found, noOther]);
            var matched = new CorePattern.Tag(Notation.True, names);
            guard = new Expression.Match(test, [new(matched, guard), noOther]);
            body = new Expression.Match(test, [new(matched, body)]);
            return new CorePattern.Bind(whole);
        }
    }

    private static (CorePattern Names, Expression Values) VariablesOf(CorePattern pattern)
    {
        static IEnumerable<LocalVariable> Of(CorePattern part) => part switch
        {
            CorePattern.Bind bind => [bind.Variable],
            CorePattern.As named => Of(named.Body).Append(named.Variable),
            CorePattern.Or either => Of(either.Alternatives[0]),
            _ => part.Parts().SelectMany(Of),
        };

        (CorePattern names, Expression values) = (new CorePattern.Unit(), new Expression.Unit());
        foreach (var variable in Of(pattern))
        {
            names = new CorePattern.Pair(new CorePattern.Bind(variable), names);
            values = new Expression.Pair(new Expression.Local(variable), values);
        }

        return (names, values);
    }

    private static double Ways(CorePattern pattern) =>
        pattern is CorePattern.Or either
            ? either.Alternatives.Sum(Ways)
            : pattern.Parts().Aggregate(1.0, (ways, part) => ways * Ways(part));

    private static IEnumerable<CorePattern> Expand(CorePattern pattern)
    {
        if (pattern is CorePattern.Or either)
        {
            return either.Alternatives.SelectMany(Expand);
        }

        List<ImmutableArray<CorePattern>> choices = [[]];
        foreach (var part in pattern.Parts())
        {
            choices = [.. choices.SelectMany(before => Expand(part).Select(before.Add))];
        }

        return choices.Select(parts => WithParts(pattern, parts));
    }

    private static CorePattern WithParts(CorePattern pattern, ImmutableArray<CorePattern> parts) => pattern switch
    {
        _ when parts.IsEmpty => pattern,
        CorePattern.Tag tag => tag with { Body = parts[0] },
        CorePattern.As named => named with { Body = parts[0] },
        CorePattern.Pair pair => pair with { Left = parts[0], Right = parts[1] },
        CorePattern.List list => list with { Items = parts },
        CorePattern.Record record =>
            record with { Fields = [.. record.Fields.Zip(parts, (field, part) => field with { Value = part })] },
        _ => throw new ArgumentException($"{pattern.GetType().Name} is not rebuilt from its parts", nameof(pattern)),
    };

    // The first surely matches all that the second does.
    private static bool Covers(CorePattern general, CorePattern special) => (general, special) switch
    {
        (CorePattern.Bind or CorePattern.Wildcard, _) => true,
        _ => FormOf(general) is { } form && form.Equals(FormOf(special))
            && general.Parts().Zip(special.Parts()).All(parts => Covers(parts.First, parts.Second)),
    };

    // No value matches both. A numeral or a list may also be written as a tag, so only like forms are compared.
    private static bool Clash(CorePattern first, CorePattern second)
    {
        if (first.GetType() != second.GetType() || FormOf(first) is not { } form)
        {
            return false;
        }

        return !form.Equals(FormOf(second))
            || first.Parts().Zip(second.Parts()).Any(parts => Clash(parts.First, parts.Second));
    }

    // Null where the outermost form is not simply one thing.
    private static object? FormOf(CorePattern pattern) => pattern switch
    {
        CorePattern.Unit or CorePattern.Pair => pattern.GetType(),
        CorePattern.Numeral numeral => numeral.Value,
        CorePattern.Tag tag => tag.Name,
        CorePattern.List list => list.Items.Length,
        _ => null,
    };
}
