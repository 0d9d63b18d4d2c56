using System.Collections.Immutable;

namespace Relational.Syntax;

/// <summary>A top-level declaration.</summary>
public abstract record Declaration : SyntaxNode;

/// <summary><c>let name : annotation = value</c></summary>
public sealed record LetDeclaration(Identifier Name, TypeExpr? Annotation, Expr Value) : Declaration;

/// <summary><c>let rec f = … and g = …</c></summary>
public sealed record LetRecDeclaration(ImmutableArray<RecursiveFunction> Functions) : Declaration;

/// <summary><c>type name(parameters) = body</c></summary>
public sealed record TypeDeclaration(
    Identifier Name, ImmutableArray<Identifier> Parameters, TypeExpr Body) : Declaration;

/// <summary><c>assume name : type</c></summary>
public sealed record AssumeDeclaration(Identifier Name, TypeExpr Type) : Declaration;

/// <summary><c>import "path"</c></summary>
public sealed record ImportDeclaration(string Path) : Declaration;

/// <summary>A declaration that did not parse. Its name is kept so that its uses cause no further errors.</summary>
public sealed record BrokenDeclaration(Identifier? Name, bool DeclaresType) : Declaration;

/// <summary>A whole file: its declarations and its final expression.</summary>
public sealed record ModuleSyntax(SourceText Source, ImmutableArray<Declaration> Declarations, Expr? Result);
