using Relational.Diagnostics;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>Explains a path that is hidden because <c>true</c> or <c>false</c> was taken for a constant.</summary>
internal static class HiddenPathHints
{
    /// <summary>Any other diagnostic of the definition is left as it is.</summary>
    public static Diagnostic AddTo(Diagnostic diagnostic, Definition definition)
    {
        if (diagnostic.Code != DiagnosticCodes.HiddenPath || definition.Value is null)
        {
            return diagnostic;
        }

        var truth = PathsBefore(diagnostic.Span, definition.Value)
            .SelectMany(path => path.Pattern.Variables())
            .FirstOrDefault(variable => variable.Text is Notation.True or Notation.False)?.Text;
        var hint = $"in a pattern `{truth}` is a variable, which matches anything; write `<{truth}> @`";
        return truth is null ? diagnostic : diagnostic with { Notes = [.. diagnostic.Notes, hint] };
    }

    private static IEnumerable<FunctionPath> PathsBefore(TextSpan hidden, SyntaxNode root)
    {
        var pending = new Stack<SyntaxNode>([root]);
        while (pending.TryPop(out var node))
        {
            if (node is FunctionExpr function && function.Paths.Any(path => path.Span == hidden))
            {
                return function.Paths.TakeWhile(path => path.Span != hidden);
            }

            foreach (var child in node.Children())
            {
                pending.Push(child);
            }
        }

        return [];
    }
}
