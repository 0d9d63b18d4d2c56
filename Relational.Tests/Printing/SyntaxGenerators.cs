using System.Collections.Immutable;
using System.Numerics;
using CsCheck;
using Relational.Syntax;

namespace Relational.Tests.Printing;

/// <summary>Trees of every form, in every position. They need not be well scoped.</summary>
internal static class SyntaxGenerators
{
    private static readonly Gen<string> Name = Gen.OneOf("a", "B", "rather_long_name'", "rec", "and", "with", "as");
    private static readonly Gen<Identifier> Identifier = Name.Select(name => new Identifier(name));
    private static readonly Gen<string> Tag = Gen.OneOf("succ", "zero", "cons", "nil", "if", "negative", "text");
    private static readonly Gen<string> Text = Gen.OneOf("", "a\"\\", "é\n\0//", "😀");
    private static readonly Gen<BigInteger> Integer = Gen.OneOf(BigInteger.MinusOne, -BigInteger.Pow(10, 30));
    private static readonly Gen<BigInteger?> Bound = Gen.OneOf<BigInteger?>(null, -2, 0, BigInteger.Pow(10, 30));

    public static Gen<TypeExpr> Type(int depth)
    {
        var leaf = Gen.OneOf<TypeExpr>(
            Name.Select(name => new NamedType(name)),
            Gen.OneOf<TypeExpr>(
                Integer.Select(value => new IntegerType(value)),
                Text.Select(value => new TextType(value)),
                Gen.Select(Bound, Bound, (low, high) => new RangeType(low, high))),
            Gen.OneOf<TypeExpr>(new UnitType(), new UnitType(), new TopType(), new BottomType(), new NumeralType(1)));
        if (depth == 0)
        {
            return leaf;
        }

        var inner = Type(depth - 1);
        var condition = Expression(depth > 1 ? 1 : 0);
        var constraint = Gen.Select(inner, inner, (lower, upper) => new Constraint(lower, upper));
        return Gen.OneOf<TypeExpr>(
            leaf,
            Gen.Select(Name, Some(inner, 1), (name, arguments) => new NamedType(name, arguments)),
            Gen.Select(Tag, inner, (tag, body) => new TagType(tag, body)),
            Gen.Select(inner, inner, (head, tail) => new TagType("cons", new PairType(head, tail))),
            Gen.Select(inner, inner, (left, right) => new PairType(left, right)),
            Some(inner, 0).Select(items => new ListType(items)),
            Fields(inner).Select(fields => new RecordType(fields)),
            Fields(inner, 1).Select(fields => new ExactRecordType(fields)),
            Gen.Select(inner, Fields(inner, 1), (record, fields) => new UpdateType(record, fields)),
            Gen.Select(
                Some(Gen.Select(Identifier, inner, (name, type) => new TypePart(name, type)), 1),
                condition.Null(),
                (parts, written) => new NamedPartsType(parts, written)),
            Some(inner, 2).Select(members => new UnionType(members)),
            Some(inner, 2).Select(members => new IntersectionType(members)),
            Gen.Select(inner, Some(inner, 1), (kept, removed) => new DifferenceType(kept, removed)),
            Gen.Select(inner, inner, (domain, result) => new ArrowType(domain, result)),
            Gen.Select(
                Identifier,
                inner,
                Gen.Bool,
                (variable, body, isGreatest) => new FixpointType(variable, body, isGreatest)),
            Gen.Select(
                Gen.Enum<Quantifier>(),
                Some(Identifier, 0),
                Some(constraint, 0),
                Some(condition, 0),
                inner,
                (quantifier, variables, constraints, conditions, body) =>
                    new QuantifiedType(quantifier, variables, constraints, body) { Conditions = conditions }));
    }

    public static Gen<Pattern> Pattern(int depth)
    {
        var leaf = Gen.OneOf<Pattern>(
            Name.Select(name => new NamePattern(name)),
            Gen.OneOf<Pattern>(Integer.Select(n => new IntegerPattern(n)), Text.Select(text => new TextPattern(text))),
            Gen.OneOf<Pattern>(new UnitPattern(), new WildcardPattern(), new NumeralPattern(2)));
        var inner = depth == 0 ? null : Pattern(depth - 1);
        return inner is null ? leaf : Gen.OneOf<Pattern>(
            leaf,
            Gen.Select(Tag, inner, (tag, body) => new TagPattern(tag, body)),
            Gen.Select(inner, inner, (left, right) => new PairPattern(left, right)),
            Gen.Select(inner, inner, (head, tail) => new ConsPattern(head, tail)),
            Some(inner, 2).Select(alternatives => new OrPattern(alternatives)),
            Gen.Select(inner, Identifier, (body, name) => new AsPattern(body, name)),
            Some(inner, 0).Select(items => new ListPattern(items)),
            Fields(inner).Select(fields => new RecordPattern(fields)));
    }

    public static Gen<Expr> Expression(int depth)
    {
        var leaf = Gen.OneOf<Expr>(
            Name.Select(name => new NameExpr(name)),
            Gen.OneOf<Expr>(Integer.Select(n => new IntegerExpr(n)), Text.Select(text => new TextExpr(text))),
            Gen.OneOf<Expr>(new UnitExpr(), new NumeralExpr(0)));
        var inner = depth == 0 ? null : Expression(depth - 1);
        return inner is null ? leaf : Gen.OneOf<Expr>(
            leaf,
            Gen.Select(Tag, inner, (tag, body) => new TagExpr(tag, body)),
            Gen.Select(inner, inner, (head, tail) => new TagExpr("cons", new PairExpr(head, tail))),
            Gen.Select(inner, inner, (left, right) => new PairExpr(left, right)),
            Some(inner, 0).Select(items => new ListExpr(items)),
            Fields(inner).Select(fields => new RecordExpr(fields)),
            Gen.Select(inner, Identifier, (record, label) => new ProjectionExpr(record, label)),
            Function(inner),
            Gen.Select(Recursive(inner), inner, (functions, body) => new LetRecExpr(functions, body)),
            Gen.Select(inner, Fields(inner, 1), (record, fields) => new UpdateExpr(record, fields)),
            Gen.Select(Gen.Enum<UnaryOperator>(), inner, (unary, operand) => new UnaryExpr(unary, operand)),
            Binary(inner),
            Binary(Binary(inner)),
            Gen.Select(inner, inner, (function, argument) => new CallExpr(function, argument)),
            Gen.Select(
                Pattern(1),
                Type(1).Null(),
                inner,
                inner,
                (pattern, type, value, body) => new LetExpr(pattern, type, value, body)),
            Gen.Select(
                inner, inner, inner, (condition, whenTrue, whenFalse) => new IfExpr(condition, whenTrue, whenFalse)),
            inner.Select(body => new LoopExpr(body)));
    }

    public static Gen<ModuleSyntax> Module() => Gen.Select(
        Some(
            Gen.OneOf<Declaration>(
                Gen.Select(
                    Identifier,
                    Type(2).Null(),
                    Expression(4),
                    (name, type, value) => new LetDeclaration(name, type, value)),
                Gen.Select(
                    Identifier,
                    Some(Identifier, 0),
                    Type(4),
                    (name, parameters, body) => new TypeDeclaration(name, parameters, body)),
                Recursive(Expression(2)).Select(functions => new LetRecDeclaration(functions)),
                Gen.Select(Identifier, Type(3), (name, type) => new AssumeDeclaration(name, type)),
                Name.Select(path => new ImportDeclaration(path))),
            0),
        Expression(3).Null(),
        (declarations, result) => new ModuleSyntax(new SourceText("", ""), declarations, result));

    private static Gen<Expr> Binary(Gen<Expr> operand) => Gen.Select(
        Gen.Enum<BinaryOperator>(), operand, operand,
        Expr (binary, left, right) => new BinaryExpr(binary, left, right));

    private static Gen<FunctionExpr> Function(Gen<Expr> inner)
    {
        var path = Gen.Select(
            Pattern(2), inner.Null(0.7), inner,
            (pattern, guard, body) => new FunctionPath(pattern, body) { Guard = guard });
        return Some(path, 1).Select(paths => new FunctionExpr(paths));
    }

    private static Gen<ImmutableArray<RecursiveFunction>> Recursive(Gen<Expr> inner) => Some(
        Gen.Select(
            Identifier, Type(0).Null(), Function(inner),
            (name, type, value) => new RecursiveFunction(name, type, value)),
        1);

    private static Gen<ImmutableArray<T>> Some<T>(Gen<T> item, int least) =>
        item.Array[least, Math.Max(2, least + 1)].Select(items => items.ToImmutableArray());

    private static Gen<ImmutableArray<Field<T>>> Fields<T>(Gen<T> value, int least = 0) =>
        Some(Gen.Select(Identifier, value, (label, content) => new Field<T>(label, content)), least);
}
