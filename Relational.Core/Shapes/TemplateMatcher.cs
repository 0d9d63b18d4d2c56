using Relational.Kernel;
using Relational.Language;

namespace Relational.Shapes;

/// <summary>Lays the description of a type against a state.</summary>
internal sealed class TemplateMatcher
{
    private readonly List<(WholeType Hole, State State)> arguments = [];
    private HashSet<long> assumed = [];
    private Predicate<int>? mayBind;

    /// <param name="binds">Whether a variable of an output may be given the type that the template has there.</param>
    public bool Fits(State template, State state, Fit fit, Predicate<int>? binds)
    {
        assumed = assumed.Count > Budgets.ShapeScratch ? [] : assumed;
        assumed.Clear();
        arguments.Clear();
        mayBind = binds;
        return Fits(template, state, fit);
    }

    /// <summary>What stood in the place of a hole in the last fit.</summary>
    public State ArgumentFor(WholeType hole)
    {
        foreach (var argument in arguments)
        {
            if (argument.Hole == hole)
            {
                return argument.State;
            }
        }

        return null!;
    }

    // A parameter that is used on both sides of an arrow meets an input and an output.
    private static bool AreAlike(State first, State second) =>
        first == second
        || (first is { Cases: [], Variables: [var variable] } && second is { Cases: [], Variables: [var other] }
            && variable == other);

    // An input may use only some fields of a declared record or pair, and an output may have more than are declared.
    private static bool Agree(Symbol wanted, Symbol given, Fit fit) =>
        wanted == given
            || (fit != Fit.Exact && (fit == Fit.Around ? HasFieldsOf(given, wanted) : HasFieldsOf(wanted, given)));

    private static bool HasFieldsOf(Symbol whole, Symbol part) =>
        part is RecordSymbol && LabelsOf(part).All(LabelsOf(whole).Contains);

    private static List<string> LabelsOf(Symbol head) => head is RecordSymbol record
        ? [.. record.Labels.Select(label => label.Text)]
        : head == Symbol.Pair ? [Notation.Left, Notation.Right] : [];

    private static Case<State>? Counterpart(State template, Case<State> form, Fit fit)
    {
        foreach (var wanted in template.Cases)
        {
            if (Agree(wanted.Head, form.Head, fit))
            {
                return wanted;
            }
        }

        return null;
    }

    private bool Fits(State template, State state, Fit fit)
    {
        if (template.Cases is [{ Head: WholeType { IsHole: true } hole }])
        {
            var earlier = ArgumentFor(hole);
            arguments.Add((hole, state));
            return earlier is null || fit != Fit.Exact || AreAlike(earlier, state);
        }

        var takesAll = state.IsTop || state.IsFree || (state.IsComparable && fit is Fit.Natural or Fit.Within);
        if (template.IsTop || takesAll)
        {
            return (template.IsTop && (state.IsTop || fit == Fit.Around))
                || (fit is Fit.Natural or Fit.Within && takesAll);
        }

        // Arithmetic takes every integer, so it has nothing against an alias that holds only some in that place.
        fit = fit == Fit.Natural && template.Place > 0 && state.HasNegatives ? Fit.Within : fit;
        if (fit == Fit.Within && state.HasNegatives
            && template.Cases is [{ Head: WholeType { Type.Head: RangeDefinition } }])
        {
            return true;
        }

        if (!assumed.Add(((long)template.Place << 32) + ((long)state.Place << 2) + (int)fit))
        {
            return true;
        }

        var shared = 0;
        foreach (var form in state.Cases)
        {
            shared += Counterpart(template, form, fit) is null ? 0 : 1;
        }

        if (!SharesEnough(template, state, shared, fit))
        {
            return false;
        }

        foreach (var form in state.Cases)
        {
            if (Counterpart(template, form, fit) is { } wanted && !PartsFit(wanted, form, fit))
            {
                return false;
            }
        }

        return true;
    }

    private bool SharesEnough(State template, State state, int shared, Fit fit)
    {
        var isOpen = state.Openness == Openness.Open;
        var (coversState, coversTemplate) = (shared == state.Cases.Length, shared == template.Cases.Length);
        return fit switch
        {
            Fit.Exact => !isOpen && state.Variables.Length == 0 && coversState && coversTemplate,
            Fit.Natural => coversState && (isOpen || coversTemplate),
            Fit.Within => isOpen || coversTemplate,
            _ => coversState && Array.TrueForAll(state.Variables, mayBind ?? (_ => false)),
        };
    }

    private bool PartsFit(Case<State> wanted, Case<State> form, Fit fit)
    {
        for (var part = 0; part < wanted.Parts.Length; part++)
        {
            var given = wanted.Head == form.Head ? part : LabelsOf(form.Head).IndexOf(LabelsOf(wanted.Head)[part]);
            if (given >= 0 && !Fits(wanted.Parts[part], form.Parts[given], wanted.IsParameter(part) ? Fit.Exact : fit))
            {
                return false;
            }
        }

        return true;
    }
}
