using Relational.Cli.Inspection;
using Relational.Diagnostics;
using Relational.Evaluation;
using Relational.Language;
using Relational.Parsing;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>Runs a counterexample again. If it finds no path in a function of this file, offers one.</summary>
internal static class MissingPaths
{
    /// <summary>An unbound name, so that the file is not accepted until the path has a body.</summary>
    private const string Body = "todo";

    /// <param name="module">Bound against the real definitions of its imports.</param>
    public static SuggestedEdit? For(Diagnostic diagnostic, BoundModule module, CancellationToken cancellation)
    {
        var source = module.Syntax.Source;
        if (Run(diagnostic, module, cancellation) is not Stuck { Kind: StuckKind.NoPathMatches, Paths: { } place } stuck
            || place.Source != source)
        {
            return null;
        }

        var function = module.Syntax.Items().SelectMany(item => item.Descendants()).OfType<FunctionExpr>()
            .FirstOrDefault(each => each.Span == place.Span);
        if (function is null)
        {
            return null;
        }

        // A value that holds a function, or is cut short, does not parse.
        var printed = ValuePrinter.Print(stuck.Offender, plain: true, Budgets.UnmatchedValueLength);
        var value = SourceParser.ParseExpression(new SourceText("", printed)).Value;
        var pattern = Generalise(value, [.. function.Paths.Select(path => path.Pattern)]);
        var text = SyntaxPrinter.Print(pattern);
        return Append(source, function.Paths[^1], $"$ {(pattern is PairPattern ? text[1..^1] : text)}");
    }

    private static Outcome? Run(Diagnostic diagnostic, BoundModule module, CancellationToken cancellation)
    {
        var text = new SourceText("counterexample", diagnostic.Counterexample ?? "");
        var around = new Surroundings(module, diagnostic.Span.Start);
        if (SourceParser.ParseExpression(text).Value is not { } expression)
        {
            return null;
        }

        // The counterexample of the final expression is a copy of it, whose functions have no place in the file.
        var evaluator = new Evaluator(Budgets.RerunSteps, cancellation);
        if (around.Item is Expr)
        {
            return evaluator.Evaluate(module.Result!);
        }

        var file = around.Names.File;
        var scope = new ScopeBuilder(file.ScopeOf(around.Item).Outer);
        foreach (var declared in file.DeclaredBy(around.Item).OfType<ValueReferent>())
        {
            scope.Add(declared.Definition);
        }

        return evaluator.Evaluate(Binder.BindExpression(expression, text, scope.Current).Definition);
    }

    /// <summary>A pattern for a value that looks as deep as the other paths do, and no deeper.</summary>
    private static Pattern Generalise(Expr? value, List<Pattern> others)
    {
        others = [.. others.SelectMany(Tests)];
        return value switch
        {
            UnitExpr => new UnitPattern(),
            TagExpr tag when others.Count > 0 => new TagPattern(
                tag.Tag, Generalise(tag.Body, [.. others.Select(each => Under(tag.Tag, each)).OfType<Pattern>()])),
            PairExpr pair when others.Count > 0 => new PairPattern(
                Generalise(pair.Left, [.. others.OfType<PairPattern>().Select(each => each.Left)]),
                Generalise(pair.Right, [.. others.OfType<PairPattern>().Select(each => each.Right)])),
            _ => new WildcardPattern(),
        };
    }

    /// <summary>The alternatives of a pattern that can fail to match.</summary>
    private static IEnumerable<Pattern> Tests(Pattern pattern) => pattern switch
    {
        NamePattern or WildcardPattern => [],
        AsPattern named => Tests(named.Body),
        OrPattern either => either.Alternatives.SelectMany(Tests),
        _ => [pattern],
    };

    /// <summary>What a pattern asks of the value under a tag; null if it asks for another tag.</summary>
    private static Pattern? Under(string tag, Pattern pattern) => (tag, pattern) switch
    {
        (_, TagPattern tagged) when tagged.Tag == tag => tagged.Body,
        (Notation.Succ, NumeralPattern { Value: > 0 } numeral) => new NumeralPattern(numeral.Value - 1),
        (Notation.Cons, ConsPattern cons) => new PairPattern(cons.Head, cons.Tail),
        (Notation.Cons, ListPattern([var head, .. var tail])) => new PairPattern(head, new ListPattern(tail)),
        _ => null,
    };

    private static SuggestedEdit Append(SourceText source, FunctionPath last, string head)
    {
        var before = source.LineBefore(last.Span.Start);
        var path = $"{(string.IsNullOrWhiteSpace(before) ? "\n" + before : " ")}{head} => {Body}";
        var (title, end) = ($"Add the path `{head}`", last.Span.End);

        // A function at the end of the last body would take the new path for its own.
        if (last.Body.Descendants().Any(node => node is FunctionExpr && node.Span.End == end))
        {
            var body = source.Text[last.Body.Span.Start..end].ReplaceLineEndings("\n");
            return new SuggestedEdit(title, last.Body.Span, $"({body}){path}");
        }

        return new SuggestedEdit(title, new TextSpan(end, end), path);
    }
}
