namespace Relational.Tests.Calculi;

/// <summary>A test that is skipped, with the reason, where z3 is not installed.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class Z3FactAttribute : FactAttribute
{
    public Z3FactAttribute()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var program = OperatingSystem.IsWindows() ? "z3.exe" : "z3";
        Skip = Array.Exists(folders, folder => File.Exists(Path.Combine(folder, program)))
            ? null
            : "z3 is not on the PATH";
    }
}
