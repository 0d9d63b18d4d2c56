using Relational.Calculi.Logic;
using Relational.Syntax;

namespace Relational.Calculi.Liquid;

/// <summary>A term of a liquid program, or a predicate, which is a term with no binder and no <c>if</c>.</summary>
internal abstract record LiquidTerm : SyntaxNode;

internal sealed record NameTerm(string Name) : LiquidTerm
{
    public const string Placeholder = "_";
    public const string Value = "v";
}

internal sealed record LiteralTerm(Formula Value) : LiquidTerm;

internal sealed record OperatorTerm(Operator Operator, params LiquidTerm[] Operands) : LiquidTerm;

internal sealed record LambdaTerm(string Parameter, LiquidTerm Body) : LiquidTerm;

internal sealed record CallTerm(LiquidTerm Function, LiquidTerm Argument) : LiquidTerm;

internal sealed record IfTerm(LiquidTerm Condition, LiquidTerm Then, LiquidTerm Else) : LiquidTerm;

internal sealed record FixTerm(LiquidTerm Generator) : LiquidTerm;

internal sealed record LetTerm(LiquidDefinition Definition, LiquidTerm Body) : LiquidTerm;

/// <summary>A <c>let</c>, or with no body an <c>assume</c>. Its span is that of the name.</summary>
internal sealed record LiquidDefinition(string Name, TypeSyntax? Annotation, LiquidTerm? Body) : SyntaxNode
{
    /// <summary>The name under which a file's final expression is reported.</summary>
    public const string Result = "-";
}

internal sealed record LiquidProgram(IReadOnlyList<LiquidTerm> Qualifiers, IReadOnlyList<LiquidDefinition> Definitions);

internal abstract record TypeSyntax : SyntaxNode;

/// <param name="Sort">Null where the predicate or the definition is left to say.</param>
internal sealed record RefinementSyntax(string ValueName, Carrier? Carrier, LiquidTerm? Predicate) : TypeSyntax;

internal sealed record TypeVariableSyntax(string Name) : TypeSyntax;

/// <param name="Parameter">Empty if the parameter has no name.</param>
internal sealed record ArrowSyntax(string Parameter, TypeSyntax Domain, TypeSyntax Result) : TypeSyntax;

internal sealed record MeetSyntax(IReadOnlyList<TypeSyntax> Members) : TypeSyntax;
