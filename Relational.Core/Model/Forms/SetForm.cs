using System.Collections.Immutable;
using Relational.Evaluation;
using Relational.Language;

namespace Relational.Model;

/// <summary>A type as the model reads it: nothing is simplified, and each part knows its weight.</summary>
internal abstract class SetForm
{
    /// <summary>Outweighs any amount of plain data, so that base cases are tried first.</summary>
    protected const int RecursionWeight = 1 << 12;

    private const int HeaviestWeight = 1 << 24;

    /// <summary>Takes its free variables, behaviour and weight from its parts.</summary>
    protected SetForm(params ReadOnlySpan<SetForm> parts)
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

    protected static ImmutableArray<TypeVariable> Join(
        ImmutableArray<TypeVariable> first, ImmutableArray<TypeVariable> second) =>
        second.IsEmpty || first == second ? first : first.IsEmpty ? second : [.. first.Union(second)];
}

internal sealed class TopForm : SetForm;

internal sealed class BottomForm : SetForm;

/// <summary>A set about which nothing is known: an unbound name, or a variable that must work for any type.</summary>
internal sealed class OpaqueForm : SetForm;

/// <summary>The set of one value.</summary>
internal sealed class ExactForm(Value value) : SetForm
{
    public Value Value { get; } = value;
}

internal sealed class TagForm(string tag, SetForm body) : SetForm(body)
{
    public Head Head { get; } = Head.OfTag(tag);

    public SetForm Body { get; } = body;
}

internal sealed class PairForm(SetForm left, SetForm right) : SetForm(left, right)
{
    public SetForm Left { get; } = left;

    public SetForm Right { get; } = right;
}

/// <summary>A record type with at least one field.</summary>
internal sealed class FieldsForm(ImmutableArray<string> labels, ImmutableArray<SetForm> fields)
    : SetForm(fields.AsSpan())
{
    public Head Head { get; } = Head.OfRecord(labels);

    public ImmutableArray<SetForm> Fields { get; } = fields;

    /// <summary>Its records have no other field.</summary>
    public bool IsExact { get; init; }

    /// <summary>Whether a value that is no hole has the right labels.</summary>
    public bool Fits(Value value) =>
        Head.Fits(value) && (!IsExact || Values.LabelsOf(value)?.Length == Fields.Length);
}

/// <summary>The records of a type, with one field set.</summary>
internal sealed class UpdateForm(SetForm subject, string label, SetForm field) : SetForm(subject, field)
{
    public SetForm Subject { get; } = subject;

    public string Label { get; } = label;

    public SetForm Field { get; } = field;
}

internal sealed class RangeForm(IntegerRange range) : SetForm
{
    public IntegerRange Range { get; } = range;
}

/// <summary>The values that hold no function.</summary>
internal sealed class DataForm : SetForm;

/// <summary>
/// Every value if a condition holds, and none if not. So a condition is the constraint that the unit is in this set.
/// </summary>
internal sealed class ConditionForm : SetForm
{
    public ConditionForm(CoreCondition condition, Value test)
    {
        Free = condition.Variables;
        Condition = condition;
        Test = test;
    }

    public CoreCondition Condition { get; }

    /// <summary>A function from the list of the values of <see cref="SetForm.Free"/>.</summary>
    public Value Test { get; }
}

internal sealed class UnionForm : SetForm
{
    public UnionForm(IEnumerable<SetForm> members) : this([.. members.OrderBy(member => member.Weight)]) { }

    private UnionForm(ImmutableArray<SetForm> members) : base(members.AsSpan())
    {
        Members = members;
        Weight = members.IsEmpty ? 1 : members[0].Weight;
    }

    /// <summary>Lightest first.</summary>
    public ImmutableArray<SetForm> Members { get; }
}

internal sealed class IntersectionForm(ImmutableArray<SetForm> members) : SetForm(members.AsSpan())
{
    public ImmutableArray<SetForm> Members { get; } = members;
}

internal sealed class DifferenceForm(SetForm kept, SetForm removed) : SetForm(kept, removed)
{
    public SetForm Kept { get; } = kept;

    public SetForm Removed { get; } = removed;
}

internal sealed class ArrowForm : SetForm
{
    public ArrowForm(SetForm domain, SetForm result) : base(domain, result)
    {
        (Domain, Result) = (domain, result);
        (HasBehaviour, Weight) = (true, 1);
    }

    public SetForm Domain { get; }

    public SetForm Result { get; }
}

internal readonly record struct FormBound(SetForm Lower, SetForm Upper);

internal sealed class QuantifiedForm : SetForm
{
    public QuantifiedForm(
        bool isUniversal, ImmutableArray<TypeVariable> variables, ImmutableArray<FormBound> bounds, SetForm body)
        : base([body, .. bounds.Select(bound => bound.Lower), .. bounds.Select(bound => bound.Upper)])
    {
        (IsUniversal, Variables, Bounds, Body) = (isUniversal, variables, bounds, body);
        Free = [.. Free.Except(variables)];
        HasBehaviour = isUniversal || body.HasBehaviour;
    }

    public bool IsUniversal { get; }

    public ImmutableArray<TypeVariable> Variables { get; }

    public ImmutableArray<FormBound> Bounds { get; }

    public SetForm Body { get; }
}

internal sealed class VariableForm : SetForm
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
internal abstract class BindingForm(params ReadOnlySpan<SetForm> parts) : SetForm(parts)
{
    /// <summary>Kept if there is no free variable, so that all unfoldings are one and the same.</summary>
    public Meaning? Unfolded { get; set; }
}

/// <summary>One set of the least solution of some equations, of which there is usually one.</summary>
internal sealed class FixpointForm : BindingForm
{
    public FixpointForm(TypeVariable self, SetForm body) : this([self], [body], 0) { }

    public FixpointForm(ImmutableArray<TypeVariable> selves, ImmutableArray<SetForm> bodies, int index)
        : base(bodies.AsSpan())
    {
        (Selves, Bodies, Index) = (selves, bodies, index);
        Free = Free.RemoveRange(selves);
        Weight = 1 + bodies[index].Weight;
    }

    public ImmutableArray<TypeVariable> Selves { get; }

    public ImmutableArray<SetForm> Bodies { get; }

    public int Index { get; }
}

/// <summary>An alias applied to arguments. Its body has no free variables but its parameters.</summary>
internal sealed class AliasForm : BindingForm
{
    public AliasForm(ImmutableArray<TypeVariable> parameters, SetForm body, ImmutableArray<SetForm> arguments)
        : base(arguments.AsSpan())
    {
        (Parameters, Body, Arguments) = (parameters, body, arguments);
        HasBehaviour |= body.HasBehaviour;
        Weight = Math.Max(Weight, Math.Min(body.Weight, RecursionWeight / 4));
    }

    public ImmutableArray<TypeVariable> Parameters { get; }

    public SetForm Body { get; }

    public ImmutableArray<SetForm> Arguments { get; }
}

/// <summary>A type that has been given its bindings already, placed inside a form.</summary>
internal sealed class EmbeddedForm : SetForm
{
    public EmbeddedForm(Meaning meaning) => (Meaning, HasBehaviour) = (meaning, meaning.HasBehaviour);

    public Meaning Meaning { get; }
}
