using System.Runtime.InteropServices;

namespace Relational.Syntax;

/// <summary>Nested local bindings, with lookup in constant time at any depth.</summary>
internal sealed class LocalNames<T>
{
    private readonly Dictionary<string, int> _innermost = [];
    private readonly List<(string Name, T Value, int Hidden)> _stack = [];

    /// <summary>A mark to pass to <see cref="Add"/> and <see cref="Truncate"/>.</summary>
    public int Count => _stack.Count;

    public IEnumerable<string> Names => _innermost.Keys;

    /// <summary>All bindings, hidden ones too, outermost first.</summary>
    public IEnumerable<T> Values => _stack.Select(entry => entry.Value);

    /// <summary>The bindings made since a mark, oldest first.</summary>
    public IEnumerable<(string Name, T Value)> Since(int mark) =>
        _stack.GetRange(mark, Count - mark).Select(entry => (entry.Name, entry.Value));

    /// <summary>Binds a name, and returns false if it was already bound since <paramref name="mark"/>.</summary>
    public bool Add(string name, T value, int mark)
    {
        ref var position = ref CollectionsMarshal.GetValueRefOrAddDefault(_innermost, name, out var hides);
        var hidden = hides ? position : -1;
        position = _stack.Count;
        _stack.Add((name, value, hidden));
        return hidden < mark;
    }

    public bool Contains(string name) => _innermost.ContainsKey(name);

    public T? Find(string name) => _innermost.TryGetValue(name, out var position) ? _stack[position].Value : default;

    public void Truncate(int mark)
    {
        while (_stack.Count > mark)
        {
            var (name, _, hidden) = _stack[^1];
            _stack.RemoveAt(_stack.Count - 1);
            if (hidden < 0)
            {
                _innermost.Remove(name);
            }
            else
            {
                _innermost[name] = hidden;
            }
        }
    }
}
