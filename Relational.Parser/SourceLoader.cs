using Relational.Modules;
using Relational.Syntax;

namespace Relational.Parsing;

/// <summary>
/// Makes a <see cref="RelationalModule"/> of text. Loading reads and checks the imports, and uses no cache on disk.
/// Errors in a module, and a file that cannot be read, are diagnostics and not exceptions.
/// </summary>
public static class SourceLoader
{
    /// <summary>Loads a file.</summary>
    public static RelationalModule FromFile(
        string path, CheckOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Load(ModuleInput.FromFile(path), options ?? new CheckOptions(), cancellation);
    }

    /// <summary>Loads text as if it stood at a path, which diagnostics show and imports are relative to.</summary>
    public static RelationalModule FromText(
        string text, string path = "<text>", CheckOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(path);
        return Load(ModuleInput.FromText(path, text), options ?? new CheckOptions(), cancellation);
    }

    private static RelationalModule Load(ModuleInput input, CheckOptions options, CancellationToken cancellation) =>
        new(new Workspace(WorkspaceParser.Instance) { Options = options }.Load(input, cancellation), options);
}

/// <summary>Parses the types and expressions that a <see cref="RelationalModule"/> is asked about.</summary>
public static class Query
{
    /// <summary>Parses a type.</summary>
    /// <exception cref="InvalidQueryException">It does not parse.</exception>
    public static TypeExpr Type(string text) => Parse(text, SourceParser.ParseType);

    /// <summary>Parses an expression.</summary>
    /// <exception cref="InvalidQueryException">It does not parse.</exception>
    public static Expr Expression(string text) => Parse(text, SourceParser.ParseExpression);

    private static T Parse<T>(string text, Func<SourceText, Parsed<T?>> parse)
        where T : SyntaxNode
    {
        ArgumentNullException.ThrowIfNull(text);
        var parsed = parse(new SourceText("<query>", text));
        return parsed.Value ?? throw new InvalidQueryException(parsed.Diagnostics);
    }
}
