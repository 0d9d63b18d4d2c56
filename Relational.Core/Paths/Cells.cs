using System.Diagnostics;
using System.Numerics;
using Relational.Kernel;

namespace Relational.Paths;

/// <summary>Makes cells and chooses for them, on a trail from which choices can be taken back.</summary>
internal sealed class Cells(Terms terms) : IMatchDomain<Cell>
{
    private const int ShownDepth = 12;

    private readonly List<(Cell Cell, Claim? Claims, bool WasCalled, Symbol? Field)> trail = [];
    private readonly Dictionary<Term, Cell> opaques = [];

    // Each search reuses the cells of the last, which would otherwise be a fifth of all that a check allocates.
    private readonly List<Cell> pool = [];
    private int inUse;
    private Cell[]? filled;

    /// <summary>The claims of cells that have been chosen since the list was last cleared.</summary>
    public List<(Cell Cell, Claim Claims)> Woken { get; } = [];

    /// <summary>Some cell was let be any value, though it is one that could not be worked out.</summary>
    public bool SawResidual { get; private set; }

    public int Mark => trail.Count;

    /// <summary>Ends the life of every cell made so far.</summary>
    public void Reset()
    {
        inUse = 0;
        trail.Clear();
        opaques.Clear();
        Woken.Clear();
        SawResidual = false;
    }

    /// <summary>A value for which nothing is chosen.</summary>
    public Cell Unknown() => New(null);

    public void Undo(int mark)
    {
        Woken.Clear();
        while (trail.Count > mark)
        {
            var (cell, claims, wasCalled, field) = trail[^1];
            trail.RemoveAt(trail.Count - 1);
            (cell.Choice, cell.Claims, cell.WasCalled) = (null, claims, wasCalled);
            if (field is not null)
            {
                cell.Fields!.Remove(field);
            }
        }
    }

    /// <summary>Call it before changing a cell for which nothing is chosen.</summary>
    public Cell Touch(Cell cell, Symbol? newField = null)
    {
        trail.Add((cell, cell.Claims, cell.WasCalled, newField));
        return cell;
    }

    /// <summary>A cell that has a type and no value yet, if there is one.</summary>
    public Cell? FindUnchosen() => trail.Select(entry => entry.Cell).Concat(opaques.Values)
        .FirstOrDefault(cell => cell is { Head: null, Choice: null, Claims: not null });

    public Cell Fill(Term term, Cell[] slots)
    {
        switch (term.Head)
        {
            case { Kind: Kind.Slot }:
                return slots[term.Index];
            case OpaqueSymbol opaque:
                if (!opaques.TryGetValue(term, out var known))
                {
                    known = opaques[term] = Unknown();
                    known.Claims = new Claim(opaque.Type, false, null);
                }

                return known;
            case RecordSymbol { IsOpen: true } record:
                SawResidual = true;
                return New(Cell.SomeRecord, fields: FillFields(record, term, slots));
            case var _ when !term.IsConstructed:
                SawResidual = true;
                return Unknown();
            default:
                return term.Has(Contents.Slot)
                    ? New(term.Head, FillAll(term.Arguments, slots))
                    : New(term.Head, constant: term);
        }
    }

    public Cell[] PartsOf(Cell cell) =>
        cell.Parts ??= cell.Constant is { } constant ? FillAll(constant.Arguments, []) : [];

    /// <summary>Chooses whatever is needed for the value to match, and fills the pattern's slots.</summary>
    public bool Match(Term pattern, Cell value, Cell[]? slots)
    {
        filled = slots;
        return Patterns.Match(this, value, pattern);
    }

    Opening IMatchDomain<Cell>.Open(Cell value, Term form, out Cell opened)
    {
        opened = value = value.Current;
        if (form.Number is not null && value.Head is null)
        {
            Choose(value, New(form.Head, constant: form));
            return Opening.Settled;
        }

        if (form.Number is not null && value.Constant?.Number is not null)
        {
            return value.Constant == form ? Opening.Settled : Opening.Fails;
        }

        var found = form.Kind == Kind.Field ? Project(value, form.Head)
            : Expose(value, form.Head, form.Arguments.Length) is null ? null
            : value.Current;
        opened = found ?? value;
        return found is null ? Opening.Fails : Opening.Opened;
    }

    Cell IMatchDomain<Cell>.PartOf(Cell opened, Term form, int index) =>
        form.Kind == Kind.Field ? opened : PartsOf(opened)[index];

    void IMatchDomain<Cell>.Bind(Cell value, Term leaf) => filled?[leaf.Index] = value;

    /// <summary>A record with one field set, or null if the value cannot be a record.</summary>
    public Cell? Updated(Cell value, Label label, Cell field)
    {
        value = value.Current;
        value = value.Head is null ? Choose(value, New(Cell.SomeRecord, fields: [])) : value;
        if (value.Fields is { } known)
        {
            return New(Cell.SomeRecord, fields: new(known) { [label] = field });
        }

        if (value.Head!.Kind is not (Kind.Pair or Kind.Record))
        {
            return null;
        }

        var labels = terms.LabelsOf(value.Head).Union([label]).OrderBy(each => each.Text, StringComparer.Ordinal);
        var head = terms.RecordHead([.. labels], isOpen: false);
        return New(head, [.. terms.LabelsOf(head).Select(each => each == label ? field : KnownField(value, each)!)]);
    }

    /// <summary>The value, if all of it is chosen, it is not too deep, and it holds no function.</summary>
    public Term? DataOf(Cell value) =>
        value.Current.Head is not null && Describe(value) is { IsValue: true, IsRegular: true } data ? data : null;

    /// <summary>The parts of the value once it has this head, or null if it cannot have it.</summary>
    public Cell[]? Expose(Cell value, Symbol head, int arity)
    {
        value = value.Current;
        if (value.Head == head)
        {
            return PartsOf(value);
        }

        if (!MayHave(value, head))
        {
            return null;
        }

        var parts = arity == 0 ? [] : new Cell[arity];
        for (var index = 0; index < arity; index++)
        {
            parts[index] = value.Fields?.GetValueOrDefault(terms.LabelsOf(head)[index]) ?? Unknown();
        }

        Choose(value, New(head, parts));
        return parts;
    }

    /// <summary>A field of the value once it has that field, or null if it cannot have it.</summary>
    public Cell? Project(Cell value, Symbol label)
    {
        value = value.Current;
        if (value.Head is null)
        {
            value = Choose(value, New(Cell.SomeRecord, fields: []));
        }

        return KnownField(value, label)
            ?? (value.Fields is null ? null : Touch(value, label).Fields![label] = Unknown());
    }

    public Cell? KnownField(Cell value, Symbol label) =>
        value.Fields is { } fields ? fields.GetValueOrDefault(label)
        : value.Head is { } head && terms.FieldIndex(head, label) is >= 0 and var index ? PartsOf(value)[index]
        : null;

    /// <summary>
    /// Whether the value is in a pattern or a type, or null if that depends on choices still to be made.
    /// </summary>
    public bool? IsIn(Cell value, Term type)
    {
        value = value.Current;
        switch (type.Kind)
        {
            case Kind.Top or Kind.Slot:
                return true;
            case Kind.Bottom:
                return false;
            case Kind.Tag or Kind.Named when value.Constant?.Number is { } number && Holds(type, number) is { } holds:
                return holds;
            case Kind.Field:
                return KnownField(value, type.Head) is { } field ? IsIn(field, type[0])
                    : value.Head is null || value.Fields is not null ? null
                    : false;
            case Kind.Unit or Kind.Tag or Kind.Pair when value.Head != type.Head:
                return MayHave(value, type.Head) ? null : false;
            case Kind.Unit or Kind.Tag or Kind.Pair or Kind.Intersection:
                bool? all = true;
                for (var index = 0; all != false && index < type.Arguments.Length; index++)
                {
                    all &= IsIn(type.Kind == Kind.Intersection ? value : PartsOf(value)[index], type[index]);
                }

                return all;
            case Kind.Record or Kind.Closure or Kind.Call or Kind.Closed or Kind.Open or Kind.Opaque or Kind.Union
                or Kind.Not or Kind.Arrow or Kind.TypeVariable or Kind.Named or Kind.Exists or Kind.All or Kind.Safe
                or Kind.Returns or Kind.Image or Kind.Data:
                return null;
            default:
                throw new UnreachableException($"{type.Kind} is no type.");
        }
    }

    /// <summary>The value for a message, with <c>TOP</c> for whatever is not chosen.</summary>
    public Term Describe(Cell value, int depth = ShownDepth)
    {
        value = value.Current;
        return value.Constant
            ?? (value.Head is null || depth == 0 ? value.Claims?.Type ?? terms.Top
            : value.Head == Cell.SomeFunction ? terms.Functions
            : value.Fields is { } fields
                ? terms.Intersection(fields.Select(field => terms.Make(field.Key, Describe(field.Value, depth / 2))))
            : terms.Make(value.Head, [.. PartsOf(value).Select(part => Describe(part, depth - 1))]));
    }

    private static bool? Holds(Term type, BigInteger number) => type.Head is RangeDefinition range
        ? !(number < range.Low || number > range.High)
        : type.Number is { } own ? own == number : null;

    private Cell New(Symbol? head, Cell[]? parts = null, Term? constant = null, Dictionary<Symbol, Cell>? fields = null)
    {
        if (inUse == pool.Count && inUse < Budgets.PathPooledCells)
        {
            pool.Add(new Cell());
        }

        return (inUse < pool.Count ? pool[inUse++] : new Cell()).Renew(head, parts, constant, fields);
    }

    private Dictionary<Symbol, Cell> FillFields(RecordSymbol record, Term term, Cell[] slots) =>
        record.Labels.Index().ToDictionary(Symbol (field) => field.Item, field => Fill(term[field.Index], slots));

    private bool MayHave(Cell value, Symbol head) =>
        value.Head is null
        || (head.Kind is Kind.Pair or Kind.Record
            && value.Fields?.Keys.All(label => terms.FieldIndex(head, label) >= 0) == true);

    private Cell Choose(Cell unknown, Cell choice)
    {
        if (unknown.Claims is { } claims)
        {
            Woken.Add((choice, claims));
        }

        return Touch(unknown).Choice = choice;
    }

    private Cell[] FillAll(Term[] parts, Cell[] slots)
    {
        var filled = parts.Length == 0 ? [] : new Cell[parts.Length];
        for (var index = 0; index < filled.Length; index++)
        {
            filled[index] = Fill(parts[index], slots);
        }

        return filled;
    }
}
