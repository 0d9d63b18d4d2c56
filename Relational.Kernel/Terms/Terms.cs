using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Kernel;

/// <summary>Makes the terms of one analysis, so that equal terms are one object.</summary>
internal sealed partial class Terms
{
    private readonly Dictionary<(Kind, string), Label> labels = [];
    private readonly Dictionary<(string, bool), RecordSymbol> records = [];
    private readonly Dictionary<(Kind, int), Term> numbered = [];
    private readonly List<Term> slots = [];
    private readonly List<Term> specifications = [];
    private readonly List<Term> connected = [];
    private readonly TermTable table = new();
    private int count;
    private int temporaries;

    public Terms()
    {
        (Zero, Succ, Negative) = (TagLabel(Notation.Zero), TagLabel(Notation.Succ), TagLabel(Notation.Negative));
        Unit = Make(Symbol.Unit);
        Top = Make(Symbol.Top);
        Bottom = Make(Symbol.Bottom);
        Safe = Make(Symbol.Safe);
        Functions = Arrow(Bottom, Top);
        Left = FieldLabel(Notation.Left);
        Right = FieldLabel(Notation.Right);
    }

    public Term Unit { get; }

    public Term Top { get; }

    public Term Bottom { get; }

    public Term Safe { get; }

    /// <summary><c>BOT -&gt; TOP</c>, which holds every function.</summary>
    public Term Functions { get; }

    /// <summary>The way to and from the terms of other modules.</summary>
    public TermArchive Archive => field ??= new TermArchive(this);

    /// <summary>The declared types that speak of other values of the program, as one with a condition does.</summary>
    public IReadOnlyList<Term> Specifications => specifications;

    public Label Left { get; }

    public Label Right { get; }

    /// <summary>
    /// The term with exactly this head and these arguments; see <see cref="Build"/> for one that is tidied.
    /// </summary>
    public Term Make(Symbol head, params ReadOnlySpan<Term> arguments)
    {
        if (head.Kind == Kind.Tag && arguments is [var part] && NumeralOf(head, part) is { } numeral)
        {
            return numeral;
        }

        var before = count;
        var term = table.Intern(head, arguments, ref count);
        if (count > before && term.DeclaredType is { } declared && declared.Has(Contents.Closure | Contents.Opaque))
        {
            specifications.Add(declared);
        }

        return term;
    }

    /// <summary>
    /// Like <see cref="Make"/>, but it flattens unions and intersections and removes double negation.
    /// </summary>
    public Term Build(Symbol head, ReadOnlySpan<Term> arguments) =>
        head.Kind switch
        {
            Kind.Union => Union(arguments),
            Kind.Intersection => Intersection(arguments),
            Kind.Not => Not(arguments[0]),
            _ => Make(head, arguments),
        };

    public Label TagLabel(string text) => LabelOf(Kind.Tag, text);

    public Label FieldLabel(string text) => LabelOf(Kind.Field, text);

    public Term Tag(string name, Term body) => Make(TagLabel(name), body);

    public Term Pair(Term left, Term right) => Make(Symbol.Pair, left, right);

    public Term Call(Term callee, Term argument) => Make(Symbol.Call, callee, argument);

    public Term Arrow(Term domain, Term result) => Make(Symbol.Arrow, domain, result);

    /// <summary>The arrow that does not say that its functions return; any other type as it is.</summary>
    public Term WithoutTotality(Term type) => type.Head == Symbol.TotalArrow ? Arrow(type[0], type[1]) : type;

    /// <summary>The terms as pairs nested to the right; the unit if there is none.</summary>
    public Term Tuple(IEnumerable<Term> items) =>
        items.DefaultIfEmpty(Unit).Reverse().Aggregate((rest, item) => Pair(item, rest));

    public Term Field(string label, Term type) => Make(FieldLabel(label), type);

    public Term List(IEnumerable<Term> items) =>
        items.Reverse().Aggregate(Tag(Notation.Nil, Unit), (rest, item) => Tag(Notation.Cons, Pair(item, rest)));

    /// <summary>
    /// The record with just these fields or, given the value <paramref name="itself"/>, with at least them.
    /// </summary>
    public Term Record(IEnumerable<(Label Label, Term Value)> fields, Term? itself = null)
    {
        var sorted = fields.OrderBy(field => field.Label.Text, StringComparer.Ordinal).ToList();
        var values = sorted.Select(field => field.Value);
        var head = RecordHead([.. sorted.Select(field => field.Label)], itself is not null);
        return Make(head, [.. itself is null ? values : values.Append(itself)]);
    }

    /// <summary>
    /// The head of records with these sorted labels, which for exactly <c>left</c> and <c>right</c> is the pair.
    /// </summary>
    public Symbol RecordHead(ImmutableArray<Label> sorted, bool isOpen)
    {
        if (!isOpen && sorted is [var first, var second] && first == Left && second == Right)
        {
            return Symbol.Pair;
        }

        var key = (string.Concat(sorted.Select(label => $"{label.Text.Length} {label.Text}")), isOpen);
        return records.TryGetValue(key, out var symbol) ? symbol : records[key] = new RecordSymbol(sorted, isOpen);
    }

    /// <summary>The labels of a pair or a record, in the order of its arguments.</summary>
    public ImmutableArray<Label> LabelsOf(Symbol head) =>
        head.Kind == Kind.Pair ? [Left, Right] : (head as RecordSymbol)?.Labels ?? [];

    /// <summary>Which argument of a pair or record holds a field, or -1.</summary>
    public int FieldIndex(Symbol head, Symbol label) =>
        head switch
        {
            RecordSymbol record => record.Labels.IndexOf((Label)label),
            { Kind: Kind.Pair } when label == Left => 0,
            { Kind: Kind.Pair } when label == Right => 1,
            _ => -1,
        };

    public Term Slot(int index)
    {
        while (slots.Count <= index)
        {
            slots.Add(Make(new Numbered(Kind.Slot, slots.Count)));
        }

        return slots[index];
    }

    /// <summary>A closed, open or type variable. Goals number theirs from zero.</summary>
    public Term Variable(Kind kind, int index) =>
        numbered.TryGetValue((kind, index), out var variable)
            ? variable
            : numbered[(kind, index)] = Make(new Numbered(kind, index));

    /// <summary>A variable that occurs nowhere else.</summary>
    public Term Temporary(Kind kind) => Make(new Numbered(kind, -++temporaries));

    public Term Temporary(BoundVariable variable) => Temporary(variable.IsValue ? Kind.Closed : Kind.TypeVariable);

    /// <summary>
    /// A value that the program declares to have a type. The kernel believes it, so no search makes one.
    /// </summary>
    public Term Opaque(string name, Term type) => Make(new OpaqueSymbol(name, type));

    /// <summary>
    /// A value that is supposed to have a type, for a test or a summary. The kernel does not believe it.
    /// </summary>
    public Term MadeUp(string name, Term type) => Make(new OpaqueSymbol(name, type) { IsMadeUp = true });

    public Term Union(params ReadOnlySpan<Term> members) => Connect(Symbol.Union, Bottom, Top, members);

    public Term Union(IEnumerable<Term> members) => Union(members.ToArray());

    public Term Intersection(params ReadOnlySpan<Term> members) => Connect(Symbol.Intersection, Top, Bottom, members);

    public Term Intersection(IEnumerable<Term> members) => Intersection(members.ToArray());

    public Term Not(Term type) =>
        type.Kind switch
        {
            Kind.Top => Bottom,
            Kind.Bottom => Top,
            Kind.Not => type[0],
            _ => Make(Symbol.Not, type),
        };

    public Term Difference(Term kept, Term removed) => Intersection(kept, Not(removed));

    private Label LabelOf(Kind kind, string text) =>
        labels.TryGetValue((kind, text), out var label) ? label : labels[(kind, text)] = new Label(kind, text);

    private Term Connect(Symbol connective, Term neutral, Term absorbing, ReadOnlySpan<Term> members)
    {
        const int FewMembers = 16;
        connected.Clear();
        HashSet<Term>? seen = null;
        foreach (ref readonly var member in members)
        {
            foreach (var operand in member.Head == connective ? member.Arguments : new ReadOnlySpan<Term>(in member))
            {
                if (operand == absorbing)
                {
                    return absorbing;
                }

                seen ??= connected.Count < FewMembers ? null : [.. connected];
                if (operand != neutral
                    && (seen?.Add(operand) ?? !operand.IsAmong(CollectionsMarshal.AsSpan(connected))))
                {
                    connected.Add(operand);
                }
            }
        }

        return connected.Count switch
        {
            0 => neutral,
            1 => connected[0],
            _ => Make(connective, CollectionsMarshal.AsSpan(connected)),
        };
    }
}
