using System.Text.Json;

namespace Relational.Cli.Rendering;

/// <summary>Spells the members of an enumeration for output: <c>OutsideType</c> is <c>outside-type</c>.</summary>
internal static class Names
{
    public static string Of<T>(T member)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(member.ToString());

    public static string? Of<T>(T? member)
        where T : struct, Enum => member is { } present ? Of(present) : null;
}
