using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Inference;

/// <summary>
/// The engine's face, for one module. It is not thread-safe and recurses as deep as its input nests, so call it from
/// one thread with a large stack. Everything is computed on demand and remembered; a cancelled token surfaces as
/// <see cref="OperationCanceledException"/>.
/// </summary>
internal interface IAnalyser
{
    /// <summary>
    /// Proves or refutes one definition of the module, or its final expression. Call it in file order.
    /// </summary>
    Verdict Check(Definition definition);

    /// <summary>The type that later code sees. It needs no proof, so it is quick.</summary>
    TypeExpr TypeOf(Definition definition);

    /// <summary>A true type with no relational constraint.</summary>
    TypeExpr ShapeOf(Definition definition);

    /// <summary>
    /// The shape of the local name introduced at <paramref name="binder"/> in a definition, if one is known.
    /// </summary>
    TypeExpr? ShapeOfLocal(Definition definition, TextSpan binder);

    /// <summary>
    /// The names made up for the types returned so far, each after those it uses. They, and those types, are read in
    /// the scope at the end of the module.
    /// </summary>
    ImmutableArray<TypeDeclaration> Aliases { get; }

    /// <summary>Decides an inclusion in the scope at the end of the module. Unbound names are unknowns.</summary>
    SubtypingAnswer Decide(TypeExpr lower, TypeExpr upper, int maxSolutions);

    Explanation Explain(Definition definition);

    /// <summary>An alias as importers see it. Export the aliases in file order, and then the values.</summary>
    /// <param name="twin">What another analyser of this module exported for it, to be used if it says the same.</param>
    Archived Export(Alias alias, Archived? twin = null);

    /// <summary>A value as importers see it: exact, or opaque if it has an annotation.</summary>
    Archived Export(Definition definition, Archived? twin = null);

    /// <summary>The lemmas that its checks proved about nothing but imported and exported values.</summary>
    IEnumerable<Archived> ExportLemmas();
}
