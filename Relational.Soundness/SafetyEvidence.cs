using Relational.Evaluation;
using Relational.Soundness.Generation;
using Relational.Syntax;

namespace Relational.Soundness;

/// <summary>
/// Shows by running, and without the engine, that a program with no annotation ought to be accepted. That it returns is
/// not enough: a path that is stuck on every input is an error even if no run takes it. So each path of a doubtful
/// definition must also be taken by some run that returns.
/// </summary>
internal static class SafetyEvidence
{
    private const long StepsPerRun = 20_000;
    private const string Visit = "visit";

    public static bool IsFound(Auditor auditor, GeneratedProgram program, BoundModule module)
    {
        if (new Evaluator(StepsPerRun).Run(module) is not Returned)
        {
            return false;
        }

        List<Expr> paths = [.. module.Definitions
            .Where(definition => program.Doubtful.Contains(definition.Name.Text))
            .Append(module.Result!)
            .SelectMany(definition => definition.Value!.Descendants())
            .SelectMany(Branches)];
        var traced = auditor.Load(Traced(module.Syntax, paths, program)).Bound.Result!;
        var runs = (Returned)new Evaluator(StepsPerRun).Evaluate(traced);
        HashSet<int> taken = [];
        for (var run = 0; run <= program.Probes.Length && taken.Count < paths.Count; run++)
        {
            var visitor = new Visitor();
            if (new Evaluator(StepsPerRun).Apply(runs.Value, new PairValue(visitor, Values.Integer(run))) is Returned)
            {
                taken.UnionWith(visitor.Visited);
            }
        }

        return taken.Count == paths.Count;
    }

    private static IEnumerable<Expr> Branches(SyntaxNode node) => node switch
    {
        FunctionPath path => [path.Body],
        IfExpr choice => [choice.WhenTrue, choice.WhenFalse],
        BinaryExpr { Operator: BinaryOperator.And or BinaryOperator.Or } choice => [choice.Right],
        _ => [],
    };

    /// <summary>
    /// The program as one function of a visitor and the number of a run. Each path reports to the visitor.
    /// </summary>
    private static string Traced(ModuleSyntax module, List<Expr> paths, GeneratedProgram program)
    {
        string Text(Expr value) => paths.Index()
            .Where(path => path.Item.Span.Start >= value.Span.Start && path.Item.Span.End <= value.Span.End)
            .SelectMany(path => new[]
            {
                (At: path.Item.Span.Start, Text: $"(let _ = {Visit}({path.Index}) in "),
                (At: path.Item.Span.End, Text: ")"),
            })
            .OrderByDescending(insertion => insertion.At)
            .Aggregate(program.Text.Slice(value.Span), (text, insertion) =>
                text.Insert(insertion.At - value.Span.Start, insertion.Text));

        var lets = module.Declarations
            .OfType<LetDeclaration>().Select(let => $"let {let.Name.Text} = {Text(let.Value)} in\n");
        var runs = program.Probes.Prepend(Text(module.Result!)).Select((call, run) => $" $ {run} => ({call})");
        return $"$ {Visit}, run => {string.Concat(lets)} run |> ({string.Concat(runs)})";
    }

    private sealed class Visitor : ExternalFunction
    {
        public HashSet<int> Visited { get; } = [];

        public override Outcome Answer(Value argument)
        {
            Visited.Add((int)((IntegerValue)argument).Number);
            return new Returned(argument);
        }
    }
}
