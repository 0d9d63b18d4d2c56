using System.Collections.Immutable;
using System.Numerics;
using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>
/// The backtracking search of proof subtyping: it tries the alternatives (a member of a union, a clause of a fixed
/// point, a fact, a witness for an open variable) one by one, and enumerates the choices of open variables that meet
/// all claims. It never splits into cases and never uses a hypothesis, so a claim that comes round again is a failure.
/// </summary>
internal class Derivation(Engine engine, Congruence congruence, int firstNumber)
{
    private readonly Dictionary<Term, Term> chosen = [];
    private readonly Stack<Term> trail = [];
    private int nextNumber = firstNumber;
    private long lastStep;

    /// <summary>Some alternative was given up without being refuted, so a failure is not a refutation.</summary>
    public bool WasCut { get; protected set; }

    /// <summary>Gets the reasons on the way to the solution, if the kernel is to check them.</summary>
    public ReasonLog? Log { get; init; }

    protected Engine Engine { get; } = engine;

    protected Terms Terms { get; } = engine.Terms;

    protected Congruence Congruence { get; } = congruence;

    /// <summary>
    /// Calls <paramref name="accept"/> for each solution until it returns true; then the choices stay in place.
    /// </summary>
    /// <param name="depth">How many unfoldings in a row may fail to shrink a claim.</param>
    public bool Solve(IEnumerable<Bound> claims, int depth, long steps, Func<bool> accept)
    {
        var outer = lastStep;
        lastStep = Engine.Meter.Steps + steps;
        var solved = Solve(Push(null, claims, new Lineage(depth, null, null)), accept);
        lastStep = outer;
        return solved;
    }

    /// <summary>The term with the choices made so far.</summary>
    public Term Resolve(Term term) => ResolveFrom(term, 0);

    protected Term NewVariable() => Terms.Variable(Kind.Open, nextNumber++);

    protected void Choose(Term variable, Term value)
    {
        chosen[variable] = value;
        trail.Push(variable);
    }

    /// <summary>Does work that is not to count against this search's steps.</summary>
    protected T Uncounted<T>(Func<T> work)
    {
        var before = Engine.Meter.Steps;
        var result = work();
        lastStep += Engine.Meter.Steps - before;
        return result;
    }

    /// <summary>
    /// The ways to prove a claim from a fact: that the value is within its lower side, and then some equations.
    /// </summary>
    protected virtual IEnumerable<Bound[]> Shortcuts(Term value, Term type) => [];

    /// <summary>Settles a claim at once, if that can be done; its value is then not taken apart.</summary>
    protected virtual bool? Settle(ref Term value, ref Term type) => null;

    /// <summary>What a claim about an operator or a condition comes to; see <see cref="Reason.Computed"/>.</summary>
    protected virtual Bound[]? Computed(Bound claim) => null;

    /// <summary>Decides a claim whose type is not taken apart here, such as an arrow.</summary>
    protected virtual Truth Judge(Term lower, Term upper) => Truth.Maybe;

    protected virtual IEnumerable<Term> InOrder(List<Term> members, int depth) => members;

    private static Agenda? Push(Agenda? rest, IEnumerable<Bound> claims, Lineage lineage) =>
        claims.Reverse().Aggregate(rest, (next, claim) => new Agenda(claim, lineage, next));

    // Small terms are paid for by the step that made them.
    private Term ResolveFrom(Term term, int depth)
    {
        const int FreeDepth = 8;
        if (!term.Has(Contents.Open))
        {
            return term;
        }

        Engine.Meter.Spend(depth > FreeDepth ? 1 : 0);
        return chosen.TryGetValue(term, out var value)
            ? ResolveFrom(value, depth)
            : Terms.Map(term, part => ResolveFrom(part, depth + 1));
    }

    private void Undo(int mark)
    {
        while (trail.Count > mark)
        {
            chosen.Remove(trail.Pop());
        }
    }

    private bool Solve(Agenda? agenda, Func<bool> accept)
    {
        Engine.Meter.Spend(2);
        if (agenda is null || Engine.Meter.Steps > lastStep)
        {
            WasCut |= agenda is not null;
            return agenda is null && accept();
        }

        var (claim, lineage, rest) = Select(agenda);
        var (value, type, mark) = (Resolve(claim.Lower), Resolve(claim.Upper), trail.Count);
        var solved = Settle(ref value, ref type) is { } settled
            ? settled && Because(value, type, null, rest, accept)
            : TakeShortcut(value, type, lineage, rest, accept) || TakeApart(value, type, lineage, rest, accept);
        if (!solved)
        {
            Undo(mark);
        }

        return solved;
    }

    // A claim that would have to guess waits for those that may solve its variables.
    private Agenda Select(Agenda agenda)
    {
        var skipped = ImmutableStack<Agenda>.Empty;
        for (var item = agenda; item is not null; (skipped, item) = (skipped.Push(item), item.Next))
        {
            if (!MustGuess(item.Claim))
            {
                return item with
                {
                    Next = skipped.Aggregate(item.Next, (next, earlier) => earlier with { Next = next }),
                };
            }
        }

        return agenda;
    }

    protected virtual bool MustGuess(Bound claim) =>
        claim.Has(Contents.Open)
        && claim.Upper.Kind switch
        {
            Kind.Not or Kind.Arrow or Kind.All or Kind.Safe or Kind.Returns => claim.Map(Resolve).Has(Contents.Open),
            Kind.Named or Kind.Union or Kind.Field or Kind.TypeVariable => IsBlank(Resolve(claim.Lower)),
            _ => !claim.Lower.IsValue,
        };

    private static bool IsBlank(Term value) =>
        value.Kind == Kind.Open || (value.Kind == Kind.Pair && IsBlank(value[0]) && IsBlank(value[1]));

    private bool TakeShortcut(Term value, Term type, Lineage lineage, Agenda? rest, Func<bool> accept) =>
        lineage.Depth >= 0
        && Shortcuts(value, type)
            .Any(claims =>
                Because(
                    value,
                    type,
                    new Reason.Via(claims[0].Upper),
                    Push(rest, claims, lineage with { Depth = lineage.Depth - 1 }),
                    accept
                )
            );

    private bool Because(Term value, Term type, Reason? reason, Agenda? rest, Func<bool> accept)
    {
        var mark = Log?.Count ?? 0;
        Log?.Add(value, type, reason);
        if (Solve(rest, accept))
        {
            return true;
        }

        Log?.Truncate(mark);
        return false;
    }

    private bool TakeApart(Term value, Term type, Lineage lineage, Agenda? rest, Func<bool> accept)
    {
        bool Then(params IEnumerable<Bound> claims) => By(null, claims);
        bool By(Reason? reason, params IEnumerable<Bound> claims) =>
            Because(value, type, reason, Push(rest, claims, lineage), accept);

        if (value == type || type.Kind == Kind.Top)
        {
            return Then();
        }

        if (!value.IsValue)
        {
            return Passes(Judge(value, type)) && Then();
        }

        if (type.Kind == Kind.Open || (value.Kind == Kind.Open && type.IsValue))
        {
            var (variable, choice) = type.Kind == Kind.Open ? (type, value) : (value, type);
            return !choice.Contains(variable) && Chosen(variable, choice) && Then();
        }

        if (Computed(new Bound(value, type)) is { } premises)
        {
            return By(new Reason.Computed(), premises);
        }

        switch (type.Kind)
        {
            case var _ when value.Number is not null && type.IsRegular:
                return Passes(Congruence.Test(value, type)) && Then();
            case Kind.Named when value.Kind == Kind.Open && type.Head is RangeDefinition range:
                return ChooseNumber(value, range, () => Then());
            case Kind.Image when value.Kind == Kind.Call:
            case var _ when value.Head == type.Head && (type.IsConstructed || type.Kind == Kind.Call):
                return By(new Reason.Parts(), Bound.Between(value, type));
            case Kind.Tag or Kind.Pair or Kind.Record when value.Kind == Kind.Open:
                return Chosen(value, Terms.Map(type, _ => NewVariable())) && Then(new Bound(value, type));
            case Kind.Field when Congruence.FieldOf(value, type.Head) is { } field:
                return By(new Reason.Parts(), new Bound(field, type[0]));
            case Kind.Field when value.Kind == Kind.Open:
                return ChooseRecord(value, type, rest) && Then(new Bound(value, type));
            case Kind.Intersection:
                return By(
                    new Reason.Via([.. type.Arguments]),
                    type.Arguments.Select(member => new Bound(value, member))
                );
            case Kind.Union:
                return InOrder(Congruence.Viable(value, type), lineage.Depth)
                    .Any(member => By(new Reason.Via(member), new Bound(value, member)));
            case Kind.Exists:
                var opened = Terms.Open(type, _ => NewVariable());
                return By(
                    new Reason.Witnesses(opened.Variables),
                    [new Bound(value, opened.Body), .. opened.Constraints]
                );
            case Kind.Named:
                return Unfold(value, type, lineage) is { } below
                    && Because(
                        value,
                        type,
                        new Reason.Unfold(),
                        Push(rest, [new Bound(value, Terms.UnfoldGuarded(type))], below),
                        accept
                    );
            default:
                return Passes(
                        Congruence.Test(value, type) is not Truth.Maybe and var truth ? truth : Judge(value, type)
                    ) && Then();
        }
    }

    // A few of the numbers nearest to zero are tried.
    private bool ChooseNumber(Term variable, RangeDefinition range, Func<bool> then)
    {
        var (left, mark) = (IntegerSet.Range(range.Low, range.High), trail.Count);
        for (var tried = 0; tried < Budgets.GuessedNumbers && left.NearestZero() is { } number; tried++)
        {
            if (Chosen(variable, Terms.Numeral(number)) && then())
            {
                return true;
            }

            Undo(mark);
            left = left.Except(IntegerSet.Range(number, number));
        }

        WasCut |= !left.IsEmpty;
        return false;
    }

    // The record has the fields that are asked of it so far. Wider ones would do too, so not all solutions are listed.
    private bool ChooseRecord(Term variable, Term field, Agenda? rest)
    {
        var labels = new List<Label> { (Label)field.Head };
        for (; rest is not null; rest = rest.Next)
        {
            if (rest.Claim.Upper.Kind == Kind.Field && Resolve(rest.Claim.Lower) == variable)
            {
                labels.Add((Label)rest.Claim.Upper.Head);
            }
        }

        WasCut = true;
        return Chosen(variable, Terms.Record(labels.Distinct().Select(label => (label, NewVariable())).ToList()));
    }

    private Lineage? Unfold(Term value, Term named, Lineage lineage)
    {
        if (!((TypeDefinition)named.Head).IsRecursive)
        {
            return lineage;
        }

        var (claim, weight) = (new Bound(value, named), Weight(value));
        for (var above = lineage; above.Atom is { } atom && atom.Weight <= weight; above = above.Parent!)
        {
            if (atom.Claim.Map(Resolve) == claim)
            {
                return null;
            }
        }

        var depth =
            lineage.Depth
            - (
                weight > 0 && (lineage.Atom is not { } parent || weight < parent.Weight || parent.Claim.Upper != named)
                    ? 0
                    : 1
            );
        WasCut |= depth < 0;
        return depth < 0 ? null : new Lineage(depth, (claim, weight), lineage);
    }

    // The constructors that an unfolding could consume.
    private static int Weight(Term value) =>
        value.Number is { } number ? (int)BigInteger.Min(BigInteger.Abs(number) + 2, Budgets.DerivedSize)
        : value.IsRegular && value.Size > Budgets.NumeralSize && value.Kind == Kind.Pair ? value.Arguments.Sum(Weight)
        : !value.Has(Contents.Open | Contents.Closed) ? value.Size
        : !value.IsConstructed ? 0
        : (value.Kind == Kind.Pair ? 0 : 1) + value.Arguments.Sum(Weight);

    private bool Chosen(Term variable, Term value)
    {
        Choose(variable, value);
        return true;
    }

    private bool Passes(Truth truth)
    {
        WasCut |= truth == Truth.Maybe;
        return truth == Truth.Yes;
    }

    /// <summary>The unfoldings that led to a claim.</summary>
    private sealed record Lineage(int Depth, (Bound Claim, int Weight)? Atom, Lineage? Parent);

    private sealed record Agenda(Bound Claim, Lineage Lineage, Agenda? Next);
}
