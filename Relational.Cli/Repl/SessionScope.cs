using Relational.Cli.Inspection;
using Relational.Modules;
using Relational.Syntax;

namespace Relational.Cli.Repl;

/// <summary>
/// The names of a session. As across an import, later entries see a value's printed type and never its body. So nothing
/// is analysed twice, and the names made up for those types can be used like any other.
/// </summary>
internal sealed class SessionScope
{
    private readonly ScopeBuilder _names = new();

    public Scope Current => _names.Current;

    /// <summary>Adds all that is visible at the end of an accepted module.</summary>
    public void Add(BoundModule module, FileReport report)
    {
        // Only the names that are printed with the bindings are kept, so that no later type uses one unexplained.
        var printed = report.Bindings.SelectMany(binding => new[] { binding.Type!, binding.Shape! });
        var madeUp = new ModuleSyntax(report.Source, [.. TypeCard.AliasesFor(printed, report.Aliases)], null);
        var typeScope = Binder.Bind(madeUp, outer: module.Scope).Scope;
        var types = report.Bindings.ToDictionary(binding => binding.Span, binding => binding.Type);
        var known = Current;
        foreach (var alias in typeScope.Types.Except(known.Types).ToList())
        {
            _names.Add(alias);
        }

        foreach (var value in module.Scope.Values.Except(known.Values).ToList())
        {
            _names.Add(value.Value is null ? value : Seal(value));
        }

        Definition Seal(Definition value) =>
            new(value.Name, types[value.Name.Span], null, typeScope, value.Source) { Implementation = new(value) };
    }
}
