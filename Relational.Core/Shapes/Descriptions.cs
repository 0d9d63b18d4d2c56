using Relational.Automata;
using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>
/// Describes declared types as automata, roughly: a union of pairs becomes a pair of unions, an intersection keeps one
/// member, and a variable that a relation constrains becomes the matching column of that relation.
/// </summary>
internal sealed class Descriptions(Heads heads, StructuralInclusion structure)
{
    private readonly Terms terms = heads.Terms;
    private readonly StructuralInclusion structure = structure;
    private readonly Dictionary<Term, State> described = [];
    private readonly Dictionary<Term, WholeType> atoms = [];

    // Aliases that double would each fill a graph, so all descriptions share one allowance, which grows with each.
    private long nodesLeft = Budgets.ShapeFlows;

    /// <summary>
    /// The variables of its <c>ALL</c>s are holes; its free variables are atoms that stay as they are.
    /// </summary>
    public State Of(Term type)
    {
        if (!described.TryGetValue(type, out var description))
        {
            nodesLeft = Math.Max(nodesLeft, 0) + Budgets.ShapeDescriptionIncome;
            var node = new Loader(this, heads, new FlowGraph(heads)).Load(type);
            described[type] = description =
                heads.Compaction.Read(node, new CompactionOptions(Optimism.Undecided) { IsDescription = true });
        }

        return description;
    }

    /// <summary>A new type variable that is described as a hole.</summary>
    public WholeType NewHole()
    {
        var variable = terms.Temporary(Kind.TypeVariable);
        return atoms[variable] = new WholeType(variable) { IsHole = true };
    }

    public WholeType AtomOf(Term type)
    {
        if (!atoms.TryGetValue(type, out var atom))
        {
            atoms[type] = atom = new WholeType(type);
            atom.Inside = InsideOf(type);
        }

        return atom;
    }

    /// <summary>All the natural numbers, or all the integers if that is too few for a range or a numeral.</summary>
    public State Around(Term integers) =>
        Of(IntegerParts.Literally(integers)!.Hull is ({ Sign: >= 0 }, _) ? terms.Range(0, null) : terms.Integers);

    private State? InsideOf(Term type) => type.Kind switch
    {
        _ when AutomatonTypes.IsLeftWhole(type) => Around(type),
        Kind.Named => Of(terms.Unfold(type)),
        Kind.All => Of(type),
        _ => null,
    };

    // No automaton can demand polymorphism, so such a type is kept whole where it has a name or is a parameter.
    private bool IsKeptWhole(Term type) =>
        terms.Expand(type).Kind == Kind.All && !type.Has(Contents.Variable) && !Weakening.IsRelational(type);

    private sealed class Loader(Descriptions owner, Heads heads, FlowGraph graph)
    {
        private readonly Terms terms = owner.terms;
        private readonly Dictionary<Term, Node> loaded = [];

        public Node Load(Term type)
        {
            if (!loaded.TryGetValue(type, out var node))
            {
                loaded[type] = node = graph.NewNode();
                foreach (var source in graph.IsFull || --owner.nodesLeft < 0 ? [] : Sources(type))
                {
                    graph.Connect(source, node);
                }
            }

            return node;
        }

        private IEnumerable<Node> Sources(Term type) => type.Kind switch
        {
            Kind.Bottom => [],
            Kind.Data => [Form(owner.AtomOf(type), [])],
            Kind.Tag or Kind.Named when AutomatonTypes.IsLeftWhole(type) => [Form(owner.AtomOf(type), [])],
            Kind.Record when type.Head is RecordSymbol { IsOpen: false, Labels: [_, ..] labels } =>
                [graph.NodeOf(heads.Record(labels.Zip(Array.ConvertAll(type.Arguments, Load))))],
            Kind.Unit or Kind.Tag or Kind.Pair => [Form(type.Head, Array.ConvertAll(type.Arguments, Load))],
            Kind.Arrow => [Form(Symbol.Arrow, [LoadParameter(type[0]), Load(type[1])])],
            Kind.Union => type.Arguments.Select(Load),
            Kind.Field or Kind.Intersection => LoadIntersection(type),
            Kind.Named when !owner.IsKeptWhole(type) => [Load(terms.Unfold(type))],
            Kind.Named or Kind.TypeVariable or Kind.Closed => [Form(owner.AtomOf(type), [])],
            Kind.Exists or Kind.All => [LoadBinder(type)],
            _ => [graph.Anything()],
        };

        private Node LoadParameter(Term type) => owner.IsKeptWhole(type) ? Form(owner.AtomOf(type), []) : Load(type);

        private Node Form(Symbol head, Node[] parts) => graph.NodeOf(new Case<Node>(head, parts));

        private IEnumerable<Term> MembersOf(Term type) =>
            terms.Expand(type) is { Kind: Kind.Intersection } expanded
                ? expanded.Arguments.SelectMany(MembersOf)
                : [terms.Expand(type)];

        private IEnumerable<Node> LoadIntersection(Term type)
        {
            // Taking a value out of a type is no trouble to describe, and a divisor needs it.
            if (type.Arguments is [{ IsRegular: true } kept,
                { Kind: Kind.Not, Arguments: [{ IsOwnType: true } removed] }]
                && owner.structure.Missing(kept, removed) is { Kind: not Kind.Intersection } rest)
            {
                return [Load(rest)];
            }

            var members = MembersOf(type).Where(member => member.Kind is not (Kind.Not or Kind.Top)).ToList();
            if (members.Exists(member => member.Kind == Kind.Field))
            {
                var fields = members.Where(member => member.Kind == Kind.Field).DistinctBy(field => field.Head);
                return [graph.NodeOf(heads.Record(fields.Select(field => ((Label)field.Head, Load(field[0])))))];
            }

            return members.Count == 0 ? [graph.Anything()]
                : members.TrueForAll(member => member.Has(Contents.Arrow)) ? members.Select(Load)
                : [Load(members.MinBy(member => member.Head is Numbered ? 2 : member.Has(Contents.Exists) ? 1 : 0)!)];
        }

        private Node LoadBinder(Term type)
        {
            var opened = terms.Open(type);
            var unbounded = opened.Variables.ToHashSet();
            foreach (var variable in opened.Variables)
            {
                loaded[variable] = graph.NewNode();
            }

            // Each variable takes one bound: its own if it has one, or else the last, which tends to be the recursive
            // one.
            foreach (var (lower, upper) in opened.Constraints.Reverse()
                .OrderBy(bound => bound.Lower.Head is not Numbered))
            {
                if (unbounded.Remove(upper))
                {
                    graph.Connect(Load(lower), loaded[upper]);
                }
                else
                {
                    Bind(lower, Load(upper), unbounded);
                }
            }

            foreach (var variable in opened.Variables.Where(unbounded.Contains))
            {
                graph.Connect(type.Kind == Kind.All ? Form(owner.NewHole(), []) : graph.Anything(), loaded[variable]);
            }

            return Load(opened.Body);
        }

        private void Bind(Term pattern, Node source, HashSet<Term> unbounded)
        {
            if (unbounded.Remove(pattern))
            {
                graph.Connect(source, loaded[pattern]);
            }
            else if (pattern.Kind == Kind.Intersection)
            {
                Array.ForEach(pattern.Arguments, member => Bind(member, source, unbounded));
            }
            else if (pattern.Kind is Kind.Tag or Kind.Pair or Kind.Field && pattern.Has(Contents.Variable))
            {
                var parts = Array.ConvertAll(pattern.Arguments, _ => graph.NewNode());
                var form = pattern.Kind == Kind.Field
                    ? heads.Record([((Label)pattern.Head, parts[0])])
                    : new(pattern.Head, parts);
                graph.Require(source, new Demand([form], Openness.Open));
                foreach (var (part, node) in pattern.Arguments.Zip(parts))
                {
                    Bind(part, node, unbounded);
                }
            }
        }
    }
}
