using Relational.Diagnostics;
using Relational.Inference;
using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Tests.Inference;

/// <summary>A program that imports nothing, and must parse and bind.</summary>
internal sealed class CheckedText
{
    private readonly BoundModule module;

    public CheckedText(string text)
    {
        var parsed = SourceParser.ParseModule(new SourceText("test.rel", text));
        module = Binder.Bind(parsed.Value);
        Assert.True(parsed.Diagnostics.IsEmpty && module.Diagnostics.IsEmpty, text);
    }

    /// <summary>Checks every definition in order, and gives the verdict on the last.</summary>
    public Verdict Verdict(CheckOptions? options = null) => LargeStack.Run(() =>
        module.Definitions.Select(new Analyser(module, options ?? new(), CancellationToken.None).Check).ToList()[^1]);

    public Diagnostic OnlyDiagnostic(CheckOptions? options = null) => Assert.Single(Verdict(options).Diagnostics);
}
