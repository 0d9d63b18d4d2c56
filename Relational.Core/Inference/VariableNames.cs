using Relational.Kernel;
using Relational.Language;

namespace Relational.Inference;

/// <summary>Names the variables of the goals on one branch of a proof, after the program's own where it can.</summary>
internal sealed class VariableNames
{
    private readonly ProgramNames program;
    private readonly Goal goal;
    private readonly Dictionary<Term, string> names;
    private readonly Dictionary<Term, string> fromPatterns = [];

    /// <param name="above">The names for an earlier goal on the branch, which are kept.</param>
    public VariableNames(ProgramNames program, Goal goal, VariableNames? above)
    {
        this.program = program;
        this.goal = goal;
        names = new(above?.names ?? []);
        foreach (var call in CallsOf(above?.goal ?? goal).Select(Resolved))
        {
            Suggest(call);
        }

        // Those that have names in the source go first, so that they keep them.
        var variables = goal
            .Bounds.SelectMany(bound => new[] { bound.Lower, bound.Upper })
            .SelectMany(Terms.FreeVariables);
        foreach (var variable in variables.OrderBy(variable => !goal.Names.ContainsKey(variable)))
        {
            Of(variable);
        }
    }

    public IEnumerable<string> InUse => names.Values;

    /// <summary>The calls of known functions in a goal, with those that it says are safe or return.</summary>
    public IEnumerable<Term> CallsOf(Goal other) =>
        other
            .Bounds.Where(bound => bound is { Upper.Kind: Kind.Safe or Kind.Returns, Lower.Kind: Kind.Pair })
            .Select(bound => program.Engine.Terms.Call(bound.Lower[0], bound.Lower[1]))
            .Concat(other.Subterms(Kind.Call, Contents.Call))
            .Where(call => call.Callee is not null);

    /// <summary>The path of its function that a call is seen to take.</summary>
    public static Arm? PathOf(Term call) =>
        call.Callee is { Body: { Value: { Kind: Kind.Slot, Index: 0 } } body }
            ? body.Arms.FirstOrDefault(arm => MayFit(arm.Pattern, call[1]))
            : null;

    /// <summary>The term with the variables that have been solved on the way here put in.</summary>
    public Term Resolved(Term term)
    {
        if (!term.Has(Contents.Closed))
        {
            return term;
        }

        return goal.Solved.TryGetValue(term, out var value)
            ? Resolved(value)
            : program.Engine.Terms.Map(term, Resolved);
    }

    public string Of(Term variable)
    {
        if (names.TryGetValue(variable, out var name))
        {
            return name;
        }

        var stem = name = StemFor(variable);
        for (var number = 1; names.ContainsValue(name) || program.IsTaken(name); number++)
        {
            name = $"{stem.TrimEnd([.. "0123456789"])}{number}";
        }

        return names[variable] = name;
    }

    private static bool MayFit(Term pattern, Term value)
    {
        if (pattern.Kind is not (Kind.Tag or Kind.Pair or Kind.Unit) || !value.IsConstructed || pattern == value)
        {
            return true;
        }

        return pattern.Head == value.Head
            && (pattern.Number is null || value.Number is null)
            && Bound.Between(pattern, value).All(part => MayFit(part.Lower, part.Upper));
    }

    private void Suggest(Term call)
    {
        if (PathOf(call) is { } path)
        {
            Suggest(call.Callee!, path.Pattern, call[1]);
        }
    }

    private void Suggest(Function function, Term pattern, Term value)
    {
        if (pattern.Kind == Kind.Slot && function.SlotNames[pattern.Index] is { } name)
        {
            fromPatterns.TryAdd(value, name);
        }
        else if (pattern.Head == value.Head && pattern.Has(Contents.Slot))
        {
            foreach (var (part, inside) in Bound.Between(pattern, value))
            {
                Suggest(function, part, inside);
            }
        }
    }

    private string StemFor(Term variable)
    {
        var given = goal.Names.GetValueOrDefault(variable);
        if (!variable.IsValue)
        {
            return given ?? "T";
        }

        // The variables of a relation are capitals, which in a goal would read as types.
        if (given is [>= 'a' and <= 'z', ..])
        {
            return given;
        }

        return fromPatterns.GetValueOrDefault(variable) ?? StemByType(variable);
    }

    private string StemByType(Term variable)
    {
        var engine = program.Engine;
        if (goal.Facts.FirstOrDefault(fact => fact.Lower == variable).Upper is not { } type)
        {
            return "x";
        }

        if (type.Kind == Kind.Arrow)
        {
            return "f";
        }

        var automaton = engine.Meter.Within(Budgets.AliasSteps, () => engine.Automata.AutomatonOf(type), null);
        if (automaton?.PartsUnder(engine.Terms.TagLabel(Notation.Cons)) is not null)
        {
            return "xs";
        }

        return automaton?.PartsUnder(engine.Terms.Succ) is null ? "x" : "n";
    }
}
