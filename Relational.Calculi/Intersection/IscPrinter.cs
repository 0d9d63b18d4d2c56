using System.Text;

namespace Relational.Calculi.Intersection;

/// <summary>Writes types so that they read back.</summary>
internal static class IscPrinter
{
    private enum Level
    {
        Arrow,
        Meet,
        Product,
        Atom,
    }

    public static StringBuilder Print(StringBuilder text, IscType type) => Print(text, type, Level.Arrow);

    private static StringBuilder Print(StringBuilder text, IscType type, Level place)
    {
        var level = LevelOf(type);
        if (level < place)
        {
            return Print(text.Append('('), type).Append(')');
        }

        return type switch
        {
            Meet meet => Join(text, " & ", meet.Members, Level.Product),
            Constructed { Arguments: [var domain, var result] } when level == Level.Arrow =>
                Print(Print(text, domain, Level.Meet).Append(" -> "), result),
            Constructed { Arguments: [var left, var right] } when level == Level.Product =>
                Print(Print(text, left, Level.Atom).Append(" * "), right, Level.Product),
            _ => PrintNamed(text, (Constructed)type),
        };
    }

    private static Level LevelOf(IscType type) => type switch
    {
        Constructed { Head: var head } when head == Constructor.Arrow => Level.Arrow,
        Constructed { Head: var head } when head == Constructor.Product => Level.Product,
        Constructed => Level.Atom,
        _ => Level.Meet,
    };

    private static StringBuilder PrintNamed(StringBuilder text, Constructed type)
    {
        var split = type.Head.ContravariantArity;
        text.Append(type.Head.Name);
        if (type.Arguments.Length == 0)
        {
            return text;
        }

        Join(text.Append('('), ", ", type.Arguments[..split], Level.Arrow);
        text.Append(split == 0 ? "" : split == type.Arguments.Length ? ";" : "; ");
        return Join(text, ", ", type.Arguments[split..], Level.Arrow).Append(')');
    }

    private static StringBuilder Join(StringBuilder text, string separator, IscType[] types, Level place)
    {
        for (var i = 0; i < types.Length; i++)
        {
            Print(text.Append(i == 0 ? "" : separator), types[i], place);
        }

        return text;
    }
}
