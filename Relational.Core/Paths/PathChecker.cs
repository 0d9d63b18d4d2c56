using Relational.Diagnostics;
using Relational.Kernel;
using Relational.Subtyping;
using Relational.Syntax;

namespace Relational.Paths;

/// <summary>
/// Finds the faults that a function has whoever calls it (Definition 8.8): paths that are hidden or always stuck, and
/// local annotations on closed values. Give it the definitions of a module in order.
/// </summary>
internal sealed class PathChecker
{
    private readonly HashSet<object> excused = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Function, bool> ending = [];
    private readonly HashSet<Function> faulty = [];
    private readonly Engine engine;
    private readonly Func<Term, Term, bool?> holds;
    private readonly Cells cells;
    private readonly EarlierArms earlier;
    private readonly Narrowing narrowing;
    private readonly RegionSummaries summaries;

    /// <param name="holds">Whether a closed value is in a type: proved, refuted or unknown.</param>
    public PathChecker(Engine engine, Func<Term, Term, bool?> holds)
    {
        (this.engine, this.holds) = (engine, holds);
        cells = new Cells(engine.Terms);
        earlier = new EarlierArms(cells);
        narrowing = new Narrowing(engine, cells, earlier, excused);
        summaries = new RegionSummaries(engine);
    }

    /// <summary>What a definition does when it is evaluated is not looked at, only the functions in its text.</summary>
    public List<Diagnostic> Check(Lifted lifted, DomainErrors wording)
    {
        List<Diagnostic> found = [];
        var routes = new Lazy<Routes>(() => new Routes(lifted), LazyThreadSafetyMode.None);
        foreach (var function in lifted.Functions)
        {
            var root = new Region(function.Body, null);
            Survey(root, wording, found);
            if (faulty.Count > 0 && engine.CallGraph.Mentions(function).Any(faulty.Contains))
            {
                faulty.Add(function);
            }

            if (function == lifted.Thunk || !root.IsWaiting || lifted.BadLoops.Count > 0)
            {
                continue;
            }

            narrowing.Search(function, root);
            Blame(root, function);
        }

        found.Sort((first, second) => first.Span.Start.CompareTo(second.Span.Start));
        return found;

        // Only the innermost path is to blame: those around it are stuck because of it.
        bool Blame(Region region, Function function)
        {
            var isBlamed = false;
            foreach (var part in region.Parts)
            {
                isBlamed |= part is not null && Blame(part, function);
            }

            if (isBlamed || region.Purpose != region || region.Passage == Passage.Found || region.StepsSeen == 0
                || Confirm(function, region, routes, wording) is not { } diagnostic)
            {
                return isBlamed;
            }

            found.Add(diagnostic);
            faulty.Add(function);
            return excused.Add(region.Arm!);
        }
    }

    private static void AddAllParts(Region region)
    {
        for (var index = 0; index < region.Parts.Length; index++)
        {
            AddAllParts(region.AddPart(index));
        }
    }

    // Makes the regions, and reports what needs no search.
    private void Survey(Region region, DomainErrors wording, List<Diagnostic> found)
    {
        var block = region.Block;
        foreach (var call in block.Calls)
        {
            if (call.Callee.Head is OpaqueSymbol { IsAnnotation: true, Type.Kind: Kind.Arrow } annotation
                && !call.Argument.Has(Contents.Slot)
                && holds(call.Argument, annotation.Type[0]) is not true and var answer)
            {
                found.Add(wording.LocalAnnotation(call, isRefuted: answer == false));
                excused.Add(annotation);
            }
        }

        for (var index = 0; index < block.Arms.Length; index++)
        {
            var arm = block.Arms[index];
            if (index > 0 && arm.Path is { } span && IsHidden(block, index))
            {
                found.Add(wording.HiddenPath(span));
                continue;
            }

            var part = region.AddPart(index);
            if (arm.Path is not null && arm.Body is not { Returns: true, Calls: [] })
            {
                part.Want();
            }

            Survey(part, wording, found);
        }
    }

    private bool IsHidden(Block block, int index)
    {
        cells.Reset();
        var value = cells.Unknown();
        return cells.Match(block.Arms[index].Pattern, value, null) && earlier.Match(block.Arms, index, value) == true;
    }

    private Diagnostic? Confirm(Function function, Region suspect, Lazy<Routes> routes, DomainErrors wording)
    {
        // Where the search was cut short the automata analysis may know more, but it cannot excuse an earlier fault.
        // Of a tower of calls that test nothing it would go through every layer again, for each layer.
        var arm = suspect.Arm!;
        var isWorthAsking = !faulty.Contains(function) && !narrowing.IsBottomless(function);
        var summary = suspect.Passage == Passage.Undecided && isWorthAsking
            ? summaries.Of(function, suspect)
            : null;
        if (suspect.Passage == Passage.Undecided && summary is not { Result.IsEmpty: true })
        {
            return null;
        }

        var (first, last) = routes.Value.Within(arm.Body);
        last.Want();
        AddAllParts(last);
        var failures = new FailureLog(cells, last);
        narrowing.Search(function, first, failures);
        if (failures.Failure is not { } failure || last.Passage > suspect.Passage
            || (summary is { MayDiverge: true } && !failure.Demand.IsPlain) || !IsReached(function, arm, routes.Value))
        {
            return null;
        }

        // An unknown function might run for ever too, but a path that needs it to is a fault all the same.
        var mayRunForEver = summary is null
            ? failures.Skipped.Any(skipped => skipped is not null && !Ends(skipped))
            : summary.Value.MayDiverge && !Ends(function);
        return wording.StuckPath(arm.Path!.Value, failure, mayRunForEver || CallsWhatNeverReturns(function));
    }

    private bool CallsWhatNeverReturns(Function function) =>
        function.Blocks().SelectMany(block => block.Calls).Any(call =>
            call.Callee.Head is OpaqueSymbol { IsAnnotation: false } opaque
            && engine.Terms.Expand(opaque.Type) is { Kind: Kind.Arrow } arrow
            && engine.Automata.AutomatonOf(arrow[1]).IsEmpty);

    private bool IsReached(Function function, Arm arm, Routes routes)
    {
        var (start, first, last) = routes.FromOutside(function, arm.Body);
        last.IsDestination = true;
        last.Want();
        narrowing.Search(start, first, wantsRealRun: true);
        return last.Passage == Passage.Found;
    }

    /// <summary>Its loops, and those of the functions that it mentions, are seen to end.</summary>
    private bool Ends(Function function)
    {
        if (!ending.TryGetValue(function, out var ends))
        {
            var recursion = engine.CallGraph;
            var group = recursion.Members(function);
            ending[function] = ends = recursion.Terminates(function)
                && group.SelectMany(recursion.Mentions).Except(group).All(Ends);
        }

        return ends;
    }
}
