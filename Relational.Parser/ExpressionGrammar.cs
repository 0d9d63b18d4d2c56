using System.Collections.Immutable;
using Relational.Syntax;
using Sprache;
using static Relational.Parsing.Combinators;
using static Relational.Parsing.Terminals;

namespace Relational.Parsing;

/// <summary>The grammar of expressions. A rule reaches one that is built after it through a lambda.</summary>
internal static class ExpressionGrammar
{
    private static readonly Parser<Expr> AnyExpression = input => Expression!(input);
    private static readonly Parser<Expr> AnyItem = input => Item!(input);
    private static readonly Parser<Expr> Parenthesised = InParentheses(AnyExpression);
    private static readonly Parser<Expr> Postfix = BuildPostfix();

    /// <summary><c>(':' type)?</c></summary>
    public static Parser<TypeExpr?> Annotation { get; } =
        OptionalAfter<TypeExpr>(TokenKind.Colon, input => TypeGrammar.Type(input));

    private static Parser<Expr?> Guard { get; } = OptionalAfter(TokenKind.If, AnyExpression);

    /// <summary><c>'let' 'rec' def ('and' def)*</c></summary>
    public static Parser<ImmutableArray<RecursiveFunction>> RecursiveFunctions { get; } = BuildRecursiveFunctions();

    /// <summary>An expression that ends at a comma outside parentheses, even inside a function's body.</summary>
    public static Parser<Expr> Item { get; } = BuildPipe(AnyItem);

    /// <summary><c>expr ::= pipe (',' expr)?</c></summary>
    public static Parser<Expr> Expression { get; } =
        BuildPipe(AnyExpression).ChainRight(TokenKind.Comma, (left, right) => new PairExpr(left, right));

    /// <summary>Unless a name follows it, <c>rec</c> is the name that the <c>let</c> defines.</summary>
    public static bool StartsLetRec(TokenInput at) =>
        at is { Kind: TokenKind.Let, SecondKind: TokenKind.Name } && at.Next() is var next
        && next.IsWord("rec") && IsValueName(next.SecondKind);

    /// <summary>The rules from <c>pipe</c> down to <c>unary</c>.</summary>
    /// <param name="body">What the forms that reach as far right as they can end with.</param>
    private static Parser<Expr> BuildPipe(Parser<Expr> body)
    {
        Parser<Expr> unary = null!, sum = null!;
        var tagged = from tag in Tag from content in sum select new TagExpr(tag, content);
        var negated = from minus in AnyToken from operand in unary select Negate(minus, operand);
        var inverted = from bang in AnyToken from operand in unary select new UnaryExpr(UnaryOperator.Not, operand);
        unary = Nested(Predict(
            Postfix,
            (TokenKind.Minus, negated.Located()),
            (TokenKind.Bang, inverted.Located()),
            (TokenKind.Tag, tagged.Located()),
            (TokenKind.Dollar, Function(body)),
            (TokenKind.Let, When(StartsLetRec, LetRec(body), Let(body)).Located()),
            (TokenKind.If, If(body).Located())));
        sum = OperatorGrammar.From(OperatorLevel.Sum, unary);
        var or = OperatorGrammar.From(OperatorLevel.Or, unary);
        return or.Suffixed(
            at => at.Kind == TokenKind.Pipe,
            After(TokenKind.Pipe, or),
            (argument, function) => new CallExpr(function, argument));
    }

    /// <summary><c>('$' pattern ('if' expr)? '=&gt;' expr)+</c></summary>
    private static Parser<FunctionExpr> Function(Parser<Expr> body)
    {
        var path =
            from dollar in AnyToken
            from pattern in PatternGrammar.Whole
            from guard in Guard
            from arrow in Token(TokenKind.FatArrow)
            from result in body
            select new FunctionPath(pattern, result) { Guard = guard };
        var function = from paths in While(TokenKind.Dollar, path.Located()) select new FunctionExpr(paths);
        return function.Located().Inspect(LikelySlips.CheckFunction);
    }

    /// <summary><c>'let' tagpat (':' type)? '=' expr 'in' expr</c></summary>
    private static Parser<Expr> Let(Parser<Expr> body) =>
        from keyword in Token(TokenKind.Let)
        from pattern in PatternGrammar.Tagged
        from annotation in Annotation
        from sign in Token(TokenKind.Equal)
        from value in Expression
        from inWord in Token(TokenKind.In)
        from rest in body
        select new LetExpr(pattern, annotation, value, rest);

    /// <summary><c>'let' 'rec' def ('and' def)* 'in' expr</c></summary>
    private static Parser<Expr> LetRec(Parser<Expr> body) =>
        from functions in RecursiveFunctions
        from inWord in Token(TokenKind.In)
        from rest in body
        select new LetRecExpr(functions, rest);

    /// <summary><c>'if' expr 'then' expr 'else' expr</c></summary>
    private static Parser<Expr> If(Parser<Expr> body) =>
        from ifWord in Token(TokenKind.If)
        from condition in Expression
        from thenWord in Token(TokenKind.Then)
        from whenTrue in Expression
        from elseWord in Token(TokenKind.Else)
        from whenFalse in body
        select new IfExpr(condition, whenTrue, whenFalse);

    /// <summary><c>def ::= name (':' type)? '=' function</c></summary>
    private static Parser<ImmutableArray<RecursiveFunction>> BuildRecursiveFunctions()
    {
        var function = Predict(Fail<FunctionExpr>("a function"), (TokenKind.Dollar, Function(AnyExpression)));
        var definition = (
            from name in ValueName
            from annotation in Annotation
            from sign in Token(TokenKind.Equal)
            from value in function
            select new RecursiveFunction(name, annotation, value)).Located();
        var others = While(at => at.IsWord("and"), AnyToken.Then(_ => definition));
        var recursive = Keyword("rec");
        return
            from keyword in Token(TokenKind.Let)
            from modifier in recursive
            from first in definition
            from rest in others
            select rest.Insert(0, first);
    }

    private static Parser<Expr> BuildAtom()
    {
        var name = Word<Expr>(IsValueName, "an expression", (text, span) => new NameExpr(text) { Span = span });
        var unit = from at in AnyToken select new UnitExpr();
        var numeral =
            from value in Numeral
            select IsSmallNumeral(value) ? (Expr)new NumeralExpr((int)value) : new IntegerExpr(value);
        var text = from value in Text select new TextExpr(value);
        var list = from items in Items(AnyItem) select new ListExpr(items);
        var fields = Fields(TokenKind.Equal, AnyItem);
        var record = When<Expr>(
            at => at.Kind == TokenKind.CloseBrace || at.SecondKind == TokenKind.Equal,
            from written in fields select new RecordExpr(written),
            Update(AnyItem, fields, (updated, changes) => new UpdateExpr(updated, changes)));
        var loop = from keyword in AnyToken from body in Parenthesised select new LoopExpr(body);
        return Predict(
            name,
            (TokenKind.At, unit.Located()),
            (TokenKind.Numeral, numeral.Located()),
            (TokenKind.Quoted, text.Located()),
            (TokenKind.OpenBracket, list.Located()),
            (TokenKind.OpenBrace, InBraces(record).Located()),
            (TokenKind.Loop, loop.Located()),
            (TokenKind.OpenParen, Parenthesised));
    }

    /// <summary><c>atom ('(' expr ')' | '.' name)*</c></summary>
    private static Parser<Expr> BuildPostfix() => BuildAtom().Suffixed(
        at => at.Kind is TokenKind.OpenParen or TokenKind.Dot,
        Predict<SyntaxNode>(Parenthesised, (TokenKind.Dot, After(TokenKind.Dot, Label))),
        (head, suffix) =>
            suffix is Identifier label ? new ProjectionExpr(head, label) : new CallExpr(head, (Expr)suffix));

    /// <summary>A minus directly before a numeral is part of it.</summary>
    private static Expr Negate(Token minus, Expr operand) => operand switch
    {
        NumeralExpr { Value: > 0 } numeral when numeral.Span.Start == minus.End => new IntegerExpr(-numeral.Value),
        IntegerExpr { Value.Sign: > 0 } large when large.Span.Start == minus.End => new IntegerExpr(-large.Value),
        _ => new UnaryExpr(UnaryOperator.Negate, operand),
    };
}
