using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Inference;

/// <summary>
/// Library code often answers a few small arguments itself and gives the rest to a loop with an accumulator. Such a
/// function hides the loop from an induction, unless it is first proved to be the loop, started on its first answer.
/// </summary>
internal static class WrapperLemmas
{
    /// <summary>Guesses of the form <c>wrapper(x) = loop(x, start)</c>, for what a call may come to.</summary>
    public static IEnumerable<Goal> For(Engine engine, Term callee, Term domain)
    {
        var (terms, automata) = (engine.Terms, engine.Automata);
        var reached = engine.Meter.Within(
            Budgets.ExactAutomataSteps,
            () => automata.Interpreter.Reached(automata.AutomatonOfTemplate(callee), automata.AutomatonOf(domain)),
            []
        );
        foreach (
            var calls in reached
                .Where(each => each.Captures.Length == 0)
                .GroupBy(each => each.Function, each => each.Argument)
        )
        {
            var blocks = calls.Key.Blocks().Where(block => block.Returns).ToList();
            if (
                engine.CallGraph.IsRecursive(calls.Key)
                || blocks.FindAll(block => !block.Calls.IsEmpty)
                    is not [
                    { Calls: [{ Argument.Kind: Kind.Pair }], TailCallee: { Head: Function loop, Arguments: [] } },
                    ]
                || !engine.CallGraph.IsRecursive(loop)
                || blocks.Find(block => block.Calls.IsEmpty && block.Value.IsOwnType) is not { } first
            )
            {
                continue;
            }

            var argument = terms.Variable(Kind.Closed, 1);
            var equation = new Bound(
                terms.Call(terms.Make(calls.Key), argument),
                terms.Call(terms.Make(loop), terms.Pair(argument, first.Value))
            );
            var sort = automata.Types.TypeOf(automata.Datatypes.Uniform(automata.Lattice.Join(calls)));
            yield return new Goal([new Fact(argument, sort)], [equation]) { NextNumber = 2 };
        }
    }
}
