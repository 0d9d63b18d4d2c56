using System.Diagnostics;
using Relational.Kernel;

namespace Relational.Paths;

/// <summary>
/// Values and functions that are known only by a type. Variables and constraints in a type are taken to allow
/// anything, which can only add runs.
/// </summary>
internal sealed partial class Narrowing
{
    private readonly Dictionary<Term, Term> bodies = [];

    private bool Post(Cell value, Term type, bool isDemand, bool isForced = false)
    {
        state.Work = new Membership(value, type, isDemand, isForced, state.Work);
        return true;
    }

    private void PostClaims(Cell value, Claim? claims, bool isForced)
    {
        for (; claims is not null; claims = claims.Next)
        {
            Post(value, claims.Type, claims.IsDemand, isForced);
        }
    }

    private void WakeClaims()
    {
        foreach (var (value, claims) in cells.Woken)
        {
            PostClaims(value, claims, isForced: false);
        }

        cells.Woken.Clear();
    }

    private bool Require(Membership work)
    {
        var (value, type) = (work.Value.Current, work.Type);
        if (type.Kind is Kind.Top or Kind.Bottom)
        {
            return type.Kind == Kind.Top;
        }

        // One type can wait until the value is looked at. A second may conflict with it, so it is split at once.
        if (value.Head is null && !work.IsForced && (value.Claims is null || value.Claims.Type == type))
        {
            return Remember(value, work);
        }

        switch (type.Kind)
        {
            case Kind.Tag when type.Number is not null:
                return cells.Match(type, value, null);
            case Kind.Named when type.Head is RangeDefinition && cells.IsIn(value, type) is { } isInRange:
                return isInRange;
            case Kind.Data when value.Head is not null:
                state.IsLoose |= value.Fields is not null;
                return value.Head.Kind != Kind.Closure && (value.Constant is { IsRegular: true }
                    || (value.Fields?.Values.ToArray() ?? cells.PartsOf(value))
                        .All(part => Post(part, type, work.IsDemand)));
            case Kind.Data when isChoosing && work.IsForced:
                return Post(value, terms.Numeral(0), work.IsDemand, isForced: true);
            case Kind.Unit or Kind.Tag or Kind.Pair:
            case Kind.Record when type.Head is RecordSymbol { IsOpen: false }:
                return cells.Expose(value, type.Head, type.Arguments.Length) is { } parts
                    && parts.Index().All(part => Post(part.Item, type[part.Index], work.IsDemand));
            case Kind.Field:
                return cells.Project(value, type.Head) is { } field && Post(field, type[0], work.IsDemand);
            case Kind.Intersection:
                return type.Arguments.All(member => Post(value, member, work.IsDemand, work.IsForced));
            case Kind.Union:
                return TryEach(type.Arguments
                    .Where(member => cells.IsIn(value, member) != false)
                    .Select(member => new Membership(value, member, work.IsDemand, work.IsForced, work.Next)));
            case Kind.Named when value.Head is not null || ++state.Unfoldings <= Budgets.PathTypeUnfoldings:
                return Post(value, terms.Unfold(type), work.IsDemand, work.IsForced);
            case Kind.Not when cells.IsIn(value, terms.Expand(type[0])) is { } isIn:
                return !isIn;
            case Kind.Arrow or Kind.All when ArrowsOf(type) is not null:
                state.IsLoose |= work.IsDemand;
                return value.Head is Function
                    || (cells.Expose(value, Cell.SomeFunction, 0) is not null
                        && (work.IsDemand || Remember(value.Current, work)));
            case Kind.Exists:
                state.IsLoose = true;
                return Post(value, BodyOf(type), work.IsDemand, work.IsForced);
            case Kind.Record or Kind.Closure or Kind.Call or Kind.Closed or Kind.Open or Kind.Opaque or Kind.Not
                or Kind.Arrow or Kind.TypeVariable or Kind.Named or Kind.All or Kind.Safe or Kind.Returns or Kind.Image
                or Kind.Data:
                return state.IsLoose = true;
            default:
                throw new UnreachableException($"{type.Kind} is no type.");
        }
    }

    private bool Remember(Cell value, Membership work)
    {
        cells.Touch(value).Claims = new Claim(work.Type, work.IsDemand, value.Claims);
        return true;
    }

    private bool TryEach(IEnumerable<Work> choices)
    {
        foreach (var work in choices.Reverse())
        {
            alternatives.Push((state with { Work = work }, cells.Mark));
        }

        return false;
    }

    private bool CallUnknown(UnknownCall call)
    {
        var callee = call.Callee.Current;
        List<Term> arrows = [];
        for (var claim = callee.Claims; claim is not null; claim = claim.Next)
        {
            arrows.AddRange(ArrowsOf(claim.Type)!);
            state.IsLoose |= claim.Type.Kind == Kind.All;
        }

        // Two calls may have to agree, and so may two arrows.
        state.IsLoose |= callee.WasCalled || arrows.Count > 1;
        cells.Touch(callee).WasCalled = true;
        if (arrows.Count == 0)
        {
            return ReturnUnknown(new UnknownResult(call, terms.Top));
        }

        var declared = call.Step.Callee.Kind == Kind.Opaque ? call.Step.Callee : terms.Intersection(arrows);
        Observe(call.Caller, null, call.Argument, declared, false);
        return TryEach(arrows.Select(
            arrow => new Membership(call.Argument, arrow[0], true, false, new UnknownResult(call, arrow[1]))));
    }

    private bool ReturnUnknown(UnknownResult result)
    {
        failures?.Skip(state.Region, null);
        failures?.Pass(state.OwnSteps);
        var call = result.Call;
        var value = call.Caller.Slots[call.Step.Result] = cells.Unknown();
        state.Calls = new MadeCall(call.Callee, call.Argument, value, state.Calls);
        return Post(value, result.Type, isDemand: false);
    }

    /// <summary>The arrows of which a type is the intersection, or null if it is not one.</summary>
    private List<Term>? ArrowsOf(Term type) => type.Kind switch
    {
        Kind.Arrow => [type],
        Kind.All => ArrowsOf(BodyOf(type)),
        Kind.Named when terms.Expand(type) is { Kind: not Kind.Named } expanded => ArrowsOf(expanded),
        Kind.Intersection when Array.ConvertAll(type.Arguments, ArrowsOf) is var members && !members.Contains(null) =>
            [.. members.SelectMany(member => member!)],
        _ => null,
    };

    // A variable that stands for a value keeps the bounds that are about it alone.
    private Term BodyOf(Term quantified)
    {
        if (!bodies.TryGetValue(quantified, out var body))
        {
            var opened = terms.Open(quantified);
            var bounds = opened.Constraints.ToLookup(bound => bound.Lower, bound => bound.Upper);
            bodies[quantified] = body = terms.Replace(opened.Body, opened.Variables.ToDictionary(
                variable => variable, variable => terms.Intersection(bounds[variable].Prepend(variable))));
        }

        return body;
    }

    /// <param name="isForced">The type is to be split even if nothing has looked at the value.</param>
    private sealed class Membership(Cell value, Term type, bool isDemand, bool isForced, Work? next) : Work(next)
    {
        public Cell Value { get; } = value;

        public Term Type { get; } = type;

        public bool IsDemand { get; } = isDemand;

        public bool IsForced { get; } = isForced;
    }

    private sealed class UnknownCall(Cell callee, Cell argument, CallStep step, Frame caller, Work? next) : Work(next)
    {
        public Cell Callee { get; } = callee;

        public Cell Argument { get; } = argument;

        public CallStep Step { get; } = step;

        public Frame Caller { get; } = caller;
    }

    private sealed class UnknownResult(UnknownCall call, Term type) : Work(call.Next)
    {
        public UnknownCall Call { get; } = call;

        public Term Type { get; } = type;
    }
}
