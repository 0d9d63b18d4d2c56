using System.Collections.Immutable;
using Relational.Evaluation;
using Relational.Language;

namespace Relational.Model;

/// <summary>
/// What the variables in scope stand for, innermost first. A value variable stands for its singleton.
/// </summary>
internal sealed class Binding
{
    private readonly Binding? outer;

    // What Meaning would find by walking Type, kept because a fixed point's binding refers to itself.
    private readonly ImmutableArray<Value> values;

    public Binding(TypeVariable variable, Meaning type, Binding? outer)
    {
        (Variable, Type, this.outer) = (variable, type, outer);
        HasBehaviour = type.HasBehaviour;
        values = type.Form is ExactForm || type.Bindings is null ? [] : [.. type.BoundValues().Distinct()];
    }

    public TypeVariable Variable { get; }

    public Meaning Type { get; private set; }

    public bool HasBehaviour { get; }

    public static Binding OfValue(TypeVariable variable, Value value, Binding? outer) =>
        new(variable, new Meaning(new ExactForm(value)), outer);

    /// <summary>Binds each variable of a fixed point to its body, read under those very bindings.</summary>
    public static Meaning Unfold(FixpointForm fixpoint, Binding? outer)
    {
        var whole = new Meaning(fixpoint, outer);
        var innermost = fixpoint.Selves.Aggregate(outer, (rest, self) => new Binding(self, whole, rest));
        var binding = innermost;
        for (var index = fixpoint.Bodies.Length - 1; index >= 0; index--, binding = binding.outer)
        {
            binding!.Type = new Meaning(fixpoint.Bodies[index], innermost);
        }

        return new Meaning(fixpoint.Bodies[fixpoint.Index], innermost);
    }

    public Binding? Find(TypeVariable variable)
    {
        var binding = this;
        while (binding is not null && binding.Variable != variable)
        {
            binding = binding.outer;
        }

        return binding;
    }

    public void AddValuesTo(List<Value> found)
    {
        if (Type.Form is ExactForm exact)
        {
            found.Add(exact.Value);
        }

        found.AddRange(values.AsSpan());
    }
}

/// <summary>A set of values: a form together with what its free variables stand for.</summary>
internal readonly record struct Meaning
{
    private const int DeepestComparison = 8;

    public Meaning(SetForm form, Binding? bindings = null) =>
        (Form, Bindings) = (form, form.Free.IsEmpty ? null : bindings);

    public SetForm Form { get; }

    public Binding? Bindings { get; }

    public bool HasBehaviour
    {
        get
        {
            var found = Form.HasBehaviour;
            foreach (var variable in Form.Free)
            {
                found = found || Bindings?.Find(variable)?.HasBehaviour == true;
            }

            return found;
        }
    }

    /// <summary>It is only a name for another meaning, which <see cref="Unfold"/> gives.</summary>
    public bool IsFolded => Form is VariableForm or BindingForm or EmbeddedForm;

    public bool IsRecursion => Form is VariableForm { Variable.Sort: VariableSort.Recursion };

    /// <summary>A part of this form, under the same bindings.</summary>
    public Meaning Part(SetForm part) => new(part, Bindings);

    /// <summary>
    /// Looks up a variable or opens an alias or a fixed point. A variable that is not bound yet gives <c>TOP</c>, which
    /// lets a caller look inside an <c>EXI</c> for an upper bound without opening it.
    /// </summary>
    public Meaning Unfold() => Form switch
    {
        VariableForm variable => Bindings?.Find(variable.Variable)?.Type ?? new Meaning(new TopForm()),
        EmbeddedForm embedded => embedded.Meaning,
        BindingForm { Free.IsEmpty: true } closed => closed.Unfolded ??= Open(),
        _ => Open(),
    };

    /// <summary>
    /// Unfolds up to a recursion variable, or until the steps run out: aliases that apply each other twice can take
    /// exponentially many unfoldings to say anything.
    /// </summary>
    public Meaning SkipNames(Meter meter)
    {
        var meaning = this;
        while (meaning.IsFolded && !meaning.IsRecursion && meter.TrySpend())
        {
            meaning = meaning.Unfold();
        }

        return meaning;
    }

    /// <summary>Unfolds until the form says something, or until it is plain that it never will.</summary>
    public Meaning Expose()
    {
        const int LongestChainOfNames = 1000;
        var meaning = this;
        for (var unfolded = 0; meaning.IsFolded && unfolded < LongestChainOfNames; unfolded++)
        {
            meaning = meaning.Unfold();
        }

        return meaning;
    }

    /// <summary>The values that the free variables stand for.</summary>
    public List<Value> BoundValues()
    {
        List<Value> found = [];
        AddBoundValuesTo(found);
        return found;
    }

    public void AddBoundValuesTo(List<Value> found)
    {
        foreach (var variable in Form.Free)
        {
            Bindings?.Find(variable)?.AddValuesTo(found);
        }

        if (Form is ExactForm exact)
        {
            found.Add(exact.Value);
        }
    }

    /// <summary>True only if the two are plainly the same set.</summary>
    public bool IsSameAs(Meaning other) => IsSameAs(other, DeepestComparison);

    private bool IsSameAs(Meaning other, int depth)
    {
        if (this == other || depth == 0)
        {
            return this == other;
        }

        var self = this;
        bool Same(SetForm mine, SetForm theirs) => self.Part(mine).IsSameAs(other.Part(theirs), depth - 1);

        return (Form, other.Form) switch
        {
            (AliasForm first, AliasForm second) when first.Body == second.Body =>
                first.Arguments.Zip(second.Arguments, Same).All(same => same),
            _ when IsFolded => Unfold().IsSameAs(other, depth - 1),
            _ when other.IsFolded => IsSameAs(other.Unfold(), depth - 1),
            (TopForm, TopForm) or (DataForm, DataForm) => true,
            (RangeForm first, RangeForm second) => first.Range == second.Range,
            (ExactForm first, ExactForm second) => ValueEquality.AreEqual(first.Value, second.Value) == true,
            (TagForm first, TagForm second) => first.Head.Tag == second.Head.Tag && Same(first.Body, second.Body),
            (PairForm first, PairForm second) => Same(first.Left, second.Left) && Same(first.Right, second.Right),
            (ArrowForm first, ArrowForm second) =>
                Same(first.Domain, second.Domain) && Same(first.Result, second.Result),
            _ => false,
        };
    }

    private Meaning Open()
    {
        if (Form is FixpointForm fixpoint)
        {
            return Binding.Unfold(fixpoint, Bindings);
        }

        var alias = (AliasForm)Form;
        Binding? parameters = null;
        for (var index = 0; index < alias.Parameters.Length; index++)
        {
            var argument = Part(alias.Arguments[index]);
            var isPlainName = argument.Form is VariableForm && !argument.IsRecursion;
            parameters = new Binding(alias.Parameters[index], isPlainName ? argument.Unfold() : argument, parameters);
        }

        return new Meaning(alias.Body, parameters);
    }
}
