using Relational.Arithmetic;
using Relational.Kernel;
using static Relational.Kernel.ArithmeticProof;
using static Relational.Kernel.Consequence;
using static Relational.Tests.Arithmetic.IntegerProblems;

namespace Relational.Tests.Arithmetic;

public class ArithmeticCheckerTests
{
    private static readonly Polynomial X = Polynomial.Unknown(0);

    /// <summary>Each problem is satisfied at the given value of its one unknown.</summary>
    private static readonly Dictionary<string, (int At, Disjunction[] Problem, ArithmeticProof Proof)> Forgeries = new()
    {
        ["assumes anything"] = (0, [], new Absurd(Has(-1))),
        ["assumes an equation"] = (1, [Ge(X, 0), Ge(X, 1)], Adding((-1, Zero(X)), (1, Has(X - 1)))),
        ["assumes one case"] = (-1, [Ne(X, 0), Ge(0, X)], Adding((1, Has(X - 1)), (1, Has(-X)))),
        ["zero is negative"] = (0, [Between(0, X, 0)], Adding((1, Has(X)), (1, Has(-X)))),
        ["ignores the unknowns"] = (1, [Ge(X, 1)], new Absurd(Has(X - 1))),
        ["negative factor"] = (1, [Ge(X, 0), Ge(X, 1)], Adding((-1, Has(X)), (1, Has(X - 1)))),
        ["unknown factor"] = (-1, [Ge(1, 0), Ge(-X, 1)], Adding((X, Has(1)), (1, Has(-X - 1)))),
        ["a sum is an equation"] = (0, [Eq(X, 0), Ge(1, X)], Adding((1, Has(1 - X)), (1, Zero(X)))),
        ["a product is an equation"] = (0, [Ge(1, 0)], new Absurd(new Product(Has(1), Has(1)))),
        ["a product of anything"] = (0, [Ge(1, 0)], new Absurd(new Product(Has(1), Has(-1)))),
        ["a square is positive"] = (0, [Ge(0, X * X)], Adding((1, new Square(X)), (1, Has(-X * X)))),
        ["a square is zero"] = (0, [], new Absurd(new Square(1))),
        ["rounds too far"] = (0, [Ge(2 * X, -1), Ge(0, X)], Adding((1, new Cut(Has((2 * X) + 1))), (1, Has(-X)))),
        ["an inequality must divide"] = (1, [Ge(2 * X, 1)], new Absurd(new Cut(Has((2 * X) - 1)))),
        ["cuts a true equation"] = (2, [Eq(2 * X, 4)], new Absurd(new Cut(Zero((2 * X) - 4)))),
        ["cuts a constant"] = (0, [Eq(0, 0)], new Absurd(new Cut(Zero(0)))),
        ["limits that do not meet"] =
            (1, [Between(0, X, 1), Ge(X, 1)], Adding((-1, new Antisymmetry(Has(X), Has(1 - X))), (1, Has(X - 1)))),
        ["skips a case"] = (1, [Ne(X, 0), Ge(X, 0)], new Cases(0, [Adding((1, Has(-X - 1)), (1, Has(X)))])),
        ["keeps an earlier case"] = (1, [Ne(X, 0), Ge(X, 0)], Twice(Adding((1, Has(-X - 1)), (1, Has(X))))),
        ["a split leaves out zero"] = (0, [Between(0, X, 0)],
            new Split(X, Adding((1, Has(X - 1)), (1, Has(-X))), Adding((1, Has(-X - 1)), (1, Has(X))))),
        ["a split keeps both sides"] = (0, [],
            new Split(X, Adding((1, Has(X)), (1, Has(-X - 1))), Adding((1, Has(X)), (1, Has(-X - 1))))),
        ["one side of a split"] = (0, [], new Split(-1, new Absurd(Has(-1)), null!)),
        ["index too large"] = (0, [], new Cases(0, [])),
        ["index negative"] = (0, [], new Cases(-1, [])),
        ["no array of cases"] = (0, [Ge(X, 0)], new Cases(0, default)),
        ["no array of parts"] = (0, [], new Absurd(new Sum(default))),
        ["no factor"] = (0, [Eq(X, 0)], Adding((null!, Zero(X)))),
        ["no polynomial"] = (0, [Ge(X, 0)], new Absurd(new Product(Has(null!), new Square(null!)))),
        ["no proof"] = (0, [], null!),
    };

    public static TheoryData<string> Names => [.. Forgeries.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AForgeryIsRefused(string name)
    {
        var (at, problem, proof) = Forgeries[name];
        Assert.True(HoldsAt(problem, _ => at));
        Assert.False(ArithmeticChecker.Refutes(problem, proof, NewMeter()));
    }

    [Fact]
    public void AHugeCertificateRunsOutOfSteps()
    {
        Consequence power = Has(X);
        for (var i = 0; i < 100; i++)
        {
            power = new Product(power, power);
        }

        var meter = NewMeter();
        Assert.Null(meter.Within<bool?>(
            100_000, () => ArithmeticChecker.Refutes([Ge(X, 0)], new Absurd(power), meter), null));
    }

    [Fact]
    public void ADeepCertificateDoesNotOverflowTheStack()
    {
        Consequence cuts = Has(X);
        ArithmeticProof cases = new Absurd(cuts);
        for (var i = 0; i < 200_000; i++)
        {
            (cuts, cases) = (new Cut(cuts), new Cases(0, [cases]));
        }

        var meter = NewMeter();
        Assert.False(meter.Within(long.MaxValue, () => ArithmeticChecker.Refutes([Ge(X, 0)], cases, meter), false));
        Assert.False(meter.Within(long.MaxValue, () => ArithmeticChecker.Refutes([], new Absurd(cuts), meter), false));
    }

    [Fact]
    public void PolynomialsAgreeWithTheirValuesAndHaveOneForm()
    {
        var random = new Random(1);
        for (var round = 0; round < 300; round++)
        {
            var (p, q, r) = (Next(), Next(), Next());
            Assert.Equal(p * (q - r), (q * p) - (r * p));
            Assert.Equal((p * q * r).GetHashCode(), (r * q * p).GetHashCode());
            Assert.Equal((p.ValueAt(At) * q.ValueAt(At)) - r.ValueAt(At), ((p * q) - r).ValueAt(At));
        }

        Polynomial Next() => RandomProblem(random, 3, 1, 2, 3)[0].Cases[0][0].Polynomial;

        static System.Numerics.BigInteger At(int unknown) => (101 * unknown) - 37;
    }

    private static Assumed Has(Polynomial notNegative) => new(new Comparison(notNegative, IsEquation: false));

    private static Assumed Zero(Polynomial zero) => new(new Comparison(zero, IsEquation: true));

    private static Absurd Adding(params (Polynomial, Consequence)[] parts) => new(new Sum([.. parts]));

    private static Cases Twice(ArithmeticProof shared) => new(0, [shared, shared]);
}
