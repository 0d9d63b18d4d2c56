using System.Collections.Immutable;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>The modules under std/, which are embedded in this assembly.</summary>
internal static class StandardLibrary
{
    /// <summary>An import that starts so never means a file; a folder of that name is written <c>./std/</c>.</summary>
    public const string Prefix = "std/";

    /// <summary>The names to import, such as <c>std/list</c>.</summary>
    public static ImmutableArray<string> Names =>
    [
        .. typeof(StandardLibrary).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => name[..^ModulePaths.Extension.Length])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The module of that name, with or without its extension. Its path is like <c>std/list.rel</c>.</summary>
    public static SourceText? Find(string name)
    {
        var path = ModulePaths.WithExtension(name);
        using var stream = typeof(StandardLibrary).Assembly.GetManifestResourceStream(path);
        return stream is not null && SourceReader.TryRead(stream, path, out var source, out _) ? source : null;
    }
}
