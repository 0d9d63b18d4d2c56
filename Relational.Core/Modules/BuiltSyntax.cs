using System.Collections.Immutable;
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
        LetDeclaration { Name.Text: "" } or AssumeDeclaration { Name.Text: "" } or TypeDeclaration { Name.Text: "" } =>
            (DiagnosticCodes.Syntax, "a declaration needs a name"),
        FunctionExpr([]) => (DiagnosticCodes.Syntax, "a function needs at least one path"),
        UnionType([]) or IntersectionType([]) => (DiagnosticCodes.Syntax, "a union or intersection needs a member"),
        NumeralExpr(< 0) or NumeralPattern(< 0) or NumeralType(< 0) =>
            (DiagnosticCodes.Syntax, "a numeral cannot be negative"),
        NumeralExpr(> Limits.Numeral) or NumeralPattern(> Limits.Numeral) or NumeralType(> Limits.Numeral) =>
            (DiagnosticCodes.OverLimit, Limits.NumeralMessage),
        _ => null,
    };
}
