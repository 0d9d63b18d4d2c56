using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>Hands out the new variables and ranks of a goal's successor.</summary>
internal sealed class Supply(Terms terms, Goal goal)
{
    private int next = goal.NextNumber;
    private ImmutableDictionary<Term, string> names = goal.Names;

    public int Number() => next++;

    public Term Variable(Kind kind, string? name = null)
    {
        var variable = terms.Variable(kind, next++);
        names = name is null ? names : names.SetItem(variable, name);
        return variable;
    }

    /// <summary>A closed variable for a value, and a type variable for a type.</summary>
    public Term Closed(BoundVariable variable) =>
        Variable(variable.IsValue ? Kind.Closed : Kind.TypeVariable, variable.Name);

    public Term Open(BoundVariable variable) => Variable(Kind.Open, variable.Name);

    /// <summary>
    /// Any value of a domain. Where that is a tuple, its variables are named after the function's own.
    /// </summary>
    public Term ArgumentFor(Function? function, Term domain)
    {
        if (function is null)
        {
            return Variable(Kind.Closed);
        }

        var arms = function.Body.Value == terms.Slot(0) ? function.Body.Arms : [];
        return ArgumentFor(function, domain, [.. arms.Select(arm => arm.Pattern), terms.Slot(0)]);
    }

    public Goal Stamp(Goal successor) => successor with { NextNumber = next, Names = names };

    private Term ArgumentFor(Function function, Term type, List<Term> patterns)
    {
        if (type.Kind != Kind.Pair)
        {
            var slot = patterns.Find(pattern => pattern.Kind == Kind.Slot);
            return Variable(Kind.Closed, slot is null ? null : function.SlotNames[slot.Index]);
        }

        var pairs = patterns.FindAll(pattern => pattern.Kind == Kind.Pair);
        return terms.Pair(
            ArgumentFor(function, type[0], pairs.ConvertAll(pair => pair[0])),
            ArgumentFor(function, type[1], pairs.ConvertAll(pair => pair[1])));
    }
}
