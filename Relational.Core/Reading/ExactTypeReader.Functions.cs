using Relational.Kernel;
using Relational.Types;

namespace Relational.Reading;

/// <summary>
/// Functions. An alias is read once, so that all calls of it are calls of one function. A function that is handed out
/// as a value must not be equal to another just because their types are, so it is a copy, or a wrapper that calls the
/// shared one, and it captures all that it may depend on.
/// </summary>
internal sealed partial class ExactTypeReader
{
    private readonly Dictionary<(TypeDefinition, bool IsRelation), SharedFunction?> shared = [];
    private readonly Dictionary<(int Identity, bool IsRelation), SharedFunction> byIdentity = [];
    private readonly Dictionary<Symbol, Function> passed = [];
    private readonly HashSet<Function> handedOut = [];
    private readonly TypeIdentity identity = new();
    private readonly AliasUses uses = new();

    // The alias is not just another name for an alias or for a relational arrow.
    private bool HasOwnClauses(Term alias) => terms.Unfold(alias).Kind != Kind.Named && HasArrows(alias);

    private Callable Unwrapped(Callable callable)
    {
        var type = callable.Type;
        while (type.Head is TypeDefinition { IsRecursive: false } && (callable.IsRelation || !HasOwnClauses(type)))
        {
            type = terms.Unfold(type);
        }

        return !callable.IsRelation && terms.RelationOf(type) is { } relation
            ? Unwrapped(new Callable(relation, true))
            : callable with { Type = type };
    }

    private Term CallOf(Callable callee, Term argument, Draft? draft)
    {
        Term function;
        callee = Unwrapped(callee);
        if (callee.Type.IsValue && !callee.IsRelation)
        {
            function = callee.Type;
        }
        else if (callee.Type.Kind == Kind.Named)
        {
            var target = SharedFor(callee);
            allowance.Inventions += target.Invents ? 1 : 0;
            var member = target.Members.GetValueOrDefault(argument.Head);
            function = terms.Make(member ?? target.Function, CapturesOf(callee.Type, draft));
            argument = member is null ? argument : argument[0];
        }
        else
        {
            function = Copy(callee, draft, []);
        }

        argument = Bounded(ValueOf(argument, draft, isResult: false));
        return draft?.Call(function, argument) ?? terms.Call(function, argument);
    }

    private Term[] CapturesOf(Term named, Draft? draft) =>
        Array.ConvertAll(named.Arguments, argument => ValueOf(argument, draft, isResult: false));

    private Term FunctionValueOf(Term written, Draft? draft, bool isResult)
    {
        var callable = Unwrapped(new Callable(written, false));
        var value = callable.Type.Kind != Kind.Named ? CopyAsValue(callable, draft, isResult)
            : isResult ? HandOut(callable, draft)
            : terms.Make(Passed(callable), CapturesOf(callable.Type, draft));
        allowance.Inventions++;
        return value;
    }

    // Aliases with equal bodies may share their function, but as arguments they are different values.
    private Function Passed(Callable callable)
    {
        var target = SharedFor(callable);
        return target.Origin == callable.Type.Head ? target.Function
            : passed.TryGetValue(callable.Type.Head, out var wrapper) ? wrapper
            : passed[callable.Type.Head] = Wrapper(target.Function, callable.Type.Arguments.Length, 0);
    }

    private Term HandOut(Callable callable, Draft? draft)
    {
        var type = callable.Type;
        if (type.Head is TypeDefinition { IsRecursive: false }
            && (type.Arguments.Length > 0 || SharedFor(callable).Invents))
        {
            allowance.SpendCopy();
            return CopyAsValue(callable with { Type = terms.Unfold(type) }, draft, isResult: true);
        }

        return HandOut(SharedFor(callable), [.. type.Arguments.Select(Capture)], draft);

        // A capture is one value. A record or a function type is a set, which would let the results differ.
        Term Capture(Term argument, int index)
        {
            var before = allowance.Inventions;
            var value = ValueOf(argument, draft, isResult: false);
            InexactTypeException.ThrowUnless(allowance.Inventions == before || !uses.Shows(type.Head, index));
            return value;
        }
    }

    private Term HandOut(SharedFunction target, Term[] captures, Draft? draft)
    {
        var missing = draft?.InputsMissingFrom(captures) ?? [];
        return !target.IsComplete || (missing.Length == 0 && handedOut.Add(target.Function))
            ? terms.Make(target.Function, captures)
            : terms.Make(Wrapper(target.Function, captures.Length, missing.Length), [.. captures, .. missing]);
    }

    private Function Wrapper(Function target, int captures, int unused)
    {
        var wrapper = new Function(target.Name) { Declared = target.Declared, IsNamed = target.IsNamed };
        var draft = new Draft(terms, wrapper, captures + unused, allowance);
        draft.Finish(
            draft.Block.Return(draft.Call(terms.Make(target, draft.Captures.AsSpan(0, captures)), draft.Parameter)));
        return wrapper;
    }

    private Term CopyAsValue(Callable callable, Draft? draft, bool isResult)
    {
        var before = allowance.Inventions;
        var closure = Copy(callable, draft, isResult ? draft?.InputsMissingFrom([callable.Type]) ?? [] : []);
        if (draft is not null || !isResult || allowance.Inventions != before || closure.Arguments.Length > 0)
        {
            return closure;
        }

        // Later types call this function by an alias with the same body.
        var key = (identity.Of(callable.Type), callable.IsRelation);
        byIdentity.TryAdd(key, new SharedFunction((Function)closure.Head, null) { IsComplete = true });
        ((Function)closure.Head).IsNamed = true;
        return HandOut(byIdentity[key], [], null);
    }

    // A new function for a type that is written out. It captures the values that the type mentions, and some more.
    private Term Copy(Callable callable, Draft? outer, Term[] more)
    {
        var mentioned = new List<Term>();
        CollectValues(callable.Type, [], mentioned);
        allowance.Spend(Math.Min(callable.Type.Size, Budgets.ReadSize));
        var declared = DeclaredType(Abstracted(0), callable.IsRelation);
        var function = new Function(outer?.Function.Name ?? currentName) { Declared = declared, Outer = outer?.Function };
        var before = allowance.Inventions;
        Build(function, mentioned.Count + more.Length, clauses.Read(callable with { Type = Abstracted(1) }, allowance));
        InexactTypeException.ThrowUnless(!callable.IsRelation || allowance.Inventions == before);
        return terms.Make(function, [.. mentioned, .. more]);

        Term Abstracted(int firstSlot) => terms.Replace(
            callable.Type,
            mentioned.Index().ToDictionary(each => each.Item, each => terms.Slot(firstSlot + each.Index)),
            Contents.Slot | Contents.Opaque | Contents.Call);
    }

    private static void CollectValues(Term type, HashSet<Term> seen, List<Term> found)
    {
        if (type.Has(Contents.Slot | Contents.Opaque | Contents.Call) && seen.Add(type))
        {
            if (type.Kind is Kind.Slot or Kind.Opaque or Kind.Call)
            {
                found.Add(type);
                return;
            }

            Array.ForEach(type.Arguments, part => CollectValues(part, seen, found));
        }
    }

    private Term DeclaredType(Term type, bool isRelation) => isRelation ? OverSlots(type, types.RelationalArrow) : type;

    // Builds a binder around a type over slots, which must not be taken for the binder's own.
    private Term OverSlots(Term type, Func<Term, Term> bind)
    {
        var variables = type.Subterms(Contents.Slot).Where(part => part.Kind == Kind.Slot)
            .ToDictionary(slot => slot, _ => terms.Temporary(Kind.TypeVariable));
        var bound = bind(terms.Replace(type, variables, Contents.Slot));
        return terms.Replace(bound, variables.ToDictionary(each => each.Value, each => each.Key));
    }

    private void Build(Function function, int captures, IEnumerable<Clause> own)
    {
        var draft = new Draft(terms, function, captures, allowance);
        draft.Finish(new TreeBuilder(terms, patterns, this, draft, allowance).Build(own));
    }
}
