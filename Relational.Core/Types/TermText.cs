using Relational.Kernel;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Types;

/// <summary>Words a term for a message, where no scope is at hand.</summary>
internal static class TermText
{
    public static string Of(Term term, Func<Term, string?>? nameOf = null)
    {
        Expr? Spell(Term variable) => nameOf?.Invoke(variable) is { } name ? new NameExpr(name) : null;

        var syntax = new TermSyntax(new SymbolNames(), Spell, Budgets.WordedNodes);
        return SyntaxPrinter.Print(term.Has(Contents.Call | Contents.Closure) ? syntax.Of(term) : syntax.TypeOf(term));
    }
}
