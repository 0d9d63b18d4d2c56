using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>A file to start from: on disk, or already in memory.</summary>
/// <param name="Path">The path as given. Imports are looked for beside it.</param>
/// <param name="Source">The text, or null if it is still to be read.</param>
/// <param name="ReadError">Why a text that the caller tried to read is empty.</param>
internal sealed record ModuleInput(string Path, SourceText? Source = null, Diagnostic? ReadError = null)
{
    /// <summary>Syntax that was built in code, to use in place of parsing the text.</summary>
    public ModuleSyntax? Syntax { get; private init; }

    public static ModuleInput FromFile(string path) => new(path);

    public static ModuleInput FromText(SourceText source) => new(source.Path, source);

    public static ModuleInput FromText(string path, string text) => FromText(new SourceText(path, text));

    public static ModuleInput FromSyntax(ModuleSyntax syntax) => FromText(syntax.Source) with { Syntax = syntax };

    public static ModuleInput FromStream(Stream stream, string path)
    {
        SourceReader.TryRead(stream, path, out var source, out var error);
        return new ModuleInput(path, source, error);
    }
}
