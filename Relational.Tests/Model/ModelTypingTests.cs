using Relational.Model;
using static Relational.Tests.Evaluation.Programs;

namespace Relational.Tests.Model;

public class ModelTypingTests
{
    [Theory]
    [InlineData("4", "Even")]
    [InlineData("mul(50, 50)", "Even")]
    [InlineData("{a = 0, b = @}", "{a: Nat} & {}")]
    [InlineData("1, 2", "{left: 1}")]
    [InlineData("3", @"Nat \ Even \ 1")]
    [InlineData("2, 3, 5", "Add")]
    [InlineData("[0, 2, 2, 7]", "Sorted")]
    [InlineData("6", "EXI[X Y ; (X, X, Y) <: Add] Y")]
    [InlineData("@", "EXI[X ; X <: Even ; (5, X) <: Leq] @")]
    [InlineData("@", @"EXI[X ; X <: TOP \ Nat ; X <: <succ> TOP] @")]
    [InlineData("@", "LFP[R] (EXI[T ; <succ> T <: R] T) | @")]
    [InlineData("share(200), share(200)", "Same")]
    [InlineData("pred", "(1 | 2 -> Nat) & (BOT -> BOT)")]
    [InlineData("$ n => n", "Nat -> Nat")]
    [InlineData("$ x => leq(x, 2)", "EXI[F ; F <: Nat -> Bool] F")]
    [InlineData("pred, [1, 2], [0, 1]", "EXI[F L M ; (L, M) <: Map(F)] (F, L, M)")]
    public void MembersAreDecided(string value, string type) =>
        Assert.Equal(ModelAnswer.Yes, Judge(value, type).Answer);

    [Theory]
    [InlineData("3", "Even")]
    [InlineData("{left = 1, right = 2, more = 3}", "(Nat, Nat)")]
    [InlineData("2, 3, 6", "Add")]
    [InlineData("[0, 2, 1]", "Sorted")]
    [InlineData("5", "EXI[X Y ; (X, X, Y) <: Add] Y")]
    [InlineData("@", "LFP[R] R")]
    [InlineData("1, 0", "LFP[R] (0, 0) | (EXI[X Y ; (Y, X) <: R] (X, Y))")]
    [InlineData("@", "EXI[X ; X <: <succ> X] @")]
    [InlineData("@", "EXI[X ; X <: 0 ; X <: 1] @")]
    [InlineData("@", "BOT -> TOP")]
    [InlineData("0", "ALL[A] A")]
    [InlineData("pred, [1, 2], [0, 2]", "EXI[F L M ; (L, M) <: Map(F)] (F, L, M)")]
    [InlineData("[pred]", "List(Nat -> Nat)")]
    [InlineData("$ 5 => 1 $ _ => 0", "(Nat -> 0) | (Nat -> 1)")]
    [InlineData("halve", "ALL[X Y Z ; (X, Y) <: Halve ; (Y, Z) <: Halve] X -> Z")]
    [InlineData("$ f => $ x => <w> f(f(x))", "ALL[F] F -> ALL[X Y ; F <: X -> Y] X -> <w> Y")]
    [InlineData("$ f => $ l => reverse(map(f)(l))", "ALL[F] F -> ALL[X] X -> EXI[Y ; (X, Y) <: Map(F)] Y")]
    [InlineData("$ p => p", "ALL[X ; X <: Nat] (X, X) -> Same")]
    [InlineData("halve", "GFP[R] (0 -> 0) & (ALL[N L ; R <: N -> L] <succ> N -> L)")]
    public void OutsidersAreRefutedWithAWitness(string value, string type)
    {
        var judgement = Judge(value, type);
        Assert.Equal(ModelAnswer.No, judgement.Answer);
        Assert.NotNull(judgement.Witness);
    }

    [Theory]
    [InlineData("halve", "Even -> Nat")]
    [InlineData("halve", "ALL[X] X -> EXI[Y ; (X, Y) <: Halve] Y")]
    [InlineData("halve", "GFP[R] (0 -> 0) & (ALL[N L ; R <: N -> L] <succ> <succ> N -> <succ> L)")]
    [InlineData("$ x => halve(halve(x))", "ALL[X Y Z ; (X, Y) <: Halve ; (Y, Z) <: Halve] X -> Z")]
    [InlineData("$ f => $ x => <w> f(x)", "ALL[F] F -> ALL[X Y ; F <: X -> Y] X -> <w> Y")]
    [InlineData("$ f => $ x => f(f(x))", "ALL[F] F -> ALL[X Y Z ; F <: X -> Y ; F <: Y -> Z] X -> Z")]
    [InlineData("$ x => x(x)", "ALL[F Y ; F <: F -> Y] F -> Y")]
    [InlineData("map", "ALL[F] F -> ALL[X] X -> EXI[Y ; (X, Y) <: Map(F)] Y")]
    [InlineData("map", "ALL[A B] (A -> B) -> List(A) -> List(B)")]
    [InlineData("$ 0 => @ $ x => <a> x", @"ALL[X ; X <: TOP \ 0] X -> <a> X")]
    [InlineData("$ x => x", "ALL[A B ; A <: B] A -> B")]
    [InlineData("from", "Nat -> Stream(Nat)")]
    [InlineData("[halve]", "List(Even -> Nat)")]
    public void WhatCanOnlyBeTestedIsNotCalledDecided(string value, string type) =>
        Assert.Equal(ModelAnswer.Tested, Judge(value, type).Answer);

    [Theory]
    [InlineData("@", "LFP[R] EXI[T ; <succ> T <: R] T")]
    [InlineData("@", "EXI[X ; X <: Even ; <succ> X <: Even] @")]
    [InlineData("($ x => x), ($ y => y)", "Same")]
    [InlineData("spin", "TOP -> BOT")]
    [InlineData("share(200)", "LFP[T] @ | (T, T)")]
    [InlineData("$ x => leq(x, 2)", "EXI[F ; F <: Nat -> Bool] ALL[X Y ; X <: Nat ; F <: X -> Y] X -> Y")]
    [InlineData("0", "Unbound")]
    public void WhatIsNeitherDecidedNorTestedIsUnknown(string value, string type) =>
        Assert.Equal(ModelAnswer.Unknown, Judge(value, type).Answer);

    [Fact]
    public void AliasesThatUnfoldExponentiallyAreStoppedByTheBudget()
    {
        var aliases = Enumerable.Repeat("type Twice(T) = Once(Once(T)) type Once(T) = Twice(T) ", 60);
        var scope = Load("type Once(T) = T " + string.Concat(aliases)).Scope;
        Assert.Equal(ModelAnswer.Unknown, new ModelChecker().Contains(Type("Once(@)"), ValueOf("@"), scope).Answer);
    }

    private static Judgement Judge(string value, string type) =>
        new ModelChecker(steps: 20_000).Contains(Type(type), ValueOf(value), Library);
}
