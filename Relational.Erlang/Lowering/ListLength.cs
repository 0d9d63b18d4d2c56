using Relational.Language;
using static Relational.Erlang.Forms;

namespace Relational.Erlang;

/// <summary>The length of a list, as a bare number. It is stuck on an improper one.</summary>
internal static class ListLength
{
    public static Global Function { get; } = new ErlangGlobal("length", Build(), null);

    private static Expression Build()
    {
        var self = new LocalVariable("length");
        Expression Longer(Expression[] cell) =>
            new Expression.Operation(
                new Primitive(PrimitiveKind.Add),
                Call(new Expression.Local(self), cell[1]),
                Numeral(1)
            );
        return Recursive([
            (self, new Expression.Function([Arm(Notation.Nil, 0, _ => Numeral(0)), Arm(Notation.Cons, 2, Longer)])),
        ]);
    }
}
