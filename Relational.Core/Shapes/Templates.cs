using System.Runtime.InteropServices;
using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Shapes;

/// <summary>An alias, described with a hole for each parameter.</summary>
internal sealed record Template(TypeDefinition Definition, WholeType[] Parameters, State Root)
{
    /// <summary>
    /// It is a few constants that the file has not asked to name, so it never makes a shape say less.
    /// </summary>
    public bool IsOnlyAName { get; init; }
}

/// <summary>An alias with the states that are its arguments.</summary>
internal sealed record Naming(Template Template, State[] Arguments);

/// <summary>How a template is to lie against a state.</summary>
internal enum Fit
{
    /// <summary>They are the same type.</summary>
    Exact,

    /// <summary>The template has the forms that an input mentions, and adds only what the input leaves open.</summary>
    Natural,

    /// <summary>The state holds every value of the template.</summary>
    Within,

    /// <summary>The template holds every value of an output.</summary>
    Around,
}

/// <summary>The aliases of a scope that can name a part of a shape, and the ways in which they fit one.</summary>
internal sealed class Templates
{
    // Narrower ones come first, since the first that is proved of a result is kept.
    private static readonly string[] PredeclaredNames = ["Bool", "Nat", "Int", "Text", "List", "Char"];

    private readonly List<Template> all = [];
    private readonly Dictionary<Symbol, List<Template>> byHead = [];
    private readonly TemplateMatcher matcher = new();

    public Templates(Terms terms, TypeLifter types, Descriptions descriptions, Scope scope)
    {
        var predeclared = PredeclaredNames.Select(name => Predeclared.Scope.FindType(name)!);
        foreach (var alias in scope.Types.Where(alias => !alias.IsInvalid).Concat(predeclared))
        {
            var definition = types.DefinitionOf(alias);
            var parameters = Enumerable.Range(0, definition.Arity).Select(_ => descriptions.NewHole()).ToArray();
            var type = terms.Make(definition, Array.ConvertAll(parameters, hole => hole.Type));
            if (!Weakening.IsRelational(type) && descriptions.Of(type) is var root && IsTelling(root, parameters)
                && (alias.Source != Predeclared.Source || NameOf(root) is null))
            {
                var isOnlyAName = alias.Source == Predeclared.Source && root.Height < State.Infinite;
                Add(new Template(definition, parameters, root) { IsOnlyAName = isOnlyAName });
            }
        }
    }

    /// <summary>The templates that fit a state, oldest first.</summary>
    /// <param name="mayBind">Whether a variable of an output may be given the type that the template has there.</param>
    public List<Template> Fitting(State state, Fit fit, Predicate<int>? mayBind = null)
    {
        List<Template> fitting = [];
        foreach (var template in Candidates(state, fit))
        {
            // Counting with tags is no reason to bring in the negative numbers.
            var isTooWide = template.IsOnlyAName || (template.Root.HasNegatives && !state.HasNegatives);
            if ((fit == Fit.Within || !isTooWide) && matcher.Fits(template.Root, state, fit, mayBind))
            {
                fitting.Add(template);
            }
        }

        return fitting;
    }

    /// <summary>The alias that is the same type as a state.</summary>
    public Naming? NameOf(State state)
    {
        foreach (var template in state.Variables.Length > 0 ? [] : Candidates(state, Fit.Exact))
        {
            if (matcher.Fits(template.Root, state, Fit.Exact, null))
            {
                return new Naming(template, Array.ConvertAll(template.Parameters, matcher.ArgumentFor));
            }
        }

        return null;
    }

    /// <summary>
    /// An input fits the template only with itself for an argument, as a list of such lists and so on.
    /// </summary>
    public bool Nests(Template template, State input) =>
        template.Parameters.Length > 0
        && matcher.Fits(template.Root, input, Fit.Natural, null)
        && Array.Exists(template.Parameters, hole => matcher.ArgumentFor(hole) == input);

    /// <summary>A described type holds an output, once the variables that may be bound are given its types.</summary>
    public bool IsAround(State description, State output, Predicate<int>? mayBind = null) =>
        matcher.Fits(description, output, Fit.Around, mayBind);

    public Template? Tightest(List<Template> templates) => templates.Count <= 1
        ? templates.FirstOrDefault()
        : templates.Aggregate((best, next) => IsStrictlyInside(next, best) ? next : best);

    public Template? Widest(List<Template> templates) => templates.Count <= 1
        ? templates.FirstOrDefault()
        : templates.OrderBy(template => template.Root.Family.Count)
            .Aggregate((best, next) => IsStrictlyInside(best, next) ? next : best);

    // A name for a plain pair, arrow or constant would more often mislead than help.
    private static bool IsTelling(State root, WholeType[] parameters)
    {
        var holes = root.Family.SelectMany(state => state.Cases).Select(form => form.Head)
            .Where(head => head is WholeType { IsHole: true });
        return holes.ToHashSet().SetEquals(parameters)
            && root.Family.TrueForAll(state =>
                state.Cases.Length == 1 || !Array.Exists(state.Cases, form => form.Head is WholeType { IsHole: true }))
            && root.Cases switch
            {
                [{ Head: RecordSymbol or WholeType { Type.Head: RangeDefinition } }] => true,
                [{ Head.Kind: Kind.Tag }] => root.Family.Exists(state => state.Cases.Length > 1),
                [_] => root.IsOnCycle,
                var cases => cases.Length > 1,
            };
    }

    private bool IsStrictlyInside(Template inner, Template outer) =>
        IsAround(outer.Root, inner.Root) && !IsAround(inner.Root, outer.Root);

    private void Add(Template template)
    {
        all.Add(template);
        foreach (var form in template.Root.Cases)
        {
            byHead.TryAdd(form.Head, []);
            byHead[form.Head].Add(template);
        }

        foreach (var label in (template.Root.Cases[0].Head as RecordSymbol)?.Labels ?? [])
        {
            byHead.TryAdd(label, []);
            byHead[label].Add(template);
        }
    }

    private ReadOnlySpan<Template> Candidates(State state, Fit fit)
    {
        List<Template>? candidates;
        if (state.Cases is [{ Head: RecordSymbol record }] && fit is Fit.Natural or Fit.Within)
        {
            // An input may use only some of a record's fields.
            candidates = byHead.GetValueOrDefault(record.Labels[0]);
        }
        else if (fit != Fit.Within)
        {
            candidates = state.Cases.Length == 0 ? null : byHead.GetValueOrDefault(state.Cases[0].Head);
        }
        else
        {
            candidates = state.IsTop || state.IsComparable
                ? all
                : [.. state.Cases.SelectMany(form => byHead.GetValueOrDefault(form.Head) ?? []).Distinct()];
        }

        return CollectionsMarshal.AsSpan(candidates)[..Math.Min(candidates?.Count ?? 0, Budgets.ShapeAliases)];
    }
}
