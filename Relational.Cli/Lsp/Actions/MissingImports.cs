using Relational.Cli.Inspection;
using Relational.Diagnostics;
using Relational.Modules;
using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>For a name that is not defined, offers each module that declares it.</summary>
internal static class MissingImports
{
    public static IEnumerable<SuggestedEdit> For(Diagnostic diagnostic, ModuleSyntax module, ProjectView project)
    {
        if (diagnostic.Code is not (DiagnosticCodes.UnboundName or DiagnosticCodes.UnboundType))
        {
            return [];
        }

        // The place of a type takes in its arguments.
        var written = module.Source.Text[diagnostic.Span.Start..diagnostic.Span.End];
        var name = written[..Lexer.Tokenize(written, Vocabulary.Relational)[0].End];
        var isType = diagnostic.Code == DiagnosticCodes.UnboundType;
        var own = project.IdentityOf(module.Source);
        var nearby = project.SourcesWith(name, module.Source)
            .Where(source => project.IdentityOf(source) != own && Declares(source, name, isType))
            .Where(source => File.Exists(source.Path) && !project.Load(source).Imported.Contains(own))
            .Select(source => ImportPath(module.Source, source))
            .Where(path => path.AsSpan().IndexOfAny("\"\r\n") < 0);
        var standard = StandardLibrary.Names.Where(path => Declares(StandardLibrary.Find(path)!, name, isType));
        return nearby.Concat(standard).Take(Budgets.OfferedImports).Select(path => Import(module, path));
    }

    private static bool Declares(SourceText source, string name, bool isType) =>
        SourceParser.ParseModule(source).Value.Declarations
            .Where(declaration => declaration is not BrokenDeclaration && declaration is TypeDeclaration == isType)
            .SelectMany(TopLevel.NamesOf)
            .Any(declared => declared.Text == name);

    private static string ImportPath(SourceText importer, SourceText target)
    {
        var paths = new ModulePaths();
        var folder = Path.GetDirectoryName(paths.RealPath(importer.Path))!;
        var path = Path.GetRelativePath(folder, paths.RealPath(target.Path)).Replace(Path.DirectorySeparatorChar, '/');
        return path.StartsWith(StandardLibrary.Prefix, StringComparison.Ordinal) ? $"./{path}" : path;
    }

    /// <summary>It comes first, where it can hide nothing that the file declares or imports.</summary>
    private static SuggestedEdit Import(ModuleSyntax module, string path)
    {
        var line = $"import \"{path}\"";
        var (start, text) = module.Items().First() switch
        {
            ImportDeclaration first => (first.Span.Start, $"{line}\n"),
            Declaration first => (module.Source.RoomAbove(first.Span.Start), $"{line}\n\n"),
            _ => (Lexer.Tokenize(module.Source.Text, Vocabulary.Relational)[0].Start, $"{line}\n\nin "),
        };
        return new SuggestedEdit($"Add `{line}`", new TextSpan(start, start), text);
    }
}
