using Relational.Kernel;

namespace Relational.Types;

/// <summary>The question whether a value matches a pattern.</summary>
internal readonly record struct Test(Term Value, Term Pattern);

/// <summary>
/// What the matches on one way through a function have shown about its unknown values. An unknown is refined to a tag,
/// a pair or unit over new unknowns, or it is found to have fields. Both can be undone, for the next way.
/// </summary>
/// <param name="isFixed">Tells the unknowns that keep their own name when they are refined, such as captures.</param>
internal sealed class Refinements(Terms terms, Func<Term> newUnknown, Func<Term, bool> isFixed)
{
    private readonly Dictionary<Term, Term> forms = [];
    private readonly Dictionary<(Term Record, Symbol Label), Term> fields = [];
    private readonly Dictionary<Term, List<Symbol>> labels = [];
    private readonly Stack<(Term Unknown, Symbol? Label)> trail = [];

    public int Mark => trail.Count;

    /// <summary>The unknowns of which something is known, oldest first, and some more than once.</summary>
    public IEnumerable<Term> Refined => trail.Reverse().Select(entry => entry.Unknown);

    public void Undo(int mark)
    {
        while (trail.Count > mark)
        {
            var (unknown, label) = trail.Pop();
            if (label is null)
            {
                forms.Remove(unknown);
            }
            else
            {
                fields.Remove((unknown, label));
                labels[unknown].RemoveAt(labels[unknown].Count - 1);
            }
        }
    }

    /// <summary>The outermost form of a value, or the value itself if that is not known.</summary>
    public Term FormOf(Term value) => forms.GetValueOrDefault(value, value);

    /// <summary>The fields that an unknown of no known form is known to have.</summary>
    public IReadOnlyList<Symbol> LabelsOf(Term unknown) => labels.TryGetValue(unknown, out var known) ? known : [];

    public Term? FieldOf(Term value, Symbol label) =>
        FormOf(value) is var form && terms.FieldIndex(form.Head, label) is >= 0 and var index
            ? form[index]
            : fields.GetValueOrDefault((value, label));

    /// <summary>Spells out the forms that are known.</summary>
    public Term Resolve(Term value) =>
        !value.Has(Contents.Slot | Contents.Variable) ? value
        : value.Arguments.Length > 0 ? terms.Map(value, Resolve)
        : forms.TryGetValue(value, out var form) && !isFixed(value) ? Resolve(form)
        : value;

    /// <summary>Learns that the value matches. False if it cannot.</summary>
    /// <param name="meet">Is told of each variable and difference in the pattern, with the value in its place.</param>
    public bool Assume(Test test, Action<Test>? meet = null) =>
        new Comparison(this, null, meet).Match(test.Value, test.Pattern);

    /// <summary>
    /// Adds to <paramref name="open"/> the tests on unknowns that are left of a test. False if it must fail.
    /// </summary>
    public bool Narrow(Test test, List<Test> open, Action<Test>? meet = null) =>
        new Comparison(this, open, meet).Match(test.Value, test.Pattern);

    private static bool IsGround(Term term) => term.Contents == Contents.None;

    private Opening OpenField(Term value, Term pattern, List<Test>? open, out Term field)
    {
        field = FieldOf(value, pattern.Head)!;
        if (field is not null)
        {
            return Opening.Opened;
        }

        if (FormOf(value).IsConstructed)
        {
            return value.Head is RecordSymbol { IsOpen: true }
                ? OpenField(value.Arguments[^1], pattern, open, out field)
                : Opening.Fails;
        }

        field = value;
        if (open is not null)
        {
            open.Add(new Test(value, pattern));
            return Opening.Settled;
        }

        fields[(value, pattern.Head)] = field = newUnknown();
        (labels.TryGetValue(value, out var known) ? known : labels[value] = []).Add(pattern.Head);
        trail.Push((value, pattern.Head));
        return Opening.Opened;
    }

    private Opening OpenForm(Term value, Term pattern, List<Test>? open, out Term form)
    {
        form = FormOf(value);
        if (form.Head is RecordSymbol { IsOpen: true } record)
        {
            return pattern.Kind == Kind.Pair && AllowsLabels(pattern, record.Labels)
                ? OpenForm(form.Arguments[^1], pattern, open, out form)
                : Opening.Fails;
        }

        if (!form.IsConstructed)
        {
            if (!AllowsLabels(pattern, LabelsOf(value)))
            {
                return Opening.Fails;
            }

            if (open is not null)
            {
                open.Add(new Test(value, pattern));
                return Opening.Settled;
            }

            form = Refine(value, pattern);
        }

        if (IsGround(form) && IsGround(pattern))
        {
            return form == pattern ? Opening.Settled : Opening.Fails;
        }

        return form.Head == pattern.Head ? Opening.Opened : Opening.Fails;
    }

    private bool AllowsLabels(Term pattern, IEnumerable<Symbol> known) =>
        known.All(label => terms.FieldIndex(pattern.Head, label) >= 0);

    private Term Refine(Term unknown, Term pattern)
    {
        var form = IsGround(pattern) && LabelsOf(unknown).Count == 0 ? pattern
            : pattern.Kind == Kind.Tag ? terms.Make(pattern.Head, newUnknown())
            : terms.Pair(FieldOf(unknown, terms.Left) ?? newUnknown(), FieldOf(unknown, terms.Right) ?? newUnknown());
        trail.Push((unknown, null));
        return forms[unknown] = form;
    }

    /// <param name="open">Takes the tests on unknowns. Without it, the unknowns are refined to pass them.</param>
    private sealed class Comparison(Refinements known, List<Test>? open, Action<Test>? meet) : IMatchDomain<Term>
    {
        public Opening Open(Term value, Term form, out Term opened) => form.Kind == Kind.Field
            ? known.OpenField(value, form, open, out opened)
            : known.OpenForm(value, form, open, out opened);

        public Term PartOf(Term opened, Term form, int index) => form.Kind == Kind.Field ? opened : opened[index];

        public void Bind(Term value, Term leaf) => meet?.Invoke(new Test(value, leaf));
    }
}
