using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>
/// One made-up world, for testing a goal. A value that is known only by its type is invented as it is needed, and so is
/// each answer of such a function.
/// </summary>
internal sealed partial class SampleWorld
{
    private readonly Terms terms;
    private readonly ValueSampler sampler;
    private readonly HashSet<Term> inventing = [];
    private int depth;

    public SampleWorld(Engine engine, ValueSampler sampler, Random random, int size, int unfoldings)
    {
        (Engine, terms, this.sampler, Random, Size) = (engine, engine.Terms, sampler, random, size);
        Congruence = new Congruence(engine.Context);
        Functions = new SampleFunctions(this);
        Normaliser = new Normaliser(engine.Context, Congruence) { GroundFuel = unfoldings, Oracle = Functions.Answer };
    }

    public Engine Engine { get; }

    public Congruence Congruence { get; }

    public Normaliser Normaliser { get; }

    public SampleFunctions Functions { get; }

    public Random Random { get; }

    public int Size { get; }

    /// <summary>
    /// A value that must be in a relational type is drawn from its automaton and then checked. Otherwise it is built
    /// from the type's clauses, which reaches larger values but can get lost where several relations speak of one part.
    /// </summary>
    public bool DrawsBeforeChecking { get; set; }

    /// <summary>
    /// Each fact is decided, where otherwise it need only pass a test. Fewer worlds are found, and a claim that fails
    /// in one of them is false.
    /// </summary>
    public bool IsExact { get; init; }

    /// <summary>The values of the goal's variables in the last world that met its facts.</summary>
    public Dictionary<Term, Term> Model { get; private set; } = [];

    /// <summary>What the goal's type variables stood for in that world.</summary>
    public Dictionary<Term, Term> TypeChoices { get; private set; } = [];

    /// <summary>Null if no world was found that meets the facts; otherwise whether the claims hold there.</summary>
    public Truth? Run(Goal goal)
    {
        var variables = goal.Subterms(Kind.Closed, Contents.Closed);
        var choice = variables.ToDictionary(
            variable => variable,
            variable => terms.Variable(Kind.Open, variable.Index)
        );
        var opaques = goal.Subterms(Kind.Opaque, Contents.Opaque).FindAll(opaque => !Functions.IsMadeUp(opaque));
        var next = goal.NextNumber;
        foreach (var opaque in opaques)
        {
            choice[opaque] = Congruence.Values.GetValueOrDefault(opaque) ?? terms.Variable(Kind.Open, next++);
        }

        ChooseTypes(goal, choice);
        Bound Opened(Bound bound) =>
            bound.Map(side => terms.Replace(side, choice, Contents.Variable | Contents.Opaque));

        var facts = InDrawingOrder(
        [
            .. goal.Facts.Select(fact => fact.Bound),
            .. opaques
                .Where(opaque => !goal.Declared.Contains(opaque))
                .Select(opaque => new Bound(opaque, ((OpaqueSymbol)opaque.Head).Type)),
        ]);
        var drawn = goal.Facts
            .Where(fact => DrawsBeforeChecking && fact.Lower.Kind == Kind.Closed && fact.Upper.Has(Contents.Exists))
            .Select(fact => fact.Bound with { Upper = Widened(fact.Upper) });
        var inventor = new SampleDerivation(this, SamplePurpose.Invent, next);
        if (!inventor.Solve(drawn.Concat(facts).Select(Opened), Size + 2, Budgets.SampleSteps, () => true))
        {
            return null;
        }

        Model = variables
            .Concat(opaques)
            .ToDictionary(variable => variable, variable => inventor.Complete(choice[variable]));
        TypeChoices = choice
            .Where(entry => entry.Key.Kind == Kind.TypeVariable)
            .ToDictionary(entry => entry.Key, entry => inventor.Resolve(entry.Value));

        // A call in a fact may have met one of these in a function's body, and given it another value.
        bool HasTwoValues(Term opaque) => Congruence.Values.TryGetValue(opaque, out var met) && met != Model[opaque];
        if (IsExact && opaques.Exists(HasTwoValues))
        {
            return null;
        }

        opaques.ForEach(opaque => Congruence.Values[opaque] = Model[opaque]);
        var claims = goal
            .Claims.Select(claim => Opened(claim).Map(inventor.Resolve))
            .Select(claim => (Lower: Evaluate(claim.Lower), Upper: Evaluate(claim.Upper)))
            .ToList();
        return claims.Exists(claim => claim.Lower is null || claim.Upper is null)
            ? null
            : Check([.. claims.Select(claim => new Bound(claim.Lower!, claim.Upper!))], next);
    }

    /// <summary>The value of a term without variables, or null if it does not return or takes too long.</summary>
    public Term? Evaluate(Term term)
    {
        if (!term.Has(Contents.Call | Contents.Opaque))
        {
            return term;
        }

        var known = Congruence.Values.Count;
        var value = Normaliser.Normalise(term);
        while (value is not null && (InventFor(value) || known < Congruence.Values.Count))
        {
            known = Congruence.Values.Count;
            Normaliser.Forget();
            value = Normaliser.Normalise(value);
        }

        return value is not null && value.Subterms(Contents.Call).Exists(part => part.Callee is not null)
            ? null
            : value;
    }

    public Term? Sample(Automata.Automaton automaton) =>
        sampler.Sample(automaton, Random.Next(Size + 1), Random, atom => Invent(atom));

    /// <summary>
    /// A value of the type is a function to be made up, and not one of some closures that automata know.
    /// </summary>
    public bool CallsForNewFunction(Term type) =>
        Functions.CanMakeUp(type)
        && !Array.Exists(Engine.Automata.AutomatonOf(type).Alternatives, alternative => alternative.Head is Function);

    /// <summary>A random value of the type, or null if none is found.</summary>
    public Term? Invent(Term type)
    {
        if (CallsForNewFunction(type))
        {
            return SampleFunctions.MakeUp(terms, type);
        }

        var (inventor, value) = (new SampleDerivation(this, SamplePurpose.Invent, 1), terms.Variable(Kind.Open, 0));
        if (type.Kind == Kind.TypeVariable || inventing.Count > Budgets.SampleCallDepth || !inventing.Add(type))
        {
            return null;
        }

        var isFound = inventor.Solve([new Bound(value, type)], Size + 2, Budgets.SampleSteps, () => true);
        inventing.Remove(type);
        return isFound ? inventor.Complete(value) : null;
    }

    /// <summary>
    /// Gives a value to one piece of opaque data in a term; false if there is none, or none is found. Opaque data that
    /// a function's body mentions comes to light only when it is returned, matched or passed to a made-up function.
    /// </summary>
    public bool InventFor(Term value)
    {
        var blockers = value
            .Subterms(Contents.Call)
            .Select(call => Normaliser.BlockerOf(call)?.Value)
            .OfType<Term>()
            .ToList();
        var wanted = blockers
            .Prepend(value)
            .SelectMany(term => term.Subterms(Contents.Opaque))
            .FirstOrDefault(part =>
                part.Kind == Kind.Opaque && !Functions.IsMadeUp(part) && !Congruence.Values.ContainsKey(part)
            );
        if (wanted is null || Invent(((OpaqueSymbol)wanted.Head).Type) is not { } invented)
        {
            return false;
        }

        Congruence.Values[wanted] = invented;
        return true;
    }

    // A variable that an equation gives a value to is not drawn by itself, and other calls wait for that value.
    private static IEnumerable<Bound> InDrawingOrder(List<Bound> facts)
    {
        static IEnumerable<Term> Named(Term form) =>
            form.Kind == Kind.Closed ? [form]
            : form.Kind == Kind.Call || !form.Has(Contents.Closed) ? []
            : form.Arguments.SelectMany(Named);

        var defined = facts
            .Where(fact => fact.Lower.Has(Contents.Call) || fact.Upper.Kind == Kind.Field)
            .SelectMany(fact => Named(fact.Upper).Where(variable => !fact.Lower.Contains(variable)))
            .ToList();
        return facts.OrderBy(fact =>
            fact.Has(Contents.Call) ? (defined.Except(Named(fact.Upper)).Any(fact.Contains) ? 3 : 2)
            : fact.Upper.Has(Contents.Exists) || fact.Upper.Kind == Kind.Field ? 0
            : defined.Contains(fact.Lower) ? 4
            : 1);
    }

    private Term Widened(Term type) => Engine.Automata.Types.TypeOf(Engine.Automata.AutomatonOf(type));

    // A type variable is its bound, or the values that it must hold, or a few values that are like no others.
    private void ChooseTypes(Goal goal, Dictionary<Term, Term> choice)
    {
        foreach (
            var variable in goal.Subterms(Kind.TypeVariable, Contents.TypeVariable)
                .Where(variable => variable.Index > 0)
        )
        {
            var bound = goal
                .Facts.FirstOrDefault(fact => fact.Lower == variable && !fact.Upper.Has(Contents.TypeVariable))
                .Upper;
            var members = goal.Facts.Where(fact => fact.Upper == variable).Select(fact => fact.Lower).ToList();
            var isPinned = members.Exists(member =>
                member.Kind != Kind.Closed || goal.Facts.Count(other => other.Bound.Contains(member)) > 1
            );
            choice[variable] = (bound ?? (isPinned ? terms.Union(members) : null)) is { } given
                ? terms.Replace(given, choice)
                : terms.Tag(
                    $"?{depth}.{variable.Index}",
                    terms.Union(terms.Numeral(0), terms.Numeral(1), terms.Numeral(2))
                );
        }
    }
}
