using System.Collections.Immutable;
using Relational.Language;

namespace Relational.Kernel;

/// <summary>
/// What some facts and the denial of a claim say of the numbers of their values; see <see cref="Polynomials"/>. All
/// their calls are taken to return. What cannot be said in arithmetic is left out.
/// </summary>
internal sealed class IntegerProblem(Context context)
{
    private readonly Terms terms = context.Terms;
    private int divisions;
    private int multiples;

    public Polynomials Polynomials { get; } = new(context.Terms, context.Meter);

    public List<Disjunction> Parts { get; } = [];

    /// <summary>The parts hold only if these values are integers.</summary>
    public List<Term> Integers { get; } = [];

    public void Assume(Bound fact)
    {
        var (value, type) = fact;
        if (value.Operator is { IsComparison: true } test && (type == terms.True || type == terms.False))
        {
            Compare(test.Kind, value[1][0], value[1][1], holds: type == terms.True);
        }
        else if (type.IsValue)
        {
            Compare(PrimitiveKind.Equal, value, type, holds: true);
        }
        else if (context.Regular.IsSubtype(type, terms.Integers))
        {
            Confine(value, context.Regular.Integers.AtMost(type));
        }
    }

    public void Deny(Bound claim)
    {
        var (value, type) = claim;
        if (value.Operator is { IsComparison: true } && (type == terms.True || type == terms.False))
        {
            Assume(claim with { Upper = terms.Boolean(type == terms.False) });
        }
        else if (type.IsValue || (type.Kind == Kind.Not && type[0].IsValue))
        {
            Compare(PrimitiveKind.Equal, value, type.IsValue ? type : type[0], holds: !type.IsValue);
        }
        else if (type.Kind != Kind.Bottom)
        {
            Integers.Add(value);
            Confine(value, context.Regular.Integers.AtLeast(type).Complement());
        }
    }

    private void Compare(PrimitiveKind kind, Term left, Term right, bool holds)
    {
        var gap = Polynomials.Of(left) - Polynomials.Of(right);
        var comparison = kind switch
        {
            PrimitiveKind.Less => Comparison.AtLeast(-1, gap),
            PrimitiveKind.LessOrEqual => Comparison.AtLeast(0, gap),
            PrimitiveKind.Greater => Comparison.AtLeast(gap, 1),
            PrimitiveKind.GreaterOrEqual => Comparison.AtLeast(gap, 0),
            _ => Comparison.Equal(gap, 0),
        };
        holds ^= kind == PrimitiveKind.NotEqual;

        // Two values that are not both integers may differ and yet have one number.
        Integers.AddRange(comparison.IsEquation && !holds ? [left, right] : []);
        Add(holds ? Disjunction.Of(comparison) : Disjunction.Not(comparison));
    }

    private void Confine(Term value, IntegerSet set)
    {
        var number = Polynomials.Of(value);
        var cases = new List<ImmutableArray<Comparison>>();
        foreach (var (low, high, period, residues) in set.Pieces)
        {
            List<Comparison> bounds = low is { } least ? [Comparison.AtLeast(number, least)] : [];
            bounds.AddRange(high is { } most ? [Comparison.AtLeast(most, number)] : []);

            // Terms have numbers from zero up, so a negative one is a new unknown.
            var multiple = period * Polynomial.Unknown(--multiples);
            foreach (var residue in residues)
            {
                cases.Add(period == 1 ? [.. bounds] : [.. bounds, Comparison.Equal(number, multiple + residue)]);
            }
        }

        Add(new Disjunction([.. cases]));
    }

    // Defining a quotient may bring in further atoms.
    private void Add(Disjunction part)
    {
        Parts.Add(part);
        for (; divisions < Polynomials.Atoms.Count; divisions++)
        {
            var atom = Polynomials.Atoms.GetAt(divisions).Value;
            if (atom.Operator?.Kind is PrimitiveKind.Divide or PrimitiveKind.Remainder)
            {
                DefineDivision(atom[1][0], atom[1][1]);
            }
        }
    }

    private void DefineDivision(Term dividend, Term divisor)
    {
        var by = Polynomials.Of(divisor);
        var quotient = Polynomials.Of(terms.Operation(PrimitiveKind.Divide, dividend, divisor));
        var rest = Polynomials.Of(terms.Operation(PrimitiveKind.Remainder, dividend, divisor));
        var recombined = Comparison.Equal(Polynomials.Of(dividend), (by * quotient) + rest);
        Parts.Add(Disjunction.Of(recombined, Comparison.AtLeast(rest, 0)));
        Parts.Add(divisor.Number > 0
            ? Disjunction.Of(Comparison.AtLeast(by, rest + 1))
            : new Disjunction([[Comparison.AtLeast(by, rest + 1)], [Comparison.AtLeast(-by, rest + 1)]]));
    }
}
