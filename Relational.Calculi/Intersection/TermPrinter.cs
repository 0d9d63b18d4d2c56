using System.Text;

namespace Relational.Calculi.Intersection;

/// <summary>Writes terms so that they read back, renaming a binder where its name is taken.</summary>
internal sealed class TermPrinter
{
    /// <summary>Reduction shares subterms, so a term that is cheap to build can be too large to write.</summary>
    public const int MaxNodes = 200_000;

    private readonly StringBuilder text = new();
    private readonly List<string> binders = [];
    private readonly HashSet<string> taken = [];

    private enum Level
    {
        Lambda,
        Applied,
        Atom,
    }

    public static string Print(IscTerm term)
    {
        if (term.Size > MaxNodes)
        {
            return $"<a term of over {MaxNodes:N0} nodes>";
        }

        var printer = new TermPrinter();
        printer.ReserveFreeNames(term);
        printer.Write(term, Level.Lambda);
        return printer.text.ToString();
    }

    /// <summary>
    /// The hint if it is free, or else the hint with a number that starts at <paramref name="depth"/>.
    /// </summary>
    public static string FreshName(string hint, int depth, Func<string, bool> isTaken)
    {
        var name = hint;
        while (isTaken(name))
        {
            name = $"{hint}{depth++}";
        }

        return name;
    }

    private void ReserveFreeNames(IscTerm term)
    {
        if (term is Free free)
        {
            taken.Add(free.Name);
        }

        Array.ForEach(Reducer.Children(term), ReserveFreeNames);
    }

    private void Write(IscTerm term, Level place)
    {
        var level = term switch
        {
            Lambda => Level.Lambda,
            Applied or Projection => Level.Applied,
            _ => Level.Atom,
        };
        text.Append(level < place ? "(" : "");
        WriteBare(term);
        text.Append(level < place ? ")" : "");
    }

    private void WriteBare(IscTerm term)
    {
        switch (term)
        {
            case Free free:
                text.Append(free.Name);
                break;
            case Indexed bound:
                text.Append(binders[^(bound.Index + 1)]);
                break;
            case Fixpoint fixpoint:
                text.Append("Y[").Append(fixpoint.Type).Append(']');
                break;
            case Lambda lambda:
                WriteLambda(lambda);
                break;
            case Applied application:
                Write(application.Function, Level.Applied);
                text.Append(' ');
                Write(application.Argument, Level.Atom);
                break;
            case Projection projection:
                text.Append(projection.Keyword).Append(' ');
                Write(projection.Operand, Level.Atom);
                break;
            case Pair pair:
                text.Append('(');
                Write(pair.Left, Level.Lambda);
                text.Append(", ");
                Write(pair.Right, Level.Lambda);
                text.Append(')');
                break;
        }
    }

    private void WriteLambda(Lambda lambda)
    {
        var name = FreshName(lambda.Hint, Math.Max(binders.Count, 1), taken.Contains);
        text.Append('\\').Append(name).Append(lambda.Annotation is null ? "" : $" : {lambda.Annotation}").Append(". ");
        taken.Add(name);
        binders.Add(name);
        Write(lambda.Body, Level.Lambda);
        binders.RemoveAt(binders.Count - 1);
        taken.Remove(name);
    }
}
