using System.Text;

namespace Relational.Calculi;

/// <summary>
/// A first-order type under unification. Simple type assignment, lambda-Y and Algorithm W all use it, each with heads
/// of its own; the arrow is common to them.
/// </summary>
internal sealed class Monotype
{
    public const string ArrowHead = "->";

    private Monotype? link;

    private Monotype(object? head, Monotype[] arguments, int level)
    {
        Head = head;
        Arguments = arguments;
        Level = level;
    }

    /// <summary>Null for a variable. Read it, like all else, on <see cref="Resolved"/>.</summary>
    public object? Head { get; }

    public Monotype[] Arguments { get; }

    /// <summary>The depth of the outermost <c>let</c> that can see this variable or rigid name.</summary>
    public int Level { get; private set; }

    /// <summary>This variable may stand only for a type with no arguments that is not a rigid name.</summary>
    public bool IsBaseOnly { get; set; }

    public bool IsArrow => ArrowHead.Equals(Head);

    public Monotype Resolved
    {
        get
        {
            var root = this;
            while (root.link is not null)
            {
                root = root.link;
            }

            for (var node = this; node.link is { } next; node = next)
            {
                node.link = root;
            }

            return root;
        }
    }

    public static Monotype Variable(int level = 0) => new(null, [], level);

    /// <summary>A type variable of an annotation: it equals only itself, and must stay inside its <c>let</c>.</summary>
    public static Monotype Rigid(string name, int level) => new(new RigidName(name), [], level);

    public static Monotype Node(object head, params Monotype[] arguments) => new(head, arguments, 0);

    public static Monotype Arrow(Monotype domain, Monotype result) => Node(ArrowHead, domain, result);

    /// <summary>Makes two shapes equal if that can be done. A failure may leave some variables bound.</summary>
    public static bool Unify(Monotype left, Monotype right, Meter budget)
    {
        budget.Spend();
        (left, right) = (left.Resolved, right.Resolved);
        if (left == right)
        {
            return true;
        }

        if (left.Head is null || right.Head is null)
        {
            return left.Head is null ? left.Bind(right, budget) : right.Bind(left, budget);
        }

        return left.Head.Equals(right.Head)
            && left.Arguments.Zip(right.Arguments).All(pair => Unify(pair.First, pair.Second, budget));
    }

    /// <summary>The variables and constants of this shape, each once, from left to right.</summary>
    public IEnumerable<Monotype> Leaves(Meter budget)
    {
        var seen = new HashSet<Monotype>();
        var pending = new Stack<Monotype>([this]);
        while (pending.TryPop(out var next))
        {
            budget.Spend();
            next = next.Resolved;
            if (!seen.Add(next))
            {
                continue;
            }

            if (next.Arguments.Length == 0)
            {
                yield return next;
            }

            for (var i = next.Arguments.Length - 1; i >= 0; i--)
            {
                pending.Push(next.Arguments[i]);
            }
        }
    }

    /// <summary>
    /// For messages. Variables are named as they are met, so two shapes in one sentence share a table.
    /// </summary>
    public string Describe(Dictionary<Monotype, string> names)
    {
        const int MaxLength = 200;
        var text = new StringBuilder();
        Write(this);
        return text.Length > MaxLength ? $"{text.ToString(0, MaxLength)}..." : text.ToString();

        void Write(Monotype shape, bool tight = false)
        {
            shape = shape.Resolved;
            if (shape.Head is null)
            {
                names.TryAdd(shape, $"?{names.Count + 1}");
                text.Append(shape.IsBaseOnly ? "int or bool" : names[shape]);
            }
            else if (!shape.IsArrow)
            {
                text.Append(shape.Head);
            }
            else if (text.Length <= MaxLength)
            {
                text.Append(tight ? "(" : "");
                Write(shape.Arguments[0], tight: true);
                text.Append(" -> ");
                Write(shape.Arguments[1]);
                text.Append(tight ? ")" : "");
            }
        }
    }

    private bool Bind(Monotype target, Meter budget)
    {
        if (IsBaseOnly && target.Head is not null && (target.Arguments.Length > 0 || target.Head is RigidName))
        {
            return false;
        }

        foreach (var leaf in target.Leaves(budget))
        {
            if (leaf == this || (leaf.Head is not null && leaf.Level > Level))
            {
                return false;
            }

            leaf.Level = Math.Min(leaf.Level, Level);
        }

        target.IsBaseOnly |= IsBaseOnly && target.Head is null;
        link = target;
        return true;
    }

    // A class, not a string: two annotations that both say "a" mean two types.
    private sealed class RigidName(string name)
    {
        public override string ToString() => name;
    }
}
