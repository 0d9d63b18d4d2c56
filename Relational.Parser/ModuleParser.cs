using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Syntax;
using Sprache;

namespace Relational.Parsing;

/// <summary>
/// Reads <c>file ::= (decl 'in'?)* expr?</c>. After an error it goes on at the next declaration. Layout means nothing
/// in a correct file; in a broken one, it is what tells a top-level <c>let</c> from a local one.
/// </summary>
internal sealed class ModuleParser(TokenStream tokens)
{
    private readonly ImmutableArray<Declaration>.Builder _declarations = ImmutableArray.CreateBuilder<Declaration>();

    /// <summary>
    /// The starts of declarations that a broken one took for local <c>let</c>s. Each fences off the one before it, so
    /// that a run of unfinished declarations is not read again and again.
    /// </summary>
    private readonly Queue<int> _swallowed = [];

    private Expr? _result;

    public ModuleSyntax Parse()
    {
        var at = 0;
        while (at < tokens.Last)
        {
            at = StartsDeclaration(at) ? ReadDeclaration(at) : ReadResult(at);
        }

        return new ModuleSyntax(tokens.Source, _declarations.DrainToImmutable(), _result);
    }

    private int ReadDeclaration(int start)
    {
        while (_swallowed.TryPeek(out var passed) && passed <= start)
        {
            _swallowed.Dequeue();
        }

        tokens.Fence = _swallowed.TryPeek(out var fence) ? fence : int.MaxValue;
        var warnings = tokens.Diagnostics.Count;
        var parsed = DeclarationGrammar.Declaration(new TokenInput(tokens, start));
        tokens.Fence = int.MaxValue;
        var end = parsed.Remainder.Position;
        if (parsed.WasSuccessful)
        {
            return Finish(parsed, start);
        }

        if (_swallowed.Count == 0 && FindSwallowed(start, end))
        {
            tokens.Diagnostics.RemoveRange(warnings, tokens.Diagnostics.Count - warnings);
            return ReadDeclaration(start);
        }

        return Abandon(SyntaxErrors.Explain(parsed, start), start, end);
    }

    private int Finish(IResult<Declaration> parsed, int start)
    {
        var end = parsed.Remainder.Position;
        if (SourceParser.CheckNesting(parsed, start) is { } tooDeep)
        {
            return Abandon(tooDeep, start, end);
        }

        var next = tokens[end];
        if (next.Kind is TokenKind.In or TokenKind.End || StartsDeclaration(end))
        {
            _declarations.Add(parsed.Value);
            return next.Kind == TokenKind.In ? end + 1 : end;
        }

        var error = SyntaxErrors.Explain(Failures.Expected<Expr>(parsed.Remainder, "`in` or a declaration"), start);
        if (!IsAtMargin(end, start))
        {
            return Abandon(error, start, end);
        }

        _declarations.Add(parsed.Value);
        if (next.Kind == TokenKind.Name
            && Spelling.Nearest(tokens.NameOf(next), ["let", "type", "assume", "import"]) is { } meant)
        {
            var edit = SuggestedEdit.Respell(next.Start, tokens.NameOf(next), meant);
            return Abandon(error with { Notes = [Spelling.Offer(meant)], Edits = [edit] }, end, end);
        }

        var help = "a declaration starts with `let`, `type`, `assume` or `import`, "
            + "and a final expression needs `in` before it";
        return Abandon(next.Kind == TokenKind.Unknown ? error : error with { Notes = [help] }, end, end);
    }

    private int ReadResult(int start)
    {
        var parsed = SourceParser.ReadToEnd(ExpressionGrammar.Expression, new TokenInput(tokens, start));
        var error = parsed.WasSuccessful
            ? SourceParser.CheckNesting(parsed, start)
            : SyntaxErrors.Explain(parsed, start);
        if (error is not null)
        {
            return Abandon(error, start, parsed.Remainder.Position);
        }

        _result = parsed.Value;
        return tokens.Last;
    }

    /// <summary>
    /// Reports an error, keeps the name being declared, and returns where the next declaration starts.
    /// </summary>
    private int Abandon(Diagnostic error, int start, int fault)
    {
        tokens.Diagnostics.Add(error);
        var next = Math.Max(fault, start + 1);
        while (next < tokens.Last && !ResumesAt(next, start))
        {
            next++;
        }

        var isRecursive = ExpressionGrammar.StartsLetRec(new TokenInput(tokens, start));
        var (keyword, name) = (tokens[start], tokens[start + (isRecursive ? 2 : 1)]);
        var isNamed = keyword.Kind is TokenKind.Let or TokenKind.Type or TokenKind.Assume
            && Terminals.IsValueName(name.Kind);
        var identifier = isNamed ? new Identifier(tokens.NameOf(name)) { Span = name.Span } : null;
        _declarations.Add(new BrokenDeclaration(identifier, keyword.Kind == TokenKind.Type)
        {
            Span = new TextSpan(keyword.Start, tokens[next - 1].End),
        });
        for (var at = start; isRecursive && at < next; at++)
        {
            KeepLaterFunction(at);
        }

        return next;
    }

    /// <summary>Keeps the name after an <c>and</c> of a broken <c>let rec</c>.</summary>
    private void KeepLaterFunction(int at)
    {
        var name = tokens[at + 1];
        if (tokens.TextOf(tokens[at]) is "and" && Terminals.IsValueName(name.Kind))
        {
            var identifier = new Identifier(tokens.NameOf(name)) { Span = name.Span };

            // The first broken declaration covers all the text.
            _declarations.Add(new BrokenDeclaration(identifier, false) { Span = new(name.End, name.End) });
        }
    }

    /// <summary>Queues the declarations before a fault, and at it, that no <c>in</c> shows to be local.</summary>
    private bool FindSwallowed(int start, int fault)
    {
        List<int> open = [];
        for (var at = start + 1; at <= fault; at++)
        {
            if (tokens[at].Kind == TokenKind.Let || ResumesAt(at, start))
            {
                open.Add(at);
            }
            else if (tokens[at].Kind == TokenKind.In && open.Count > 0)
            {
                open.RemoveAt(open.Count - 1);
            }
        }

        foreach (var at in open.Where(at => ResumesAt(at, start)))
        {
            _swallowed.Enqueue(at);
        }

        return _swallowed.Count > 0;
    }

    /// <summary>A <c>let</c> starts the final expression only if a pattern that is not a name follows.</summary>
    private bool StartsDeclaration(int at) => tokens[at].Kind switch
    {
        TokenKind.Let => tokens[at + 1].Kind is not (TokenKind.OpenParen or TokenKind.OpenBracket or TokenKind.OpenBrace
            or TokenKind.Tag or TokenKind.At or TokenKind.Numeral or TokenKind.Minus or TokenKind.Quoted),
        var kind => kind is TokenKind.Type or TokenKind.Assume or TokenKind.Import,
    };

    private bool ResumesAt(int at, int start) => StartsDeclaration(at) && (tokens[at].Kind, tokens[at + 1].Kind) switch
    {
        (TokenKind.Type or TokenKind.Assume, TokenKind.Name) or (TokenKind.Import, TokenKind.Quoted) => true,
        _ => IsAtMargin(at, start),
    };

    /// <summary>
    /// Whether a token is the first on its line, and indented no further than the line of an earlier one.
    /// </summary>
    private bool IsAtMargin(int at, int start)
    {
        var (source, token) = (tokens.Source, tokens[at]);
        var position = source.PositionOf(token.Start);
        return source.PositionOf(tokens[at - 1].End).Line < position.Line
            && position.Column <= source.PositionOf(tokens[start].Start).Column;
    }
}
