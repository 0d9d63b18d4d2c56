using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Printing;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Inference;

/// <summary>Words a goal in the user's own names.</summary>
internal sealed class GoalText
{
    private readonly ProgramNames program;
    private readonly Terms terms;
    private readonly GoalText? above;

    // A variable that only names a field of another value, with that value and the labels on the way.
    private readonly Dictionary<Term, (Term Whole, ImmutableList<string> Labels)> fields = [];
    private readonly HashSet<Bound> namingFacts = [];

    /// <param name="above">The wording of an earlier goal on the branch, whose names are kept.</param>
    public GoalText(ProgramNames program, Goal goal, GoalText? above = null)
    {
        this.program = program;
        this.above = above;
        terms = program.Engine.Terms;
        Goal = goal;
        Variables = new VariableNames(program, goal, above?.Variables);
        namingFacts.UnionWith(goal.Facts.Select(fact => fact.Bound).Where(NamesFields));
    }

    public Goal Goal { get; }

    public VariableNames Variables { get; }

    /// <summary>The facts, less those that only name a field or repeat a declaration.</summary>
    public IEnumerable<Bound> Given => Goal.Facts
        .Select(fact => fact.Bound)
        .Where(fact => !namingFacts.Contains(fact) && fact.Upper.Kind != Kind.Top && fact.Lower != fact.Upper)
        .Where(fact => fact.Lower.Kind != Kind.Opaque || fact.Upper.IsValue);

    public ImmutableArray<string> Facts => [.. Given.Select(Of).Distinct()];

    public string Claims => Of(Goal.Claims);

    /// <summary>What the variables of the goal above have turned out to be, as equations.</summary>
    public ImmutableArray<string> Case =>
    [
        .. (above?.Goal.Subterms(Kind.Closed, Contents.Closed) ?? [])
            .Where(Goal.Solved.ContainsKey)
            .Select(variable => $"{above!.Of(variable)} = {Of(Variables.Resolved(variable))}"),
    ];

    /// <summary>The fact gives a variable its plain type.</summary>
    public static bool IsTyping(Bound fact) =>
        fact.Lower.Kind == Kind.Closed
        && fact.Upper is { IsValue: false, Kind: not Kind.Not }
        && !fact.Upper.Has(Contents.Closed);

    public bool IsField(Term variable) => fields.ContainsKey(variable);

    public TermSyntax NewSyntax(int nodes = Budgets.WordedNodes) =>
        new(program, variable => Spell(variable, nodes), nodes) { Reserved = Variables.InUse };

    public string Of(Term term) => SyntaxPrinter.Print(NewSyntax().Of(program.Aliases.Name(term)));

    public string Of(IReadOnlyList<Bound> claims)
    {
        var open = Goal.SubtermsOf(claims, Kind.Open, Contents.Open);
        var text = string.Join(" and ", claims.Select(Of));
        return open.Count == 0 ? text : $"{text}, for some {string.Join(", ", open.Select(Of))}";
    }

    public string Of(Bound bound)
    {
        if (TestOf(bound, NewSyntax()) is { } test)
        {
            return SyntaxPrinter.Print(test);
        }

        var (lower, upper) = bound;
        return upper.Kind switch
        {
            Kind.Safe when lower.Kind == Kind.Pair => $"{Of(CallIn(lower))} is safe",
            Kind.Returns when lower.Kind == Kind.Pair && upper[0].Kind == Kind.Top => $"{Of(CallIn(lower))} returns",
            Kind.Returns when lower.Kind == Kind.Pair => Of(new Bound(CallIn(lower), upper[0])),
            Kind.Arrow when upper == terms.Functions => $"{Of(lower)} is a function",
            Kind.Bottom when lower.Kind == Kind.Unit => "a contradiction",
            Kind.Not when lower.IsValue => $"{Of(lower)} is not in {Of(upper[0])}",
            Kind.Field when lower.IsValue && upper[0].IsValue =>
                $"{SyntaxPrinter.Print(Projection(NewSyntax().ValueOf(lower), ((Label)upper.Head).Text))} = {Of(upper[0])}",
            _ => $"{Of(lower)} {(bound.IsEquation ? "=" : "<:")} {Of(upper)}",
        };
    }

    /// <summary>The Boolean expression that a constraint says is true, if it says no more than that.</summary>
    public Expr? TestOf(Bound bound, TermSyntax syntax)
    {
        var (lower, upper) = (bound.Lower, terms.Expand(bound.Upper));
        if (!lower.IsValue)
        {
            return null;
        }

        if (upper is { Kind: Kind.Not, Arguments: [{ IsValue: true } other] })
        {
            return new BinaryExpr(BinaryOperator.NotEqual, syntax.ValueOf(lower), syntax.ValueOf(other));
        }

        if (lower.Kind != Kind.Call || (upper != terms.True && upper != terms.False))
        {
            return null;
        }

        return upper == terms.True ? syntax.ValueOf(lower) : TermSyntax.Negation(syntax.ValueOf(lower));
    }

    public static ProjectionExpr Projection(Expr record, string label) => new(record, new Identifier(label));

    private Term CallIn(Term pair) => terms.Call(pair[0], pair[1]);

    private Expr Spell(Term variable, int nodes) => fields.TryGetValue(variable, out var field)
        ? field.Labels.Aggregate(NewSyntax(nodes).ValueOf(field.Whole), Projection)
        : new NameExpr(Variables.Of(variable));

    // A goal holds `c.sent` as a variable n with the fact `c <: {sent: n}`, and the parts of a call's result likewise.
    private bool NamesFields(Bound fact)
    {
        var (whole, form) = fact;
        var isRecord = form.Kind == Kind.Field || (whole.Kind == Kind.Call && form.Kind is Kind.Pair or Kind.Record);
        var leaves = whole.IsNeutral && isRecord ? LeavesOf(form, []).ToList() : [];
        bool IsNew(Term part) => part.Kind == Kind.Closed && !fields.ContainsKey(part) && !Leans(whole, part);
        if (leaves.Count == 0 || leaves.Select(leaf => leaf.Part).Distinct().Count(IsNew) != leaves.Count)
        {
            return false;
        }

        foreach (var (part, labels) in leaves)
        {
            fields[part] = (whole, labels);
        }

        return true;
    }

    private IEnumerable<(Term Part, ImmutableList<string> Labels)> LeavesOf(Term form, ImmutableList<string> way)
    {
        var labels = form.Kind == Kind.Field ? [(Label)form.Head] : terms.LabelsOf(form.Head);
        return labels.IsEmpty
            ? [(form, way)]
            : labels.Zip(form.Arguments).SelectMany(field => LeavesOf(field.Second, way.Add(field.First.Text)));
    }

    private bool Leans(Term term, Term variable) => Terms.FreeVariables(term).Any(each =>
        each == variable || (fields.TryGetValue(each, out var field) && Leans(field.Whole, variable)));
}
