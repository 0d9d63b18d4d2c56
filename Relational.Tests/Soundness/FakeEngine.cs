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

    public TypeExpr Type { get; init; } = new TopType();

    public TypeExpr Shape { get; init; } = new TopType();

    public SubtypingAnswer Answer { get; init; } = new(Inclusion.Holds, [], true, null);

    public ImmutableArray<TypeDeclaration> Aliases => [];

    public Auditor OnTrial() =>
        Campaign.Tune(new Auditor(new Workspace(WorkspaceParser.Instance) { Engine = (_, _, _) => this }));

    public Verdict Check(Definition definition) => new(Status(definition), [], 1, 1);

    public TypeExpr TypeOf(Definition definition) => definition.Annotation ?? Type;

    public TypeExpr ShapeOf(Definition definition) => Shape;

    public TypeExpr? ShapeOfLocal(Definition definition, TextSpan binder) => null;

    public SubtypingAnswer Decide(TypeExpr lower, TypeExpr upper, int maxSolutions) => Answer;

    public Explanation Explain(Definition definition) => new([], [], []);

    public Archived Export(Alias alias, Archived? twin = null) => new(default, default, []);

    public Archived Export(Definition definition, Archived? twin = null) => new(default, default, []);
}
