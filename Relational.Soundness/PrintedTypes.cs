using System.Collections.Immutable;
using Relational.Modules;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Soundness;

/// <summary>
/// The engine's types as a user gets them: printed and then read back. Testing these, and not the engine's own trees,
/// puts the simplifier, the printer and the parser under test too.
/// </summary>
/// <param name="Scope">The end of the module, with the aliases that the engine made up.</param>
/// <param name="Fault">Set if the text is not well formed; the rest is then of no use.</param>
internal sealed record PrintedTypes(ImmutableArray<TypeExpr> Types, Scope Scope, Fault? Fault)
{
    public static PrintedTypes Read(
        IModuleParser parser, BoundModule module, ImmutableArray<TypeDeclaration> aliases, params TypeExpr[] types)
    {
        var text = string.Concat(aliases
            .Select(alias => SyntaxPrinter.Print(alias) + "\n")
            .Concat(types.Select(type => $"assume printed : {SyntaxPrinter.Print(type)}\n")));
        var parsed = parser.Parse(new SourceText("<printed>", text));
        var bound = Binder.Bind(parsed.Syntax, outer: module.Scope);
        return parsed.Diagnostics.AddRange(bound.Diagnostics).Errors().FirstOrDefault() is { } error
            ? new([], bound.Scope, new Fault(FaultKind.ChangedMeaning, $"a printed type is invalid: {error.Message}"))
            : new([.. bound.Definitions.Select(definition => definition.Annotation!)], bound.Scope, null);
    }
}
