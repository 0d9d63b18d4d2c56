using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Cli.Inspection;

/// <summary>The call whose arguments are being typed. It is found from tokens, since it seldom parses yet.</summary>
/// <param name="Callee">The name that is called.</param>
/// <param name="Earlier">How many calls of a curried function come before this one: 1 in <c>map(f)(</c>.</param>
/// <param name="Argument">How many commas stand before the cursor.</param>
internal sealed record OpenCall(TextSpan Callee, int Earlier, int Argument)
{
    /// <param name="start">Where the declaration that holds the cursor starts.</param>
    public static OpenCall? At(string text, int start, int cursor)
    {
        // A bracket that is no call has null.
        Stack<(OpenCall? Call, bool IsInFunction)> open = [];
        OpenCall? callable = null;
        var previous = TokenKind.End;
        foreach (var token in Lexer.Tokenize(text[start..cursor], Vocabulary.Relational))
        {
            OpenCall? next = null;
            switch (token.Kind)
            {
                case TokenKind.Name when previous != TokenKind.Dot:
                    next = new OpenCall(new TextSpan(start + token.Start, start + token.End), 0, 0);
                    break;
                case TokenKind.OpenParen or TokenKind.OpenBracket or TokenKind.OpenBrace:
                    open.Push((token.Kind == TokenKind.OpenParen ? callable : null, false));
                    break;
                case TokenKind.CloseParen or TokenKind.CloseBracket or TokenKind.CloseBrace:
                    next = open.TryPop(out var closed) && closed.Call is { } call
                        ? new OpenCall(call.Callee, call.Earlier + 1, 0)
                        : null;
                    break;

                // A function reaches to the end of the brackets, and takes the commas on its way.
                case TokenKind.Dollar when open.TryPop(out var around):
                    open.Push((around.Call, true));
                    break;
                case TokenKind.Comma when open.TryPeek(out var around) && around is ({ } counted, false):
                    open.Pop();
                    open.Push((counted with { Argument = counted.Argument + 1 }, false));
                    break;
            }

            callable = next;
            previous = token.Kind;
        }

        return open.Select(bracket => bracket.Call).FirstOrDefault(call => call is not null);
    }
}
