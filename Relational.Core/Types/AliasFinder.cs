using Relational.Automata;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Types;

/// <summary>Puts the program's own aliases in place of the types that the engine has made up.</summary>
/// <param name="aliases">Those that may be used, the most fitting first.</param>
internal sealed class AliasFinder(Engine engine, IReadOnlyList<TypeDefinition> aliases)
{
    private readonly Terms terms = engine.Terms;
    private readonly Dictionary<Term, Term> found = [];

    /// <summary>A type with the same values.</summary>
    public Term Name(Term type)
    {
        if (type.IsValue || type.Kind is Kind.Top or Kind.Bottom || type.Head is Numbered)
        {
            return type;
        }

        if (!found.TryGetValue(type, out var named))
        {
            found[type] = type;
            found[type] = named = Find(type);
        }

        return named;
    }

    /// <summary>An alias that is declared as exactly this type.</summary>
    public Term? Equal(Term type) =>
        aliases.FirstOrDefault(alias => alias.Arity == 0 && alias.Body == type) is { } same ? terms.Make(same) : null;

    private Term Find(Term type)
    {
        if (!type.IsRegular || aliases.Contains(type.Head))
        {
            return terms.Map(type, Name);
        }

        if (engine.Meter.Within(Budgets.AliasSteps, () => EqualAlias(type), null) is { } alias)
        {
            return terms.Map(alias, Name);
        }

        // The automata make a fixed point of every type on a cycle, such as the pair inside a list.
        return type.Head is TypeDefinition { Alias: null } and not RangeDefinition
            && terms.Unfold(type) is var body
            && Name(body) is var renamed
            && !renamed.Contains(type)
                ? renamed
                : terms.Map(type, Name);
    }

    private Term? EqualAlias(Term type)
    {
        var automaton = engine.Automata.AutomatonOf(type);
        return aliases
            .OrderBy(alias => alias.Arity > 0)
            .Where(alias => alias.Arity == 0 || alias.IsRecursive || alias.Body.Kind is Kind.Union or Kind.Intersection)
            .Select(alias => InstanceLike(alias, automaton))
            .FirstOrDefault(instance =>
                instance is { IsRegular: true }
                && engine.Regular.IsSubtype(type, instance)
                && engine.Regular.IsSubtype(instance, type));
    }

    // Each argument is guessed from what the automaton has where the alias has that parameter.
    private Term? InstanceLike(TypeDefinition alias, Automaton automaton)
    {
        var arguments = new Term?[alias.Arity];
        if (alias.Arity > 0)
        {
            Guess(alias.Body, automaton, arguments, Budgets.AliasDepth);
        }

        return arguments.Contains(null) ? null : terms.Make(alias, [.. arguments.OfType<Term>()]);
    }

    private void Guess(Term template, Automaton automaton, Term?[] arguments, int depth)
    {
        engine.Meter.Spend();
        if (!template.Has(Contents.Slot) || depth == 0)
        {
            return;
        }

        if (template.Kind == Kind.Slot)
        {
            arguments[template.Index] ??= engine.Automata.Types.TypeOf(automaton);
        }
        else if (template.Kind is Kind.Named or Kind.Union or Kind.Intersection)
        {
            var isNamed = template.Kind == Kind.Named;
            foreach (var member in isNamed ? [terms.Unfold(template)] : template.Arguments)
            {
                Guess(member, automaton, arguments, isNamed ? depth - 1 : depth);
            }
        }
        else
        {
            foreach (var (part, below) in template.Arguments.Zip(PartsUnder(automaton, template.Head) ?? []))
            {
                Guess(part, below, arguments, depth);
            }
        }
    }

    private Automaton[]? PartsUnder(Automaton automaton, Symbol head) => head.Kind != Kind.Field
        ? automaton.PartsUnder(head)
        : automaton.Alternatives
            .Where(way => terms.FieldIndex(way.Head, head) >= 0)
            .Select(way => new[] { way.Parts[terms.FieldIndex(way.Head, head)] })
            .FirstOrDefault();
}
