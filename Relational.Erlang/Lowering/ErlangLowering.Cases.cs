using System.Collections.Immutable;
using Relational.Language;
using static Relational.Erlang.Forms;

namespace Relational.Erlang;

// A case becomes a tree of tests, in which nothing is tested twice. A clause may be at several of its leaves.
internal sealed partial class ErlangLowering
{
    /// <summary>The most nodes that are lowered again for the further leaves of one clause.</summary>
    private const int LargestRepetition = 24;

    private const int LeavesOfAClause = 4;
    private const int SpareLeaves = 24;

    private delegate Expression Leaf(int clause, Context context, Knowledge known);

    private static bool Raises(CoreErlang body) =>
        body
            is CoreErlang.Primop
                ("match_fail" or "raise", _, _)
                or CoreErlang.Call { Function: ("erlang", "error" or "throw", _) or ("erlang", "exit", 1) };

    private static IEnumerable<string> NamesIn(CoreErlang node) =>
        node.Descendants().OfType<CoreErlang.Variable>().Select(variable => variable.Name);

    private Expression LowerCase(CoreErlang.Case choice, Context context, Knowledge known, Sequel next)
    {
        if (IsTest(choice.Subject, context))
        {
            Expression Decide(Knowledge now, WithParts match) =>
                Test(
                    choice.Subject,
                    context,
                    now,
                    then => match([Boolean(true)], then),
                    then => match([Boolean(false)], then)
                );
            return Choose(new Choice(choice, Decide, choice.Clauses), context, known, next);
        }

        var width = choice.Clauses.IsEmpty ? 1 : choice.Clauses[0].Patterns.Length;
        return Lower(
            choice.Subject,
            context,
            known,
            new Sequel(
                (value, then) =>
                    then.Unpack(value, width, (subjects, now) =>
                        Choose(
                            new Choice(choice, (later, match) => match(subjects, later), choice.Clauses),
                            context,
                            now,
                            next
                        )
                    )
            )
        );
    }

    private Expression Choose(Choice choice, Context context, Knowledge known, Sequel next)
    {
        if (context.IsGuard)
        {
            return Tree(choice, context, known, (clause, inner, then) =>
                Lower(choice.Clauses[clause].Body, inner, then, next)
            );
        }

        if (CountLeaves(choice, context, known) is not { } leaves)
        {
            return Branching(context, known, next, end => ChooseByHalves(choice, context, known, end));
        }

        var returning = choice.Clauses.Zip(leaves).Where(each => !Raises(each.First.Body)).Sum(each => each.Second);
        return returning <= 1 && choice.Otherwise is null
            ? ChooseSharing(choice, leaves, context, known, next)
            : Branching(context, known, next, end => ChooseSharing(choice, leaves, context, known, end));
    }

    /// <summary>How often each clause is reached; null if the tree is too large.</summary>
    private int[]? CountLeaves(Choice choice, Context context, Knowledge known)
    {
        var leaves = new int[choice.Clauses.Length];
        var room = leaves.Length <= 1 ? int.MaxValue : SpareLeaves + (LeavesOfAClause * leaves.Length);
        Expression Count(int clause, Context inner, Knowledge then)
        {
            leaves[clause]++;
            room -= Raises(choice.Clauses[clause].Body) ? 0 : 1;
            return Unit;
        }

        var steps = (long)room * SpareLeaves;
        Tree(choice, context, known, Count, () => room < 0 || --steps < 0);
        return room < 0 || steps < 0 ? null : leaves;
    }

    private Expression ChooseByHalves(Choice choice, Context context, Knowledge known, Sequel end)
    {
        var half = choice.Clauses.Length / 2;
        var rest = Function(choice.Clauses[0].Patterns.Length, subjects =>
            Choose(
                choice with
                {
                    Subjects = (now, match) => match(subjects, now),
                    Clauses = choice.Clauses[half..],
                },
                context,
                known,
                end
            )
        );
        return Let(rest, later =>
            Choose(
                choice with
                {
                    Clauses = choice.Clauses[..half],
                    Otherwise = (subjects, then) => Call(later, then.Resolve(subjects)),
                },
                context,
                known,
                end
            )
        );
    }

    // A large body that several leaves lead to becomes a function of the variables that the tests say something about.
    private Expression ChooseSharing(Choice choice, int[] leaves, Context context, Knowledge known, Sequel next)
    {
        var shared = new Dictionary<int, (LocalVariable Variable, string[] Parameters)>();
        foreach (var (place, clause) in choice.Clauses.Index())
        {
            if (
                leaves[place] > 1
                && !Raises(clause.Body)
                && clause.Body.Descendants().Skip(Math.Max(4, LargestRepetition / (leaves[place] - 1))).Any()
            )
            {
                var tested = choice
                    .Clauses.Select(each => each.Guard)
                    .Append(choice.Source.Subject)
                    .SelectMany(NamesIn);
                var bound = clause.Patterns.SelectMany(NamesIn).Concat(tested.Where(context.Values.ContainsKey));
                shared[place] = (new LocalVariable("clause"), [.. bound.Intersect(NamesIn(clause.Body))]);
            }
        }

        var tree = Tree(choice, context, known, (clause, inner, then) =>
            shared.TryGetValue(clause, out var body)
                ? Call(
                    new Expression.Local(body.Variable),
                    then.Resolve(body.Parameters.Select(name => inner.Values[name]))
                )
                : Lower(choice.Clauses[clause].Body, inner, then, next)
        );
        foreach (var (clause, (variable, names)) in shared)
        {
            var body = Function(names.Length, values =>
                Lower(choice.Clauses[clause].Body, context.Binding(names, values), known, next)
            );
            tree = Let(variable, body, tree);
        }

        return tree;
    }

    private Expression Tree(Choice choice, Context context, Knowledge known, Leaf leaf, Func<bool>? givesUp = null)
    {
        Expression From(int place, Expression[] subjects, Knowledge now)
        {
            program.Spend();
            if (place == choice.Clauses.Length || givesUp?.Invoke() == true)
            {
                // The compiler ends a case with a clause that takes anything, unless it knows that none is needed.
                return choice.Otherwise?.Invoke(subjects, now) ?? Stuck;
            }

            var clause = choice.Clauses[place];
            Expression Later(Knowledge then) => From(place + 1, subjects, then);
            return MatchAll(clause.Patterns, subjects, context, now, Later, (inner, then) =>
                Guard(clause.Guard, inner, then, passed => leaf(place, inner, passed), Later)
            );
        }

        return choice.Subjects(known, (subjects, now) => From(0, subjects, now));
    }

    private Expression Guard(CoreErlang guard, Context context, Knowledge known, Onward yes, Onward no) =>
        Lower(
            guard,
            context with
            {
                OnError = no,
            },
            known,
            new Sequel((value, then) => then.IfAtom(value, Notation.True, yes, no))
        );

    /// <param name="Subjects">Gives the values to match, perhaps after a test.</param>
    private sealed record Choice(
        CoreErlang.Case Source,
        Func<Knowledge, WithParts, Expression> Subjects,
        ImmutableArray<CaseClause> Clauses
    )
    {
        /// <summary>Where the subjects go if no clause takes them.</summary>
        public WithParts? Otherwise { get; init; }
    }
}
