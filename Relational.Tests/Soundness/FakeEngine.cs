using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Kernel;
using Relational.Modules;
using Relational.Parsing;
using Relational.Soundness;
using Relational.Syntax;

namespace Relational.Tests.Soundness;

/// <summary>An engine that believes everything, with faults to order. It shows that the judge can fail.</summary>
internal sealed record FakeEngine : IAnalyser
{
    public Func<Definition, Status> Status { get; init; } = _ => Relational.Diagnostics.Status.Accepted;

    public Func<Definition, ImmutableArray<Diagnostic>> Diagnostics { get; init; } = _ => [];

    public TypeExpr Type { get; init; } = new TopType();

    public TypeExpr Shape { get; init; } = new TopType();

    public SubtypingAnswer Answer { get; init; } = new(Inclusion.Holds, [], true, null);

    public ImmutableArray<TypeDeclaration> Aliases => [];

    // Only the real engine can make what crosses an import.
    private Lazy<Analyser>? Real { get; init; }

    public Auditor OnTrial() => Campaign.Tune(new Auditor(new Workspace(WorkspaceParser.Instance)
    {
        Engine = (module, options, stop) => this with { Real = new(() => new Analyser(module, options, stop)) },
    }));

    public Verdict Check(Definition definition) => new(Status(definition), Diagnostics(definition), 1, 1);

    public TypeExpr TypeOf(Definition definition) => definition.Annotation ?? Type;

    public TypeExpr ShapeOf(Definition definition) => Shape;

    public TypeExpr? ShapeOfLocal(Definition definition, TextSpan binder) => null;

    public SubtypingAnswer Decide(TypeExpr lower, TypeExpr upper, int maxSolutions) => Answer;

    public Explanation Explain(Definition definition) => new([], [], []);

    public Verdict CheckQuickly(Definition definition) => Check(definition);

    public void PassOver(Definition definition, Verdict verdict, IEnumerable<Archived> lemmas)
    {
    }

    public Verdict Search(Definition definition, Verdict unfinished, SearchSetting setting) => Check(definition);

    public Harvest TakeHarvest() => Harvest.Empty;

    public Archived Export(Alias alias) => Real!.Value.Export(alias);

    public Archived Export(Definition definition) => Real!.Value.Export(definition);
}
