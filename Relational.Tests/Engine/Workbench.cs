using System.Collections.Immutable;
// A namespace called Engine would hide the class of that name from every other test.
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Kernel;
using Relational.Language;
using Relational.Parsing;
using Relational.Subtyping;
using Relational.Syntax;

namespace Relational.Tests.EngineParts;

/// <summary>A small program, with the engine's terms for its values and for types in its scope.</summary>
internal sealed class Workbench
{
    private const string Library = """
        type Nat = 0 | <succ> Nat
        type List(T) = [] | <cons>(T, List(T))
        type Same = EXI[V] (V, V)
        type Add = (EXI[Y] (0, Y, Y)) | (EXI[X Y Z ; (X, Y, Z) <: Add] (<succ> X, Y, <succ> Z))

        """;

    private readonly TypeLifter types;
    private readonly Bindings bindings;

    public Workbench(string program = "")
    {
        var parsed = SourceParser.ParseModule(new SourceText("test.rel", Library + program));
        Assert.Empty(parsed.Diagnostics);
        Module = Binder.Bind(parsed.Value);
        Assert.DoesNotContain(Module.Diagnostics, found => found.Severity == Severity.Error);
        types = new TypeLifter(Terms);
        bindings = new Bindings(Terms, types, Engine.Meter, allowance: 0, Terms.Opaque);
    }

    public BoundModule Module { get; }

    public Engine Engine { get; } = new(CancellationToken.None);

    public Terms Terms => Engine.Terms;

    public static TypeExpr Parse(string type) => SourceParser.ParseType(new SourceText("type", type)).Value!;

    public Term Value(string name) => bindings.ValueOf(Module.Scope.FindValue(name)!);

    public CoreType Lower(string type) => new TypeLowering(Module.Scope).Lower(Parse(type));

    public Term Type(string type) => types.Lift(Lower(type));

    /// <summary>Checks every definition in order, and gives the verdict on the last.</summary>
    public Verdict CheckAll(CheckOptions options) => LargeStack.Run(() =>
        Module.Definitions.Select(NewAnalyser(options).Check).ToImmutableArray()[^1]);

    public SubtypingAnswer Decide(string lower, string upper, int maxSolutions = 10) => LargeStack.Run(() =>
        NewAnalyser(new CheckOptions { Budget = 0.02 }).Decide(Parse(lower), Parse(upper), maxSolutions));

    private Analyser NewAnalyser(CheckOptions options) => new(Module, options, CancellationToken.None);
}
