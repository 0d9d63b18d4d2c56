namespace Relational.Kernel;

/// <summary>Carries terms into and out of one <see cref="Terms"/>. It needs a large stack.</summary>
internal sealed class TermArchive(Terms terms)
{
    private readonly Dictionary<Symbol, Home> homes = [];
    private readonly Dictionary<Home, Symbol> written = [];
    private readonly Dictionary<Archived, TermReader> readers = [];

    /// <summary>The symbols that have been read or written so far.</summary>
    public IReadOnlyDictionary<Symbol, Home> Homes => homes;

    /// <summary>Decodes an entry, once. The bodies of its functions are decoded when they are first needed.</summary>
    public Term Read(Archived entry) => ReaderOf(entry).Root;

    /// <summary>Decodes an entry that was written for an alias.</summary>
    public TypeDefinition ReadAlias(Archived entry) => (TypeDefinition)Read(entry).Head;

    /// <summary>Writes an alias, as the type that applies it to its own slots.</summary>
    public Archived Write(TypeDefinition alias) =>
        Write(terms.Make(alias, [.. Enumerable.Range(0, alias.Arity).Select(terms.Slot)]));

    /// <summary>Writes the value or the type that a declaration names. Call it in the order of the file.</summary>
    public Archived Write(Term term)
    {
        var writer = new TermWriter(homes);
        var entry = writer.Write(term);
        foreach (var (symbol, position) in writer.Owned)
        {
            homes.Add(symbol, new Home(entry, position));
            written.Add(new Home(entry, position), symbol);
        }

        return entry;
    }

    /// <summary>A symbol that was written here is found again, and is not decoded as a second one.</summary>
    public Symbol SymbolAt(Home home) =>
        written.GetValueOrDefault(home) ?? (Symbol)ReaderOf(home.Entry).NodeAt(home.Position);

    public TermReader ReaderOf(Archived entry) =>
        readers.TryGetValue(entry, out var reader) ? reader : readers[entry] = new TermReader(terms, entry, homes);
}
