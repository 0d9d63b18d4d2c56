using System.Numerics;
using CsCheck;
using Relational.Kernel;

namespace Relational.Tests.Arithmetic;

public class IntegerSetTests
{
    // Bounds stay within 25 of zero and periods divide 12, so the window shows all that a set does.
    private static readonly int[] Window = [.. Enumerable.Range(-90, 181)];
    private static readonly Gen<int?> End = Gen.Int[-10, 12].Select(end => end > 10 ? null : (int?)end);

    [Fact]
    public void ASetAgreesWithBruteForce() => Sets(3).SampleSeeded(
        sample =>
        {
            var (set, has) = sample;
            var members = Window.Where(has).ToList();
            Assert.Equal(members, Window.Where(n => set.Contains(n)));
            Assert.Equal(members, Window.Where(n => set.Pieces.Any(piece => !(n < piece.Low || n > piece.High)
                && piece.Residues.Any(residue => (n - residue) % piece.Period == 0))));
            Assert.Equal(members.Count == 0, set.IsEmpty);
            if (members.Count > 0)
            {
                Assert.Equal(members.MinBy(n => Math.Abs((4 * n) - 1)), set.NearestZero());
                Assert.Equal(members[0] < -70 ? null : (BigInteger?)members[0], set.Hull!.Value.Low);
                Assert.Equal(members[^1] > 70 ? null : (BigInteger?)members[^1], set.Hull.Value.High);
            }
        },
        300);

    [Fact]
    public void SetsWithTheSameMembersAreEqual() => Sets(2).Select(Sets(2)).SampleSeeded(
        pair =>
        {
            var ((left, inLeft), (right, inRight)) = pair;
            Assert.Equal(Window.All(n => inLeft(n) == inRight(n)), left.Equals(right));
            Assert.Equal(Window.All(n => !inLeft(n) || inRight(n)), left.Except(right).IsEmpty);
            var rebuilt = left.Except(right).Union(right.Intersect(left));
            Assert.Equal(left, rebuilt);
            Assert.Equal(left.GetHashCode(), rebuilt.GetHashCode());
        },
        300);

    [Fact]
    public void CostFollowsDigits()
    {
        var evens = IntegerSet.Congruent(0, 2).Intersect(IntegerSet.Range(0, BigInteger.Pow(10, 24)));
        Assert.True(evens.Except(IntegerSet.Range(0, 40).Union(IntegerSet.Range(42, null))).IsEmpty);
        Assert.Equal(42, evens.Except(IntegerSet.Range(0, 41).Union(IntegerSet.Range(43, null))).NearestZero());
        Assert.Single(evens.Union(evens.Shift(1)).Pieces);
    }

    [Fact]
    public void ALongPeriodIsOutOfBudget() =>
        Assert.Throws<OutOfBudgetException>(() => IntegerSet.Congruent(0, 101).Union(IntegerSet.Congruent(0, 103)));

    private static Gen<Sample> Sets(int depth) => Gen.Int[0, depth == 0 ? 1 : 7].SelectMany(kind => kind switch
    {
        0 => End.Select(End, (low, high) => new Sample(IntegerSet.Range(low, high), n => !(n < low || n > high))),
        1 => Gen.Int[-5, 5]
            .Select(Gen.Int[1, 4], (r, k) => new Sample(IntegerSet.Congruent(r, k), n => (n - r) % k == 0)),
        2 => Sets(depth - 1)
            .Select(Sets(depth - 1), (a, b) => new Sample(a.Set.Union(b.Set), n => a.Has(n) || b.Has(n))),
        < 5 => Sets(depth - 1)
            .Select(Sets(depth - 1), (a, b) => new Sample(a.Set.Intersect(b.Set), n => a.Has(n) && b.Has(n))),
        5 => Sets(depth - 1).Select(a => new Sample(a.Set.Complement(), n => !a.Has(n))),
        6 => Sets(depth - 1).Select(a => new Sample(a.Set.Negate(), n => a.Has(-n))),
        _ => Sets(depth - 1).Select(Gen.Int[-5, 5], (a, by) => new Sample(a.Set.Shift(by), n => a.Has(n - by))),
    });

    private sealed record Sample(IntegerSet Set, Func<int, bool> Has);
}
