using Relational.Describing.Worlds;
using Relational.Kernel;
using Relational.Language;
using Relational.Types;

namespace Relational.Describing;

/// <summary>
/// Definition 8.35 (fixpoint duality). A loop becomes a relation when that is true and loses nothing. Any other becomes
/// a recursive function type, whose least solution is the loop's own meaning, running for ever included.
/// </summary>
internal sealed partial class Describer
{
    private readonly Dictionary<Function, Loop?> loops = [];

    private Loop? LoopOf(Function function)
    {
        if (!loops.TryGetValue(function, out var loop))
        {
            var isCode = !function.IsAssumed && function.Predeclared != Prelude.Fail;
            loop = isCode && recursion.IsRecursive(function) ? DescribeLoop(function) : null;
            loops[function] = loop;
        }

        return loop;
    }

    /// <summary>
    /// The alias and its input, if a call of this function can be said without the function's own type.
    /// </summary>
    private (Term Callee, bool IsRelation, Term Input)? CallOfLoop(
        Function function, Term[] captures, Term argument, Place place)
    {
        if (function.Declared is { } declared)
        {
            var relation = declared.Has(Contents.Slot) ? null : terms.RelationOf(declared);
            return relation?.Head is TypeDefinition { IsRecursive: true } ? (relation, true, argument) : null;
        }

        if (LoopOf(function) is not { } loop || !loop.Heads.Contains(function)
            || (loop is { ReturnsCaptures: true, IsComplete: true } && !Array.TrueForAll(captures, IsOneValue)))
        {
            return null;
        }

        var captureTypes = TypesOf(captures, place);
        return (loop.Instance(captureTypes), loop.IsRelation, loop.Input(function, captureTypes, argument));
    }

    private bool IsOneValue(Term value) => !value.Has(Contents.Variable | Contents.Call) && firstOrder.IsData(value);

    private Loop DescribeLoop(Function function)
    {
        var members = recursion.Members(function).ToHashSet();
        var uses = CountUses(members);
        List<Function> heads = [.. uses.Keys.Where(member => member.IsLoop || uses[member] > 1)];
        var loop = new Loop(terms, types, heads);
        foreach (var member in members)
        {
            loops[member] = loop;
        }

        var all = uses.Keys.SelectMany(member => WorldsOf(member).Worlds).ToList();
        loop.Constants.AddRange(ConstantsOf(all, members));
        if (heads.Count == uses.Count && uses.Values.Any(count => count > 0))
        {
            ChooseRelation(loop, all);
        }

        var shared = loop.SharesCaptures ? WorldsOf(heads[0]).Captures : [];
        loop.Definition = new TypeDefinition(shared.Length + loop.Constants.Count, Contents.Arrow | Contents.All, true);
        var names = CaptureNames(heads[0]).Take(shared.Length).Select(BesideRelationalArrow)
            .Concat(Named(loop.Constants).Select(each => each.Item2));
        hints.Suggest(loop.Definition, heads.Count > 1 ? heads[0].Outer!.Name : heads[0].Name, names);
        List<Term> clauses = [.. heads.SelectMany(head => ClausesOf(loop, head))];
        loop.Definition.Body = loop.IsRelation ? terms.Union(clauses) : Arrows(clauses);
        return loop;
    }

    // The members that the loops reach, each with the number of places that mention it. The rest of a long function
    // has become a function of its own by now, and joins the members if it mentions one.
    private Dictionary<Function, int> CountUses(HashSet<Function> members)
    {
        var uses = members.Where(member => member.IsLoop)
            .OrderBy(member => member.Body.Span.Start)
            .ToDictionary(head => head, _ => 0);
        var pending = new Queue<Function>(uses.Keys);
        while (pending.TryDequeue(out var member))
        {
            foreach (var (used, count) in WorldsOf(member).Uses())
            {
                if (!members.Contains(used) && !recursion.Mentions(used).Any(members.Contains))
                {
                    continue;
                }

                members.Add(used);
                if (uses.TryAdd(used, 0))
                {
                    pending.Enqueue(used);
                }

                uses[used] += count;
            }
        }

        return uses;
    }

    private IEnumerable<Term> ConstantsOf(List<FunctionWorld> all, HashSet<Function> members)
    {
        var (seen, found) = (new HashSet<Term>(), new List<Term>());
        all.ForEach(world => world.Values.ToList().ForEach(Visit));
        return found.Distinct();

        void Visit(Term value)
        {
            if (value.IsOwnType || !seen.Add(value))
            {
                return;
            }

            var outsider = value.Head is Function function && !members.Contains(function) ? function : null;
            if (IsConstant(value) || (outsider is not null && HasTooManyConstants(outsider)))
            {
                found.Add(VariableFor(value));
                return;
            }

            found.AddRange(outsider is null ? [] : ConstantsOf(outsider));
            Array.ForEach(
                value.Head is RecordSymbol record ? value.Arguments[..record.Labels.Length] : value.Arguments, Visit);
        }
    }

    // The relational arrow says that the loop is safe wherever the relation has an answer. That is true if each answer
    // comes from a real run, and says all if every run that is not stuck has one.
    private void ChooseRelation(Loop loop, List<FunctionWorld> all)
    {
        var head = loop.Heads.First();
        var parameters = loop.Heads.SelectMany(each => loop.SharesCaptures ? WorldsOf(each).Captures : []).ToHashSet();
        var callsAreKnown = all.SelectMany(world => world.Steps)
            .All(step => step.Callee is not { Kind: Kind.TypeVariable } callee || parameters.Contains(callee));
        if (!callsAreKnown || !firstOrder.Holds(head) || !recursion.Terminates(head)
            || all.Exists(world => world.Result.Has(Contents.Call) || world.Result == terms.Bottom))
        {
            return;
        }

        // A parameter may be a whole set. Where it reaches a result, the relation has answers that no run gives, and
        // nothing may depend on those.
        var returnsCaptures = all
            .SelectMany(world =>
                world.Steps.Where(step => step.IsUpdate).Select(step => step.Value).Append(world.Result))
            .SelectMany(Terms.FreeVariables)
            .Any(parameters.Contains);
        if (!returnsCaptures || (loop.Heads.Count == 1 && all.TrueForAll(world => OnlyReturnsResultsOf(head, world))))
        {
            (loop.IsRelation, loop.ReturnsCaptures) = (true, returnsCaptures);
        }
    }

    private static bool OnlyReturnsResultsOf(Function head, FunctionWorld world)
    {
        var results = world.Steps.Where(step => step.Callee?.Head == head).Select(step => step.Pattern).ToHashSet();
        return results.All(pattern => pattern.Kind is Kind.TypeVariable or Kind.Top)
            && !world.Steps.SelectMany(step => step.Values).SelectMany(Terms.FreeVariables).Any(results.Contains);
    }

    private IEnumerable<Term> ClausesOf(Loop loop, Function head)
    {
        var own = WorldsOf(head);
        var place = PlaceIn(own);
        var slots = loop.Instance(own.Captures).Arguments.Index()
            .ToDictionary(each => each.Item, each => terms.Slot(each.Index));
        var passed = loop.SharesCaptures ? [] : own.Captures.Zip(CaptureNames(head)).ToList();
        return own.Worlds.Select(world => terms.Replace(
            Clause(world, place, loop.IsRelation, input => loop.Input(head, own.Captures, input), passed), slots));
    }
}
