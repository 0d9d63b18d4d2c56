using Relational.Syntax;
using Sprache;
using static Relational.Parsing.Combinators;
using static Relational.Parsing.Terminals;

namespace Relational.Parsing;

/// <summary>The grammar of types.</summary>
internal static class TypeGrammar
{
    private static readonly Parser<TypeExpr> TaggedRule = Nested(BuildTagged());
    private static readonly Parser<TypeExpr> TypeRule = BuildType();

    /// <summary><c>type ::= '|'? union ('-&gt;' type)?</c></summary>
    public static IResult<TypeExpr> Type(IInput input) => TypeRule(input);

    private static IResult<TypeExpr> Tagged(IInput input) => TaggedRule(input);

    private static Parser<TypeExpr> BuildType()
    {
        var union = TaggedRule
            .Joined(TokenKind.Backslash, (parts, span) => new DifferenceType(parts[0], parts[1..]) { Span = span })
            .Joined(TokenKind.Ampersand, (members, span) => new IntersectionType(members) { Span = span })
            .Joined(TokenKind.Bar, (members, span) => new UnionType(members) { Span = span });
        return Predict(union, (TokenKind.Bar, After(TokenKind.Bar, union)))
            .ChainRight(TokenKind.Arrow, (domain, result, span) => new ArrowType(domain, result) { Span = span });
    }

    private static Parser<TypeExpr> BuildTagged() => Predict(
        Sequence(
            BuildAtom(),
            OptionalAfter<TypeExpr>(TokenKind.Star, Tagged),
            (left, right, span) => right is null ? left : new PairType(left, right) { Span = span }),
        (TokenKind.Tag, WithTag().Inspect(LikelySlips.CheckTag)),
        (TokenKind.All, Quantified(TokenKind.All, Quantifier.All)),
        (TokenKind.Exists, Quantified(TokenKind.Exists, Quantifier.Exists).Inspect(LikelySlips.CheckExistential)),
        (TokenKind.Least, Fixpoint(TokenKind.Least)),
        (TokenKind.Greatest, Fixpoint(TokenKind.Greatest)));

    private static Parser<TagType> WithTag() =>
        Sequence<string, TypeExpr, TagType>(Tag, Tagged, (tag, body, span) => new(tag, body) { Span = span });

    private static Parser<QuantifiedType> Quantified(TokenKind keyword, Quantifier quantifier)
    {
        var constraint = Sequence<TypeExpr, TypeExpr, Constraint>(
            Type, After<TypeExpr>(TokenKind.Subtype, Type), (lower, upper, span) => new(lower, upper) { Span = span });
        var head =
            from variables in While(TokenKind.Name, TypeName)
            from constraints in While(TokenKind.Semicolon, After(TokenKind.Semicolon, constraint))
            select new { variables, constraints };
        return Sequence(
            After(keyword, Enclosed(TokenKind.OpenBracket, head, TokenKind.CloseBracket)),
            (Parser<TypeExpr>)Type,
            (bound, body, span) =>
                new QuantifiedType(quantifier, bound.variables, bound.constraints, body) { Span = span });
    }

    private static Parser<FixpointType> Fixpoint(TokenKind keyword) => Sequence<Identifier, TypeExpr, FixpointType>(
        After(keyword, Enclosed(TokenKind.OpenBracket, TypeName, TokenKind.CloseBracket)),
        Type,
        (variable, body, span) => new(variable, body, keyword == TokenKind.Greatest) { Span = span });

    private static Parser<TypeExpr> BuildAtom()
    {
        Parser<TypeExpr> type = Type;
        return Predict(
            Fail<TypeExpr>("a type"),
            (TokenKind.Name, Sequence(
                TypeName,
                OptionalArguments(type),
                (name, arguments, span) => new NamedType(name.Text, arguments) { Span = span })),
            (TokenKind.At, Expect(TokenKind.At).Map((_, span) => new UnitType { Span = span })),
            (TokenKind.Top, Expect(TokenKind.Top).Map((_, span) => new TopType { Span = span })),
            (TokenKind.Bottom, Expect(TokenKind.Bottom).Map((_, span) => new BottomType { Span = span })),
            (TokenKind.Numeral, Numeral.Map((value, span) => new NumeralType(value) { Span = span })),
            (TokenKind.OpenBracket, Items(type).Map((items, span) => new ListType(items) { Span = span })),
            (TokenKind.OpenBrace, Fields(TokenKind.Colon, type)
                .Map((fields, span) => new RecordType(fields) { Span = span })),
            (TokenKind.OpenParen, InParentheses(
                type.ChainRight(TokenKind.Comma, (left, right, span) => new PairType(left, right) { Span = span }))));
    }
}
