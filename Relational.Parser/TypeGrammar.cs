using System.Numerics;
using Relational.Syntax;
using Sprache;
using static Relational.Parsing.Combinators;
using static Relational.Parsing.Terminals;

namespace Relational.Parsing;

/// <summary>The grammar of types.</summary>
internal static class TypeGrammar
{
    private static readonly Parser<TypeExpr> AnyType = input => Type!(input);
    private static readonly Parser<TypeExpr> Tagged = Nested(BuildTagged());

    /// <summary><c>type ::= '|'? union ('-&gt;' type)?</c></summary>
    public static Parser<TypeExpr> Type { get; } = BuildType();

    private static Parser<TypeExpr> BuildType()
    {
        var difference = Tagged.Joined(TokenKind.Backslash, parts => new DifferenceType(parts[0], parts[1..]));
        var intersection = difference.Joined(TokenKind.Ampersand, members => new IntersectionType(members));
        var union = intersection.Joined(TokenKind.Bar, members => new UnionType(members));
        return Predict(union, (TokenKind.Bar, AnyToken.Then(_ => union)))
            .ChainRight(TokenKind.Arrow, (domain, result) => new ArrowType(domain, result));
    }

    private static Parser<TypeExpr> BuildTagged()
    {
        var product = BuildAtom().Suffixed(
            at => at.Kind == TokenKind.Star,
            After<TypeExpr>(TokenKind.Star, input => Tagged(input)),
            (left, right) => new PairType(left, right));
        var tagged = from tag in Tag from body in Tagged select new TagType(tag, body);
        return Predict(
            product,
            (TokenKind.Tag, tagged.Located().Inspect(LikelySlips.CheckTag)),
            (TokenKind.All, Quantified(Quantifier.All)),
            (TokenKind.Exists, Quantified(Quantifier.Exists).Inspect(LikelySlips.CheckExistential)),
            (TokenKind.Least, Fixpoint(isGreatest: false)),
            (TokenKind.Greatest, Fixpoint(isGreatest: true)));
    }

    /// <summary><c>('ALL' | 'EXI') '[' name* (';' (type '&lt;:' type | 'if' item))* ']' type</c></summary>
    private static Parser<QuantifiedType> Quantified(Quantifier quantifier)
    {
        var inclusion =
            from lower in AnyType
            from sign in Token(TokenKind.Subtype)
            from upper in Type
            select new Constraint(lower, upper);
        var condition = AnyToken.Then(_ => ExpressionGrammar.Item);
        var constraint = Predict<SyntaxNode>(inclusion.Located(), (TokenKind.If, condition));
        var constraints = While(TokenKind.Semicolon, AnyToken.Then(_ => constraint));
        var head = InBrackets(
            from variables in While(TokenKind.Name, TypeName)
            from written in constraints
            select new { variables, written });
        return (
            from keyword in AnyToken
            from bound in head
            from body in Type
            select new QuantifiedType(quantifier, bound.variables, [.. bound.written.OfType<Constraint>()], body)
            {
                Conditions = [.. bound.written.OfType<Expr>()],
            }).Located();
    }

    /// <summary><c>('LFP' | 'GFP') '[' name ']' type</c></summary>
    private static Parser<FixpointType> Fixpoint(bool isGreatest)
    {
        var head = InBrackets(TypeName);
        return (
            from keyword in AnyToken
            from variable in head
            from body in Type
            select new FixpointType(variable, body, isGreatest)).Located();
    }

    private static Parser<TypeExpr> BuildAtom()
    {
        var optionalArguments = OptionalArguments(AnyType);
        var named =
            from name in TypeName
            from arguments in optionalArguments
            select new NamedType(name.Text, arguments);
        var text = from value in Text select new TextType(value);
        var list = from items in Items(AnyType) select new ListType(items);
        var integers = Integers().Located();
        return Predict(
            Fail<TypeExpr>("a type"),
            (TokenKind.Name, named.Located()),
            (TokenKind.At, AnyToken.Select(_ => new UnitType()).Located()),
            (TokenKind.Top, AnyToken.Select(_ => new TopType()).Located()),
            (TokenKind.Bottom, AnyToken.Select(_ => new BottomType()).Located()),
            (TokenKind.Numeral, integers),
            (TokenKind.Minus, integers),
            (TokenKind.DoubleDot, integers),
            (TokenKind.Quoted, text.Located()),
            (TokenKind.OpenBracket, list.Located()),
            (TokenKind.OpenBrace, InBraces(Record()).Located()),
            (TokenKind.OpenParen, Parts()));
    }

    /// <summary><c>integer | integer? '..' integer?</c></summary>
    private static Parser<TypeExpr> Integers()
    {
        var bound = When(
            at => at.Kind is TokenKind.Numeral or TokenKind.Minus,
            Integer.Select(value => (BigInteger?)value),
            Parse.Return<BigInteger?>(null));
        return bound.Then(low => When(
            at => at.Kind == TokenKind.DoubleDot,
            from dots in AnyToken from high in bound select new RangeType(low, high),
            Parse.Return(low).Select(value => OneInteger(value!.Value))));

        static TypeExpr OneInteger(BigInteger value) =>
            IsSmallNumeral(value) ? new NumeralType((int)value) : new IntegerType(value);
    }

    /// <summary><c>(name ':' type),* | (name '=' type),+ | type 'with' (name ':' type),+</c></summary>
    private static Parser<TypeExpr> Record()
    {
        var fields = Fields(TokenKind.Colon, AnyType);
        return When(
            at => at.Kind == TokenKind.CloseBrace || at.SecondKind == TokenKind.Colon,
            from written in fields select new RecordType(written),
            When(
                at => at.SecondKind == TokenKind.Equal,
                from written in Fields(TokenKind.Equal, AnyType) select new ExactRecordType(written),
                Update(AnyType, fields, (updated, changes) => new UpdateType(updated, changes))));
    }

    /// <summary><c>'(' ((name ':')? type),+ ('if' item)? ')'</c></summary>
    private static Parser<TypeExpr> Parts()
    {
        var part = When(
            at => at is { Kind: TokenKind.Name, SecondKind: TokenKind.Colon },
            from name in TypeName from colon in AnyToken from type in AnyType select new TypePart(name, type),
            from type in AnyType select new TypePart(null, type));
        var optionalCondition = OptionalAfter<Expr>(TokenKind.If, input => ExpressionGrammar.Item(input));
        var named = InParentheses(
            from parts in Several(part.Located())
            from condition in optionalCondition
            select new NamedPartsType(parts, condition));
        var tuple = InParentheses(AnyType.ChainRight(TokenKind.Comma, (left, right) => new PairType(left, right)));
        return When(at => at.Stream.HoldsNamedParts(at.Position), named.Located(), tuple);
    }
}
