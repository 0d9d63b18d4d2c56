using System.Collections.Immutable;
using System.Numerics;

namespace Relational.Syntax;

/// <summary>An expression (the paper's Definitions 3.1 and 8.2).</summary>
public abstract record Expr : SyntaxNode;

/// <summary>A use of a name.</summary>
public sealed record NameExpr(string Name) : Expr;

/// <summary><c>@</c></summary>
public sealed record UnitExpr : Expr;

/// <summary>A numeral, short for nested tags.</summary>
public sealed record NumeralExpr(int Value) : Expr;

/// <summary>An integer of any size. The parser gives a <see cref="NumeralExpr"/> for one that fits there.</summary>
public sealed record IntegerExpr(BigInteger Value) : Expr;

/// <summary>Text, short for <c>&lt;text&gt;</c> around the list of its Unicode scalar values.</summary>
public sealed record TextExpr(string Value) : Expr;

/// <summary><c>&lt;tag&gt; body</c></summary>
public sealed record TagExpr(string Tag, Expr Body) : Expr;

/// <summary><c>left, right</c></summary>
public sealed record PairExpr(Expr Left, Expr Right) : Expr;

/// <summary><c>[a, b]</c></summary>
public sealed record ListExpr(ImmutableArray<Expr> Items) : Expr;

/// <summary><c>{label = value}</c></summary>
public sealed record RecordExpr(ImmutableArray<Field<Expr>> Fields) : Expr;

/// <summary><c>record.label</c></summary>
public sealed record ProjectionExpr(Expr Record, Identifier Label) : Expr;

/// <summary><c>$ pattern =&gt; body</c>, one path of a function.</summary>
public sealed record FunctionPath(Pattern Pattern, Expr Body) : SyntaxNode
{
    /// <summary>The <c>c</c> of <c>$ pattern if c =&gt; body</c>. If it is false, the next path is tried.</summary>
    public Expr? Guard { get; init; }
}

/// <summary>A function, whose paths are tried in order.</summary>
public sealed record FunctionExpr(ImmutableArray<FunctionPath> Paths) : Expr;

/// <summary><c>function(argument)</c>, or <c>argument |&gt; function</c>, which means the same.</summary>
public sealed record CallExpr(Expr Function, Expr Argument) : Expr;

/// <summary><c>let pattern : annotation = value in body</c></summary>
public sealed record LetExpr(Pattern Pattern, TypeExpr? Annotation, Expr Value, Expr Body) : Expr;

/// <summary><c>if condition then whenTrue else whenFalse</c></summary>
public sealed record IfExpr(Expr Condition, Expr WhenTrue, Expr WhenFalse) : Expr;

/// <summary><c>loop(body)</c></summary>
public sealed record LoopExpr(Expr Body) : Expr;

/// <summary><c>-operand</c> or <c>!operand</c></summary>
public sealed record UnaryExpr(UnaryOperator Operator, Expr Operand) : Expr;

/// <summary><c>left + right</c>, or the same with another operator.</summary>
public sealed record BinaryExpr(BinaryOperator Operator, Expr Left, Expr Right) : Expr;

/// <summary><c>{record with label = value}</c></summary>
public sealed record UpdateExpr(Expr Record, ImmutableArray<Field<Expr>> Fields) : Expr;

/// <summary><c>name : annotation = function</c>, one definition of a <c>let rec</c>.</summary>
public sealed record RecursiveFunction(Identifier Name, TypeExpr? Annotation, FunctionExpr Function) : SyntaxNode;

/// <summary><c>let rec f = … and g = … in body</c></summary>
public sealed record LetRecExpr(ImmutableArray<RecursiveFunction> Functions, Expr Body) : Expr;
