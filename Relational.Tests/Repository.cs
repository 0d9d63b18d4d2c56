namespace Relational.Tests;

/// <summary>The checkout that the tests were built in.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathOf(string relativePath) => Path.Join(Root, relativePath);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Join(folder.FullName, "Relational.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
