using Relational.Automata;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>The functions and types of a module so far. A conjecture may speak of them though its goal does not.</summary>
internal sealed class Inventory(Engine engine)
{
    /// <summary>The values in scope where the claim in hand stands, the latest first. Few claims ask for them.</summary>
    public IEnumerable<Term> Visible { get; set; } = [];

    /// <summary>The aliases that their annotations use.</summary>
    public IEnumerable<Term> Types => Visible.Take(Budgets.Vocabulary)
        .Select(value => value.DeclaredType)
        .OfType<Term>()
        .SelectMany(AliasesIn)
        .Distinct();

    /// <summary>The functions that a goal's calls may come to, and then the module's latest.</summary>
    public List<Term> FunctionsFor(World world) =>
        [.. ReachedFrom(world).Union(Visible.Take(Budgets.Vocabulary).Where(value => value.Kind == Kind.Closure))];

    /// <summary>The named functions that a goal's calls may come to.</summary>
    public List<Term> ReachedFrom(World world)
    {
        var reached = world.Goal.Bounds.SelectMany(bound => Goal.SubtermsOf([bound], Kind.Closure, Contents.Closure))
            .Select(closure => (Function)closure.Head)
            .Distinct()
            .ToList();
        for (var index = 0; index < Math.Min(reached.Count, Budgets.Vocabulary); index++)
        {
            reached.AddRange(engine.CallGraph.Mentions(reached[index]).Except(reached).ToList());
        }

        return
        [
            .. reached.Where(function => function is { IsNamed: true, IsThunk: false, CaptureSlots: [] })
                .Select(function => engine.Terms.Make(function)),
        ];
    }

    /// <summary>What the function gives, if it is safe on all these arguments.</summary>
    public Automaton? ResultOf(Term function, Automaton argument) =>
        engine.Automata.Call(engine.Automata.AutomatonOfTemplate(function), argument) is { MayStick: false } summary
            ? summary.Result
            : null;

    private IEnumerable<Term> AliasesIn(Term type) => type.Kind switch
    {
        Kind.All => AliasesIn(engine.Terms.Open(type, _ => engine.Terms.Top).Body),
        Kind.Arrow or Kind.Pair => type.Arguments.SelectMany(AliasesIn),
        Kind.Named when !type.Has(Contents.Arrow) => [type],
        _ => [],
    };
}
