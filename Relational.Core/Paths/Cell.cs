using Relational.Kernel;

namespace Relational.Paths;

/// <summary>
/// A value in a run whose input is chosen only where the run looks at it. <see cref="Cells"/> changes it.
/// </summary>
internal sealed class Cell
{
    /// <summary>The head of a record of which only some <see cref="Fields"/> are known.</summary>
    public static readonly Symbol SomeRecord = new(Kind.Record, Contents.None);

    /// <summary>The head of a function of which only the <see cref="Claims"/> are known.</summary>
    public static readonly Symbol SomeFunction = new(Kind.Closure, Contents.None);

    /// <summary>Null while nothing is chosen.</summary>
    public Symbol? Head { get; private set; }

    /// <summary>The constant that it stands for, whose <see cref="Parts"/> are made on demand.</summary>
    public Term? Constant { get; private set; }

    public Cell[]? Parts { get; set; }

    public Dictionary<Symbol, Cell>? Fields { get; private set; }

    /// <summary>What was chosen for it.</summary>
    public Cell? Choice { get; set; }

    /// <summary>The types that it must be in, which wait for a choice or, in a function, for a call.</summary>
    public Claim? Claims { get; set; }

    public bool WasCalled { get; set; }

    public Cell Current
    {
        get
        {
            var cell = this;
            while (cell.Choice is { } chosen)
            {
                cell = chosen;
            }

            return cell;
        }
    }

    /// <summary>Makes it a new cell, whatever it was before.</summary>
    public Cell Renew(Symbol? head, Cell[]? parts, Term? constant, Dictionary<Symbol, Cell>? fields)
    {
        (Head, Parts, Constant, Fields) = (head, parts, constant, fields);
        (Choice, Claims, WasCalled) = (null, null, false);
        return this;
    }
}

/// <summary>One of a list of types that a cell is in.</summary>
/// <param name="IsDemand">Someone asks for it, as opposed to having declared it.</param>
internal sealed record Claim(Term Type, bool IsDemand, Claim? Next);
