using Relational.Parsing;

namespace Relational.Cli.Inspection;

/// <summary>Collects the names that the tokens of an unfinished declaration introduce.</summary>
internal sealed class TokenBinders
{
    private readonly List<Token> _tokens;
    private readonly string _text;
    private bool _isAlias;
    private int _depth;

    /// <summary>The depth of the brackets that hold the condition being read, if one is.</summary>
    private int? _condition;

    /// <summary>The list that the next names go to, inside a pattern or the head of a binder.</summary>
    private List<string>? _introducing;

    public TokenBinders(List<Token> tokens, string text)
    {
        _tokens = tokens;
        _text = text;
        for (var at = 0; at < tokens.Count; at++)
        {
            FollowBrackets(tokens[at].Kind);
            Read(at);
        }

        Values.RemoveAll(name => name is "_" or "rec" or "as");
    }

    public List<string> Values { get; } = [];

    public List<string> TypeVariables { get; } = [];

    public bool EndsInType { get; private set; }

    private void FollowBrackets(TokenKind kind)
    {
        var closes = kind is TokenKind.CloseParen or TokenKind.CloseBracket or TokenKind.CloseBrace;
        if (_depth == _condition && (closes || kind == TokenKind.Semicolon))
        {
            _condition = null;
            Enter(isType: true, introducing: null);
        }

        _depth += kind is TokenKind.OpenParen or TokenKind.OpenBracket or TokenKind.OpenBrace ? 1 : 0;
        _depth -= closes ? 1 : 0;
    }

    private void Read(int at)
    {
        switch (KindAt(at))
        {
            case TokenKind.Type:
                _isAlias = true;
                Enter(isType: true, TypeVariables);
                break;
            case TokenKind.Let or TokenKind.Dollar or TokenKind.In:
                var isLocal = KindAt(at) == TokenKind.Dollar || (KindAt(at) == TokenKind.Let && at > 0);
                _isAlias = false;
                Enter(isType: false, isLocal ? Values : null);
                break;
            case TokenKind.All or TokenKind.Exists or TokenKind.Least or TokenKind.Greatest:
                _introducing = TypeVariables;
                break;
            case TokenKind.Colon:
                Enter(isType: true, introducing: null);
                break;
            case TokenKind.Equal when !IsLabel(at - 1) || _introducing == TypeVariables:
                Enter(_isAlias, introducing: null);
                break;
            case TokenKind.If when EndsInType:
                _condition = _depth;
                Values.AddRange(TypeVariables);
                Enter(isType: false, introducing: null);
                break;
            case TokenKind.FatArrow or TokenKind.Semicolon or TokenKind.If:
            case TokenKind.CloseBracket when EndsInType:
                _introducing = null;
                break;
            case TokenKind.Name:
                ListFor(at)?.Add(TextAt(at));
                break;
        }
    }

    private List<string>? ListFor(int name) => (KindAt(name - 1), KindAt(name + 1)) switch
    {
        (_, TokenKind.Equal) when IsLabel(name) => null,
        (TokenKind.OpenParen or TokenKind.Comma, TokenKind.Colon) when EndsInType => TypeVariables,
        (TokenKind.Name, TokenKind.Equal or TokenKind.Colon) when TextAt(name - 1) is "rec" or "and" => Values,
        _ => _introducing,
    };

    private void Enter(bool isType, List<string>? introducing)
    {
        EndsInType = isType;
        _introducing = introducing;
    }

    private bool IsLabel(int at) =>
        KindAt(at) == TokenKind.Name && KindAt(at - 1) is TokenKind.OpenBrace or TokenKind.Comma;

    private TokenKind KindAt(int at) => at >= 0 && at < _tokens.Count ? _tokens[at].Kind : TokenKind.End;

    private string TextAt(int at) => _text[_tokens[at].Start.._tokens[at].End];
}
