using Relational.Diagnostics;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Parsing;

/// <summary>Warns of text that parses, but probably not as its writer meant.</summary>
internal static class LikelySlips
{
    /// <summary><c>&lt;zero&gt; @ * L</c> is a tag around a pair. That is meant only of tags that hold pairs.</summary>
    public static void CheckTag(TagType type, TokenInput start, TokenInput end)
    {
        if (type.Body is PairType pair && pair.Span.End == type.Span.End && type.Tag != Notation.Cons
            && (pair.Left is UnitType || type.Tag == Notation.Succ))
        {
            start.Stream.Warn(
                DiagnosticCodes.TagTakesPair,
                $"`<{type.Tag}>` takes in the `*` after it, so this is a tag around a pair",
                type.Span,
                $"for a pair write `(<{type.Tag}> A, B)`; for the tag write `<{type.Tag}>(A, B)`");
        }
    }

    /// <summary>In <c>EXI[X ; C] A | B</c> the constraint also governs <c>B</c>.</summary>
    public static void CheckExistential(QuantifiedType type, TokenInput start, TokenInput end)
    {
        var isParenthesised = start.Stream[start.Position - 1].Kind == TokenKind.OpenParen
            && end.Kind == TokenKind.CloseParen;
        var isConstrained = !type.Constraints.IsEmpty || !type.Conditions.IsEmpty;
        if (isConstrained && type.Body is UnionType union && union.Span.End == type.Span.End && !isParenthesised)
        {
            start.Stream.Warn(
                DiagnosticCodes.BinderTakesUnion,
                "this `EXI` reaches past the `|`, so its constraints govern the later members too",
                start.Token.Span,
                "write `(EXI[…] A) | B` to end it sooner, or `EXI[…] (A | B)` if this is meant");
        }
    }

    /// <summary>The paper writes a record as <c>$left =&gt; a $right =&gt; b</c>.</summary>
    public static void CheckFunction(FunctionExpr function, TokenInput start, TokenInput end)
    {
        if (function.Paths is [{ Pattern: NamePattern first }, { Pattern: NamePattern second }, ..]
            && function.Paths.All(path => path is { Pattern: NamePattern name, Guard: null }
                && name.Span.Start == path.Span.Start + 1))
        {
            start.Stream.Warn(
                DiagnosticCodes.RecordAsFunction,
                "this is a function whose first path takes every argument, not a record",
                function.Span,
                $"a record is written `{{{first.Name} = …, {second.Name} = …}}`");
        }
    }
}
