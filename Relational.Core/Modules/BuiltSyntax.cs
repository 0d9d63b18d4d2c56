using System.Collections.Immutable;
using System.Numerics;
using System.Text;
using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>Holds syntax that was built in code to the rules that the parser enforces on text.</summary>
internal static class BuiltSyntax
{
    public static ImmutableArray<Diagnostic> Check(ModuleSyntax module)
    {
        IEnumerable<SyntaxNode> roots =
            module.Result is null ? module.Declarations : [.. module.Declarations, module.Result];
        return [.. roots.Select(root => Check(root, module.Source)).OfType<Diagnostic>()];
    }

    public static Diagnostic? Check(SyntaxNode root, SourceText source)
    {
        if (Limits.CheckNesting(root, source) is { } tooDeep)
        {
            return tooDeep;
        }

        var pending = new Stack<SyntaxNode>([root]);
        while (pending.TryPop(out var node))
        {
            if (FaultOf(node) is var (code, message))
            {
                return Diagnostic.Error(code, message, source, node.Span);
            }

            foreach (var child in node.Children())
            {
                pending.Push(child);
            }
        }

        return null;
    }

    private static (string Code, string Message)? FaultOf(SyntaxNode node) => node switch
    {
        BrokenDeclaration => (DiagnosticCodes.Syntax, "this declaration did not parse"),
        LetDeclaration { Name.Text: "" } or AssumeDeclaration { Name.Text: "" } or TypeDeclaration { Name.Text: "" }
            or RecursiveFunction { Name.Text: "" } =>
            (DiagnosticCodes.Syntax, "a declaration needs a name"),
        FunctionExpr([]) => (DiagnosticCodes.Syntax, "a function needs at least one path"),
        UnionType([]) or IntersectionType([]) => (DiagnosticCodes.Syntax, "a union or intersection needs a member"),
        NumeralExpr(< 0) or NumeralPattern(< 0) or NumeralType(< 0) =>
            (DiagnosticCodes.Syntax, "a numeral cannot be negative"),
        IntegerExpr integer => FaultOf(integer.Value),
        IntegerPattern integer => FaultOf(integer.Value),
        IntegerType integer => FaultOf(integer.Value),
        RangeType range => FaultOf(range.Low ?? 0) ?? FaultOf(range.High ?? 0),
        TextExpr text => FaultOf(text.Value),
        TextPattern text => FaultOf(text.Value),
        TextType text => FaultOf(text.Value),
        OrPattern([]) => (DiagnosticCodes.Syntax, "an or-pattern needs an alternative"),
        LetRecExpr([], _) or LetRecDeclaration([]) => (DiagnosticCodes.Syntax, "a `let rec` needs a function"),
        UpdateExpr(_, []) or UpdateType(_, []) or ExactRecordType([]) =>
            (DiagnosticCodes.Syntax, "an update or an exact record type needs a field"),
        NamedPartsType([], _) => (DiagnosticCodes.Syntax, "a type with named parts needs a part"),
        UnaryExpr { Operator: < UnaryOperator.Negate or > UnaryOperator.Not }
            or BinaryExpr { Operator: < BinaryOperator.Add or > BinaryOperator.Cons } =>
            (DiagnosticCodes.Syntax, "there is no such operator"),
        _ => null,
    };

    /// <summary>A digit takes more than three bits, so most numbers need no comparison with the limit.</summary>
    private static (string Code, string Message)? FaultOf(BigInteger value) =>
        value.GetBitLength() > 3 * Limits.Digits && BigInteger.Abs(value) >= BigInteger.Pow(10, Limits.Digits)
            ? (DiagnosticCodes.OverLimit, Limits.DigitsMessage)
            : null;

    /// <summary>Encoding replaces half of a surrogate pair.</summary>
    private static (string Code, string Message)? FaultOf(string text) =>
        Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)) != text
            ? (DiagnosticCodes.Syntax, "text cannot hold half of a surrogate pair")
            : null;
}
