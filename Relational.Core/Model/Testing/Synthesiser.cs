using Relational.Evaluation;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Model;

/// <summary>
/// Writes a function of a given type by the typing rules, as Djinn does. This gives what a table cannot: polymorphic
/// functions, and functions that call their arguments. Where it finds no term it writes one that never returns.
/// </summary>
internal sealed class Synthesiser(ModelContext context, Chooser chooser)
{
    private const int DeepestTerm = 12;
    private const int LongestSpine = 4;

    private int names;
    private int nodesLeft = 60;

    /// <summary>Whether the type is polymorphic or takes a function.</summary>
    public static bool Suits(Meaning signature) =>
        TableSignature.Of(signature) is not { Domain.HasBehaviour: false };

    public Value Write(Meaning signature)
    {
        var text = Introduce(signature, [], DeepestTerm) as FunctionExpr ?? (Expr)ValueSyntax.NeverReturns;
        var closure = (Returned)ValueSyntax.Evaluate(text, new Evaluator());
        return new WrittenFunction(text, closure.Value, context.Evaluator) { Signatures = { signature } };
    }

    private Expr? Term(Meaning goal, IReadOnlyList<Known> known, int depth)
    {
        if (depth == 0 || --nodesLeft < 0 || !context.Meter.TrySpend(known.Count))
        {
            return null;
        }

        // A null stands for building a new value. Calls come after it, so that the simplest choices end.
        var ways = known.SelectMany(item => Uses(item, [], LongestSpine))
            .Where(use => use.Type.IsSameAs(goal))
            .Concat<Spine?>(goal.Expose().Form is OpaqueForm ? [] : [null])
            .OrderBy(use => use?.Steps.Count(step => step.Domain is not null) ?? 0)
            .ToList();
        return ways.Count > 0 && ways[chooser.Choose(ways.Count)] is { } spine
            ? Use(spine, known, depth)
            : Introduce(goal, known, depth);
    }

    private Expr? Introduce(Meaning goal, IReadOnlyList<Known> known, int depth)
    {
        goal = goal.Expose();
        Expr? Inside(SetForm part) => Term(goal.Part(part), known, depth - 1);

        return goal.Form switch
        {
            TopForm or DataForm => new UnitExpr(),
            RangeForm { Range: { IsEmpty: false } range } =>
                ValueSyntax.ExpressionOf(Values.Integer(range.Nearest(chooser.Choose(range.Count < 3 ? 1 : 3)))),
            ExactForm { Value.IsGround: true } exact => ValueSyntax.ExpressionOf(exact.Value),
            TagForm tag => Inside(tag.Body) is { } body ? new TagExpr(tag.Head.Tag, body) : null,
            PairForm pair => Inside(pair.Left) is { } left && Inside(pair.Right) is { } right
                ? new PairExpr(left, right)
                : null,
            FieldsForm record => record.Fields.Select(Inside).ToList() is var fields && !fields.Contains(null)
                ? new RecordExpr([.. record.Head.Labels.Zip(fields, (label, it) => new Field<Expr>(new(label), it!))])
                : null,
            UnionForm { Members: [_, ..] members } => Inside(members[chooser.Choose(members.Length)]),
            ArrowForm arrow => Function(goal.Part(arrow.Domain), goal.Part(arrow.Result), known, depth),
            QuantifiedForm { IsUniversal: true } all when depth > 0 =>
                Introduce(Generalise(goal, all), known, depth - 1),
            _ => null,
        };
    }

    // A term that knows nothing of the variables, not even their constraints, works for all of them.
    private static Meaning Generalise(Meaning type, QuantifiedForm all) => new(all.Body, all.Variables.Aggregate(
        type.Bindings, (outer, variable) => new Binding(variable, new Meaning(new OpaqueForm()), outer)));

    private FunctionExpr Function(Meaning domain, Meaning result, IReadOnlyList<Known> known, int depth)
    {
        var name = $"x{++names}";
        var parameter = new Known(new NameExpr(name), domain);
        List<Known> inner = [.. known, parameter];
        var body = Term(result, inner, depth - 1) ?? ValueSyntax.Divergence;

        // A call whose result is dropped still finds out whether the argument is the function that it should be.
        var calls = Uses(parameter, [], LongestSpine).Where(use => use.Steps is [.., { Domain: not null }]).ToList();
        if (chooser.Choose(calls.Count + 1) is var pick and > 0 && Use(calls[pick - 1], inner, depth) is { } call)
        {
            body = new LetExpr(new WildcardPattern(), null, call, body);
        }

        return new FunctionExpr([new FunctionPath(new NamePattern(name), body)]);
    }

    /// <summary>All that can be had from a name by a few calls and projections.</summary>
    private static IEnumerable<Spine> Uses(Known item, Elimination[] steps, int length)
    {
        var type = item.Type.Expose();
        IEnumerable<(Elimination Step, SetForm Result)> next = length == 0 ? [] : type.Form switch
        {
            ArrowForm arrow => [(new Elimination(type.Part(arrow.Domain), ""), arrow.Result)],
            PairForm pair => [(new(null, Notation.Left), pair.Left), (new(null, Notation.Right), pair.Right)],
            FieldsForm record =>
                record.Head.Labels.Zip(record.Fields, (label, it) => (new Elimination(null, label), it)),
            _ => [],
        };
        return next.SelectMany(it => Uses(item with { Type = type.Part(it.Result) }, [.. steps, it.Step], length - 1))
            .Prepend(new Spine(item.Term, steps, item.Type));
    }

    private Expr? Use(Spine spine, IReadOnlyList<Known> known, int depth)
    {
        var term = spine.Head;
        foreach (var (domain, label) in spine.Steps)
        {
            if (domain is null)
            {
                term = new ProjectionExpr(term, new Identifier(label));
            }
            else if (Term(domain.Value, known, depth - 1) is { } argument)
            {
                term = new CallExpr(term, argument);
            }
            else
            {
                return null;
            }
        }

        return term;
    }

    private sealed record Known(Expr Term, Meaning Type);

    /// <summary>A call with an argument from the domain or, if there is none, a projection.</summary>
    private sealed record Elimination(Meaning? Domain, string Label);

    private sealed record Spine(Expr Head, Elimination[] Steps, Meaning Type);
}
