using System.Collections.Immutable;
using Relational.Syntax;

namespace Relational.Kernel;

/// <summary>Substitution, and the making and opening of binders and definitions.</summary>
internal sealed partial class Terms
{
    private const Contents Bindable = Contents.Slot | Contents.Variable;
    private readonly Dictionary<(Kind, bool, int, string, Term), Quantification> binders = [];
    private readonly Dictionary<Term, Term> unfoldings = [];
    private readonly Dictionary<Term, Term> guardedUnfoldings = [];
    private readonly Dictionary<Term, Term> patternTypes = [];

    /// <summary>The same head over changed arguments. A large number is left whole.</summary>
    public Term Map(Term term, Func<Term, Term> change)
    {
        switch (term.Arguments)
        {
            case []:
            case [_] when term.IsLargeNumber:
                return term;
            case [var only]:
                return change(only) is var changed && changed == only ? term : Build(term.Head, [changed]);
            case [var first, var second]:
                var (left, right) = (change(first), change(second));
                return left == first && right == second ? term : Build(term.Head, [left, right]);
            default:
                return Build(term.Head, Array.ConvertAll(term.Arguments, argument => change(argument)));
        }
    }

    /// <summary>Puts <c>frame[i]</c> for slot <c>i</c>.</summary>
    public Term Fill(Term template, Term[] frame)
    {
        if (!template.Has(Contents.Slot))
        {
            return template;
        }

        return template.Size > Budgets.UnsharedTemplate ? FillShared(template, frame, []) : FillTree(template, frame);
    }

    /// <summary>
    /// Replaces the keys all at once, looking only into terms that hold any of <paramref name="within"/>.
    /// </summary>
    public Term Replace(Term term, IReadOnlyDictionary<Term, Term> replacements, Contents within = Contents.Variable)
    {
        var done = term.Size > Budgets.UnsharedReplacement ? new Dictionary<Term, Term>() : null;
        Func<Term, Term> visit = null!;
        visit = part =>
        {
            if (!part.Has(within))
            {
                return part;
            }

            if (replacements.TryGetValue(part, out var result) || done?.TryGetValue(part, out result) == true)
            {
                return result!;
            }

            result = Map(part, visit);
            done?.Add(part, result);
            return result;
        };
        return visit(term);
    }

    /// <summary>Replaces a variable, a call or any term that holds one.</summary>
    public Term Replace(Term term, Term old, Term replacement) =>
        Replace(term, new Dictionary<Term, Term> { [old] = replacement }, old.Contents);

    /// <summary>The body of an alias or a fixed point, for its arguments.</summary>
    public Term Unfold(Term named) =>
        unfoldings.TryGetValue(named, out var body)
            ? body
            : unfoldings[named] = Fill(((TypeDefinition)named.Head).Body, named.Arguments);

    /// <summary>
    /// Like <see cref="Unfold"/>, but where the fixed point recurs with no form or arrow above it, it adds nothing to
    /// its least solution and is <c>BOT</c>. So repeated unfolding always comes to one of those.
    /// </summary>
    public Term UnfoldGuarded(Term named)
    {
        if (!guardedUnfoldings.TryGetValue(named, out var body))
        {
            body = Unfold(named);
            var isGuarded = Array.TrueForAll(body.Operands(Kind.Union), member => member.IsConstructed);
            guardedUnfoldings[named] = body = isGuarded ? body : Guard(named, []);
        }

        return body;
    }

    /// <summary>Unfolds outermost aliases, stopping at a recursive one.</summary>
    public Term Expand(Term type)
    {
        while (type.Head is TypeDefinition { IsRecursive: false })
        {
            type = Unfold(type);
        }

        return type;
    }

    public Opened Open(Term quantified, Func<BoundVariable, Term> choose)
    {
        var binder = (Quantification)quantified.Head;
        ImmutableArray<Term> chosen = [.. binder.Variables.Select(choose)];
        Term[] frame = [.. quantified.Arguments, .. chosen];
        return new Opened(
            chosen,
            [.. binder.Constraints.Select(bound => bound.Map(side => Fill(side, frame)))],
            Fill(binder.Body, frame));
    }

    /// <summary>Opens a binder with variables that occur nowhere else.</summary>
    public Opened Open(Term quantified) => Open(quantified, Temporary);

    /// <summary>Opens a binder with these for its variables; null if they are too few or too many.</summary>
    public Opened? Open(Term quantified, ImmutableArray<Term> choices)
    {
        var next = 0;
        return choices.Length == ((Quantification)quantified.Head).Variables.Length
            ? Open(quantified, _ => choices[next++])
            : null;
    }

    /// <summary>The body of a quantifier over placeholders: it shows the form of the type's values.</summary>
    public Term Outline(Term quantified) =>
        unfoldings.TryGetValue(quantified, out var body) ? body : unfoldings[quantified] = Open(quantified).Body;

    /// <summary>Binds <paramref name="variables"/> with <c>EXI</c> or <c>ALL</c>.</summary>
    public Term Quantify(
        Kind quantifier,
        IReadOnlyList<(Term Variable, string Name)> variables,
        IReadOnlyList<Bound> constraints,
        Term body,
        bool isRelationalArrow = false)
    {
        if (variables.Count == 0 && constraints.Count == 0)
        {
            return body;
        }

        var parts = new Term[1 + (2 * constraints.Count)];
        parts[0] = body;
        for (var index = 0; index < constraints.Count; index++)
        {
            (parts[(2 * index) + 1], parts[(2 * index) + 2]) = constraints[index];
        }

        var (own, bound) = (new Term[variables.Count], new BoundVariable[variables.Count]);
        for (var index = 0; index < own.Length; index++)
        {
            (own[index], var name) = variables[index];
            bound[index] = new BoundVariable(name, own[index].IsValue);
        }

        // Starting from its own variables as seen, the walk finds only the others.
        var (seen, found) = (new HashSet<Term>(own), new List<Term>());
        Array.ForEach(parts, part => part.CollectSubterms(Contents.Variable, seen, found));
        Term[] free = [.. found.FindAll(part => part.Head is Numbered)];
        var slotsFor = SlotsFor([.. free, .. own]);
        var closed = Make(Symbol.Pair, Array.ConvertAll(parts, part => Replace(part, slotsFor)));
        return Make(Binder(quantifier, free.Length, [.. bound], closed, isRelationalArrow), free);
    }

    /// <summary>The one binder of this form, under the names that it was first given.</summary>
    /// <param name="closed">Its arguments are the body and then both sides of each constraint, over slots.</param>
    public Quantification Binder(
        Kind quantifier,
        int arity,
        ImmutableArray<BoundVariable> variables,
        Term closed,
        bool isRelationalArrow)
    {
        var sorts = string.Create(variables.Length, variables, (letters, all) =>
        {
            for (var index = 0; index < letters.Length; index++)
            {
                letters[index] = all[index].IsValue ? 'v' : 't';
            }
        });
        if (!binders.TryGetValue((quantifier, isRelationalArrow, arity, sorts, closed), out var binder))
        {
            binder = binders[(quantifier, isRelationalArrow, arity, sorts, closed)] = new Quantification(
                quantifier,
                closed.Contents & ~Bindable,
                arity,
                variables,
                [.. closed.Arguments.Skip(1).Chunk(2).Select(sides => new Bound(sides[0], sides[1]))],
                closed[0])
            {
                IsRelationalArrow = isRelationalArrow,
            };
        }

        return binder;
    }

    /// <summary>
    /// Names the least solution of some equations, in whose bodies each variable stands for its whole.
    /// </summary>
    public TypeDefinition[] Define(
        IReadOnlyList<Term> parameters,
        IReadOnlyList<Term> selves,
        IReadOnlyList<Term> bodies,
        IReadOnlyList<AliasName>? aliases = null)
    {
        var whole = Make(Symbol.Pair, [.. bodies]);
        var replacements = SlotsFor(parameters);
        var definitions = new TypeDefinition[selves.Count];
        foreach (var (index, self) in selves.Index())
        {
            definitions[index] = new(parameters.Count, whole.Contents & ~Bindable, selves.Any(whole.Contains))
            {
                Alias = aliases?[index],
                Group = definitions[0],
            };
            replacements[self] = Make(definitions[index], [.. parameters.Select(parameter => replacements[parameter])]);
        }

        foreach (var (definition, body) in definitions.Zip(bodies))
        {
            definition.Body = Replace(body, replacements);
        }

        return definitions;
    }

    public TypeDefinition Define(IReadOnlyList<Term> parameters, Term self, Term body, AliasName? alias = null) =>
        Define(parameters, [self], [body], alias is null ? null : [alias])[0];

    /// <summary><c>LFP[self] body</c></summary>
    public Term LeastFixedPoint(Term self, Term body) =>
        body.Contains(self) ? LeastFixedPoints([self], [body])[0] : body;

    /// <summary>The least solution of some equations, in whose bodies the variables stand only positively.</summary>
    public Term[] LeastFixedPoints(IReadOnlyList<Term> selves, IReadOnlyList<Term> bodies)
    {
        Term[] parameters = [.. FreeVariables(Make(Symbol.Pair, [.. bodies])).Except(selves)];
        return Array.ConvertAll(Define(parameters, selves, bodies), definition => Make(definition, parameters));
    }

    /// <summary>The values that a pattern matches.</summary>
    public Term PatternType(Term pattern) =>
        !pattern.Has(Contents.Slot) ? pattern
        : pattern.Kind == Kind.Slot ? Top
        : patternTypes.TryGetValue(pattern, out var type) ? type
        : patternTypes[pattern] = Map(pattern, PatternType);

    /// <summary>The variables of a term, from left to right.</summary>
    public static IEnumerable<Term> FreeVariables(Term term) =>
        term.Subterms(Contents.Variable).Where(part => part.Head is Numbered);

    // A large template may share its parts, and be exponentially larger as a tree.
    private Term FillShared(Term template, Term[] frame, Dictionary<Term, Term> done) =>
        template.Size <= Budgets.UnsharedTemplate || !template.Has(Contents.Slot) ? Fill(template, frame)
        : done.TryGetValue(template, out var filled) ? filled
        : done[template] = Map(template, part => FillShared(part, frame, done));

    private Term FillTree(Term template, Term[] frame)
    {
        switch (template.Arguments)
        {
            case []:
                return frame[template.Index];
            case [var only]:
                return Build(template.Head, [Fill(only, frame)]);
            case [var first, var second]:
                return Build(template.Head, [Fill(first, frame), Fill(second, frame)]);
            default:
                var filled = new Term[template.Arguments.Length];
                for (var index = 0; index < filled.Length; index++)
                {
                    filled[index] = Fill(template[index], frame);
                }

                return Build(template.Head, filled);
        }
    }

    private Term Guard(Term type, ImmutableHashSet<Term> above)
    {
        bool IsAbove(Term part) => above.Any(outer => TypeDefinition.AreDefinedTogether(outer, part));
        bool MayRecur() => above.IsEmpty || type.Subterms(Contents.Set).Exists(IsAbove);

        return type.Kind switch
        {
            Kind.Union or Kind.Intersection or Kind.Not => Map(type, member => Guard(member, above)),
            Kind.Named when above.Contains(type) => Bottom,
            Kind.Named when MayRecur() => Guard(Unfold(type), above.Add(type)),
            Kind.Exists or Kind.All when MayRecur() => GuardBody(type, above),
            _ => type,
        };
    }

    private Term GuardBody(Term quantified, ImmutableHashSet<Term> above)
    {
        var (variables, constraints, body) = Open(quantified);
        var names = ((Quantification)quantified.Head).Variables.Select(variable => variable.Name);
        var guarded = Guard(body, above);
        return guarded == body
            ? quantified
            : Quantify(quantified.Kind, [.. variables.Zip(names)], constraints, guarded);
    }

    private Dictionary<Term, Term> SlotsFor(IReadOnlyList<Term> variables)
    {
        var slotsFor = new Dictionary<Term, Term>(variables.Count);
        for (var index = 0; index < variables.Count; index++)
        {
            slotsFor.Add(variables[index], Slot(index));
        }

        return slotsFor;
    }
}
