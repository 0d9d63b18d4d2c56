using System.Numerics;

namespace Relational.Calculi.Logic;

internal enum Carrier
{
    Int,
    Bool,

    /// <summary>A function or a value of a type variable. It is only ever called or passed to a call.</summary>
    Opaque,
}

internal enum Operator
{
    Variable,
    Number,
    True,
    False,
    Negate,
    Add,
    Subtract,
    Multiply,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Not,
    And,
    Or,
    Implies,

    /// <summary>An uninterpreted function, the first operand, applied to the others.</summary>
    Call,
}

/// <summary>
/// An expression of linear integer arithmetic with uninterpreted functions. Equality is structural, but each variable
/// equals only itself whatever its name, so there is no capture. A product of two unknowns is uninterpreted too.
/// </summary>
internal sealed class Formula
{
    public static readonly Formula True = Of(Operator.True);
    public static readonly Formula False = Of(Operator.False);

    private readonly int hash;

    private Formula(Operator op, Carrier sort, Formula[] operands, BigInteger? constant = null, string name = "")
    {
        (Operator, Carrier, Operands, Constant, Name) = (op, sort, operands, constant, name);
        hash = op == Operator.Variable
            ? base.GetHashCode()
            : operands.Aggregate(HashCode.Combine(op, constant), HashCode.Combine);
    }

    public Operator Operator { get; }

    public Carrier Carrier { get; }

    public Formula[] Operands { get; }

    /// <summary>The value of an integer expression that is made of numerals alone.</summary>
    public BigInteger? Constant { get; }

    /// <summary>What a variable is called in print.</summary>
    public string Name { get; }

    public bool IsNonlinear =>
        Operator == Operator.Multiply && Array.TrueForAll(Operands, side => side.Constant is null);

    public static Formula Variable(string name, Carrier sort) => new(Operator.Variable, sort, [], name: name);

    public static Formula Number(BigInteger value) => new(Operator.Number, Carrier.Int, [], value);

    public static Carrier ResultOf(Operator op) =>
        op is Operator.Negate or Operator.Add or Operator.Subtract or Operator.Multiply ? Carrier.Int : Carrier.Bool;

    public static Formula Of(Operator op, params Formula[] operands)
    {
        var constant = op switch
        {
            Operator.Negate => -operands[0].Constant,
            Operator.Add => operands[0].Constant + operands[1].Constant,
            Operator.Subtract => operands[0].Constant - operands[1].Constant,
            Operator.Multiply => operands[0].Constant * operands[1].Constant,
            _ => null,
        };
        return new Formula(op, ResultOf(op), operands, constant);
    }

    public static Formula All(IEnumerable<Formula> conjuncts) => conjuncts.ToArray() switch
    {
        [] => True,
        [var only] => only,
        var several => Of(Operator.And, several),
    };

    /// <summary>A partial application takes the further arguments, so the first operand is always a variable.</summary>
    public static Formula Call(Formula function, Carrier result, params Formula[] arguments) => new(
        Operator.Call, result, [.. function.Operator == Operator.Call ? function.Operands : [function], .. arguments]);

    /// <summary>This expression and all its parts, each distinct one once, parts first.</summary>
    public List<Formula> Subformulas(HashSet<Formula>? seen = null)
    {
        var found = new List<Formula>();
        seen ??= [];
        Visit(this);
        return found;

        void Visit(Formula formula)
        {
            if (seen.Add(formula))
            {
                Array.ForEach(formula.Operands, Visit);
                found.Add(formula);
            }
        }
    }

    public IEnumerable<Formula> Variables() => Subformulas().Where(part => part.Operator == Operator.Variable);

    public Formula Substitute(Formula variable, Formula replacement)
    {
        var rewritten = new Dictionary<Formula, Formula> { [variable] = replacement };
        foreach (var part in Subformulas().Where(part => Array.Exists(part.Operands, rewritten.ContainsKey)))
        {
            var operands = Array.ConvertAll(part.Operands, operand => rewritten.GetValueOrDefault(operand, operand));
            rewritten[part] = part.Operator == Operator.Call
                ? Call(operands[0], part.Carrier, operands[1..])
                : Of(part.Operator, operands);
        }

        return rewritten.GetValueOrDefault(this, this);
    }

    public override bool Equals(object? obj) =>
        ReferenceEquals(this, obj)
        || (obj is Formula other && hash == other.hash && Operator != Operator.Variable && Operator == other.Operator
            && Carrier == other.Carrier && Constant == other.Constant && Operands.SequenceEqual(other.Operands));

    public override int GetHashCode() => hash;

    public override string ToString() => FormulaPrinter.Print(this, variable => variable.Name);
}
