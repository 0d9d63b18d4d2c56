namespace Relational.Kernel;

/// <summary>
/// The integers in a type, in time that follows its digits. The answers are exact for a regular type. Of any other,
/// what is not looked into counts as holding all integers or none.
/// </summary>
internal sealed class IntegerParts(Terms terms, Meter meter)
{
    private static readonly IntegerSet Naturals = IntegerSet.Range(0, null);
    private readonly Dictionary<(Term, bool), IntegerSet> integers = [];
    private readonly Dictionary<(Term, bool), IntegerSet> naturals = [];
    private readonly HashSet<Term> underWay = [];

    /// <summary>Holds every integer of the type.</summary>
    public IntegerSet AtMost(Term type) => IntegersOf(type, isOver: true);

    /// <summary>Holds only integers of the type.</summary>
    public IntegerSet AtLeast(Term type) => IntegersOf(type, isOver: false);

    /// <summary>The set of a range or of a numeral.</summary>
    public static IntegerSet? Literally(Term type) => type switch
    {
        { Number: { } number } => IntegerSet.Range(number, number),
        { Head: RangeDefinition range } => IntegerSet.Range(range.Low, range.High),
        _ => null,
    };

    private IntegerSet IntegersOf(Term type, bool isOver)
    {
        if (!integers.TryGetValue((type, isOver), out var set))
        {
            integers[(type, isOver)] = set = Literally(type) ?? NaturalsOf(type, isOver)
                .Union(NaturalsOf(Below(type, terms.Negative, isOver), isOver).Negate().Except(Naturals));
        }

        return set;
    }

    private IntegerSet NaturalsOf(Term type, bool isOver)
    {
        meter.Spend(4);
        if (naturals.TryGetValue((type, isOver), out var known))
        {
            return known;
        }

        IntegerSet Of(Term part) => NaturalsOf(part, isOver);
        return naturals[(type, isOver)] = Literally(type)?.Intersect(Naturals) ?? type.Kind switch
        {
            Kind.Union => type.Arguments.Select(Of).Aggregate((all, next) => all.Union(next)),
            Kind.Intersection => type.Arguments.Select(Of).Aggregate((all, next) => all.Intersect(next)),
            Kind.Not => Naturals.Except(NaturalsOf(type[0], !isOver)),
            Kind.Tag when type.Head == terms.Succ => Of(type[0]).Shift(1),
            Kind.Named when !underWay.Contains(type) => NaturalsOfBody(type, isOver),
            _ => Counted(type, isOver),
        };
    }

    private IntegerSet NaturalsOfBody(Term named, bool isOver)
    {
        underWay.Add(named);
        try
        {
            var steps = new List<int>();
            var start = NaturalsOf(WithoutSteps(terms.UnfoldGuarded(named), named, 0, steps), isOver);
            return steps.Aggregate(start, CloseUnderAdding);
        }
        finally
        {
            underWay.Remove(named);
        }
    }

    private static IntegerSet CloseUnderAdding(IntegerSet set, int step)
    {
        var closure = set;
        for (var residue = 0; residue < step; residue++)
        {
            var congruent = IntegerSet.Congruent(residue, step);
            if (set.Intersect(congruent).Hull is { } hull)
            {
                closure = closure.Union(congruent.Intersect(IntegerSet.Range(hull.Low, null)));
            }
        }

        return closure;
    }

    // Where a type recurs under nothing but <succ> and unions, it adds a constant to each of its own numbers.
    private Term WithoutSteps(Term type, Term self, int depth, List<int> steps)
    {
        if (type == self)
        {
            steps.Add(depth);
            return terms.Bottom;
        }

        var isFollowed = type.Has(Contents.Recursion) && (type.Kind == Kind.Union || type.Head == terms.Succ);
        var below = type.Kind == Kind.Union ? depth : depth + 1;
        return isFollowed ? terms.Map(type, part => WithoutSteps(part, self, below, steps)) : type;
    }

    // Takes off one <succ> after another, until what is left comes round again.
    private IntegerSet Counted(Term type, bool isOver)
    {
        var states = new List<Term>();
        for (; !states.Contains(type); type = Below(type, terms.Succ, isOver))
        {
            meter.Spend(states.Count);
            states.Add(type);
        }

        var (start, set) = (states.IndexOf(type), IntegerSet.Empty);
        foreach (var (number, state) in states.Index())
        {
            if (Below(Below(state, terms.Zero, isOver), Symbol.Unit, isOver) == terms.Top)
            {
                var later = IntegerSet.Congruent(number, states.Count - start);
                set = set.Union(later.Intersect(IntegerSet.Range(number, number < start ? number : null)));
            }
        }

        return set;
    }

    // The parts that give a value of the type under this head, as far as integers go. For the unit, TOP or BOT.
    private Term Below(Term type, Symbol head, bool isOver)
    {
        meter.Spend();
        return type.Kind switch
        {
            Kind.Top or Kind.Data => terms.Top,
            Kind.Union or Kind.Intersection => terms.Map(type, member => Below(member, head, isOver)),
            Kind.Not => terms.Not(Below(type[0], head, !isOver)),
            Kind.Named => Below(terms.UnfoldGuarded(type), head, isOver),
            _ when type.Head == head => type.Arguments.FirstOrDefault(terms.Top),
            _ when type.IsConstructed || type.Kind is Kind.Bottom or Kind.Field or Kind.Arrow => terms.Bottom,
            _ => isOver ? terms.Top : terms.Bottom,
        };
    }
}
