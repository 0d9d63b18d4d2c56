using System.Collections.Immutable;
using Relational.Evaluation;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Model;

/// <summary>Writes the values that a search has made up as expressions, patterns and types.</summary>
internal sealed class ValueSyntax
{
    // Also ends the writing of a function that returns itself, and keeps the text within the limit on nesting.
    private const int DeepestText = 1500;
    private const int LargestText = 50_000;

    private int nodesLeft = LargestText;

    /// <summary>The file that made-up code is said to be in.</summary>
    public static SourceText Source { get; } = new("<counterexample>", "");

    /// <summary><c>loop($ s =&gt; s)</c></summary>
    public static Expr Divergence { get; } = new LoopExpr(Function(new NamePattern("s"), new NameExpr("s")));

    /// <summary>The function that is in every arrow type.</summary>
    public static FunctionExpr NeverReturns { get; } = Function(new WildcardPattern(), Divergence);

    /// <summary>
    /// Null if the value is too large, or holds a function of the program. An empty hole is written as unit.
    /// </summary>
    public static Expr? ExpressionOf(Value value)
    {
        var writer = new ValueSyntax();
        var expression = writer.Write(value, DeepestText);
        return writer.nodesLeft < 0 ? null : expression;
    }

    /// <summary>The narrowest pattern that matches a value without holes.</summary>
    public static Pattern PatternOf(Value value) => value switch
    {
        UnitValue => new UnitPattern(),
        IntegerValue integer => new IntegerPattern(integer.Number),
        TagValue tagged => new TagPattern(tagged.Tag, PatternOf(tagged.Body)),
        PairValue pair => new PairPattern(PatternOf(pair.Left), PatternOf(pair.Right)),
        RecordValue record => new RecordPattern(FieldsOf(record, PatternOf)),
        _ => new WildcardPattern(),
    };

    /// <summary>The narrowest type that can be read off the text of a value; null if it holds a function.</summary>
    public static TypeExpr? TypeOf(Expr value) => value switch
    {
        UnitExpr => new UnitType(),
        NumeralExpr numeral => new NumeralType(numeral.Value),
        IntegerExpr integer => new IntegerType(integer.Value),
        TextExpr text => new TextType(text.Value),
        TagExpr tag when TypeOf(tag.Body) is { } body => new TagType(tag.Tag, body),
        PairExpr pair when (TypeOf(pair.Left), TypeOf(pair.Right)) is ({ } left, { } right) =>
            new PairType(left, right),
        ListExpr list when TypesOf(list.Items) is { } items => new ListType(items),
        RecordExpr record when TypesOf(record.Fields.Select(field => field.Value)) is { } types =>
            new RecordType([.. record.Fields.Zip(types, (field, type) => new Field<TypeExpr>(field.Label, type))]),
        _ => null,
    };

    /// <summary>Runs made-up code, which mentions no name of the program.</summary>
    public static Outcome Evaluate(Expr closed, Evaluator evaluator) =>
        evaluator.Evaluate(closed, new ScopeBuilder().Current, Source);

    public static FunctionExpr Function(Pattern pattern, Expr body) => new([new FunctionPath(pattern, body)]);

    private static ImmutableArray<TypeExpr>? TypesOf(IEnumerable<Expr> values)
    {
        var types = values.Select(TypeOf).ToList();
        return types.Contains(null) ? null : [.. types.OfType<TypeExpr>()];
    }

    private static ImmutableArray<Field<T>> FieldsOf<T>(RecordValue record, Func<Value, T> convert) =>
        [.. record.Labels.Zip(record.Fields, (label, field) => new Field<T>(new Identifier(label), convert(field)))];

    private Expr Write(Value value, int depth)
    {
        if (depth == 0 || --nodesLeft < 0)
        {
            return GiveUp();
        }

        return value.Resolved switch
        {
            UnitValue or Hole => new UnitExpr(),
            TagValue tagged => WriteTag(tagged, depth - 1),
            PairValue pair => new PairExpr(Write(pair.Left, depth - 1), Write(pair.Right, depth - 1)),
            RecordValue record => new RecordExpr(FieldsOf(record, field => Write(field, depth - 1))),
            WrittenFunction written => written.Text,
            TableFunction table => WriteTable(table, depth - 1),
            _ => GiveUp(),
        };
    }

    private UnitExpr GiveUp()
    {
        nodesLeft = -1;
        return new UnitExpr();
    }

    private Expr WriteTag(TagValue tagged, int depth)
    {
        if (Values.NumberOf(tagged) is { } number)
        {
            return number.Sign >= 0 && number <= int.MaxValue ? new NumeralExpr((int)number) : new IntegerExpr(number);
        }

        if (Values.TextOf(tagged) is { } text)
        {
            return new TextExpr(text);
        }

        return (tagged.Tag, Write(tagged.Body, depth)) switch
        {
            (Notation.Nil, UnitExpr) => new ListExpr([]),
            (Notation.Cons, PairExpr { Right: ListExpr tail } cell) => new ListExpr([cell.Left, .. tail.Items]),
            var (tag, body) => new TagExpr(tag, body),
        };
    }

    private FunctionExpr WriteTable(TableFunction table, int depth)
    {
        // A row that matches anything ends the table, and rows that give what it gives need not be written.
        var rows = table.Rows.Where(row => row.Result is not null).ToList();
        var last = rows.Find(row => row.Key is FunctionValue);
        var listed = rows.TakeWhile(row => !ReferenceEquals(row, last)).ToList();
        var allExact = listed.TrueForAll(row => row.IsExact);
        var paths = listed
            .Where(row => !allExact || last is null || ValueEquality.AreEqual(row.Result!, last.Result!) != true)
            .Select(row => new FunctionPath(PatternOf(row.Key), Write(row.Result!, depth)));
        var otherwise = last is null ? Divergence : Write(last.Result!, depth);

        if (table.Rows.Find(row => row.Result is null) is not { } stuck)
        {
            return new FunctionExpr([.. paths, new FunctionPath(new WildcardPattern(), otherwise)]);
        }

        var covers = table.Signatures.ConvertAll(signature =>
            TableSignature.Of(signature) is { Domain: var domain } ? DomainPatterns.Separate(domain, stuck.Key) : null);
        if (!covers.Contains(null) && covers.Exists(cover => cover!.Count > 0))
        {
            var rest = covers.SelectMany(cover => cover!).Distinct().Select(it => new FunctionPath(it, otherwise));
            return new FunctionExpr([.. paths, .. rest]);
        }

        if (stuck.IsExact && table.Signatures.TrueForAll(
            signature => TableSignature.Of(signature) is { Domain: var domain } && FormBounds.IsData(domain)))
        {
            var differs = new BinaryExpr(BinaryOperator.NotEqual, new NameExpr("x"), Write(stuck.Key, depth));
            return new FunctionExpr([.. paths, new FunctionPath(new NamePattern("x"), otherwise) { Guard = differs }]);
        }

        FunctionPath sticks = new(PatternOf(stuck.Key), new CallExpr(new UnitExpr(), new UnitExpr()));
        return new FunctionExpr([.. paths, sticks, new FunctionPath(new WildcardPattern(), otherwise)]);
    }
}
