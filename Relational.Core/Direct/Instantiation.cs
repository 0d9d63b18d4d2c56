using System.Collections.Immutable;
using Relational.Kernel;

namespace Relational.Direct;

/// <summary>
/// Guesses the instance of a polymorphic arrow that takes an argument, by laying its domain against that.
/// </summary>
internal sealed class Instantiation(Context context, DirectCalls calls, Term all)
{
    private readonly Terms terms = context.Terms;
    private readonly Quantification binder = (Quantification)all.Head;
    private readonly List<Bound> unfolded = [];
    private readonly List<Bound> functions = [];

    // What has been seen to flow into each slot of the binder, or null if nothing has.
    private Term?[] frame = [];

    /// <summary>Null if the result would rest on a variable that only a later argument can settle.</summary>
    public ImmutableArray<Term>? For(Term argument)
    {
        frame = [.. all.Arguments, .. new Term?[binder.Variables.Length]];
        if (binder.Body.Kind != Kind.Arrow)
        {
            return null;
        }

        // Functions come last, since the data says what they are called on.
        Pour(argument, binder.Body[0]);
        for (var index = 0; index < functions.Count; index++)
        {
            if (!PourFunction(functions[index].Lower, functions[index].Upper))
            {
                return null;
            }
        }

        var isOpen = binder.Body[1].Has(Contents.Arrow) && Array.IndexOf(frame, null) >= 0;
        return isOpen ? null : [.. Chosen().AsSpan(binder.Arity)];
    }

    private Term[] Chosen() => Array.ConvertAll(frame, type => type ?? terms.Bottom);

    private void Pour(Term type, Term target)
    {
        if (!target.Has(Contents.Slot) || type.Kind == Kind.Bottom)
        {
            return;
        }

        context.Meter.Spend();
        switch (target.Kind)
        {
            case Kind.Slot when target.Index >= binder.Arity:
                var known = frame[target.Index] ?? terms.Bottom;
                frame[target.Index] = context.Regular.Structure.Shows(type, known) ? known : terms.Union(known, type);
                break;
            case Kind.Named when type.Head == target.Head:
                for (var index = 0; index < type.Arguments.Length; index++)
                {
                    Pour(type[index], target[index]);
                }

                break;
            case Kind.Named when !unfolded.Contains(new Bound(type, target)):
                unfolded.Add(new Bound(type, target));
                Pour(type, terms.UnfoldGuarded(target));
                break;
            case Kind.Union or Kind.Intersection:
                foreach (var member in target.Arguments)
                {
                    Pour(type, member);
                }

                break;
            case Kind.Tag or Kind.Pair or Kind.Field:
                for (var index = 0; index < target.Arguments.Length; index++)
                {
                    Pour(terms.PartUnder(type, target.Head, index), target[index]);
                }

                break;
            case Kind.Arrow:
                functions.Add(new Bound(type, target));
                break;
        }
    }

    private bool PourFunction(Term function, Term arrow)
    {
        if (Patterns.SlotsOf(arrow[0]).Exists(slot => frame[slot.Index] is null))
        {
            if (terms.Expand(calls.TypeOf(function)) is not { Kind: Kind.Arrow } declared)
            {
                return false;
            }

            Pour(declared[0], arrow[0]);
        }

        if (calls.ResultOf(function, terms.Fill(arrow[0], Chosen()), expected: null) is not { } result)
        {
            return false;
        }

        Pour(result, arrow[1]);
        return true;
    }
}
