using System.Collections.Immutable;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Evaluation;

/// <summary>
/// Turns an expression into <see cref="Code"/>. It recurses as deep as the text nests, like the parser.
/// </summary>
internal sealed class Compiler(Scope scope, SourceText source)
{
    private static readonly ConditionalWeakTable<Definition, Code> Compiled = [];
    private static readonly Head Succ = Head.OfTag(Notation.Succ);
    private static readonly Head Cons = Head.OfTag(Notation.Cons);

    private readonly List<string> locals = [];
    private readonly List<Matcher> numerals = [Constant(Notation.Zero)];

    /// <summary>The code of a definition that has a body. It is made once, however many evaluators ask.</summary>
    public static Code CodeOf(Definition definition) =>
        Compiled.GetValue(definition, static it => new Compiler(it.Scope, it.Source).Compile(it.Value!));

    public Code Compile(Expr expression) => expression switch
    {
        NameExpr name => CompileName(name),
        UnitExpr => new ConstantCode(UnitValue.Instance),
        NumeralExpr numeral => new ConstantCode(Values.Numeral(numeral.Value)),
        TagExpr tag => Fold(new TagCode(tag.Tag, Compile(tag.Body))),
        PairExpr pair => Fold(new PairCode(Compile(pair.Left), Compile(pair.Right))),
        ListExpr list => CompileCollection(list.Items, null),
        RecordExpr record => CompileCollection(record.Fields.Select(field => field.Value), LabelsOf(record.Fields)),
        ProjectionExpr field => new ProjectionCode(Compile(field.Record), field.Label.Text, PlaceOf(field)),
        FunctionExpr function => CompileFunction(function),
        CallExpr { Function: FunctionExpr function } call =>
            new MatchCode(Compile(call.Argument), CompileFunction(function), PlaceOf(call)),
        CallExpr call => new CallCode(Compile(call.Function), Compile(call.Argument), PlaceOf(call)),
        LetExpr let => CompileLet(let),
        IfExpr choice => CompileIf(choice),
        LoopExpr loop => new LoopCode(Compile(loop.Body), PlaceOf(loop)),
        _ => throw new UnreachableException(),
    };

    private static Code Fold(Code code) =>
        code is TagCode { Body: ConstantCode } or PairCode { Left: ConstantCode, Right: ConstantCode }
            ? new ConstantCode(code.Peek(null)!)
            : code;

    private static Matcher Constant(string tag) => new(Head.OfTag(tag), [Matcher.Unit]);

    private static ImmutableArray<string> LabelsOf<T>(ImmutableArray<Field<T>> fields) =>
        [.. fields.Select(field => field.Label.Text)];

    private Place PlaceOf(SyntaxNode node) => new(source, node.Span);

    private Code CompileName(NameExpr name)
    {
        var position = locals.LastIndexOf(name.Name);
        return position >= 0
            ? new LocalCode(locals.Count - 1 - position)
            : new GlobalCode(name.Name, scope.FindValue(name.Name), PlaceOf(name));
    }

    private Code CompileCollection(IEnumerable<Expr> items, ImmutableArray<string>? labels)
    {
        var collection = new CollectionCode([.. items.Select(Compile)], labels);
        return collection.Parts.All(part => part is ConstantCode)
            ? new ConstantCode(collection.Build([.. collection.Parts.Select(part => part.Peek(null)!)]))
            : collection;
    }

    private FunctionCode CompileFunction(FunctionExpr function) =>
        new([.. function.Paths.Select(path => CompilePath(path.Pattern, path.Body))], PlaceOf(function));

    private MatchCode CompileLet(LetExpr let) => new(
        Compile(let.Value),
        new FunctionCode([CompilePath(let.Pattern, let.Body)], PlaceOf(let.Pattern)),
        PlaceOf(let.Value));

    private MatchCode CompileIf(IfExpr choice)
    {
        PathCode whenTrue = new(Constant(Notation.True), Compile(choice.WhenTrue));
        PathCode whenFalse = new(Constant(Notation.False), Compile(choice.WhenFalse));
        var branches = new FunctionCode([whenTrue, whenFalse], PlaceOf(choice));
        return new MatchCode(Compile(choice.Condition), branches, PlaceOf(choice.Condition));
    }

    private PathCode CompilePath(Pattern pattern, Expr body)
    {
        var outer = locals.Count;
        var path = new PathCode(CompilePattern(pattern), Compile(body));
        locals.RemoveRange(outer, locals.Count - outer);
        return path;
    }

    // Names are declared from left to right, the order in which the matcher binds them.
    private Matcher CompilePattern(Pattern pattern) => pattern switch
    {
        NamePattern name => Declare(name.Name),
        WildcardPattern or RecordPattern { Fields.IsEmpty: true } => Matcher.Wildcard,
        UnitPattern => Matcher.Unit,
        NumeralPattern numeral => CompileNumeral(numeral.Value),
        TagPattern tag => new Matcher(Head.OfTag(tag.Tag), [CompilePattern(tag.Body)]),
        PairPattern pair => new Matcher(Head.Pair, [CompilePattern(pair.Left), CompilePattern(pair.Right)]),
        ListPattern list => list.Items.Select(CompilePattern).Reverse().Aggregate(
            Constant(Notation.Nil), (rest, item) => new Matcher(Cons, [new Matcher(Head.Pair, [item, rest])])),
        RecordPattern record => new Matcher(
            Head.OfRecord(LabelsOf(record.Fields)), [.. record.Fields.Select(field => CompilePattern(field.Value))]),
        _ => throw new UnreachableException(),
    };

    private Matcher Declare(string name)
    {
        locals.Add(name);
        return Matcher.Variable;
    }

    private Matcher CompileNumeral(int number)
    {
        while (numerals.Count <= number)
        {
            numerals.Add(new Matcher(Succ with { Numeral = numerals.Count }, [numerals[^1]]));
        }

        return numerals[number];
    }
}
