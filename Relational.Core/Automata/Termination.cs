using Relational.Kernel;
using Relational.Language;
using Relational.Proofs;

namespace Relational.Automata;

/// <summary>
/// Size-change termination of the direct calls within one group of functions. The measures are the sizes of the
/// parameter, of the captures, and of their components through pairs and records.
/// </summary>
internal sealed class Termination
{
    private const int DeepestComponent = 6;
    private const int MostChoices = 64;

    private readonly Terms terms;
    private readonly IReadOnlyList<Function> members;
    private readonly HashSet<(Function, int)> resolved = [];
    private readonly HashSet<(Function, int)> unresolved = [];
    private readonly List<(Site From, Site To)> calls = [];

    // What the matches on the way to the current block have shown about each unknown value.
    private readonly Dictionary<Term, Term> learned = [];
    private readonly Stack<Term> trail = [];
    private int choices;

    public Termination(Terms terms, IReadOnlyList<Function> members)
    {
        (this.terms, this.members) = (terms, members);
        foreach (var member in members)
        {
            var entry = terms.Call(terms.Make(member, [.. member.CaptureSlots.Select(_ => Unknown())]), Unknown());
            Visit(entry, member.Body, member.NewFrame(entry[0].Arguments, entry[1]));
        }

        var measures = calls
            .Select(call => call.From)
            .Concat(calls.Select(call => call.To))
            .GroupBy(site => site.Member)
            .ToDictionary(sites => sites.Key, sites => sites.SelectMany(site => site.Parts.Keys).Distinct().ToList());
        Holds =
            measures.Values.All(names => names.Count <= Budgets.Measures)
            && SizeChange.Terminates([.. calls.Select(call => GraphOf(call.From, call.To, measures))]);
    }

    public bool Holds { get; }

    public bool Resolves(Function caller, CallStep call) =>
        resolved.Contains((caller, call.Result)) && !unresolved.Contains((caller, call.Result));

    private static SizeGraph GraphOf(Site from, Site to, Dictionary<int, List<string>> measures)
    {
        var (before, after) = (measures[from.Member], measures[to.Member]);
        var graph = new SizeGraph(from.Member, to.Member, before.Count, after.Count);
        foreach (var (source, old) in from.Parts)
        {
            foreach (var (target, passed) in to.Parts)
            {
                graph[before.IndexOf(source), after.IndexOf(target)] = SizeChange.Compare(old, passed);
            }
        }

        return graph;
    }

    private static void AddParts(Dictionary<string, Term> parts, string place, Term value, int depth)
    {
        parts[place] = value;
        IReadOnlyList<string> labels = value.Head switch
        {
            _ when depth == 0 => [],
            RecordSymbol record => [.. record.Labels.Select(label => label.Text)],
            { Kind: Kind.Pair } => [Notation.Left, Notation.Right],
            _ => [],
        };
        foreach (var (index, label) in labels.Index())
        {
            AddParts(parts, $"{place}.{label}", value[index], depth - 1);
        }
    }

    private Term Unknown() => terms.Temporary(Kind.Closed);

    private void Visit(Term entry, Block block, Term[] frame, int firstCall = 0)
    {
        for (var index = firstCall; index < block.Calls.Length; index++)
        {
            var (step, next) = (block.Calls[index], index + 1);
            var call = Resolve(terms.Call(terms.Fill(step.Callee, frame), terms.Fill(step.Argument, frame)));
            frame[step.Result] = Unknown();
            if (call.Callee is null)
            {
                unresolved.Add((entry.Callee!, step.Result));
            }
            else if (members.Contains(call.Callee))
            {
                resolved.Add((entry.Callee!, step.Result));
                calls.Add((SiteOf(Resolve(entry)), SiteOf(call)));
                if (ImmediateResult(call) is { } result)
                {
                    frame[step.Result] = result;
                }
                else if (ChoosesAFunction(call.Callee) && (choices += call.Callee.Blocks().Count()) <= MostChoices)
                {
                    ForEachResult(call.Callee.Body, call.Callee.NewFrame(call[0].Arguments, call[1]), chosen =>
                    {
                        frame[step.Result] = chosen;
                        Visit(entry, block, frame, next);
                    });
                    return;
                }
            }
        }

        ForEachArm(block, frame, body => Visit(entry, body, frame));
    }

    // A curried loop may match on one argument before it takes the next. Each function that it can give is followed.
    private static bool ChoosesAFunction(Function function) =>
        function.Blocks().All(block => block.Calls.IsEmpty && (!block.Returns || block.Value.Kind == Kind.Closure));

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
            Learn(terms.Fill(block.Value, frame), arm.Pattern, frame);
            visit(arm.Body);
            while (trail.Count > mark)
            {
                learned.Remove(trail.Pop());
            }
        }
    }

    // The outer stages of a curried loop only build a closure, and the call that counts is the one made on that.
    private Term? ImmediateResult(Term call)
    {
        var (block, frame) = (call.Callee!.Body, call.Callee.NewFrame(call[0].Arguments, call[1]));
        for (; block is { Calls: [], Arms: [var only] }; block = only.Body)
        {
            Learn(terms.Fill(block.Value, frame), only.Pattern, frame);
        }

        return block is { Calls: [], Returns: true } ? terms.Fill(block.Value, frame) : null;
    }

    private void Learn(Term value, Term pattern, Term[] frame)
    {
        while (learned.TryGetValue(value, out var known))
        {
            value = known;
        }

        switch (pattern.Kind)
        {
            case Kind.Slot:
                frame[pattern.Index] = value;
                break;
            case Kind.Intersection:
                Array.ForEach(pattern.Arguments, field => Learn(value, field, frame));
                break;
            case Kind.Field:
                Learn(FieldOf(value, (Label)pattern.Head), pattern[0], frame);
                break;
            case Kind.Tag or Kind.Pair:
                var parts =
                    value.Head == pattern.Head
                        ? value
                        : Refine(value, terms.Make(pattern.Head, [.. pattern.Arguments.Select(_ => Unknown())]));
                for (var index = 0; index < parts.Arguments.Length; index++)
                {
                    Learn(parts[index], pattern[index], frame);
                }

                break;
        }
    }

    private Term FieldOf(Term value, Label label)
    {
        value = learned.GetValueOrDefault(value, value);
        return terms.FieldIndex(value.Head, label) is >= 0 and var index ? value[index]
            : value.Head is RecordSymbol { IsOpen: true } ? FieldOf(value.Arguments[^1], label)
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

    private Term Resolve(Term term) =>
        !term.Has(Contents.Closed) ? term
        : term.Size > Budgets.MeasuredSize
            ? terms.Map(term, part => part.Kind == Kind.Closure ? Resolve(part) : Unknown())
        : learned.TryGetValue(term, out var known) ? Resolve(known)
        : terms.Map(term, Resolve);

    private Site SiteOf(Term call)
    {
        var parts = new Dictionary<string, Term>();
        AddParts(parts, "parameter", call[1], DeepestComponent);
        foreach (var (index, captured) in call[0].Arguments.Index())
        {
            AddParts(parts, $"capture {index}", captured, DeepestComponent);
        }

        return new Site(members.Index().First(member => member.Item == call.Callee).Index, Flatten(parts));
    }

    // An open record keeps the fields that were found later in its last argument; they are measures too.
    private static Dictionary<string, Term> Flatten(Dictionary<string, Term> parts)
    {
        foreach (var (place, value) in parts.ToList())
        {
            for (var rest = value; rest.Head is RecordSymbol { IsOpen: true }; rest = rest.Arguments[^1])
            {
                AddParts(parts, place, rest, 1);
            }

            parts[place] = value;
        }

        return parts;
    }

    private sealed record Site(int Member, Dictionary<string, Term> Parts);
}
