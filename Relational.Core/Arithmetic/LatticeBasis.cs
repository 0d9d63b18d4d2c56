using System.Numerics;
using Relational.Kernel;

namespace Relational.Arithmetic;

/// <summary>
/// Coordinates for the integer points of a space. Each change is one to one on the integers, so a point is an integer
/// point exactly when its coordinates are integers.
/// </summary>
internal sealed class LatticeBasis
{
    private readonly Meter meter;

    /// <param name="forms">Linear forms to keep track of, each as its coefficient of every unknown.</param>
    public LatticeBasis(List<Quantity> unknowns, List<BigInteger[]> forms, Meter meter)
    {
        this.meter = meter;
        Coordinates = [.. unknowns.Select(unknown => unknown.Form)];
        Vectors = [.. unknowns.Select((_, j) => forms.Select(form => form[j]).ToArray())];
    }

    /// <summary>Each coordinate in terms of the unknowns.</summary>
    public Polynomial[] Coordinates { get; }

    /// <summary>For each coordinate, what a step along it adds to each form.</summary>
    public BigInteger[][] Vectors { get; }

    /// <summary>
    /// By Euclid's algorithm, makes a form depend on at most one coordinate past the first <paramref name="rank"/>.
    /// </summary>
    /// <returns>The number of coordinates that it may now depend on.</returns>
    public int Eliminate(int form, int rank)
    {
        for (var j = rank + 1; j < Vectors.Length; j++)
        {
            while (!Vectors[j][form].IsZero)
            {
                Subtract(rank, Vectors[rank][form] / Vectors[j][form], j);
                Swap(rank, j);
            }
        }

        return rank < Vectors.Length && !Vectors[rank][form].IsZero ? rank + 1 : rank;
    }

    /// <summary>
    /// The reduction of Lenstra, Lenstra and Lovász, in integers alone, of some independent vectors. Afterwards the
    /// later coordinates are those that vary least while the weighted forms stay small.
    /// </summary>
    public void Reduce(int start, int count, BigInteger[] weights)
    {
        // The Gram determinants of the first vectors, and the Gram-Schmidt coefficients times those.
        var determinants = new BigInteger[count + 1];
        var projections = new BigInteger[count, count];
        determinants[0] = 1;
        for (var k = 0; k < count;)
        {
            Orthogonalise(k);
            for (var j = k - 1; j >= 0; j--)
            {
                var multiple = Polynomial.Floor((2 * projections[k, j]) + determinants[j + 1], 2 * determinants[j + 1]);
                Subtract(start + k, multiple, start + j);
                projections[k, j] -= multiple * determinants[j + 1];
                for (var i = 0; i < j; i++)
                {
                    projections[k, i] -= multiple * projections[j, i];
                }
            }

            if (k > 0 && 4 * ((determinants[k + 1] * determinants[k - 1]) + BigInteger.Pow(projections[k, k - 1], 2))
                < 3 * BigInteger.Pow(determinants[k], 2))
            {
                Swap(start + k, start + k - 1);
                k--;
            }
            else
            {
                k++;
            }
        }

        void Orthogonalise(int k)
        {
            meter.Spend((k + 1) * (1 + (int)(determinants[k].GetBitLength() / 64)));
            for (var j = 0; j <= k; j++)
            {
                var product = BigInteger.Zero;
                for (var form = 0; form < weights.Length; form++)
                {
                    product += Vectors[start + k][form] * Vectors[start + j][form] * weights[form];
                }

                for (var i = 0; i < j; i++)
                {
                    product = ((determinants[i + 1] * product) - (projections[k, i] * projections[j, i]))
                        / determinants[i];
                }

                projections[k, j] = product;
            }

            determinants[k + 1] = projections[k, k];
        }
    }

    private void Subtract(int target, BigInteger multiple, int source)
    {
        if (multiple.IsZero)
        {
            return;
        }

        meter.Spend(1 + (Vectors[target].Length / 8));
        for (var form = 0; form < Vectors[target].Length; form++)
        {
            Vectors[target][form] -= multiple * Vectors[source][form];
        }

        Coordinates[source] += multiple * Coordinates[target];
    }

    private void Swap(int first, int second)
    {
        (Vectors[first], Vectors[second]) = (Vectors[second], Vectors[first]);
        (Coordinates[first], Coordinates[second]) = (Coordinates[second], Coordinates[first]);
    }
}
