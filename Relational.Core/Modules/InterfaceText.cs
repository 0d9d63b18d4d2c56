using System.Collections.Immutable;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>Where a declaration and its name stand in the real file, so that an editor can go there.</summary>
internal readonly record struct Origin(TextSpan Declaration, TextSpan Name);

/// <summary>Some declarations as text, with the origin of each.</summary>
internal sealed record DeclarationText(string Text, ImmutableArray<Origin> Origins)
{
    public static DeclarationText Of(IReadOnlyCollection<Declaration> declarations) => new(
        string.Join('\n', declarations.Select(declaration => SyntaxPrinter.Print(declaration))),
        [.. declarations.Select(OriginOf)]);

    /// <summary>Parses the text as if it stood in <paramref name="source"/>, or says why it does not parse.</summary>
    public (ModuleSyntax? Syntax, string? Fault) Parse(IModuleParser parser, SourceText source)
    {
        var parsed = parser.Parse(new SourceText(source.Path, Text));
        if (parsed.HasErrors || parsed.Syntax.Declarations.Length != Origins.Length)
        {
            return (null, parsed.Diagnostics.Errors().FirstOrDefault()?.Message ?? "a declaration is missing");
        }

        return (new ModuleSyntax(source, [.. parsed.Syntax.Declarations.Zip(Origins, Move)], null), null);
    }

    private static Origin OriginOf(Declaration declaration) => new(declaration.Span, declaration switch
    {
        TypeDeclaration alias => alias.Name.Span,
        AssumeDeclaration assume => assume.Name.Span,
        _ => default,
    });

    private static Declaration Move(Declaration declaration, Origin origin) => declaration switch
    {
        TypeDeclaration alias =>
            alias with { Span = origin.Declaration, Name = alias.Name with { Span = origin.Name } },
        AssumeDeclaration assume =>
            assume with { Span = origin.Declaration, Name = assume.Name with { Span = origin.Name } },
        _ => declaration with { Span = origin.Declaration },
    };
}

/// <summary>
/// All that crosses an import. It is text even when no cache is used, so that every run sees the same thing. It has
/// two parts because a file's importers' importers depend on the first alone.
/// </summary>
/// <param name="Types">The file's imports and aliases in their order, hidden ones too.</param>
/// <param name="Values">The aliases that the engine made up, then an <c>assume</c> for each exported name.</param>
internal sealed record InterfaceText(DeclarationText Types, DeclarationText Values)
{
    public static InterfaceText Of(
        BoundModule module,
        ImmutableArray<TypeDeclaration> madeUp,
        IEnumerable<(Definition Definition, TypeExpr Type)> values) => new(
        DeclarationText.Of([.. module.Syntax.Declarations.Where(each => each is TypeDeclaration or ImportDeclaration)]),
        DeclarationText.Of(
        [
            .. madeUp,
            .. values.Select(value =>
                new AssumeDeclaration(value.Definition.Name, value.Type) { Span = value.Definition.Name.Span }),
        ]));
}
