using Relational.Language;

namespace Relational.Kernel;

/// <summary>What is known of a call.</summary>
/// <param name="Value">Its value: the call itself if it cannot be worked out, and null if it never returns.</param>
/// <param name="IsSafe">It is not stuck, because every call that it makes was worked out too.</param>
/// <param name="UsesFacts">This holds only in the world where it was found.</param>
/// <param name="IsStuck">It never returns because it is stuck, if the unknown calls before that return.</param>
internal readonly record struct Reduction(Term? Value, bool IsSafe, bool UsesFacts, bool IsStuck = false);

/// <summary>An unknown value, and the part of a pattern that it would have to match for a call to go on.</summary>
internal readonly record struct Blocker(Term Value, Term Pattern);

/// <summary>One level of a call: the calls that its body makes, and how it ends if they all return.</summary>
/// <param name="Result">What it returns, if it gets that far.</param>
/// <param name="Blocker">The unknown that it then waits for.</param>
/// <param name="Failure">The match that it is then stuck at, with the value that no arm takes.</param>
internal sealed record Unfolding(
    List<(Term Call, CallStep Step)> Calls,
    Term? Result,
    Blocker? Blocker,
    (Block Block, Term Value)? Failure);

/// <summary>
/// Solves call constraints forwards: a call is replaced by its result when its world is known, and otherwise stays as
/// it is. Values are taken to have been returned, so what they are made of need not be looked at again.
/// </summary>
internal sealed class Normaliser(Context context, Congruence congruence) : IMatchDomain<Term>
{
    private const Contents Unsettled = Contents.Call | Contents.Closed | Contents.Opaque;

    private readonly Terms terms = context.Terms;
    private readonly Dictionary<Term, Reduction> reductions = [];
    private readonly Dictionary<Term, Term?> normalForms = [];
    private readonly Dictionary<Term, Unfolding> unfoldings = [];
    private int depth;
    private int fuel;

    // What has been met in the call being worked out.
    private bool isSafe;
    private bool usesFacts;
    private bool isStuck;

    // The state of the match being tried.
    private Term[] filling = [];
    private Blocker? firstUnknown;

    /// <summary>The unfoldings allowed for one call whose arguments are fully known.</summary>
    public int GroundFuel { get; init; } = Budgets.GroundUnfoldings;

    /// <summary>Gives the result of calls that cannot be unfolded, when a world is being made up for a test.</summary>
    public Func<Term, Reduction?>? Oracle { get; init; }

    /// <summary>Call this after adding to the congruence.</summary>
    public void Forget()
    {
        reductions.Clear();
        normalForms.Clear();
        unfoldings.Clear();
    }

    /// <summary>The simplest equal term, or null if one of its calls never returns.</summary>
    public Term? Normalise(Term term)
    {
        if (!term.Has(Unsettled))
        {
            return term;
        }

        if (term.Arguments.Length == 0)
        {
            // Equations between variables may go round in a circle.
            context.Meter.Spend(0);
            usesFacts |= congruence.Values.TryGetValue(term, out var value) || term.Kind == Kind.Opaque;
            return value is not null && term.Kind == Kind.Closed ? Normalise(value) : value ?? term;
        }

        if (depth == 0 && normalForms.TryGetValue(term, out var normal))
        {
            return normal;
        }

        normal = NormaliseArguments(term);
        normal = normal?.Kind == Kind.Call ? Reduce(normal).Value : normal;
        if (depth == 0)
        {
            normalForms[term] = normal;
        }

        return normal;
    }

    /// <summary>Both sides in their simplest form, or null if a call in either never returns.</summary>
    public Bound? Normalise(Bound bound) =>
        Normalise(bound.Lower) is { } lower && Normalise(bound.Upper) is { } upper ? new Bound(lower, upper) : null;

    /// <summary>The same head over normal arguments.</summary>
    public Term? NormaliseArguments(Term term)
    {
        context.Meter.Spend();
        Term[]? changed = null;
        for (var index = 0; index < term.Arguments.Length; index++)
        {
            if (Normalise(term[index]) is not { } argument)
            {
                return null;
            }

            if (argument != term[index])
            {
                (changed ??= [.. term.Arguments])[index] = argument;
            }
        }

        return changed is null ? term : terms.Build(term.Head, changed);
    }

    /// <summary>Works out a call whose arguments are normal.</summary>
    public Reduction Reduce(Term call)
    {
        var isSettled = context.Reductions.TryGetValue(call, out var reduction);
        if ((!isSettled || reduction.Value == call) && congruence.Values.TryGetValue(call, out var value))
        {
            return new Reduction(value, IsSafe: true, UsesFacts: true);
        }

        if (isSettled || reductions.TryGetValue(call, out reduction))
        {
            return reduction;
        }

        if (call.Callee is not null)
        {
            return call.Callee.IsLong ? new Reduction(call, IsSafe: false, UsesFacts: false) : ReduceKnown(call);
        }

        if (call.Operator is { } primitive)
        {
            return Remember(call, new Calculation(context, congruence).Reduce(call, primitive));
        }

        return call[0].IsConstructed
            ? new Reduction(null, IsSafe: false, UsesFacts: false, IsStuck: true)
            : reductions[call] = Oracle?.Invoke(call) ?? new Reduction(call, IsSafe: false, UsesFacts: true);
    }

    /// <summary>Runs the body of a call of a known function.</summary>
    public Unfolding Unfold(Term call)
    {
        if (!unfoldings.TryGetValue(call, out var unfolding))
        {
            var calls = new List<(Term, CallStep)>();
            var result = Run(call, calls, out var blocker, out var failure);
            unfolding = new Unfolding(calls, result, blocker, failure);

            // Inside another call, this one may have been cut short for want of fuel.
            if (depth == 0)
            {
                unfoldings[call] = unfolding;
            }
        }

        return unfolding;
    }

    /// <summary>What keeps a normal call from being worked out, if a match does.</summary>
    public Blocker? BlockerOf(Term call) => call.Callee is null or { IsLong: true } ? null : Unfold(call).Blocker;

    /// <summary>Adds the calls that are made in running this one, as far as it can be followed.</summary>
    public void Trace(Term call, List<Term> made)
    {
        var next = made.Count;
        for (var current = call; made.Count < Budgets.TracedCalls; current = made[next++])
        {
            made.AddRange(
                current.Callee is null or { IsLong: true }
                    ? []
                    : Unfold(current).Calls.Select(entry => entry.Call).Except(made).ToList());
            if (next == made.Count)
            {
                break;
            }
        }
    }

    private Reduction ReduceKnown(Term call)
    {
        var isOutermost = depth == 0;
        var allowance = call.Has(Contents.Closed) ? Budgets.SymbolicUnfoldings : GroundFuel;
        fuel = isOutermost ? allowance : fuel - 1;
        if (fuel < 0 || depth > Budgets.CallDepth)
        {
            fuel = -1;
            return default;
        }

        // A call that needs its own result runs for ever.
        reductions[call] = new Reduction(null, IsSafe: false, UsesFacts: true);
        var outer = (isSafe, usesFacts);
        (isSafe, usesFacts) = (true, false);
        var reduction = default(Reduction);
        depth++;
        try
        {
            var result = Run(call, null, out var blocker, out var failure);
            var endsStuck = result is null && (failure is not null || isStuck);
            reduction = blocker is null
                ? new Reduction(result, isSafe && result is not null, usesFacts, endsStuck)
                : new Reduction(call, IsSafe: false, UsesFacts: true);
        }
        finally
        {
            depth--;
            reductions.Remove(call);
            (isSafe, usesFacts) = outer;
        }

        if (fuel < 0)
        {
            fuel = isOutermost ? 0 : fuel;
            return isOutermost
                ? Remember(call, new Reduction(call, false, UsesFacts: GroundFuel < Budgets.GroundUnfoldings))
                : default;
        }

        return Remember(call, reduction);
    }

    private Reduction Remember(Term call, Reduction reduction) =>
        (reduction.UsesFacts ? reductions : context.Reductions)[call] = reduction;

    private Term? Run(Term call, List<(Term, CallStep)>? made, out Blocker? blocker, out (Block, Term)? failure)
    {
        (blocker, failure, isStuck) = (null, null, false);
        var frame = call.Callee!.NewFrame(call[0].Arguments, call[1]);
        for (var block = call.Callee.Body; ;)
        {
            context.Meter.Spend(2 + block.Calls.Length);
            foreach (var step in block.Calls)
            {
                if (Instantiate(step.Callee, frame) is not { } callee
                    || Instantiate(step.Argument, frame) is not { } argument)
                {
                    return null;
                }

                var inner = terms.Call(callee, argument);
                made?.Add((inner, step));
                var reduction = Reduce(inner);
                (isSafe, usesFacts) = (isSafe && reduction.IsSafe, usesFacts || reduction.UsesFacts);
                isStuck = reduction.IsStuck;
                if ((frame[step.Result] = reduction.Value!) is null)
                {
                    return null;
                }

                // Going on would forget that the check was passed, if its result is not used.
                if (reduction.Value!.Callee is { IsCheck: true } && (blocker = BlockerOf(reduction.Value)) is not null)
                {
                    return null;
                }
            }

            var value = Instantiate(block.Value, frame);
            if (value is null || block.Returns)
            {
                return value;
            }

            if (Choose(block, value, frame, ref blocker) is not { } next)
            {
                failure = blocker is null ? (block, value) : null;
                return null;
            }

            block = next;
        }
    }

    // What comes from slots is normal already; only the constants of a template may be known better in this world.
    private Term? Instantiate(Term template, Term[] frame)
    {
        if (!template.Has(Unsettled))
        {
            return terms.Fill(template, frame);
        }

        usesFacts = true;
        var isSettled = congruence.Values.Count == 0 && Oracle is null;
        return (isSettled ? template : Normalise(template)) is { } normal ? terms.Fill(normal, frame) : null;
    }

    // An arm is passed over only for a sure mismatch somewhere, and taken only if nothing in its pattern is unknown.
    private Block? Choose(Block block, Term value, Term[] frame, ref Blocker? blocker)
    {
        filling = frame;
        foreach (var arm in block.ArmsFor(value.Head))
        {
            firstUnknown = null;
            if (this.Match(value, arm.Pattern))
            {
                blocker = firstUnknown;
                return blocker is null ? arm.Body : null;
            }
        }

        return null;
    }

    Opening IMatchDomain<Term>.Open(Term value, Term form, out Term opened)
    {
        opened = value;
        if (form.Kind == Kind.Field && congruence.FieldOf(value, form.Head) is { } field)
        {
            usesFacts |= !value.IsConstructed || Congruence.IsOpenRecord(value);
            opened = field;
            return Opening.Opened;
        }

        if (form.Kind == Kind.Field && value.Operator?.Kind == PrimitiveKind.SetField)
        {
            // The field is not the one that was set, so it is for the record before to have it.
            return ((IMatchDomain<Term>)this).Open(value[1][0], form, out opened);
        }

        if (!value.IsConstructed || Congruence.IsOpenRecord(value))
        {
            usesFacts = true;
            firstUnknown ??= new Blocker(value, form);
            return congruence.Excludes(value, form) ? Opening.Fails : Opening.Settled;
        }

        if (value.Head != form.Head || (value != form && value.Number is not null && form.Number is not null))
        {
            return Opening.Fails;
        }

        return value == form ? Opening.Settled : Opening.Opened;
    }

    Term IMatchDomain<Term>.PartOf(Term opened, Term form, int index) =>
        form.Kind == Kind.Field ? opened : opened[index];

    void IMatchDomain<Term>.Bind(Term value, Term leaf) => filling[leaf.Index] = value;
}
