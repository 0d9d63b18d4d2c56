using System.Numerics;
using Relational.Syntax;

namespace Relational.Tests.Parsing;

/// <summary>Writes a tree with every node bracketed and all sugar removed, sharing no code with the printer.</summary>
internal static class TreeText
{
    public static string Of(SyntaxNode node) => node switch
    {
        NumeralExpr(var value) => Numeral(value),
        NumeralPattern(var value) => Numeral(value),
        NumeralType(var value) => Numeral(value),
        IntegerExpr(var value) => Numeral(value),
        IntegerPattern(var value) => Numeral(value),
        IntegerType(var value) => Numeral(value),
        TextExpr(var value) => Text(value),
        TextPattern(var value) => Text(value),
        TextType(var value) => Text(value),
        UnaryExpr(UnaryOperator.Negate, var operand) => Negated(Of(operand)),
        ListExpr or ListPattern or ListType =>
            node.Children().Reverse().Aggregate("(<nil> @)", (tail, item) => $"(<cons> (pair {Of(item)} {tail}))"),
        UnionType or IntersectionType or DifferenceType => $"({HeadOf(node)} {string.Join(' ', Operands(node))})",
        _ when node.Children().Any() => $"({HeadOf(node)} {string.Join(' ', node.Children().Select(Of))})",
        _ => HeadOf(node),
    };

    private static IEnumerable<string> Operands(SyntaxNode node) => node.Children().SelectMany((child, index) =>
        child.GetType() == node.GetType() && (index == 0 || node is not DifferenceType)
            ? Operands(child)
            : [Of(child)]);

    private static string Numeral(BigInteger value) => value.Sign switch
    {
        < 0 => $"(<negative> {Numeral(-value)})",
        0 => "(<zero> @)",
        _ => value > 20_000 ? $"#{value}" : $"(<succ> {Numeral(value - 1)})",
    };

    private static string Negated(string operand) =>
        operand[0] == '#' || (operand.Contains("<succ>") && operand.Replace("(<succ> ", "").TrimEnd(')') == "(<zero> @")
            ? $"(<negative> {operand})"
            : $"(- {operand})";

    private static string Text(string value) =>
        $"(<text> {Of(new ListExpr([.. value.EnumerateRunes().Select(rune => new NumeralExpr(rune.Value))]))})";

    private static string HeadOf(SyntaxNode node) => node switch
    {
        NameExpr(var name) => name,
        NamePattern(var name) => name,
        NamedType(var name, _) => name,
        UnitExpr or UnitPattern or UnitType => "@",
        TagExpr(var tag, _) => $"<{tag}>",
        TagPattern(var tag, _) => $"<{tag}>",
        TagType(var tag, _) => $"<{tag}>",
        RecordExpr(var fields) => Labels(fields),
        RecordPattern(var fields) => Labels(fields),
        RecordType(var fields) => Labels(fields),
        ExactRecordType(var fields) => "exact-" + Labels(fields),
        UpdateExpr(_, var fields) => "with-" + Labels(fields),
        UpdateType(_, var fields) => "with-" + Labels(fields),
        BinaryExpr binary => binary.Operator.Symbol(),
        UnaryExpr unary => unary.Operator.Symbol(),
        AsPattern named => $"as {named.Name.Text}",
        RangeType range => $"{range.Low}..{range.High}",
        TypePart part => $"{part.Name?.Text}:",
        RecursiveFunction function => function.Name.Text,
        LetRecDeclaration => "rec",
        ProjectionExpr(_, var label) => $".{label.Text}",
        QuantifiedType type => $"{type.Quantifier}{Names(type.Variables)}",
        FixpointType type => $"{(type.IsGreatest ? "Greatest" : "Least")}[{type.Variable.Text}]",
        FunctionPath => "$",
        LetDeclaration let => $"let {let.Name.Text}",
        AssumeDeclaration assume => $"assume {assume.Name.Text}",
        TypeDeclaration alias => $"type {alias.Name.Text}{Names(alias.Parameters)}",
        ImportDeclaration import => $"import {import.Path}",
        BrokenDeclaration broken => $"broken {broken.Name?.Text}",
        _ => node.GetType().Name.Replace("Expr", "").Replace("Pattern", "").Replace("Type", "").ToLowerInvariant(),
    };

    private static string Labels<T>(IEnumerable<Field<T>> fields) =>
        "record" + Names(fields.Select(field => field.Label));

    private static string Names(IEnumerable<Identifier> names) =>
        $"[{string.Join(' ', names.Select(name => name.Text))}]";
}
