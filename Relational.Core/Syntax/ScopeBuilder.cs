using System.Runtime.InteropServices;

namespace Relational.Syntax;

/// <summary>
/// The growing top level of one file. All its scopes share two tables and differ only in how much of each they see,
/// so a scope costs a few words. Once nothing more is added, any thread may read them.
/// </summary>
/// <param name="outer">What is visible before the first declaration; by default, the predeclared names.</param>
internal sealed class ScopeBuilder(Scope? outer = null)
{
    private readonly Table<Definition> _values = new();
    private readonly Table<Alias> _types = new();
    private readonly Scope _outer = outer ?? Predeclared.Scope;
    private Scope? _current;

    /// <summary>What has been added so far. Later additions do not change it.</summary>
    public Scope Current => _current ??= new Prefix(this, _values.Count, _types.Count);

    public void Add(Definition definition)
    {
        _values.Add(definition.Name.Text, definition);
        _current = null;
    }

    public void Add(Alias alias)
    {
        _types.Add(alias.Declaration.Name.Text, alias);
        _current = null;
    }

    private sealed class Prefix(ScopeBuilder file, int valueCount, int typeCount) : Scope
    {
        public override IEnumerable<Definition> Values =>
            file._outer.Values
            .Where(value => file._values.Find(value.Name.Text, valueCount) is null)
            .Concat(file._values.Visible(valueCount));

        public override IEnumerable<Alias> Types =>
            file._outer.Types
            .Where(alias => file._types.Find(alias.Declaration.Name.Text, typeCount) is null)
            .Concat(file._types.Visible(typeCount));

        public override Definition? FindValue(string name) =>
            file._values.Find(name, valueCount) ?? file._outer.FindValue(name);

        public override Alias? FindType(string name) =>
            file._types.Find(name, typeCount) ?? file._outer.FindType(name);
    }

    private sealed class Table<T>
        where T : class
    {
        private readonly List<(string Name, T Item)> _entries = [];

        /// <summary>For each name, its last position, and the earlier ones in order if it has any.</summary>
        private readonly Dictionary<string, (int Last, List<int>? Hidden)> _positions = [];

        public int Count => _entries.Count;

        public void Add(string name, T item)
        {
            ref var positions = ref CollectionsMarshal.GetValueRefOrAddDefault(_positions, name, out var hides);
            if (hides)
            {
                (positions.Hidden ??= []).Add(positions.Last);
            }

            positions.Last = _entries.Count;
            _entries.Add((name, item));
        }

        public T? Find(string name, int count) => PositionOf(name, count) is var at and >= 0 ? _entries[at].Item : null;

        public IEnumerable<T> Visible(int count) =>
            Enumerable.Range(0, count)
                .Where(at => PositionOf(_entries[at].Name, count) == at)
                .Select(at => _entries[at].Item);

        private int PositionOf(string name, int count)
        {
            if (!_positions.TryGetValue(name, out var positions))
            {
                return -1;
            }

            if (positions.Last < count)
            {
                return positions.Last;
            }

            var found = positions.Hidden?.BinarySearch(count) ?? 0;
            var earlier = found >= 0 ? found : ~found;
            return earlier == 0 ? -1 : positions.Hidden![earlier - 1];
        }
    }
}
