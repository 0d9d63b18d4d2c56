using System.Collections.Immutable;
using Relational.Evaluation;
using Relational.Language;

namespace Relational.Model;

/// <summary>A type as the model reads it: nothing is simplified, and each part knows its weight.</summary>
internal abstract class Form
{
    /// <summary>Outweighs any amount of plain data, so that base cases are tried first.</summary>
    protected const int RecursionWeight = 1 << 12;

    private const int HeaviestWeight = 1 << 24;

    /// <summary>Takes its free variables, behaviour and weight from its parts.</summary>
    protected Form(params ReadOnlySpan<Form> parts)
    {
        foreach (var part in parts)
        {
            Free = Join(Free, part.Free);
            HasBehaviour |= part.HasBehaviour;
            Weight = Math.Min(Weight + part.Weight, HeaviestWeight);
        }
    }

    public ImmutableArray<TypeVariable> Free { get; protected init; } = [];

    /// <summary>It has an arrow or an <c>ALL</c> outside constraints, so membership may only be testable.</summary>
    public bool HasBehaviour { get; protected init; }

    /// <summary>A rough size of its smallest value.</summary>
    public int Weight { get; protected init; } = 1;

    /// <summary>How many times its smallest value goes round an enclosing fixed point.</summary>
    public int Recursions => Weight / RecursionWeight;

    /// <summary>The text that it came from, for messages.</summary>
    public Func<string>? Written { get; set; }

    protected static ImmutableArray<TypeVariable> Join(ImmutableArray<TypeVariable> first, ImmutableArray<TypeVariable> second) =>
        second.IsEmpty || first == second ? first : first.IsEmpty ? second : [.. first.Union(second)];
}

internal sealed class TopForm : Form;

internal sealed class BottomForm : Form;

/// <summary>A set about which nothing is known: an unbound name, or a variable that must work for any type.</summary>
internal sealed class OpaqueForm : Form;

/// <summary>The set of one value.</summary>
internal sealed class ExactForm(Value value) : Form
{
    public Value Value { get; } = value;
}

internal sealed class TagForm(string tag, Form body) : Form(body)
{
    public Head Head { get; } = Head.OfTag(tag);

    public Form Body { get; } = body;
}

internal sealed class PairForm(Form left, Form right) : Form(left, right)
{
    public Form Left { get; } = left;

    public Form Right { get; } = right;
}

/// <summary>An open record type with at least one field.</summary>
internal sealed class FieldsForm(ImmutableArray<string> labels, ImmutableArray<Form> fields) : Form(fields.AsSpan())
{
    public Head Head { get; } = Head.OfRecord(labels);

    public ImmutableArray<Form> Fields { get; } = fields;
}

internal sealed class UnionForm : Form
{
    public UnionForm(IEnumerable<Form> members) : this([.. members.OrderBy(member => member.Weight)]) { }

    private UnionForm(ImmutableArray<Form> members) : base(members.AsSpan())
    {
        Members = members;
        Weight = members.IsEmpty ? 1 : members[0].Weight;
    }

    /// <summary>Lightest first.</summary>
    public ImmutableArray<Form> Members { get; }
}

internal sealed class IntersectionForm(ImmutableArray<Form> members) : Form(members.AsSpan())
{
    public ImmutableArray<Form> Members { get; } = members;
}

internal sealed class DifferenceForm(Form kept, Form removed) : Form(kept, removed)
{
    public Form Kept { get; } = kept;

    public Form Removed { get; } = removed;
}

internal sealed class ArrowForm : Form
{
    public ArrowForm(Form domain, Form result) : base(domain, result)
    {
        (Domain, Result) = (domain, result);
        (HasBehaviour, Weight) = (true, 1);
    }

    public Form Domain { get; }

    public Form Result { get; }
}

internal readonly record struct Bound(Form Lower, Form Upper);

internal sealed class QuantifiedForm : Form
{
    public QuantifiedForm(bool isUniversal, ImmutableArray<TypeVariable> variables, ImmutableArray<Bound> bounds, Form body)
        : base([body, .. bounds.Select(bound => bound.Lower), .. bounds.Select(bound => bound.Upper)])
    {
        (IsUniversal, Variables, Bounds, Body) = (isUniversal, variables, bounds, body);
        Free = [.. Free.Except(variables)];
        HasBehaviour = isUniversal || body.HasBehaviour;
    }

    public bool IsUniversal { get; }

    public ImmutableArray<TypeVariable> Variables { get; }

    public ImmutableArray<Bound> Bounds { get; }

    public Form Body { get; }
}

internal sealed class VariableForm : Form
{
    public VariableForm(TypeVariable variable)
    {
        Variable = variable;
        Free = [variable];
        Weight = variable.Sort == VariableSort.Recursion ? RecursionWeight : 1;
    }

    public TypeVariable Variable { get; }
}

/// <summary>A form that stands for its body once some variables are bound.</summary>
internal abstract class BindingForm(params ReadOnlySpan<Form> parts) : Form(parts)
{
    /// <summary>Kept if there is no free variable, so that all unfoldings are one and the same.</summary>
    public Meaning? Unfolded { get; set; }
}

internal sealed class FixpointForm : BindingForm
{
    public FixpointForm(TypeVariable self, Form body) : base(body)
    {
        (Self, Body) = (self, body);
        Free = Free.Remove(self);
    }

    public TypeVariable Self { get; }

    public Form Body { get; }
}

/// <summary>An alias applied to arguments. Its body has no free variables but its parameters.</summary>
internal sealed class AliasForm : BindingForm
{
    public AliasForm(ImmutableArray<TypeVariable> parameters, Form body, ImmutableArray<Form> arguments)
        : base(arguments.AsSpan())
    {
        (Parameters, Body, Arguments) = (parameters, body, arguments);
        HasBehaviour |= body.HasBehaviour;
        Weight = Math.Max(Weight, Math.Min(body.Weight, RecursionWeight / 4));
    }

    public ImmutableArray<TypeVariable> Parameters { get; }

    public Form Body { get; }

    public ImmutableArray<Form> Arguments { get; }
}

/// <summary>A type that has been given its bindings already, placed inside a form.</summary>
internal sealed class EmbeddedForm : Form
{
    public EmbeddedForm(Meaning meaning) => (Meaning, HasBehaviour) = (meaning, meaning.HasBehaviour);

    public Meaning Meaning { get; }
}
