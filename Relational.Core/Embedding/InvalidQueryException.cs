using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Modules;

namespace Relational;

/// <summary>A type or expression in a question to a <see cref="RelationalModule"/> is ill formed.</summary>
public sealed class InvalidQueryException : ArgumentException
{
    internal InvalidQueryException(ImmutableArray<Diagnostic> diagnostics)
        : base(string.Join("; ", diagnostics.Errors().Select(error => error.Message))) => Diagnostics = diagnostics;

    /// <summary>What is wrong with the query, or with the declarations that it uses.</summary>
    public ImmutableArray<Diagnostic> Diagnostics { get; }
}
