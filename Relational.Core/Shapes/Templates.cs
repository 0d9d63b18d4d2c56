using Relational.Evaluation;
using Relational.Kernel;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Shapes;

/// <summary>An alias, described with a hole for each parameter.</summary>
internal sealed record Template(TypeDefinition Definition, WholeType[] Parameters, State Root)
{
    public int Size { get; } = Root.Reachable().Count;

    public bool IsNamed => Definition.Alias is not null;
}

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
    private readonly List<Template> all = [];
    private readonly ILookup<Symbol, Template> byHead;

    public Templates(Terms terms, TypeLifter types, Descriptions descriptions, Scope scope)
    {
        Notations = NotationsOf(terms);
        var aliases = scope.Types.Where(alias => !alias.IsInvalid).Select(types.DefinitionOf);
        foreach (var definition in aliases.Concat(Notations.Keys))
        {
            var parameters = Enumerable.Range(0, definition.Arity).Select(_ => descriptions.NewHole()).ToArray();
            var type = terms.Make(definition, Array.ConvertAll(parameters, hole => hole.Type));
            if (!Weakening.IsRelational(type) && descriptions.Of(type) is var root && IsTelling(root, parameters))
            {
                all.Add(new Template(definition, parameters, root));
            }
        }

        byHead = all.SelectMany(template => template.Root.Cases.Select(form => (form.Head, Template: template)))
            .ToLookup(entry => entry.Head, entry => entry.Template);
    }

    /// <summary>
    /// The types of numerals and of lists, with a name for each. They are part of the language, so they are natural
    /// even in a file that does not declare them.
    /// </summary>
    public IReadOnlyDictionary<TypeDefinition, string> Notations { get; }

    /// <summary>
    /// The templates that fit a state, oldest first. One with no name is offered only for a recursive state.
    /// </summary>
    /// <param name="mayBind">Whether a variable of an output may be given the type that the template has there.</param>
    public IEnumerable<Template> Fitting(State state, Fit fit, Predicate<int>? mayBind = null) =>
        Candidates(state, fit)
            .Where(template => template.IsNamed || (fit != Fit.Within && state.Height == State.Infinite))
            .Where(template => new Matcher(mayBind).Fits(template.Root, state, fit));

    /// <summary>The alias that is the same type as a state, with the states that are its arguments.</summary>
    public (Template Template, State[] Arguments)? NameOf(State state)
    {
        foreach (var template in Candidates(state, Fit.Exact))
        {
            var matcher = new Matcher(null);
            if (matcher.Fits(template.Root, state, Fit.Exact))
            {
                return (template, Array.ConvertAll(template.Parameters, hole => matcher.Arguments[hole]));
            }
        }

        return null;
    }

    /// <summary>A described type holds an output, once the variables that may be bound are given its types.</summary>
    public static bool IsAround(State description, State output, Predicate<int> mayBind) =>
        new Matcher(mayBind).Fits(description, output, Fit.Around);

    public static Template? Tightest(IEnumerable<Template> templates) =>
        templates.Aggregate(
            default(Template), (best, next) => best is null || IsStrictlyInside(next, best) ? next : best);

    public static Template? Widest(IEnumerable<Template> templates) =>
        templates.OrderBy(template => template.Size)
            .Aggregate(default(Template), (best, next) => best is null || IsStrictlyInside(best, next) ? next : best);

    private static Dictionary<TypeDefinition, string> NotationsOf(Terms terms)
    {
        var (self, item) = (terms.Temporary(Kind.TypeVariable), terms.Temporary(Kind.TypeVariable));
        var numerals = terms.Union(terms.Numeral(0), terms.Tag(Notation.Succ, self));
        var lists = terms.Union(terms.List([]), terms.Tag(Notation.Cons, terms.Pair(item, self)));
        return new() { [terms.Define([], self, numerals)] = "Nat", [terms.Define([item], self, lists)] = "List" };
    }

    private static bool IsStrictlyInside(Template inner, Template outer) =>
        new Matcher(null).Fits(outer.Root, inner.Root, Fit.Around)
            && !new Matcher(null).Fits(inner.Root, outer.Root, Fit.Around);

    // A name for a plain pair, arrow or constant would more often mislead than help.
    private static bool IsTelling(State root, WholeType[] parameters)
    {
        var states = root.Reachable();
        var holes = states.SelectMany(state => state.Cases).Select(form => form.Head)
            .Where(head => head is WholeType { IsHole: true });
        return holes.ToHashSet().SetEquals(parameters)
            && states.TrueForAll(
                state => state.Cases.Count == 1 || !state.Cases.Exists(form => form.Head is WholeType { IsHole: true }))
            && root.Cases switch
            {
                [{ Head.Kind: Kind.Record }] => true,
                [{ Head.Kind: Kind.Tag }] => states.Exists(state => state.Cases.Count > 1),
                [_] => root.IsOnCycle,
                var cases => cases.Count > 1,
            };
    }

    private IEnumerable<Template> Candidates(State state, Fit fit) =>
        (fit != Fit.Within ? state.Cases.Take(1).SelectMany(form => byHead[form.Head])
            : state.IsTop ? all
            : state.Cases.SelectMany(form => byHead[form.Head]).Distinct())
        .Take(Budgets.ShapeAliases);

    private sealed class Matcher(Predicate<int>? mayBind)
    {
        private readonly HashSet<(State, State, Fit)> assumed = [];

        public Dictionary<WholeType, State> Arguments { get; } = [];

        public bool Fits(State template, State state, Fit fit)
        {
            if (!assumed.Add((template, state, fit)))
            {
                return true;
            }

            if (template.Cases is [{ Head: WholeType { IsHole: true } hole }])
            {
                return Arguments.TryAdd(hole, state) || fit != Fit.Exact || AreAlike(Arguments[hole], state);
            }

            if (template.IsTop || state.IsTop || state.IsFree)
            {
                return (template.IsTop && (state.IsTop || fit == Fit.Around))
                    || (fit is Fit.Natural or Fit.Within && (state.IsTop || state.IsFree));
            }

            var isOpen = state.Openness == Openness.Open;
            var pairs = state.Cases.ConvertAll(
                form => (Wanted: template.Cases.Find(wanted => Agree(wanted.Head, form.Head, fit)), Form: form));
            var shared = pairs.Count(pair => pair.Wanted is not null);
            return fit switch
            {
                Fit.Exact =>
                    !isOpen && state.Variables.Length == 0 && shared == pairs.Count && shared == template.Cases.Count,
                Fit.Natural => shared == pairs.Count && (isOpen || shared == template.Cases.Count),
                Fit.Within => isOpen || shared == template.Cases.Count,
                _ => shared == pairs.Count && Array.TrueForAll(state.Variables, mayBind ?? (_ => false)),
            } && pairs.TrueForAll(pair => pair.Wanted is null || PartsFit(pair.Wanted, pair.Form, fit));
        }

        // A parameter that is used on both sides of an arrow meets an input and an output.
        private static bool AreAlike(State first, State second) =>
            first == second
            || (first is { Cases: [], Variables: [var variable] } && second is { Cases: [], Variables: [var other] }
                && variable == other);

        // An input may use only some fields of a declared record or pair, and an output may have more than are
        // declared.
        private static bool Agree(Symbol wanted, Symbol given, Fit fit) =>
            wanted == given
                || (fit != Fit.Exact && (fit == Fit.Around ? HasFieldsOf(given, wanted) : HasFieldsOf(wanted, given)));

        private static bool HasFieldsOf(Symbol whole, Symbol part) =>
            part is RecordSymbol && LabelsOf(part).All(LabelsOf(whole).Contains);

        private static List<string> LabelsOf(Symbol head) => head is RecordSymbol record
            ? [.. record.Labels.Select(label => label.Text)]
            : head == Symbol.Pair ? [Notation.Left, Notation.Right] : [];

        private bool PartsFit(Case<State> wanted, Case<State> form, Fit fit)
        {
            for (var part = 0; part < wanted.Parts.Length; part++)
            {
                var given = wanted.Head == form.Head ? part : LabelsOf(form.Head).IndexOf(LabelsOf(wanted.Head)[part]);
                if (given >= 0
                    && !Fits(wanted.Parts[part], form.Parts[given], wanted.IsParameter(part) ? Fit.Exact : fit))
                {
                    return false;
                }
            }

            return true;
        }
    }
}
