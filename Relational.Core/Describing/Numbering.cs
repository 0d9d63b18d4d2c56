namespace Relational.Describing;

/// <summary>Tells names apart by numbers.</summary>
internal static class Numbering
{
    /// <summary>The first of <c>name</c>, <c>name{mark}</c>, <c>name{mark}2</c> and so on that can be had.</summary>
    public static string First(string name, string mark, Func<string, bool> take)
    {
        var next = 0;
        return First(name, mark, take, ref next);
    }

    /// <param name="next">How many of the candidates are known to be taken. It moves past the one returned.</param>
    public static string First(string name, string mark, Func<string, bool> take, ref int next)
    {
        while (true)
        {
            var candidate = next++ switch { 0 => name, 1 => name + mark, var number => $"{name}{mark}{number}" };
            if (take(candidate))
            {
                return candidate;
            }
        }
    }
}
