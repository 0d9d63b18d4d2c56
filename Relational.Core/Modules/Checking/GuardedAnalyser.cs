using System.Collections.Concurrent;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>
/// An analyser that is made when it is first asked. An exception in it costs one definition its verdict, and no more.
/// </summary>
/// <param name="failures">Gets the first such fault of each definition. The analysers of a module share it.</param>
internal sealed class GuardedAnalyser(
    Func<IAnalyser> create, ConcurrentDictionary<Definition, Diagnostic> failures, CancellationToken cancellation)
{
    private IAnalyser? _analyser;

    public bool IsMade => _analyser is not null;

    public IAnalyser Unguarded => _analyser ??= create();

    /// <summary>Another for the same module, which has learnt nothing yet.</summary>
    public GuardedAnalyser Fresh() => new(create, failures, cancellation);

    public void Release() => _analyser = null;

    /// <summary>Null if the definition is invalid or the engine failed.</summary>
    public T? Ask<T>(Definition definition, Func<IAnalyser, T> ask)
        where T : class
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return definition.IsInvalid ? null : ask(Unguarded);
        }
        catch (Exception failure) when (InternalError.IsUnexpected(failure, cancellation))
        {
            var subject = definition.Name.Text is "" ? "the final expression" : $"`{definition.Name.Text}`";
            failures.TryAdd(
                definition, InternalError.At(definition.Source, definition.Name.Span, $"analysing {subject}", failure));
            return null;
        }
    }
}
