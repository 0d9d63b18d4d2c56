using System.Collections.Immutable;
using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Cli.Formatting;

/// <summary>
/// The style, one rule for each form: where tokens touch, and where lines may end. Each rule marks the gaps between
/// the parts of its form and returns those parts. No rule looks at how the source was laid out.
/// </summary>
internal sealed partial class FormatStyle(TokenRow row)
{
    private readonly BreakPlacer _place = new(row);

    public void Apply(ModuleSyntax module)
    {
        var margin = new HardBreak(Anchor: 0, Levels: 0);
        row.Breaks[0] = row.Breaks[^1] = margin;
        foreach (var declaration in module.Declarations)
        {
            row.Breaks[row.Last(declaration) + 1] = margin;
            Visit(declaration);
        }

        if (module.Result is { } result)
        {
            if (!module.Declarations.IsEmpty)
            {
                _place.Body(row.Before(result), result);
            }

            Visit(result);
        }
    }

    private void Visit(SyntaxNode node)
    {
        foreach (var part in Mark(node))
        {
            Visit(part);
        }
    }

    private IEnumerable<SyntaxNode> Mark(SyntaxNode node) => node switch
    {
        LetDeclaration let => WithBody(let, let.Value),
        LetRecDeclaration let => Recursive(let, let.Functions),
        RecursiveFunction recursive => WithBody(recursive, recursive.Function),
        TypeDeclaration alias => Alias(alias),
        FunctionExpr function => Function(function),
        FunctionPath path => WithBody(path, path.Body),
        LetExpr or LetRecExpr => Lets((Expr)node),
        IfExpr choice => Ifs(choice),
        CallExpr call when Openings.IsPipe(call) => Pipes(call),
        CallExpr call => Call(call, _place.Openings.ParenthesisOf(call), call.Argument),
        LoopExpr loop => Call(loop, row.First(loop) + 1, loop.Body),
        BinaryExpr binary => Operators(binary),
        UnaryExpr unary => Unary(unary),
        TagExpr or TagPattern or TagType => Tagged(node),
        PairExpr or PairPattern or PairType => Tuple(node),
        ListExpr or ListPattern or ListType or RecordPattern or ExactRecordType => Bracketed(node),
        RecordExpr record => Fields(record, row.First(record), record.Fields),
        UpdateExpr update => Fields(update, row.After(update.Record), update.Fields),
        RecordType record => Fields(record, row.First(record), record.Fields),
        UpdateType update => Fields(update, row.After(update.Record), update.Fields),
        OrPattern or UnionType or IntersectionType or DifferenceType => Chain(node, [.. node.Children()]),
        ConsPattern => Chain(node, _place.RightOperands(node, tail => tail is ConsPattern)),
        ArrowType arrow => Arrows(arrow),
        NamedType named => Applied(named),
        QuantifiedType quantified => Quantified(quantified),
        FixpointType fixpoint => Binder(fixpoint, fixpoint.Body),
        NamedPartsType named => NamedParts(named),
        IntegerExpr or NumeralPattern or IntegerPattern or NumeralType or IntegerType or RangeType => OneWord(node),
        AssumeDeclaration or ImportDeclaration or ProjectionExpr or AsPattern or Constraint or TypePart
            or NameExpr or UnitExpr or NumeralExpr or TextExpr or NamePattern or WildcardPattern or UnitPattern
            or TextPattern or UnitType or TopType or BottomType or TextType => node.Children(),
        _ => throw new ArgumentException($"the style has no rule for {node.GetType().Name}", nameof(node)),
    };

    private IEnumerable<SyntaxNode> WithBody(SyntaxNode node, Expr body)
    {
        _place.Body(row.First(node), body);
        return node.Children();
    }

    private ImmutableArray<RecursiveFunction> Recursive(SyntaxNode let, ImmutableArray<RecursiveFunction> functions)
    {
        foreach (var function in functions.Skip(1))
        {
            row.Breaks[row.Before(function)] = new HardBreak(row.First(let), 0);
        }

        return functions;
    }

    /// <summary>Of several paths, each starts a line. Within a line, a <c>$</c> is easily missed.</summary>
    private ImmutableArray<FunctionPath> Function(FunctionExpr function)
    {
        var first = row.First(function);
        if (function.Paths.Length > 1 && first > 0)
        {
            var anchor = row.Breaks[first] is { Levels: > 0 } given ? given.Anchor : first - 1;
            row.Breaks[first] = new HardBreak(anchor, 1, KeepsBlank: false);
        }

        foreach (var path in function.Paths.Skip(1))
        {
            row.Breaks[row.First(path)] = new HardBreak(first, 0);
        }

        return function.Paths;
    }

    /// <summary>One <c>let</c> may share a line with its body. In a run of them, each takes a line.</summary>
    private List<SyntaxNode> Lets(Expr whole)
    {
        List<SyntaxNode> lets = [whole];
        while (lets[^1].Children().Last() is (LetExpr or LetRecExpr) and var next && !row.IsParenthesised(next))
        {
            lets.Add(next);
        }

        var first = row.First(whole);
        foreach (var node in lets)
        {
            row.Breaks[row.Before(node.Children().Last()) + 1] =
                lets.Count > 1 ? new HardBreak(first, 0) : new SoftBreak(first, 0, first, row.Last(whole));
            if (node is LetExpr let)
            {
                _place.Body(row.First(let), let.Value);
            }
            else
            {
                Recursive(node, ((LetRecExpr)node).Functions);
            }
        }

        return [.. lets.SelectMany(let => let.Children().SkipLast(1)), lets[^1].Children().Last()];
    }

    private List<SyntaxNode> Ifs(IfExpr whole)
    {
        var first = row.First(whole);
        List<SyntaxNode> parts = [];
        for (var choice = whole; choice is not null;)
        {
            var otherwise = row.After(choice.WhenTrue);
            _place.Body(row.First(choice), choice.WhenTrue);
            row.Breaks[otherwise] = new SoftBreak(first, 0, first, row.Last(whole));
            parts.AddRange([choice.Condition, choice.WhenTrue]);
            var rest = choice.WhenFalse;
            choice = row.IsParenthesised(rest) ? null : rest as IfExpr;
            if (choice is null)
            {
                _place.Body(otherwise, rest);
                parts.Add(rest);
            }
        }

        return parts;
    }

    private List<SyntaxNode> Pipes(CallExpr whole)
    {
        var stages = _place.LeftOperands(whole, stage => stage is CallExpr call && Openings.IsPipe(call));
        _place.Chain(whole, stages, _place.Openings.Of(whole));
        return stages;
    }

    private IEnumerable<SyntaxNode> Call(Expr call, int parenthesis, Expr argument)
    {
        row.IsTight[parenthesis] = true;
        _place.Body(parenthesis, parenthesis + 1, argument);
        return call.Children();
    }

    private List<SyntaxNode> Operators(BinaryExpr whole)
    {
        return Chain(
            whole,
            whole.Operator == BinaryOperator.Cons
                ? _place.RightOperands(whole, IsOfSameLevel)
                : _place.LeftOperands(whole, IsOfSameLevel));

        bool IsOfSameLevel(SyntaxNode node) => (node as BinaryExpr)?.Operator.Level() == whole.Operator.Level();
    }

    private List<SyntaxNode> Chain(SyntaxNode whole, List<SyntaxNode> operands)
    {
        _place.Chain(whole, operands);
        return operands;
    }

    /// <summary>A minus that touches a positive numeral would become part of it.</summary>
    private IEnumerable<SyntaxNode> Unary(UnaryExpr unary)
    {
        var wouldJoin = unary.Operator == UnaryOperator.Negate && !row.IsParenthesised(unary.Operand)
            && unary.Operand is NumeralExpr { Value: > 0 } or IntegerExpr { Value.Sign: > 0 };
        row.IsTight[row.First(unary) + 1] = !wouldJoin;
        return unary.Children();
    }

    /// <summary>A tag touches a tuple, as a function touches its arguments.</summary>
    private IEnumerable<SyntaxNode> Tagged(SyntaxNode tagged)
    {
        var body = tagged.Children().Single();
        row.IsTight[row.First(tagged) + 1] = body is NamedPartsType { Parts.Length: > 1 }
            || (IsTuple(body) && row.IsParenthesised(body));
        return [body];
    }

    private bool IsTuple(SyntaxNode node) =>
        node is PairExpr or PairPattern or PairType
        && row.KindAt(row.After(node.Children().First())) == TokenKind.Comma;

    private IEnumerable<SyntaxNode> Tuple(SyntaxNode tuple)
    {
        if (!IsTuple(tuple))
        {
            return tuple.Children();
        }

        var items = _place.RightOperands(tuple, IsTuple);
        var (first, last) = (row.First(tuple), row.Last(tuple));
        var opening = _place.Openings.OfFunctionIn(tuple);
        if (row.IsParenthesised(tuple))
        {
            _place.Items(first - 1, items, last + 1, opening);
            return items;
        }

        var between = new SoftBreak(first, tuple is Pattern ? 1 : 0, first, opening?.End ?? last);
        foreach (var item in items.SkipLast(1))
        {
            row.Breaks[row.After(item) + 1] = between;
        }

        return items;
    }

    private List<SyntaxNode> Bracketed(SyntaxNode node)
    {
        List<SyntaxNode> items = [.. node.Children()];
        _place.Items(row.First(node), items, row.Last(node));
        return items;
    }

    private IEnumerable<SyntaxNode> Fields<T>(SyntaxNode record, int opener, ImmutableArray<Field<T>> fields)
        where T : SyntaxNode
    {
        _place.Items(opener, [.. fields.Select(field => field.Value)], row.Last(record));
        foreach (var (label, value) in fields)
        {
            if (value is Expr)
            {
                _place.Body(row.First(label), value);
            }
            else
            {
                row.IsTight[row.First(label) + 1] = true;
            }
        }

        return record.Children();
    }

    private IEnumerable<SyntaxNode> OneWord(SyntaxNode node)
    {
        Array.Fill(row.IsTight, true, row.First(node) + 1, row.Last(node) - row.First(node));
        return [];
    }
}
