using Relational.Diagnostics;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Inference.Paths;

/// <summary>
/// Finds the faults that a function has whoever calls it (Definition 8.8): paths that are hidden or always stuck, and
/// local annotations on closed values. Give it the definitions of a module in order.
/// </summary>
internal sealed class PathChecker
{
    private readonly HashSet<object> excused = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Function, bool> ending = [];
    private readonly Recursion recursion;
    private readonly Func<Term, Term, bool?> holds;
    private readonly Cells cells;
    private readonly EarlierArms earlier;
    private readonly Narrowing narrowing;

    /// <param name="holds">Whether a closed value is in a type: proved, refuted or unknown.</param>
    public PathChecker(Terms terms, Recursion recursion, Func<Term, Term, bool?> holds)
    {
        (this.recursion, this.holds) = (recursion, holds);
        cells = new Cells(terms);
        earlier = new EarlierArms(cells);
        narrowing = new Narrowing(terms, cells, earlier, excused);
    }

    /// <summary>Says, where the search cannot, that it is certain that no run through an arm of a function returns.</summary>
    public Func<Function, Arm, bool> NeverReturns { get; init; } = (_, _) => false;

    /// <summary>What a definition does when it is evaluated is not looked at, only the functions in its text.</summary>
    public List<Diagnostic> Check(Lifted lifted, DomainErrors wording)
    {
        List<Diagnostic> found = [];
        Routes? routes = null;
        foreach (var function in lifted.Functions)
        {
            var root = new Region(function.Body, null);
            Survey(root, wording, found);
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
                || (region.Passage == Passage.Undecided && !NeverReturns(function, region.Arm!))
                || Confirm(function, region.Arm!, routes ??= new Routes(lifted), wording) is not { } diagnostic)
            {
                return isBlamed;
            }

            found.Add(diagnostic);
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
            if (call.Callee.Head is OpaqueSymbol { IsAnnotation: true } annotation && !call.Argument.Has(Contents.Slot)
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
        var value = new Cell(null);
        return cells.Match(block.Arms[index].Pattern, value, null) && earlier.Match(block.Arms, index, value) == true;
    }

    private Diagnostic? Confirm(Function function, Arm arm, Routes routes, DomainErrors wording)
    {
        var (first, last) = routes.Within(arm.Body);
        last.Want();
        AddAllParts(last);
        var evidence = new Evidence(cells, last);
        narrowing.Search(function, first, evidence);
        if (evidence.Failure is not { } failure || last.Passage == Passage.Found || !IsReached(function, arm, routes)
            || (last.Passage == Passage.Undecided && !NeverReturns(function, arm)))
        {
            return null;
        }

        var ends = last.Passage == Passage.None
            ? evidence.Skipped.All(skipped => skipped is not null && Ends(skipped))
            : Ends(function);
        return wording.StuckPath(arm.Path!.Value, failure, mayRunForEver: !ends);
    }

    private bool IsReached(Function function, Arm arm, Routes routes)
    {
        var (start, first, last) = routes.FromOutside(function, arm.Body);
        last.IsDestination = true;
        last.Want();
        narrowing.Search(start, first);
        return last.Passage == Passage.Found;
    }

    /// <summary>Every call of it returns or is stuck.</summary>
    private bool Ends(Function function)
    {
        if (!ending.TryGetValue(function, out var ends))
        {
            var group = recursion.Members(function);
            ending[function] = ends = recursion.Terminates(function) && group.All(member =>
                member.Blocks().SelectMany(block => block.Calls).All(call =>
                    recursion.IsDirect(member, call) || call.Callee.Head is OpaqueSymbol { IsAnnotation: true })
                && recursion.Mentions(member).Except(group).All(Ends));
        }

        return ends;
    }
}
