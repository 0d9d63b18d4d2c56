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

    /// <summary>Like <see cref="Check"/>, but it leaves the verdict unfinished if that needs a long search.</summary>
    Verdict CheckQuickly(Definition definition);

    /// <summary>Takes the place of <see cref="CheckQuickly"/> for a definition whose verdict is known.</summary>
    void PassOver(Definition definition, Verdict verdict, IEnumerable<Archived> lemmas);

    /// <summary>Finishes a verdict. Call it first on a new analyser, so that only its arguments decide it.</summary>
    Verdict Search(Definition definition, Verdict unfinished, SearchSetting setting);

    /// <summary>
    /// Ends the work on the definition that was checked last; every declaration above it must have an entry. Of the
    /// lemmas that were found, only those that are returned go on serving, as they would in any other analyser.
    /// </summary>
    Harvest TakeHarvest();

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

    /// <summary>An alias as importers see it. Export the aliases and the values in file order.</summary>
    Archived Export(Alias alias);

    /// <summary>A value as importers see it: exact, or opaque if it has an annotation.</summary>
    Archived Export(Definition definition);
}
