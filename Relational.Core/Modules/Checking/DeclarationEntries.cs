using System.Collections.Immutable;
using Relational.Inference;
using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Modules;

/// <param name="Position">That of the first definition which may use it.</param>
internal sealed record DeclarationEntry(IImportable Declaration, Archived Archived, int Position);

/// <summary>
/// The archive entries of a module's valid declarations, written in file order and no further than is needed. They are
/// what its lemmas speak of, what its long searches read, and what its importers see.
/// </summary>
internal sealed class DeclarationEntries(BoundModule module, GuardedAnalyser analyser)
{
    private readonly List<DeclarationEntry> _written = [];
    private readonly Dictionary<IImportable, DeclarationEntry> _byDeclaration = [];
    private int _aliases;
    private int _position = -1;

    public IReadOnlyList<DeclarationEntry> Written => _written;

    /// <summary>The engine failed on none of the values so far.</summary>
    public bool IsWhole { get; private set; } = true;

    /// <summary>The entry of an imported declaration, or of one that is above a position.</summary>
    public Archived? Find(IImportable declaration, int position) =>
        _byDeclaration.TryGetValue(declaration, out var entry) && entry.Position <= position
            ? entry.Archived
            : declaration.Archived;

    public void WriteAll() => WriteAbove(module.Definitions.Length);

    public void WriteAbove(int position)
    {
        while (_position < position)
        {
            _position++;
            if (_position == 0)
            {
                // Otherwise each engine would have a `List` of its own beside the one that it reads.
                Array.ForEach(Predeclared.TypeNames, name => Write(Predeclared.Scope.FindType(name)!));
            }
            else
            {
                Write(module.Definitions[_position - 1]);
            }

            var end =
                _position < module.Definitions.Length ? module.Definitions[_position].NameSpan.Start : int.MaxValue;
            for (; _aliases < module.Aliases.Length && StartOf(module.Aliases[_aliases]) < end; _aliases++)
            {
                Write(module.Aliases[_aliases]);
            }
        }
    }

    public ImmutableArray<InterfaceEntry> AsInterface() => [.. _written.Select(AsInterface)];

    private static int StartOf(Alias alias) => alias.Declaration.Span.Start;

    private InterfaceEntry AsInterface(DeclarationEntry entry)
    {
        if (entry.Declaration is Definition definition)
        {
            var role = Exports.Offers(module, definition) ? EntryRole.Value : EntryRole.Hidden;
            return new InterfaceEntry(role, definition.Name, entry.Archived);
        }

        var alias = (Alias)entry.Declaration;
        var isOffered = alias.Source != Predeclared.Source && Exports.Offers(module, alias);
        return new InterfaceEntry(
            isOffered ? EntryRole.Type : EntryRole.Hidden, alias.Declaration.Name, entry.Archived);
    }

    private void Write(Alias alias)
    {
        if (!alias.IsInvalid)
        {
            Add(alias, analyser.Unguarded.Export(alias));
        }
    }

    private void Write(Definition definition)
    {
        if (analyser.Ask(definition, engine => engine.Export(definition)) is { } archived)
        {
            Add(definition, archived);
        }
        else
        {
            IsWhole = false;
        }
    }

    private void Add(IImportable declaration, Archived archived) =>
        _written.Add(_byDeclaration[declaration] = new DeclarationEntry(declaration, archived, _position));
}
