using Relational.Kernel;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Inference;

/// <summary>Writes a goal as an annotated <c>let</c>: its facts are the domain, and its claim is the result.</summary>
internal sealed class LemmaSyntax
{
    private readonly ProgramNames program;
    private readonly Terms terms;
    private readonly GoalText text;
    private readonly TermSyntax syntax;
    private readonly List<Constraint> constraints = [];
    private readonly List<Expr> conditions = [];

    private LemmaSyntax(ProgramNames program, Goal goal)
    {
        this.program = program;
        terms = program.Engine.Terms;
        text = new GoalText(program, goal);
        syntax = text.NewSyntax();
    }

    /// <summary>Null if the language cannot say it with the names that are in scope.</summary>
    public static LetDeclaration? Of(ProgramNames program, Goal goal, string name) =>
        goal.Claims is [var claim] && claim.Lower.IsValue && !claim.Has(Contents.Open)
            ? new LemmaSyntax(program, goal).Write(claim, name)
            : null;

    private LetDeclaration? Write(Bound claim, string name)
    {
        var variables = text
            .Goal.Subterms(Kind.Closed, Contents.Closed)
            .Where(variable => !text.IsField(variable))
            .Select(text.Variables.Of)
            .ToList();
        var givens = text.Given.Where(fact =>
            !(GoalText.IsTyping(fact) && fact.Upper.IsRegular && text.IsField(fact.Lower))
        );
        foreach (var facts in givens.GroupBy(fact => GoalText.IsTyping(fact) ? new Bound(fact.Lower, terms.Top) : fact))
        {
            Assume(new Bound(facts.Key.Lower, Narrowest([.. facts.Select(fact => fact.Upper)])));
        }

        var (body, result) = Conclusion(claim);
        TypeExpr type = new ArrowType(Domain(variables), result);
        if (text.Goal.Subterms(Kind.TypeVariable, Contents.TypeVariable) is { Count: > 0 } generic)
        {
            type = new QuantifiedType(
                Quantifier.All,
                [.. generic.Select(each => new Identifier(text.Variables.Of(each)))],
                [],
                type
            );
        }

        var function = new FunctionExpr([new FunctionPath(TermSyntax.TupleOf(variables), body)]);
        return syntax.IsFaithful ? new LetDeclaration(new Identifier(name), type, function) : null;
    }

    private Term Narrowest(List<Term> types)
    {
        bool Adds(Term type) =>
            !type.IsRegular
            || !types.Exists(other =>
                other != type && other.IsRegular && program.Engine.Regular.IsSubtype(other, type)
            );

        foreach (var type in types.ToList().Where(type => !Adds(type)))
        {
            types.Remove(type);
        }

        return terms.Intersection(types);
    }

    private TypeExpr TypeOf(Term type) => syntax.TypeOf(program.Aliases.Name(type));

    private void Assume(Bound fact)
    {
        var (lower, upper) = fact;
        if (text.TestOf(fact, syntax) is { } test)
        {
            conditions.Add(test);
        }
        else if (fact.IsEquation)
        {
            conditions.Add(new BinaryExpr(BinaryOperator.Equal, syntax.ValueOf(lower), syntax.ValueOf(upper)));
        }
        else if (upper is { Head: Label { Kind: Kind.Field } label, Arguments: [{ IsValue: true } field] })
        {
            var projection = GoalText.Projection(syntax.ValueOf(lower), label.Text);
            conditions.Add(new BinaryExpr(BinaryOperator.Equal, projection, syntax.ValueOf(field)));
        }
        else if (lower.Kind != Kind.Call || !upper.IsRegular)
        {
            // The plain type of a call is left out: the automata tell it again.
            constraints.Add(new Constraint(TypeOf(lower), TypeOf(upper)));
        }
    }

    private TypeExpr Domain(List<string> variables)
    {
        var bounds = variables.ConvertAll(name =>
            constraints.Find(bound => bound.Lower is NamedType(var lower, []) && lower == name)?.Upper
        );
        if (
            conditions.Count == 0
            && bounds.Count(bound => bound is not null) == constraints.Count
            && !constraints.Exists(bound => variables.Exists(bound.Upper.Mentions))
        )
        {
            return TermSyntax.TupleOf(bounds.Select(bound => bound ?? new TopType()));
        }

        var tuple = TermSyntax.TupleOf(variables.Select(name => new NamedType(name)));
        return TermSyntax.WithNamedParts(
            new QuantifiedType(
                Quantifier.Exists,
                [.. variables.Select(name => new Identifier(name))],
                [.. constraints],
                tuple
            )
            {
                Conditions = [.. conditions],
            }
        );
    }

    private (Expr Body, TypeExpr Result) Conclusion(Bound claim)
    {
        var (lower, upper) = claim;
        if (upper.Kind == Kind.Safe && lower.Kind == Kind.Pair)
        {
            return (syntax.ValueOf(terms.Call(lower[0], lower[1])), new TopType());
        }

        if (upper == terms.True || upper == terms.False)
        {
            return (syntax.ValueOf(lower), TypeOf(program.Aliases.Equal(upper) ?? upper));
        }

        if (!upper.IsValue)
        {
            return (syntax.ValueOf(lower), TypeOf(upper));
        }

        var both = terms.Temporary(Kind.Closed);
        var same = terms.Quantify(Kind.Exists, [(both, "V")], [], terms.Pair(both, both));
        return (syntax.ValueOf(terms.Pair(lower, upper)), TypeOf(program.Aliases.Equal(same) ?? same));
    }
}
