using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Modules;
using Relational.Syntax;

namespace Relational.Cli.Inspection;

/// <summary>
/// Asks the engine about one definition at a time, for the commands that cannot wait for a report on the whole file.
/// Like the engine, it needs one thread with a large stack.
/// </summary>
internal sealed class Inspector(Workspace workspace, BoundModule module, CancellationToken cancellation)
{
    private IAnalyser? _analyser;

    public BoundModule Module => module;

    /// <summary>The definitions that there is something to prove about, in the order in which to check them.</summary>
    public IEnumerable<Definition> Bodies =>
        module.Definitions.Append(module.Result)
            .OfType<Definition>()
            .Where(each => each is { IsInvalid: false, Value: not null });

    public IAnalyser Analyser => _analyser ??= workspace.CreateAnalyser(module, cancellation);

    /// <summary>A fault in the engine costs this definition its verdict, and no more.</summary>
    public Verdict Check(Definition definition)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return Analyser.Check(definition);
        }
        catch (Exception failure) when (InternalError.IsUnexpected(failure, cancellation))
        {
            var error = InternalError.At(definition.Source, definition.Name.Span, "analysing this definition", failure);
            return new Verdict(Status.Unknown, [error], Worlds: 0, Steps: 0);
        }
    }

    /// <summary>Proofs of termination are asked for, and it has one.</summary>
    public bool IsTotal(Definition definition) =>
        workspace.Options.Total
        && definition is { Annotation: not null, Value: not null }
        && Check(definition).Status == Status.Accepted;

    public TypeExpr ShapeOf(Definition definition)
    {
        cancellation.ThrowIfCancellationRequested();
        return Analyser.ShapeOf(definition);
    }

    public TypeCard SignatureOf(Definition definition)
    {
        var (type, shape) = (Analyser.TypeOf(definition), ShapeOf(definition));
        return new TypeCard(
            definition.Name.Text is "" ? "-" : definition.Name.Text, shape, type, AliasesIn(shape, type));
    }

    public TypeCard? SignatureOfLocal(Definition owner, Identifier local) =>
        Analyser.ShapeOfLocal(owner, local.Span) is { } shape
            ? new TypeCard(local.Text, shape, shape, AliasesIn(shape))
            : null;

    private ImmutableArray<TypeDeclaration> AliasesIn(params TypeExpr[] types) =>
        TypeCard.AliasesFor(types, Analyser.Aliases);
}
