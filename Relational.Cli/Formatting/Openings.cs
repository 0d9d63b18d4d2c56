using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Cli.Formatting;

/// <summary>Finds how much of a form may stay at the end of a line, with the rest indented below.</summary>
internal sealed class Openings(TokenRow row)
{
    private readonly Dictionary<SyntaxNode, Opener?> _known = new(ReferenceEqualityComparer.Instance);

    public static bool IsPipe(CallExpr call) => call.Argument.Span.Start < call.Function.Span.Start;

    /// <summary>Null for a form such as <c>if</c>, which starts a line of its own if it takes several.</summary>
    public Opener? Of(SyntaxNode node)
    {
        if (!_known.TryGetValue(node, out var opening))
        {
            _known[node] = opening = Find(node);
        }

        return opening;
    }

    /// <summary>Among several items, only a function may start on the line of those before it.</summary>
    public Opener? OfFunctionIn(SyntaxNode node) => Of(node) is { OpensFunction: true } opening ? opening : null;

    /// <summary>The parenthesis that opens the argument of a call.</summary>
    public int ParenthesisOf(CallExpr call) => row.After(call.Function);

    private Opener? Find(SyntaxNode node) => node switch
    {
        FunctionExpr { Paths: [{ Body: FunctionExpr { Paths.Length: 1 } curried }] } => Of(curried),
        FunctionExpr { Paths: [var only] } => new(row.Before(only.Body), OpensFunction: true),
        FunctionExpr => new(row.First(node) - 1, OpensFunction: true),
        CallExpr call when IsPipe(call) => OfFunctionIn(call.Function),
        CallExpr call => OfFunctionIn(call.Function) ?? OfFunctionIn(call.Argument) ?? At(ParenthesisOf(call)),
        LoopExpr loop => OfFunctionIn(loop.Body) ?? At(row.First(loop) + 1),
        ProjectionExpr projection => OfFunctionIn(projection.Record),
        TagExpr tag => Of(tag.Body),
        TagType tag => Of(tag.Body),
        PairExpr pair => OfFunctionIn(pair.Right) ?? OfParenthesis(pair),
        PairType pair => OfParenthesis(pair),
        UpdateExpr update => At(row.After(update.Record)),
        UpdateType update => At(row.After(update.Record)),
        ListExpr or RecordExpr or ListType or RecordType or ExactRecordType or NamedPartsType => At(row.First(node)),
        NamedType { Arguments.IsEmpty: false } => At(row.First(node) + 1),
        UnionType union when row.IsParenthesised(union) => At(row.Last(union.Members[0])),
        FixpointType fixpoint => Of(fixpoint.Body),
        ArrowType arrow => At(row.Last(arrow.Domain)),
        _ => null,
    };

    private static Opener At(int end) => new(end, OpensFunction: false);

    private Opener? OfParenthesis(SyntaxNode pair) =>
        row.IsParenthesised(pair) && row.KindAt(row.After(pair.Children().First())) == TokenKind.Comma
            ? At(row.First(pair) - 1)
            : null;
}
