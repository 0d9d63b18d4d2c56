using System.Collections.Immutable;
using Relational.Automata;
using Relational.Inference;
using Relational.Language;

namespace Relational.Erlang;

/// <summary>A spec whose result is proved.</summary>
/// <param name="IsSafe">So is its safety.</param>
internal sealed record InferredSpec(
    ImmutableArray<ErlangType> Parameters,
    ErlangType Result,
    bool IsSafe,
    ImmutableArray<string> Assumes
);

/// <summary>Guesses the types of one function with the automata, and keeps what the kernel then proves.</summary>
internal sealed class SpecInference(CodeAnalysis code, FunctionId function, Budgets budget)
{
    private const int MostPatterns = 16;
    private const int MostNames = 16;

    private static readonly ErlangType Natural = new ErlangType.Integers(0, null);

    private readonly ErlangModule module = code.Codebase.Find(function.Module)!;

    /// <summary>
    /// Looks for the most general arguments that it is safe on. Null if not even <c>term()</c> is proved.
    /// </summary>
    public InferredSpec? Infer()
    {
        try
        {
            var guesses = new Guesses(this, Candidates());
            return guesses.SafeDomain() is { } domain && Describe(guesses, domain) is { IsSafe: true } safe
                ? safe
                : Describe(guesses, [.. Enumerable.Repeat<ImmutableArray<int>>([0], function.Arity)]);
        }
        catch (Exception failure)
            when (failure is OutOfBudgetException or NotSupportedException or InsufficientExecutionStackException)
        {
            return null;
        }
    }

    /// <summary>What it returns for these arguments.</summary>
    public InferredSpec? Infer(ImmutableArray<ErlangType> parameters)
    {
        try
        {
            return Describe(
                new Guesses(this, [.. parameters, .. Names()]),
                [.. parameters.Select((_, place) => ImmutableArray.Create(place))]
            );
        }
        catch (Exception failure)
            when (failure is OutOfBudgetException or NotSupportedException or InsufficientExecutionStackException)
        {
            return null;
        }
    }

    private static ErlangType WithIntegers(ErlangType pattern) =>
        pattern switch
        {
            ErlangType.Any => ErlangType.Integer,
            ErlangType.Tuple({ } items) => new ErlangType.Tuple([.. items.Select(WithIntegers)]),
            ErlangType.Map map => new ErlangType.Map([
                .. map.Associations.Select(each =>
                    each.IsRequired ? each with { Value = WithIntegers(each.Value) } : each
                ),
            ]),
            _ => pattern,
        };

    private static ErlangType Opened(ErlangType pattern) =>
        pattern is ErlangType.Map map
            ? new ErlangType.Map([.. map.Associations, .. ((ErlangType.Map)BuiltInTypes.AnyMap).Associations])
            : pattern;

    private IEnumerable<ErlangType> Names()
    {
        var zero = new ErlangTerm.Integer(0);
        var types = module
            .Types.Keys.Where(type => type.Arity == 0)
            .Select(type => ErlangTerm.Tagged("user_type", zero, new ErlangTerm.Atom(type.Name), ErlangTerm.Nil));
        var records = module.Records.Keys.Select(name =>
            ErlangTerm.Tagged(
                "type",
                zero,
                new ErlangTerm.Atom("record"),
                ErlangTerm.ListOf([ErlangTerm.Tagged("atom", zero, new ErlangTerm.Atom(name))])
            )
        );
        return types
            .Concat(records)
            .Select(form => code.Types.Read(form, module))
            .Where(type => type.Alternatives().Exists(member => member is ErlangType.Tuple or ErlangType.Map))
            .Take(MostNames);
    }

    /// <summary>The types to try for an argument, the more general ones first.</summary>
    private List<ErlangType> Candidates()
    {
        var hints = new CodeHints(code.Codebase, function);
        var patterns = hints
            .Patterns.Where(pattern => pattern is not ErlangType.Cells)
            .Take(MostPatterns)
            .Select(Opened)
            .ToList();
        var atoms = module
            .Functions[function]
            .Nodes.OfType<CoreErlang.Case>()
            .SelectMany(choice => choice.Clauses.SelectMany(clause => clause.Patterns))
            .Where(pattern => pattern is CoreErlang.Literal(ErlangTerm.Atom or ErlangTerm.Integer))
            .Select(CodeHints.TypeOf)
            .Distinct()
            .Take(MostPatterns);
        List<ErlangType> items =
        [
            ErlangType.Term,
            ErlangType.Number,
            ErlangType.Integer,
            new ErlangType.Atom(null),
            new ErlangType.Bits(0, 8),
            BuiltInTypes.AnyMap,
            new ErlangType.Tuple(null),
            ErlangType.ListOf(ErlangType.Term),
            .. Names(),
            .. patterns,
            .. patterns.Select(WithIntegers),
        ];
        var funs =
            from arity in Enumerable.Range(0, 4)
            from result in new[] { ErlangType.Term, ErlangType.Boolean }
            select new ErlangType.Fun([.. Enumerable.Repeat(ErlangType.Term, arity)], result);
        List<ErlangType> all =
        [
            .. items,
            .. items.Select(ErlangType.ListOf),
            new ErlangType.Cells(ErlangType.Term, new ErlangType.Nil()),
            new ErlangType.Cells(ErlangType.Integer, new ErlangType.Nil()),
            Natural,
            new ErlangType.Integers(1, null),
            ErlangType.Boolean,
            new ErlangType.Handle("pid"),
            .. atoms,
            .. funs,
        ];
        return [.. all.DistinctBy(new TypeSpelling(module.Name).Of)];
    }

    private InferredSpec? Describe(Guesses guesses, ImmutableArray<ImmutableArray<int>> domain)
    {
        ImmutableArray<ErlangType> parameters = [.. domain.Select(guesses.TypeOf)];
        foreach (var result in new[] { TypeSpelling.Writable(guesses.ResultOn(domain)), ErlangType.Term })
        {
            var prover = new SpecProver(
                code,
                function,
                [new SpecClause(parameters, result, ErlangTerm.Nil)],
                0,
                budget,
                default
            );
            prover.ProveAtOnce(SpecClaim.Result);
            if (prover.IsProved(SpecClaim.Result))
            {
                prover.ProveAtOnce(SpecClaim.Safety);
                return new InferredSpec(parameters, result, prover.IsProved(SpecClaim.Safety), [.. prover.Assumed]);
            }
        }

        return null;
    }

    private (LoweredProgram, List<CoreType>) Lower(List<ErlangType> types) =>
        LoweredProgram.Of(
            code,
            new ProgramPlan(
                function,
                CodeSelection.For(code, function, [Enumerable.Repeat(ErlangType.Term, function.Arity)]),
                new ValueLayout { Style = LayoutStyle.Sharp }
            ),
            program => types.ConvertAll(type => program.Types.Encode(type, Slack.Wider))
        );

    private int Arity => function.Arity;

    private Budgets Budget => budget;

    /// <summary>
    /// Runs the automata on domains. A domain has, for each argument, the numbers of the candidates that it joins.
    /// </summary>
    private sealed class Guesses
    {
        private readonly List<ErlangType> candidates;
        private readonly LoweredProgram program;
        private readonly List<CoreType> encoded;
        private readonly CallProver prover;
        private readonly int arity;

        public Guesses(SpecInference inference, List<ErlangType> candidates)
        {
            this.candidates = candidates;
            (program, encoded) = inference.Lower(candidates);
            prover = new CallProver(inference.Budget, default);
            arity = inference.Arity;
        }

        public ErlangType TypeOf(ImmutableArray<int> members) =>
            members is [var only]
                ? candidates[only]
                : new ErlangType.Union([.. members.Select(member => candidates[member])]);

        public ErlangType ResultOn(ImmutableArray<ImmutableArray<int>> domain)
        {
            var names = candidates.Zip(encoded).Where(each => each.First is ErlangType.Named { Name: not null });
            return new TypeDecoder(
                prover,
                program.Layout,
                [.. names.Select(each => (each.First, prover.AutomatonOf(each.Second)))]
            ).Decode(Run(domain).Result);
        }

        public ImmutableArray<ImmutableArray<int>>? SafeDomain()
        {
            ImmutableArray<ImmutableArray<int>> anything = [.. Enumerable.Repeat<ImmutableArray<int>>([0], arity)];
            if (!Run(anything).MayStick)
            {
                return anything;
            }

            // A type is worth trying only if some call with it returns.
            var useful = anything
                .Select(
                    (_, place) =>
                        Enumerable
                            .Range(0, candidates.Count)
                            .Where(candidate => !Run(anything.SetItem(place, [candidate])).Result.IsEmpty)
                            .ToList()
                )
                .ToList();
            var domains = Enumerable
                .Range(0, useful.Sum(each => each.Count))
                .SelectMany(total => Choices(useful, total));
            var found = domains
                .Take(Budgets.GuessedDomains)
                .FirstOrDefault(domain => Run(domain) is { MayStick: false, Result.IsEmpty: false });
            return found.IsDefault ? null : Widen(found, useful);
        }

        /// <summary>The domains whose places in their lists add up to a total.</summary>
        private static IEnumerable<ImmutableArray<ImmutableArray<int>>> Choices(List<List<int>> lists, int total)
        {
            if (lists.Count == 0)
            {
                return total == 0
                    ?
                    [
                        [],
                    ]
                    : [];
            }

            return lists[0]
                .Take(total + 1)
                .SelectMany((first, rank) => Choices(lists[1..], total - rank).Select(rest => rest.Insert(0, [first])));
        }

        private ImmutableArray<ImmutableArray<int>> Widen(
            ImmutableArray<ImmutableArray<int>> domain,
            List<List<int>> useful
        )
        {
            foreach (var (place, choices) in useful.Index())
            {
                foreach (var candidate in choices.Where(candidate => !Overlaps(domain[place], candidate)))
                {
                    var wider = domain.SetItem(place, domain[place].Add(candidate));
                    domain = Run(wider).MayStick ? domain : wider;
                }
            }

            return domain;
        }

        private bool Overlaps(ImmutableArray<int> members, int candidate) =>
            members.Any(member =>
                !prover
                    .Engine.Automata.Types.Meet(
                        prover.AutomatonOf(encoded[member]),
                        prover.AutomatonOf(encoded[candidate])
                    )
                    .IsEmpty
            );

        private Summary Run(ImmutableArray<ImmutableArray<int>> domain)
        {
            var parameters = domain.Select(members => TypeEncoder.Either(members.Select(member => encoded[member])));
            return prover.Summarise(program.Entry, program.DomainOf(parameters));
        }
    }
}
