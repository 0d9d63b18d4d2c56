using System.Collections.Immutable;
using Relational.Cli.Inspection;
using Relational.Kernel;
using Relational.Modules;
using Relational.Syntax;

namespace Relational.Cli.Repl;

/// <summary>
/// The names of a session. Later entries see an earlier one through its interface, as across an import. So nothing is
/// analysed twice. The names made up for the printed types can be used like any other.
/// </summary>
internal sealed class SessionScope
{
    private readonly ScopeBuilder _names = new();
    private ImmutableArray<Archived> _lemmas = [];

    public Scope Current => _names.Current;

    /// <summary>Binds an entry, which may use the session's names and all that has been proved of them.</summary>
    public BoundModule Bind(ModuleSyntax syntax, Func<ImportDeclaration, ImportedNames?>? imports = null) =>
        Binder.Bind(syntax, imports, Current) with { OuterLemmas = _lemmas };

    /// <summary>Adds all that is visible at the end of an accepted module.</summary>
    public void Add(BoundModule module, ImmutableArray<InterfaceEntry> entries, FileReport report)
    {
        var known = Current;
        var lemmas = _lemmas.Concat(module.Imports.SelectMany(import => import.Names.Lemmas));
        var own = new ModuleInterface(entries, report.Source, () => module, lemmas).Names;
        _lemmas = own.Lemmas;
        var importedTypes = module.Scope.Types.Except(known.Types).Except(module.Aliases);
        foreach (var alias in importedTypes.Concat(own.Types).ToList())
        {
            _names.Add(alias);
        }

        var importedValues = module.Scope.Values.Except(known.Values).Except(module.Definitions);
        foreach (var value in importedValues.Concat(own.Values).ToList())
        {
            _names.Add(value);
        }

        // Only the names that are printed with the bindings are kept, so that no later type uses one unexplained.
        var printed = report.Bindings.SelectMany(binding => new[] { binding.Type!, binding.Shape! });
        var madeUp = new ModuleSyntax(report.Source, [.. TypeCard.AliasesFor(printed, report.Aliases)], null);
        foreach (var alias in Binder.Bind(madeUp, outer: Current).Aliases)
        {
            _names.Add(alias);
        }
    }
}
