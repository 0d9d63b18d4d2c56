using Relational.Kernel;
using Relational.Types;

namespace Relational.Reading;

/// <summary>The one function of an alias, whose captures are the alias's arguments.</summary>
internal sealed partial class ExactTypeReader
{
    private SharedFunction SharedFor(Callable callable)
    {
        var key = ((TypeDefinition)callable.Type.Head, callable.IsRelation);
        if (!shared.TryGetValue(key, out var function))
        {
            // An alias has its own allowance, so whether it is exact does not depend on who asks first.
            var outer = allowance;
            allowance = new Allowance();
            try
            {
                shared[key] = function = ReadAlias(key.Item1, callable.IsRelation);
            }
            catch (InexactTypeException)
            {
                // Some of these may hold the function that was never finished.
                aliasValues.Clear();
                shared[key] = function = null;
            }
            finally
            {
                allowance = outer;
            }
        }

        return function ?? throw new InexactTypeException();
    }

    private Term Applied(TypeDefinition definition, int firstSlot) =>
        terms.Make(definition, [.. Enumerable.Range(firstSlot, definition.Arity).Select(terms.Slot)]);

    private SharedFunction ReadAlias(TypeDefinition definition, bool isRelation)
    {
        var own = Applied(definition, 0);
        var key = (identity.Of(own), isRelation);
        if (byIdentity.TryGetValue(key, out var equal))
        {
            return equal;
        }

        var all = clauses.Read(new Callable(terms.Unfold(Applied(definition, 1)), isRelation), allowance);
        var name = definition.Alias is { } alias ? Lowered(alias.Name).TrimEnd('\'') : currentName;
        var isGroup = all.TrueForAll(clause => clause.Input.Kind == Kind.Tag)
            && AliasUses.TagsCalled(own, terms) is { Count: > 1 };
        var function = new SharedFunction(
            new Function(name)
            {
                Declared = DeclaredType(own, isRelation),
                IsNamed = true,
                IsLoop = definition.IsRecursive && !isGroup,
            },
            definition);
        shared[(definition, isRelation)] = function;
        if (isGroup)
        {
            BuildMembers(function, own, isRelation, all);
        }
        else
        {
            Build(function.Function, definition.Arity, all);
        }

        // The relational arrow promises nothing where the function would run for ever, and only a function that
        // builds nothing but data has a relation with one answer for an input.
        function.Invents = allowance.Inventions > 0;
        InexactTypeException.ThrowUnless(
            !isRelation
                || (!function.Invents && function.Members.Values.Append(function.Function).All(recursion.Terminates)));
        function.IsComplete = true;
        if (!function.Invents)
        {
            byIdentity[key] = function;
        }

        return function;
    }

    // Functions that call one another are printed as one, with a tag on the input. Here they come apart again.
    private void BuildMembers(SharedFunction whole, Term own, bool isRelation, List<Clause> all)
    {
        var byTag = all.ToLookup(clause => (Label)clause.Input.Head, clause => clause with { Input = clause.Input[0] });
        foreach (var tag in byTag.Select(group => group.Key))
        {
            var declared =
                OverSlots(own, type => terms.Forwarder(type, isRelation, argument => terms.Make(tag, argument)));
            whole.Members[tag] = new Function(tag.Text) { Declared = declared, IsNamed = true, IsLoop = true };
        }

        var draft = new Draft(terms, whole.Function, own.Arguments.Length, allowance);
        var arms = new List<Arm>();
        foreach (var group in byTag)
        {
            Build(whole.Members[group.Key], own.Arguments.Length, group);
            draft.Block = new BlockBuilder();
            var argument = draft.NewSlot();
            var result = draft.Call(terms.Make(whole.Members[group.Key], draft.Captures), argument);
            arms.Add(new Arm(terms.Make(group.Key, argument), draft.Block.Return(result), null));
        }

        draft.Finish(new BlockBuilder().Choose(draft.Parameter, [.. arms], default));
    }

    /// <param name="Origin">The alias that it was read from, if it was read from one.</param>
    private sealed record SharedFunction(Function Function, TypeDefinition? Origin)
    {
        /// <summary>The function for each tag, if the alias stands for several.</summary>
        public Dictionary<Symbol, Function> Members { get; } = [];

        /// <summary>See <see cref="Allowance.Inventions"/>.</summary>
        public bool Invents { get; set; }

        public bool IsComplete { get; set; }
    }
}
