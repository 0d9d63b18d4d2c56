using Relational.Language;

namespace Relational.Erlang;

/// <summary>Choices in a <see cref="ValueLayout"/> that are all sound, and that suit different proofs.</summary>
[Flags]
internal enum LayoutStyle
{
    Plain = 0,

    /// <summary>
    /// For the automata, at the price of more cases for an induction: tuples are kept apart by their leading atoms, and
    /// a comparison with a small number is a pattern, from which the automata learn.
    /// </summary>
    Sharp = 1,

    /// <summary>
    /// For code that only passes terms around and compares them: <c>term()</c> is every core value, which costs nothing
    /// to reason about, and two unknown terms are compared by rank alone.
    /// </summary>
    Loose = 2,

    /// <summary>
    /// Ordering two unknown terms is stuck unless both are integers. So the program may be stuck where the real one
    /// goes on, and what it returns counts only once it is proved safe.
    /// </summary>
    Numeric = 4,

    /// <summary>For an induction: an atom is known to hold no function.</summary>
    Inductive = 8,
}

/// <summary>
/// How the values and calls of one claim's program are laid out in the core language. Whatever the layout, each Erlang
/// value has one core value, so that <c>=:=</c> is the core's equality:
/// <code>
/// 3          &lt;integer&gt; 3                    ok       &lt;atom&gt; &lt;'ok&gt; @
/// true       &lt;true&gt; @                       []       &lt;nil&gt; @
/// [H | T]    &lt;cons&gt;(H, T)                   1.5      &lt;float&gt; any value
/// {A, B}     &lt;tuple2&gt;(A, B)                 a fun    &lt;fun&gt;(arity, function)
/// a map      &lt;map&gt;(slots…, other entries)   bits     &lt;bits&gt;(whole bytes, further bits, any value)
/// </code>
/// A program is lowered again and again, each time with all that the last one wanted, until it wants nothing new.
/// </summary>
internal sealed class ValueLayout
{
    /// <summary>The sizes of tuples that have tags of their own. Any other tuple is a tag around a list.</summary>
    public SortedSet<int> Arities { get; private init; } = [];

    /// <summary>
    /// Atoms that are a tag inside the tuples of one size that start with them. The automata join all that is under
    /// one tag, so this keeps <c>{ok, A}</c> apart from <c>{error, B}</c>.
    /// </summary>
    public List<(int Arity, string Atom)> Leads { get; private init; } = [];

    /// <summary>The keys for which every map has a slot, which holds <c>[]</c> or <c>[Value]</c>.</summary>
    public List<ErlangTerm> Keys { get; private init; } = [];

    /// <summary>If not, no argument holds a float and no code makes one.</summary>
    public bool HasFloats { get; set; }

    /// <summary>Some code catches exceptions, so funs return theirs as values.</summary>
    public bool Catches { get; set; }

    /// <summary>Some call may give another value each time, so funs are told which call of the run they are.</summary>
    public bool HasEffects { get; set; }

    public LayoutStyle Style { get; init; }

    /// <summary>Some value that is given may be any term.</summary>
    public bool HasAnyTerm { get; set; }

    /// <summary>Some code orders two terms of which it knows nothing.</summary>
    public bool Orders { get; set; }

    /// <summary>It grows whenever the layout does.</summary>
    public int Size =>
        Arities.Count
        + Leads.Count
        + Keys.Count
        + new[] { HasAnyTerm, HasFloats, Catches, HasEffects }.Count(flag => flag);

    public ValueLayout Copy(LayoutStyle style) =>
        new()
        {
            Style = style,
            HasAnyTerm = HasAnyTerm,
            Orders = Orders,
            Arities = [.. Arities],
            Leads = style.HasFlag(LayoutStyle.Sharp) ? [.. Leads] : [],
            Keys = [.. Keys],
            HasFloats = HasFloats,
            Catches = Catches,
            HasEffects = HasEffects,
        };

    public List<string> LeadsOf(int arity) => [.. Leads.Where(lead => lead.Arity == arity).Select(lead => lead.Atom)];

    public void AddTuple(int arity, string? lead = null)
    {
        if (arity > Budgets.TaggedArity)
        {
            return;
        }

        Arities.Add(arity);
        if (
            lead is not null
            && arity > 1
            && !Leads.Contains((arity, lead))
            && LeadsOf(arity).Count < Budgets.LeadingAtoms
        )
        {
            Leads.Add((arity, lead));
        }
    }

    public void AddKey(ErlangTerm? key)
    {
        if (key is ErlangTerm.Atom or ErlangTerm.Integer && !Keys.Contains(key) && Keys.Count < Budgets.MapSlots)
        {
            Keys.Add(key);
        }
    }
}

/// <summary>The tags of a <see cref="ValueLayout"/>, and those of a call that returns its exceptions.</summary>
internal static class Tags
{
    public const string Integer = "integer";
    public const string Float = "float";
    public const string Atom = "atom";
    public const string AnyTuple = "tuple";
    public const string Map = "map";
    public const string Bits = "bits";
    public const string Fun = "fun";
    public const string Handle = "handle";

    /// <summary>Inside a tuple that starts with none of its size's leading atoms.</summary>
    public const string Unled = "unled";

    /// <summary>Inside a float that is far from zero and from overflow.</summary>
    public const string Moderate = "moderate";

    public const string Value = "value";

    /// <summary>An error with one of the runtime's own reasons.</summary>
    public const string Crash = "crash";
    public const string Error = "error";
    public const string Throw = "throw";
    public const string Exit = "exit";

    public static IReadOnlyList<string> Deliberate { get; } = [Error, Throw, Exit];

    public static string Tuple(int arity) => $"tuple{arity}";

    /// <summary>The mark keeps an atom such as <c>zero</c> from being the core's notation.</summary>
    public static string OfAtom(string name) => "'" + name;

    /// <summary>These two atoms are the core's own Booleans.</summary>
    public static bool IsBoolean(string name) => name is Notation.True or Notation.False;

    public static string AtomOf(string tag) => tag[1..];
}
