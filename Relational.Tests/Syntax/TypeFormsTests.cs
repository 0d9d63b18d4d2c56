using Relational.Printing;
using Relational.Syntax;
using static Relational.Tests.Parsing.MarkedSource;

namespace Relational.Tests.Syntax;

public class TypeFormsTests
{
    [Theory]
    [InlineData("EXI[A B] A", "A B")]
    [InlineData("ALL[T] List(T) -> Nat", "")]
    [InlineData("ALL[A B C D ; (A, <t> B) <: (C, C) ; D <: Nat] A", "A B")]
    [InlineData("ALL[A B ; {l: A} | [B] <: R] A", "A B")]
    [InlineData("ALL[A] A -> EXI[Y ; (A, Y) <: R] (Y, Y)", "A")]
    [InlineData("ALL[A] A -> EXI[A ; <t> A <: R] A", "")]
    [InlineData("ALL[F A B ; F <: A -> B ; List(A) <: B] A", "")]
    public void AVariableIsAValueIfALeftSideHoldsItInData(string type, string values) =>
        Assert.Equal(values, string.Join(' ', TypeForms.ValueVariables((QuantifiedType)Type(type)).Order()));

    [Theory]
    [InlineData("ALL[A] A -> EXI[B ; A * B <: R(T)] B", "R(T)")]
    [InlineData("ALL[X] X -> EXI[Y ; (Y, X) <: R] Y", null)]
    [InlineData("ALL[X ; X <: Nat] X -> EXI[Y ; (X, Y) <: R] Y", null)]
    [InlineData("ALL[X] X -> EXI[X ; (X, X) <: R] X", null)]
    [InlineData("ALL[X] X -> EXI[Y ; (X, Y) <: R(X)] Y", null)]
    public void OnlyTheExactShapeIsTheRelationalArrow(string type, string? relation) =>
        Assert.Equal(relation, TypeForms.RelationOfArrow(Type(type)) is { } found ? SyntaxPrinter.Print(found) : null);

    [Theory]
    [InlineData(
        "GFP[R] (0 -> X) & (ALL[N L ; R <: N -> L] <succ> N -> <a> L)",
        "ALL[X'] X' -> EXI[Y ; (X', Y) <: LFP[R] (0, X) | (EXI[N L ; (N, L) <: R] (<succ> N, <a> L))] Y")]
    [InlineData("GFP[R] @ -> R", null)]
    [InlineData("GFP[R] (0 -> R) & (ALL[N L ; R <: N -> L] N -> L)", null)]
    [InlineData("LFP[R] (0 -> 0) & (ALL[N L ; R <: N -> L] N -> L)", null)]
    public void ThePapersGreatestFixedPointIsARelationalArrow(string type, string? rewritten) => Assert.Equal(
        rewritten,
        TypeForms.RewriteGreatestFixpoint((FixpointType)Type(type)) is { } arrow ? SyntaxPrinter.Print(arrow) : null);
}
