using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>The guesses at a function's shape, in the order in which they are tried.</summary>
internal sealed partial class Summariser
{
    private static bool IsVacuous(State root) =>
        root.Family.Exists(state => state is { IsDataInput: true, Cases: [] });

    private static bool HasTag(Term type) => type.Kind == Kind.Tag || Array.Exists(type.Arguments, HasTag);

    private static int ArityOf(State root) =>
        root.Reachable(state => state.Cases is [{ Head.Kind: Kind.Arrow } arrow] ? [arrow.Parts[1]] : [])
        .Count(state => state.Cases is [{ Head.Kind: Kind.Arrow }]);

    private Term? Guess(Term value, State root)
    {
        var hasDoubts = root.Family.Exists(state => state.HasDoubts);
        var hasOverloads = root.Family.Exists(state => state.HasSeveralArrows);
        Optimism[] stances = hasDoubts ? [Optimism.Full, Optimism.Mentioned, Optimism.None] : [Optimism.Mentioned];
        List<Draft> failed = [];
        foreach (var stance in stances)
        {
            var options = new CompactionOptions(stance);
            var draft = DraftOf(specialiser.Specialise(root, options), options);
            if (hasOverloads && !Fits(draft))
            {
                options = options with { MergesArrows = true };
                draft = DraftOf(specialiser.Specialise(root, options), options);
            }

            if (!IsVacuous(draft.Root) && Settle(value, draft, Likelihood.High) is { Type: { } shape } settled)
            {
                return ByCases(value, draft.Root, shape) ?? WithSpecialCases(value, root, settled) ?? shape;
            }

            failed.Add(draft);
        }

        return failed.Where(draft => !IsVacuous(draft.Root)).DistinctBy(draft => draft.Type).SelectMany(Restrictions)
            .Take(Budgets.ShapeAttempts)
            .Select(draft => Settle(value, draft, Likelihood.Low)?.Type)
            .FirstOrDefault(shape => shape is not null);
    }

    // The domain stays as drafted. The result is the tightest that fits and can be proved.
    private Draft? Settle(Term value, Draft draft, Likelihood likelihood)
    {
        if (Fits(draft) && Holds(value, draft.Type, likelihood))
        {
            return Polish(value, draft);
        }

        var drafts = Coarsenings(draft).Prepend(draft).Where(next => next.Type is not null)
            .DistinctBy(next => next.Type).ToList();

        // When even the coarsest is too wide, the domain is to blame, and the result may as well be in proportion.
        var room = drafts.Min(next => (int?)presentation.WidthOf(next.Type!)) is > Budgets.ShapeWidth and var least
            ? 3 * least
            : Budgets.ShapeWidth;
        drafts.RemoveAll(next => presentation.WidthOf(next.Type!) > room);
        return drafts.Count > 0 && Holds(value, drafts[^1].Type, Fits(draft) ? Likelihood.Low : likelihood)
            ? Polish(value, drafts.Find(next => Holds(value, next.Type, likelihood)) ?? drafts[^1])
            : null;
    }

    private IEnumerable<Draft> Coarsenings(Draft draft)
    {
        var widened = specialiser.Specialise(draft.Root, draft.CompactionOptions, widensAll: true);
        yield return DraftOf(widened, draft.CompactionOptions);
        for (var depth = Budgets.ShapeTruncation; depth >= 0; depth--)
        {
            yield return DraftOf(
                specialiser.Truncate(widened, depth, draft.CompactionOptions), draft.CompactionOptions);
        }
    }

    private Draft Polish(Term value, Draft draft)
    {
        draft = Tighten(value, draft);
        draft = Revised(value, draft, integers.WithZero(draft.Written!), Likelihood.High) ?? draft;
        draft = Revised(value, draft, integers.WithRanges(value, draft.Written!, shapes), Likelihood.Low) ?? draft;
        if (integers.WithNaturals(draft.Written!, place: null) is not { } natural)
        {
            return draft;
        }

        if (Revised(value, draft, natural, Likelihood.High) is { } revised)
        {
            return revised;
        }

        // From the right, so that the places of the others stay as they are.
        for (var place = Budgets.ShapeNaturals - 1; place >= 0; place--)
        {
            draft = Revised(value, draft, integers.WithNaturals(draft.Written!, place), Likelihood.High) ?? draft;
        }

        return draft;
    }

    /// <summary>The draft with another type, if that is proved.</summary>
    private Draft? Revised(Term value, Draft draft, Term? written, Likelihood likelihood) =>
        written is not null && written != draft.Written && presentation.Generalise(written) is var type
            && Holds(value, type, likelihood)
            ? draft with { Written = written, Type = type }
            : null;

    // The guesser does not follow tests, so an alias inside its result may be true too: Normal for Formula.
    private Draft Tighten(Term value, Draft draft)
    {
        var attempts = 0;
        foreach (var state in specialiser.Shown(draft.Root))
        {
            if (state is not { IsOutput: true, Variables: [], HasNegatives: false }
                || !(state.IsTop || state.IsRecord || state.Cases.Length > 1))
            {
                continue;
            }

            foreach (var template in templates.Fitting(state, Fit.Within))
            {
                var isOther = template.Parameters.Length == 0 && template != templates.NameOf(state)?.Template
                    && (!state.IsRecord || template.Root.Cases[0].Head == state.Cases[0].Head);
                if (!isOther || ++attempts > Budgets.ShapeAttempts)
                {
                    continue;
                }

                // Whether a field stays a natural number takes arithmetic to tell.
                var likelihood = state.IsRecord && Array.Exists(state.Parts, part => part.HasNegatives)
                    ? Likelihood.High
                    : Likelihood.Low;
                var next = DraftOf(Replace(draft, state, template.Root), draft.CompactionOptions);
                if (next.Type != draft.Type && (Fits(next) || !Fits(draft)) && Holds(value, next.Type, likelihood))
                {
                    return next;
                }
            }
        }

        return draft;
    }

    // The same guess with a part of one input: an alias inside it, or its outline less some forms.
    private IEnumerable<Draft> Restrictions(Draft draft) =>
        from input in specialiser.Shown(draft.Root)
        where input is { IsOutput: false, IsFree: false }
        from part in templates.Fitting(input, Fit.Within)
            .Where(template => template != templates.NameOf(input)?.Template)
            .Select(template => template.Root).Concat(outlines.PartsOf(input))
        select DraftOf(
            specialiser.Specialise(Replace(draft, input, part), draft.CompactionOptions), draft.CompactionOptions);

    private State Replace(Draft draft, State state, State description)
    {
        var replacements = new State?[draft.Root.Family.Count];
        replacements[state.Place] = description;
        return specialiser.Rewrite(draft.Root, replacements, draft.CompactionOptions);
    }

    // Where a value is tested and also passed on, the general type forgets the test, so the tested cases come first.
    private Term? WithSpecialCases(Term value, State scheme, Draft draft)
    {
        if (scheme.Height == State.Infinite
            || !scheme.Family.Exists(state => state is { Openness: Openness.Open, Variables: [_], HasTag: true })
            || draft.Root.Family.Exists(state => state is { IsOutput: false, HasTag: true }))
        {
            return null;
        }

        var arrows = new ShortRuns(engine, value, Math.Min(Budgets.ShapeArguments, ArityOf(scheme))).Arrows
            .Take(Budgets.ShapeWorlds)
            .Where(arrow => HasTag(arrow[0]))
            .Where(arrow => Holds(value, presentation.Generalise(arrow), Likelihood.Low));
        var cases = presentation.Generalise(terms.Intersection([.. arrows, draft.Written!]));
        return presentation.Fits(cases) && Holds(value, cases, Likelihood.Low) ? cases : null;
    }

    // A function from a few forms without a name to a few others says more as one arrow for each.
    private Term? ByCases(Term value, State root, Term shape)
    {
        if (root.Cases is not [{ Head.Kind: Kind.Arrow, Parts: [var input, { Cases.Length: > 1 }] }]
            || input.Cases.Length < 2 || input.Cases.Length > Budgets.ShapeWorlds
            || root.Height == State.Infinite || shape.Has(Contents.Recursion)
            || templates.NameOf(input) is { Template.IsOnlyAName: false })
        {
            return null;
        }

        var worlds = new ShortRuns(engine, value, 1);
        var cases = presentation.Generalise(terms.Intersection(worlds.Arrows));
        var isReadable = worlds.AreAll && presentation.Fits(cases) && !cases.Has(Contents.Recursion);
        return isReadable && Holds(value, cases, Likelihood.Low) ? cases : null;
    }

    private Term? Enumerate(Term value, State root)
    {
        var arity = Math.Min(Budgets.ShapeArguments, ArityOf(root));
        List<Term> kept = [];
        foreach (var arrow in arity == 0 ? [] : new ShortRuns(engine, value, arity).Arrows.Take(Budgets.ShapeWorlds))
        {
            if ((kept.Count == 0 || presentation.Fits(presentation.Generalise(terms.Intersection([.. kept, arrow]))))
                && Holds(value, presentation.Generalise(arrow), Likelihood.Low))
            {
                kept.Add(arrow);
            }
        }

        return kept.Count == 0 ? null : presentation.Generalise(terms.Intersection(kept));
    }

    private Draft DraftOf(State root, CompactionOptions options)
    {
        var written = writer.Write(root);
        return new Draft(root, options, written, written is null ? null : presentation.Generalise(written));
    }

    private bool Fits(Draft draft) => draft.Type is { } type && presentation.Fits(type);

    /// <param name="Written">The automaton as a type with its variables free, if it can be written.</param>
    /// <param name="Type">The same, closed.</param>
    private sealed record Draft(State Root, CompactionOptions CompactionOptions, Term? Written, Term? Type);
}
