using Relational.Language;

namespace Relational.Syntax;

/// <summary>A definition and those that it mentions, directly or not, nearest first.</summary>
internal static class Dependencies
{
    /// <summary>As far as the checker sees: an imported name is not looked into.</summary>
    public static List<Global> Written(Global definition) => From(definition, used => used);

    /// <summary>All whose code a run may reach. One that has no code is only assumed.</summary>
    public static List<Global> Run(Global definition) => From(definition, used => used.Runnable ?? used);

    private static List<Global> From(Global definition, Func<Global, Global> resolve)
    {
        List<Global> found = [definition];
        HashSet<Global> seen = [definition];
        for (var next = 0; next < found.Count; next++)
        {
            var references = found[next].IsInvalid ? null : found[next].Body?.Descendants().OfType<Expression.Reference>();
            found.AddRange((references ?? []).Select(use => resolve(use.Target)).Where(seen.Add));
        }

        return found;
    }
}
