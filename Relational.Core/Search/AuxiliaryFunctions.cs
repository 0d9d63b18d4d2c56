using Relational.Automata;
using Relational.Evaluation;
using Relational.Kernel;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Search;

/// <summary>
/// Functions that a proof may need and the program lacks, made from the structure of its types. Nothing is assumed of
/// them: whatever is used has been proved from their bodies.
/// </summary>
internal sealed partial class AuxiliaryFunctions(Terms terms)
{
    private readonly Dictionary<Term, Term> closures = [];
    private readonly HashSet<Symbol> additions = [];

    public bool IsAddition(Function function) => additions.Contains(function);

    /// <summary>The one value of a sort that has no parts, such as zero or the empty list.</summary>
    public Term? BaseOf(Automaton sort) =>
        sort
            .Alternatives.Where(form =>
                form is { Head.Kind: Kind.Tag, Parts: [{ Alternatives: [{ Head.Kind: Kind.Unit }] }] }
            )
            .Select(form => terms.Make(form.Head, terms.Unit))
            .ToList()
            is [var only]
            ? only
            : null;

    /// <summary>The tag that goes on, in a sort that only counts.</summary>
    public Symbol? SuccessorOn(Automaton sort) => StepOf(sort) is { } step && step.Parts[0] == sort ? step.Head : null;

    /// <summary>The length, for a sort of lists.</summary>
    public Term? LengthOn(Automaton sort)
    {
        if (StepOf(sort) is not { } step || step.Parts[0].PartsUnder(Symbol.Pair) is not [_, var tail] || tail != sort)
        {
            return null;
        }

        var (rest, length) = (terms.Slot(1), terms.Slot(2));
        return Define(
            "length'",
            [
                new Equation(BaseOf(sort)!, [], terms.Numeral(0)),
                new Equation(
                    terms.Make(step.Head, terms.Pair(terms.Top, rest)),
                    [(rest, length)],
                    terms.Tag(Notation.Succ, length)
                ),
            ]
        );
    }

    /// <summary>Addition, for a sort that only counts.</summary>
    public Term? AdditionOn(Automaton sort)
    {
        if (SuccessorOn(sort) is not { } successor)
        {
            return null;
        }

        var (count, other, sum) = (terms.Slot(1), terms.Slot(2), terms.Slot(3));
        var addition = Define(
            "plus'",
            [
                new Equation(terms.Pair(BaseOf(sort)!, other), [], other),
                new Equation(
                    terms.Pair(terms.Make(successor, count), other),
                    [(terms.Pair(count, other), sum)],
                    terms.Make(successor, sum)
                ),
            ]
        );
        additions.Add(addition.Head);
        return addition;
    }

    // The other form of a sort that has just two.
    private Alternative? StepOf(Automaton sort) =>
        sort.Alternatives is [{ Head.Kind: Kind.Tag } first, { Head.Kind: Kind.Tag } second] && BaseOf(sort) is { } last
            ? (first.Head == last.Head ? second : first)
            : null;

    // Equal definitions are one function, so that what is proved of one serves for all.
    private Term Define(string name, Equation[] equations)
    {
        var key = terms.Make(
            Symbol.Pair,
            Array.ConvertAll(equations, equation =>
                terms.Make(
                    Symbol.Pair,
                    [equation.Pattern, equation.Result, .. equation.Calls.Select(call => call.Argument)]
                )
            )
        );
        if (!closures.TryGetValue(key, out var closure))
        {
            var slots = equations
                .SelectMany(equation => equation.Calls.Select(call => call.Result))
                .Concat(key.Subterms(Contents.Slot).Where(part => part.Kind == Kind.Slot))
                .Select(slot => slot.Index + 1);
            var function = new Function(name)
            {
                IsNamed = true,
                IsLoop = true,
                CaptureSlots = [],
                SlotNames = [.. new string?[slots.Append(1).Max()]],
            };
            closures[key] = closure = terms.Make(function);
            function.Body = new Block([], terms.Slot(0), [.. equations.Select(each => ArmOf(each, closure))], default);
        }

        return closure;
    }

    private static Arm ArmOf(Equation equation, Term self) =>
        new(
            equation.Pattern,
            new Block(
                [.. equation.Calls.Select(call => new CallStep(call.Result.Index, self, call.Argument, default))],
                equation.Result,
                [],
                default
            ),
            null
        );

    /// <summary>One path of a function, over slots, with the calls that it makes of itself.</summary>
    private sealed record Equation(Term Pattern, (Term Argument, Term Result)[] Calls, Term Result);
}
