using Relational.Evaluation;
using Relational.Kernel;
using Relational.Model;
using Relational.Subtyping;
using Relational.Syntax;

namespace Relational.Shapes;

/// <summary>How likely a guess is to be true, and so how hard to try to prove it.</summary>
internal enum Likelihood
{
    /// <summary>It is one of many.</summary>
    Low,

    /// <summary>It is the best guess.</summary>
    High,
}

/// <summary>
/// Finds the shape of a value: a true type of it with no relational constraint. No guess is returned before it has
/// been proved.
/// </summary>
internal sealed class Summariser
{
    private readonly Engine engine;
    private readonly Terms terms;
    private readonly Meter meter;
    private readonly Func<Term, Term, Likelihood, bool> proves;
    private readonly Heads heads;
    private readonly Descriptions descriptions;
    private readonly Schemes schemes;
    private readonly Templates templates;
    private readonly Outlines outlines;
    private readonly Specialiser specialiser;
    private readonly ShapeWriter writer;
    private readonly Presentation presentation;
    private readonly Sealing sealing;
    private readonly Dictionary<Term, Term> shapes = [];
    private readonly HashSet<(Term Value, Term Type)> proved = [];
    private readonly HashSet<(Term Value, Term Type, Likelihood)> tried = [];
    private long dataRead;

    /// <param name="scope">Where the shapes will be read; its aliases are used in them.</param>
    /// <param name="proves">Whether a value has been proved to be in a type.</param>
    /// <param name="suggestName">Told a good name for each recursive type that the file has no alias for.</param>
    public Summariser(
        Engine engine,
        TypeLifter types,
        Scope scope,
        Func<Term, Term, Likelihood, bool> proves,
        Action<TypeDefinition, string> suggestName)
    {
        (this.engine, terms, meter, this.proves) = (engine, engine.Terms, engine.Meter, proves);
        heads = new Heads(terms);
        descriptions = new Descriptions(heads);
        schemes = new Schemes(heads, descriptions, engine.CallGraph);
        templates = new Templates(terms, types, descriptions, scope);
        outlines = new Outlines(descriptions);
        specialiser = new Specialiser(heads, templates, outlines, meter);
        writer = new ShapeWriter(terms, templates, suggestName);
        presentation = new Presentation(terms, scope);
        sealing = new Sealing(terms, engine.CallGraph, ShapeOf);
        foreach (var (definition, name) in templates.Notations)
        {
            suggestName(definition, name);
        }
    }

    // While a shape is being found it is TOP, in case its proof comes round to the same value.
    public Term ShapeOf(Term value) => shapes.TryAdd(value, terms.Top) ? shapes[value] = Find(value) : shapes[value];

    /// <summary>
    /// A type on which a function is safe, with <c>TOP</c> for its variables; null if its shape shows none.
    /// </summary>
    public Term? DomainOf(Term function)
    {
        var shape = terms.Expand(ShapeOf(function));
        while (shape.Head is Quantification { Constraints: [] })
        {
            shape = terms.Expand(terms.Open(shape, _ => terms.Top).Body);
        }

        var arrows = shape.Kind == Kind.Intersection ? shape.Arguments : [shape];
        return Array.TrueForAll(arrows, arrow => arrow.Kind == Kind.Arrow)
            ? terms.Union(arrows.Select(arrow => arrow[0]))
            : null;
    }

    /// <summary>
    /// The values that a local name takes when its definition is used at <paramref name="shape"/>. Unless the name
    /// stands for a closed value, this is a guess that is not proved.
    /// </summary>
    /// <returns>A type in which the variables of the shape are free, and their names.</returns>
    public (Term Type, Dictionary<Term, string> Names)? ShapeOfLocal(Lifted lifted, TextSpan binder, Term shape)
    {
        if (lifted.Locals.FirstOrDefault(name => name.Binder == binder) is not { Owner: not null } local)
        {
            return null;
        }

        var names = new Dictionary<Term, string>();
        if (!local.Value.Has(Contents.Slot))
        {
            return (ShapeOf(local.Value), names);
        }

        while (terms.Expand(shape) is { Head: Quantification { Constraints: [] } all } quantified)
        {
            var opened = terms.Open(quantified);
            foreach (var (variable, bound) in opened.Variables.Zip(all.Variables))
            {
                names[variable] = bound.Name;
            }

            shape = opened.Body;
        }

        var flows = schemes.NewFlows(lifted.Functions);
        var graph = flows.Graph;
        graph.Connect(graph.Apply(flows.Curried(lifted.Thunk), graph.NewNode()),
            graph.Copy(descriptions.Of(shape), isOutput: false, []));
        var options = new CompactionOptions(Optimism.Mentioned) { MergesArrows = true };
        var root = Compaction.Of(flows.Load(local.Value, local.Owner), heads, options);
        if (writer.Write(specialiser.Specialise(root, options, widensAll: true)) is not { Kind: not Kind.Bottom } type)
        {
            return null;
        }

        var own = Terms.FreeVariables(type).Except(names.Keys).Zip(presentation.Names().Except(names.Values));
        return (terms.Quantify(Kind.All, [.. own], [], type), names);
    }

    private static bool IsVacuous(State root) =>
        root.Reachable().Exists(state => state is { IsDataInput: true, Cases: [] });

    private static int ArityOf(State root) =>
        root.Reachable(state => state.Cases is [{ Head.Kind: Kind.Arrow } arrow] ? [arrow.Parts[1]] : [])
        .Count(state => state.Cases is [{ Head.Kind: Kind.Arrow }]);

    private Term Find(Term value)
    {
        if (value.Head is OpaqueSymbol opaque && !Weakening.IsRelational(opaque.Type))
        {
            return opaque.Type;
        }

        if (value.IsRegular && value.Size <= Budgets.ShapeStates && Componentwise(value) is var exact
            && presentation.Fits(exact))
        {
            return exact;
        }

        // Each of a chain of ever larger values would be read whole, so they share an allowance.
        if (value.IsOwnType && dataRead + value.Size > Budgets.ShapeData)
        {
            return value;
        }

        dataRead += value.IsOwnType ? value.Size : 0;

        // One partial function in a record of them should not spoil the shapes of the others.
        if (value.Kind is Kind.Pair or Kind.Record && !value.IsRegular && value.Size <= Budgets.ShapeLeastStates)
        {
            return Componentwise(value);
        }

        var root = schemes.Of(value).Root;
        return meter.Within(Budgets.ShapeGuessSteps, () => Guess(value, root), null)
            ?? Enumerate(value, root) ?? LastResort(value);
    }

    private Term LastResort(Term value) =>
        value.Head is OpaqueSymbol opaque && new Weakening(terms).Above(opaque.Type) is { Kind: not Kind.Top } weaker
            ? weaker
            : value.Kind == Kind.Closure || Holds(value, terms.Functions, Likelihood.Low) ? terms.Functions
            : value.IsConstructed && value.Size <= Budgets.ShapeStates ? Componentwise(value)
            : terms.Top;

    private Term Componentwise(Term value) =>
        value.IsOwnType ? value
        : value.Head is RecordSymbol record
            ? terms.Intersection(
                record.Labels.Zip(value.Arguments, (label, part) => terms.Make(label, Component(part))))
            : terms.Map(value, Component);

    private Term Component(Term part) => part.IsRegular ? Componentwise(part) : ShapeOf(part);

    private Term? Guess(Term value, State root)
    {
        var states = root.Reachable();
        var hasDoubts =
            states.Exists(state => state.Openness == Openness.Doubtful || state.Cases.Exists(form => !form.IsSure));
        var hasOverloads = states.Exists(state => state.Cases.Count(form => form.Head == Symbol.Arrow) > 1);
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

            if (!IsVacuous(draft.Root) && Settle(value, draft, Likelihood.High) is { } shape)
            {
                return ByCases(value, draft.Root, shape) ?? shape;
            }

            failed.Add(draft);
        }

        return failed.Where(draft => !IsVacuous(draft.Root)).DistinctBy(draft => draft.Type).SelectMany(Restrictions)
            .Take(Budgets.ShapeAttempts)
            .Select(draft => Settle(value, draft, Likelihood.Low))
            .FirstOrDefault(shape => shape is not null);
    }

    // The domain stays as drafted. The result is the tightest that fits and can be proved.
    private Term? Settle(Term value, Draft draft, Likelihood likelihood)
    {
        if (Fits(draft) && Holds(value, draft.Type, likelihood))
        {
            return Tighten(value, draft);
        }

        var drafts = Coarsenings(draft).Prepend(draft).Where(next => next.Type is not null)
            .DistinctBy(next => next.Type).ToList();

        // When even the coarsest is too wide, the domain is to blame, and the result may as well be in proportion.
        var room = drafts.Min(next => (int?)presentation.WidthOf(next.Type!)) is > Budgets.ShapeWidth and var least
            ? 3 * least
            : Budgets.ShapeWidth;
        drafts.RemoveAll(next => presentation.WidthOf(next.Type!) > room);
        return drafts.Count > 0 && Holds(value, drafts[^1].Type, Fits(draft) ? Likelihood.Low : likelihood)
            ? Tighten(value, drafts.Find(next => Holds(value, next.Type, likelihood)) ?? drafts[^1])
            : null;
    }

    private IEnumerable<Draft> Coarsenings(Draft draft)
    {
        var widened = specialiser.Specialise(draft.Root, draft.CompactionOptions, widensAll: true);
        yield return DraftOf(widened, draft.CompactionOptions);
        for (var depth = Budgets.ShapeTruncation; depth >= 0; depth--)
        {
            yield return DraftOf(specialiser.Truncate(widened, depth, draft.CompactionOptions), draft.CompactionOptions);
        }
    }

    // The guesser does not follow tests, so an alias inside its result may be true too: Normal for Formula.
    private Term Tighten(Term value, Draft draft)
    {
        var attempts =
            from state in specialiser.Shown(draft.Root)
            where state is { IsOutput: true, Variables: [] } && (state.IsTop || state.Cases.Count > 1)
            from template in templates.Fitting(state, Fit.Within)
            where template.Parameters.Length == 0 && template != templates.NameOf(state)?.Template
            select DraftOf(Replace(draft, state, template.Root), draft.CompactionOptions);
        var tighter = attempts.Take(Budgets.ShapeAttempts).FirstOrDefault(next =>
            next.Type != draft.Type && (Fits(next) || !Fits(draft)) && Holds(value, next.Type, Likelihood.Low));
        return tighter?.Type ?? draft.Type!;
    }

    // The same guess with a part of one input: an alias inside it, or its outline less some forms.
    private IEnumerable<Draft> Restrictions(Draft draft) =>
        from input in specialiser.Shown(draft.Root)
        where input is { IsOutput: false, IsFree: false }
        from part in templates.Fitting(input, Fit.Within)
            .Where(template => template != templates.NameOf(input)?.Template)
            .Select(template => template.Root).Concat(outlines.PartsOf(input))
        select DraftOf(specialiser.Specialise(Replace(draft, input, part), draft.CompactionOptions), draft.CompactionOptions);

    private State Replace(Draft draft, State state, State description) =>
        specialiser.Rewrite(draft.Root, new() { [state] = description }, draft.CompactionOptions);

    // A function from a few forms without a name to a few others says more as one arrow for each.
    private Term? ByCases(Term value, State root, Term shape)
    {
        if (root.Cases is not [{ Head.Kind: Kind.Arrow, Parts: [var input, { Cases.Count: > 1 }] }]
            || input.Cases.Count < 2 || input.Cases.Count > Budgets.ShapeWorlds
            || root.Height == State.Infinite || shape.Has(Contents.Recursion) || templates.NameOf(input) is not null)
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

    private Draft DraftOf(State root, CompactionOptions options) =>
        new(root, options, writer.Write(root) is { } type ? presentation.Generalise(type) : null);

    private bool Fits(Draft draft) => draft.Type is { } type && presentation.Fits(type);

    private bool Holds(Term value, Term? type, Likelihood likelihood)
    {
        if (type is null || type == terms.Top || proved.Contains((value, type)))
        {
            return type is not null;
        }

        if (!tried.Add((value, type, likelihood)))
        {
            return false;
        }

        var holds = sealing.Seal(value) is { } shallow
            ? proves(shallow, type, Likelihood.Low)
                || (likelihood == Likelihood.High && proves(value, type, likelihood))
            : proves(value, type, likelihood);
        return holds && proved.Add((value, type));
    }

    /// <param name="Type">The automaton as a closed type, if it can be written.</param>
    private sealed record Draft(State Root, CompactionOptions CompactionOptions, Term? Type);
}
