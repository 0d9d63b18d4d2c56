using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>What was found for one top-level <c>let</c>, or for the final expression, whose name is empty.</summary>
public sealed record BindingReport
{
    internal BindingReport(Identifier name, Status status) => (Name, Span, Status) = (name.Text, name.Span, status);

    /// <summary>The name that the binding declares.</summary>
    public string Name { get; }

    /// <summary>Where the name is written.</summary>
    public TextSpan Span { get; }

    /// <summary>The verdict, given the types of the bindings that it uses.</summary>
    public Status Status { get; internal init; }

    /// <summary>The type that later code sees. Null if types were not asked for or the binding is invalid.</summary>
    public TypeExpr? Type { get; internal init; }

    /// <summary>A true type with no relational constraint. Null where <see cref="Type"/> is.</summary>
    public TypeExpr? Shape { get; internal init; }

    /// <summary>It is proved to return on every input of its annotation; see <see cref="CheckOptions.Total"/>.</summary>
    public bool IsTotal { get; internal init; }

    /// <summary>The goals that the search opened.</summary>
    public long Worlds { get; internal init; }

    /// <summary>The budget that the search spent.</summary>
    public long Steps { get; internal init; }
}

/// <summary>What was found for one file.</summary>
public sealed record FileReport
{
    internal FileReport(SourceText source, Status status) => (Path, Source, Status) = (source.Path, source, status);

    /// <summary>The path as it was given.</summary>
    public string Path { get; internal init; }

    /// <summary>The text that was checked; empty if the file could not be read.</summary>
    public SourceText Source { get; }

    /// <summary>The greatest status of the file's text, its bindings and its imports.</summary>
    public Status Status { get; internal init; }

    /// <summary>The top-level <c>let</c>s, in order.</summary>
    public ImmutableArray<BindingReport> Bindings { get; internal init; } = [];

    /// <summary>The final expression, if there is one.</summary>
    public BindingReport? Result { get; internal init; }

    /// <summary>The names made up for the types in this report, each after those it uses.</summary>
    public ImmutableArray<TypeDeclaration> Aliases { get; internal init; } = [];

    /// <summary>The errors of imported files, each with its own source, then this file's messages in order.</summary>
    public ImmutableArray<Diagnostic> Diagnostics { get; internal init; } = [];

    /// <summary>The bindings, then the final expression.</summary>
    internal ImmutableArray<BindingReport> Entries => Result is null ? Bindings : Bindings.Add(Result);

    /// <summary>The inverse of <see cref="Entries"/>.</summary>
    internal FileReport WithEntries(ImmutableArray<BindingReport> entries) => entries is [.., { Name: "" } result]
        ? this with { Bindings = entries[..^1], Result = result }
        : this with { Bindings = entries, Result = null };
}

/// <summary>How much a report holds.</summary>
internal enum ReportDetail
{
    /// <summary>Statuses and diagnostics.</summary>
    Verdicts,

    /// <summary>Also types, shapes and aliases, which cost more than the verdicts.</summary>
    Types,
}

internal static class Statuses
{
    public static Status Worst(Status first, Status second) => first > second ? first : second;

    public static Status Worst(this IEnumerable<Status> statuses) => statuses.Aggregate(Status.Accepted, Worst);

    public static IEnumerable<Diagnostic> Errors(this ImmutableArray<Diagnostic> diagnostics) =>
        diagnostics.Where(diagnostic => diagnostic.Severity == Severity.Error);
}
