using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>Follows the check of one module. Several threads may call it at once.</summary>
internal interface ICheckObserver
{
    /// <summary>These will be in its report, as the very same objects. Some may be given again.</summary>
    void Found(IEnumerable<Diagnostic> diagnostics);

    /// <summary>Each of these definitions is now to be settled.</summary>
    void Began(IReadOnlyList<Definition> definitions);

    /// <summary>A long search has started.</summary>
    void Searching(Definition definition);

    /// <summary>All that is wrong with it has been <see cref="Found"/>.</summary>
    void Settled(Definition definition);
}
