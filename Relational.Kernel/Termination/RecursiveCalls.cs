using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>A part of the input of a call, whose size may shrink.</summary>
/// <param name="Root">The number of a capture, or the number of captures for the argument.</param>
/// <param name="Path">The fields that lead to it from there.</param>
internal sealed record Measure(Function Function, int Root, ImmutableArray<Label> Path);

/// <summary>Evidence that some functions cannot call one another for ever.</summary>
internal sealed record Ranking(IReadOnlyList<Function> Members, IReadOnlyList<Measure> Measures);

/// <summary>
/// The calls among some functions whose callee can be read off the text, as with <c>self(n)</c> and <c>self(n)(m)</c>,
/// each with what the matches before it show of the caller's own input.
/// </summary>
internal sealed class RecursiveCalls : IMatchDomain<Term>
{
    private readonly Terms terms;
    private readonly List<Function> members;
    private readonly HashSet<(Function, CallStep)> inside = [];
    private readonly HashSet<(Function, CallStep)> unknown = [];

    // What the matches on the way to the current block have shown about each unknown value.
    private readonly Dictionary<Term, Term> learned = [];
    private readonly Stack<Term> trail = [];
    private Term[] filling = [];
    private int choices;

    public RecursiveCalls(Terms terms, IReadOnlyList<Function> members)
    {
        this.terms = terms;
        this.members = [.. members];
        foreach (var member in members)
        {
            var entry = terms.Call(terms.Make(member, [.. member.CaptureSlots.Select(_ => Unknown())]), Unknown());
            Visit(entry, member.Body, member.NewFrame(entry[0].Arguments, entry[1]), firstCall: 0);
        }
    }

    public List<(Term From, Term To)> Calls { get; } = [];

    /// <summary>Whenever a run takes this step, it makes one of the <see cref="Calls"/>, or ends at once.</summary>
    public bool Holds(Function caller, CallStep step) =>
        inside.Contains((caller, step)) && !unknown.Contains((caller, step));

    /// <summary>Every endless chain of the calls would shrink one of these measures for ever.</summary>
    public bool End(IReadOnlyList<Measure> measures)
    {
        var byFunction = measures.ToLookup(measure => measure.Function);
        return SizeChange.Terminates(Calls.ConvertAll(call => GraphOf(call.From, call.To, byFunction)));
    }

    Opening IMatchDomain<Term>.Open(Term value, Term form, out Term opened)
    {
        opened = value = Current(value);
        if (form.IsLargeNumber)
        {
            return Opening.Settled;
        }

        if (form.Kind == Kind.Field)
        {
            opened = FieldOf(value, (Label)form.Head);
        }
        else if (value.Head != form.Head)
        {
            opened = Refine(value, terms.Make(form.Head, [.. form.Arguments.Select(_ => Unknown())]));
        }

        return Opening.Opened;
    }

    Term IMatchDomain<Term>.PartOf(Term opened, Term form, int index) =>
        form.Kind == Kind.Field ? opened : opened[index];

    void IMatchDomain<Term>.Bind(Term value, Term leaf) => filling[leaf.Index] = value;

    private static bool OnlyChoosesAValue(Function function) => function.Blocks().All(block => block.Calls.IsEmpty);

    private SizeGraph GraphOf(Term from, Term to, ILookup<Function, Measure> measures)
    {
        var before = measures[from.Callee!].Select(measure => PartAt(from, measure)).ToList();
        var after = measures[to.Callee!].Select(measure => PartAt(to, measure)).ToList();
        var (caller, callee) = (members.IndexOf(from.Callee!), members.IndexOf(to.Callee!));
        var graph = new SizeGraph(caller, callee, before.Count, after.Count);
        foreach (var (source, old) in before.Index())
        {
            foreach (var (target, passed) in after.Index())
            {
                graph[source, target] = SizeChange.Compare(old, passed);
            }
        }

        return graph;
    }

    private Term? PartAt(Term call, Measure measure) =>
        measure.Path.Aggregate<Label, Term?>(call[0].Arguments.ElementAtOrDefault(measure.Root) ?? call[1], KnownField);

    // An open record keeps the fields that were found later in its last argument.
    private Term? KnownField(Term? value, Label label)
    {
        if (value is not null && terms.FieldIndex(value.Head, label) is >= 0 and var index)
        {
            return value[index];
        }

        return value is not null && Congruence.IsOpenRecord(value) ? KnownField(value.Arguments[^1], label) : null;
    }

    private void Visit(Term entry, Block block, Term[] frame, int firstCall)
    {
        for (var index = firstCall; index < block.Calls.Length; index++)
        {
            var (step, next) = (block.Calls[index], index + 1);
            var call = Resolve(terms.Call(terms.Fill(step.Callee, frame), terms.Fill(step.Argument, frame)));
            frame[step.Result] = Unknown();
            if (call.Callee is not { } callee || !members.Contains(callee))
            {
                // A function that makes no call lies on no cycle.
                (call.Callee is { } other && OnlyChoosesAValue(other) ? inside : unknown).Add((entry.Callee!, step));
                continue;
            }

            inside.Add((entry.Callee!, step));
            Calls.Add((Resolve(entry), call));

            // The outer stages of a curried loop only build a closure, and the call that counts is made on that.
            var ways = callee.Blocks().Count(inner => inner.Returns);
            if (OnlyChoosesAValue(callee) && (choices += ways - 1) <= Budgets.CurriedChoices)
            {
                ForEachResult(callee.Body, callee.NewFrame(call[0].Arguments, call[1]), result =>
                {
                    frame[step.Result] = result;
                    Visit(entry, block, frame, next);
                });
                return;
            }
        }

        ForEachArm(block, frame, body => Visit(entry, body, frame, firstCall: 0));
    }

    private void ForEachResult(Block block, Term[] frame, Action<Term> visit)
    {
        if (block.Returns)
        {
            visit(terms.Fill(block.Value, frame));
        }

        ForEachArm(block, frame, body => ForEachResult(body, frame, visit));
    }

    private void ForEachArm(Block block, Term[] frame, Action<Block> visit)
    {
        foreach (var arm in block.Arms)
        {
            var mark = trail.Count;
            filling = frame;
            this.Match(terms.Fill(block.Value, frame), arm.Pattern);
            visit(arm.Body);
            while (trail.Count > mark)
            {
                learned.Remove(trail.Pop());
            }
        }
    }

    private Term Unknown() => terms.Temporary(Kind.Closed);

    private Term Current(Term value) => learned.GetValueOrDefault(value, value);

    private Term FieldOf(Term value, Label label)
    {
        if (terms.FieldIndex(value.Head, label) is >= 0 and var index)
        {
            return value[index];
        }

        return Congruence.IsOpenRecord(value)
            ? FieldOf(Current(value.Arguments[^1]), label)
            : Refine(value, terms.Record([(label, Unknown())], Unknown()))[0];
    }

    private Term Refine(Term value, Term form)
    {
        if (value.Kind == Kind.Closed && learned.TryAdd(value, form))
        {
            trail.Push(value);
        }

        return form;
    }

    private Term Resolve(Term term)
    {
        if (!term.Has(Contents.Closed))
        {
            return term;
        }

        if (term.Size > Budgets.MeasuredSize)
        {
            return terms.Map(term, part => part.Kind == Kind.Closure ? Resolve(part) : Unknown());
        }

        return learned.TryGetValue(term, out var known) ? Resolve(known) : terms.Map(term, Resolve);
    }
}
