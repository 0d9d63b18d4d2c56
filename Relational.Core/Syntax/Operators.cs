using Relational.Language;

namespace Relational.Syntax;

/// <summary>The operators that stand before one operand.</summary>
public enum UnaryOperator
{
    /// <summary><c>-</c></summary>
    Negate,

    /// <summary><c>!</c></summary>
    Not,
}

/// <summary>The operators that stand between two operands.</summary>
public enum BinaryOperator
{
    /// <summary><c>+</c></summary>
    Add,

    /// <summary><c>-</c></summary>
    Subtract,

    /// <summary><c>*</c></summary>
    Multiply,

    /// <summary><c>/</c></summary>
    Divide,

    /// <summary><c>%</c></summary>
    Remainder,

    /// <summary><c>==</c></summary>
    Equal,

    /// <summary><c>!=</c></summary>
    NotEqual,

    /// <summary><c>&lt;</c></summary>
    Less,

    /// <summary><c>&lt;=</c></summary>
    LessOrEqual,

    /// <summary><c>&gt;</c></summary>
    Greater,

    /// <summary><c>&gt;=</c></summary>
    GreaterOrEqual,

    /// <summary><c>&amp;&amp;</c></summary>
    And,

    /// <summary><c>||</c></summary>
    Or,

    /// <summary><c>++</c></summary>
    Join,

    /// <summary><c>::</c></summary>
    Cons,
}

/// <summary>How tightly an operator binds, loosest first. The names are those of the grammar's rules.</summary>
internal enum OperatorLevel
{
    Or,
    And,
    Compare,
    Cons,
    Sum,
    Product,
}

/// <summary>How the operators are written, and which of them are primitives.</summary>
internal static class Operators
{
    public static string Symbol(this UnaryOperator unary) => unary == UnaryOperator.Negate ? "-" : "!";

    public static string Symbol(this BinaryOperator binary) => binary switch
    {
        BinaryOperator.And => "&&",
        BinaryOperator.Or => "||",
        BinaryOperator.Join => "++",
        BinaryOperator.Cons => "::",
        _ => binary.Primitive().Symbol,
    };

    public static Primitive Primitive(this BinaryOperator binary) => new(binary switch
    {
        BinaryOperator.Add => PrimitiveKind.Add,
        BinaryOperator.Subtract => PrimitiveKind.Subtract,
        BinaryOperator.Multiply => PrimitiveKind.Multiply,
        BinaryOperator.Divide => PrimitiveKind.Divide,
        BinaryOperator.Remainder => PrimitiveKind.Remainder,
        BinaryOperator.Equal => PrimitiveKind.Equal,
        BinaryOperator.NotEqual => PrimitiveKind.NotEqual,
        BinaryOperator.Less => PrimitiveKind.Less,
        BinaryOperator.LessOrEqual => PrimitiveKind.LessOrEqual,
        BinaryOperator.Greater => PrimitiveKind.Greater,
        BinaryOperator.GreaterOrEqual => PrimitiveKind.GreaterOrEqual,
        _ => throw new ArgumentOutOfRangeException(nameof(binary)),
    });

    public static OperatorLevel Level(this BinaryOperator binary) => binary switch
    {
        BinaryOperator.Or => OperatorLevel.Or,
        BinaryOperator.And => OperatorLevel.And,
        >= BinaryOperator.Equal and <= BinaryOperator.GreaterOrEqual => OperatorLevel.Compare,
        BinaryOperator.Cons => OperatorLevel.Cons,
        BinaryOperator.Add or BinaryOperator.Subtract or BinaryOperator.Join => OperatorLevel.Sum,
        BinaryOperator.Multiply or BinaryOperator.Divide or BinaryOperator.Remainder => OperatorLevel.Product,
        _ => throw new ArgumentOutOfRangeException(nameof(binary)),
    };
}
