using Relational.Automata;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>
/// The functions and types of a module so far. A conjecture may speak of them though its goal does not.
/// </summary>
internal sealed class Inventory(Engine engine)
{
    /// <summary>
    /// The values in scope where the claim in hand stands, the latest first. Few claims ask for them.
    /// </summary>
    public IEnumerable<Term> Visible { get; set; } = [];

    /// <summary>The aliases that their annotations use.</summary>
    public IEnumerable<Term> Types =>
        Visible
            .Take(Budgets.Inventory)
            .Select(value => value.DeclaredType)
            .OfType<Term>()
            .SelectMany(AliasesIn)
            .Distinct();

    /// <summary>The functions that a goal's calls may come to, and then the module's latest.</summary>
    public List<Term> FunctionsFor(World world) =>
        [.. ReachedFrom(world).Union(Visible.Take(Budgets.Inventory).Where(value => value.Kind == Kind.Closure))];

    /// <summary>The named functions that a goal's calls may come to.</summary>
    public List<Term> ReachedFrom(World world) =>
        [
            .. Mentioned(world)
                .Where(function =>
                    function
                        is { IsNamed: true, IsThunk: false, CaptureSlots: [] }
                            or { IsLoop: true, IsThunk: false, CaptureSlots: [] }
                )
                .Select(function => engine.Terms.Make(function)),
        ];

    /// <summary>The goal computes with the built-in operators, and not with loops over tags alone.</summary>
    public bool UsesOperators(World world) =>
        world.Goal.Bounds.Any(bound => bound.Has(Contents.Primitive)) || Mentioned(world).Exists(Calls.UsesOperators);

    /// <summary>The loop that a function joins lists with, if it comes to one.</summary>
    public Term? AppendUsedBy(Function function)
    {
        var terms = engine.Terms;
        var (first, second, rest) = (terms.Numeral(1), terms.Numeral(2), terms.Numeral(3));
        var normaliser = new Normaliser(engine.Context, new Congruence(engine.Context))
        {
            GroundFuel = Budgets.ExploredUnfoldings,
        };
        var lists = terms.Pair(terms.List([first, second]), terms.List([rest]));
        return Mentioned([function])
            .Where(other => other is { IsLoop: true, CaptureSlots: [] })
            .Select(other => terms.Make(other))
            .FirstOrDefault(other =>
                normaliser.Normalise(terms.Call(other, lists)) == terms.List([first, second, rest])
                && normaliser.Normalise(terms.Call(other, terms.Pair(lists[1], lists[0])))
                    == terms.List([rest, first, second])
            );
    }

    private List<Function> Mentioned(World world) =>
        Mentioned(world.Goal.Subterms(Kind.Closure, Contents.Closure).Select(closure => (Function)closure.Head));

    private List<Function> Mentioned(IEnumerable<Function> functions)
    {
        var reached = functions.Distinct().ToList();
        for (var index = 0; index < Math.Min(reached.Count, Budgets.Inventory); index++)
        {
            reached.AddRange(engine.CallGraph.Mentions(reached[index]).Except(reached).ToList());
        }

        return reached;
    }

    /// <summary>What the function gives, if it is safe on all these arguments.</summary>
    public Automaton? ResultOf(Term function, Automaton argument) =>
        engine.Automata.Call(engine.Automata.AutomatonOfTemplate(function), argument) is { MayStick: false } summary
            ? summary.Result
            : null;

    private IEnumerable<Term> AliasesIn(Term type) =>
        type.Kind switch
        {
            Kind.All => AliasesIn(engine.Terms.Open(type, _ => engine.Terms.Top).Body),
            Kind.Arrow or Kind.Pair => type.Arguments.SelectMany(AliasesIn),
            Kind.Named when !type.Has(Contents.Arrow) => [type],
            _ => [],
        };
}
