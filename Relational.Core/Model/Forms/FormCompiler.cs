using System.Collections.Immutable;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Relational.Evaluation;
using Relational.Language;

namespace Relational.Model;

/// <summary>Turns types into <see cref="SetForm"/>s. Each alias is read once.</summary>
internal sealed class FormCompiler
{
    private readonly Dictionary<TypeAlias, SetForm> bodies = [];

    // Mentions of one alias with the same arguments share a form, which is how the model sees that they are equal.
    private readonly Dictionary<(TypeAlias, SetForm?, SetForm?), AliasForm> mentions = [];

    // Inside a group of aliases, the variable that stands for each member, and for each member's parameters.
    private readonly Dictionary<TypeAlias, TypeVariable> members = [];
    private readonly Dictionary<TypeVariable, TypeVariable> sharedParameters = [];

    public SetForm Compile(CoreType type)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        var form = type switch
        {
            CoreType.Use use => new VariableForm(sharedParameters.GetValueOrDefault(use.Variable, use.Variable)),
            CoreType.Unresolved or CoreType.Instance { Alias.IsInvalid: true } => new OpaqueForm(),
            CoreType.Instance instance when members.TryGetValue(instance.Alias, out var self) => new VariableForm(self),
            CoreType.Instance instance => CompileInstance(instance),
            CoreType.Top => new TopForm(),
            CoreType.Bottom => new BottomForm(),
            CoreType.Unit => new ExactForm(UnitValue.Instance),
            CoreType.Numeral numeral => new ExactForm(Values.Integer(numeral.Value)),
            CoreType.Tag tag => Tag(tag.Name, Compile(tag.Body)),
            CoreType.Pair pair => Pair(Compile(pair.Left), Compile(pair.Right)),
            CoreType.List list => list.Items.Select(Compile).Reverse()
                .Aggregate((SetForm)new ExactForm(Values.Nil), (rest, item) => Tag(Notation.Cons, Pair(item, rest))),
            CoreType.Range range => new RangeForm(new IntegerRange(range.Low, range.High)),
            CoreType.Data => new DataForm(),
            CoreType.Record record => CompileFields(record.Fields, isExact: false),
            CoreType.ExactRecord record => CompileFields(record.Fields, isExact: true),
            CoreType.Update update => new UpdateForm(Compile(update.Subject), update.Label, Compile(update.Field)),
            CoreType.Union(var members) => new UnionForm(members.Select(Compile).Where(it => it is not BottomForm)),
            CoreType.Intersection(var members) => new IntersectionForm([.. members.Select(Compile)]),
            CoreType.Difference(var kept, var removed) =>
                new DifferenceForm(Compile(kept), new UnionForm(removed.Select(Compile))),
            CoreType.Arrow arrow => new ArrowForm(Compile(arrow.Domain), Compile(arrow.Result)),
            CoreType.RelationalArrow arrow => CompileRelationalArrow(arrow),
            CoreType.Quantified quantified => new QuantifiedForm(
                quantified.IsUniversal,
                quantified.Variables,
                [.. quantified.Constraints.Select(CompileBound), .. quantified.Conditions.Select(CompileBound)],
                Compile(quantified.Body)),
            CoreType.Fixpoint fixpoint => new FixpointForm(fixpoint.Self, Compile(fixpoint.Body)),
            _ => throw new UnreachableException(),
        };
        form.Written ??= type.Written;
        return form;
    }

    /// <summary>A condition as a function from the list of the values of its variables.</summary>
    public static Value TestOf(CoreCondition condition)
    {
        var pattern = new CorePattern.List([.. condition.Variables.Select(each => new CorePattern.Bind(each.Local))]);
        var function = new Expression.Function([new MatchArm(pattern, condition.Test)]);
        return new Compiler(condition.Source).Compile(function).Peek(null)!;
    }

    private static FormBound CompileBound(CoreCondition condition) =>
        new(new ExactForm(UnitValue.Instance), new ConditionForm(condition, TestOf(condition)));

    private FormBound CompileBound(CoreConstraint bound) => new(Compile(bound.Lower), Compile(bound.Upper));

    private FieldsForm CompileFields(ImmutableArray<Labelled<CoreType>> fields, bool isExact) =>
        new([.. fields.Select(field => field.Label)], [.. fields.Select(field => Compile(field.Value))])
        {
            IsExact = isExact,
        };

    private void CompileGroup(IReadOnlyList<TypeAlias> group)
    {
        foreach (var member in group)
        {
            members[member] = member.Equation.Self;
            foreach (var (own, shared) in member.Equation.Parameters.Zip(group[0].Equation.Parameters))
            {
                sharedParameters[own] = shared;
            }
        }

        ImmutableArray<TypeVariable> selves = [.. group.Select(member => member.Equation.Self)];
        ImmutableArray<SetForm> equations = [.. group.Select(member => Compile(member.Equation.Body))];
        foreach (var (index, member) in group.Index())
        {
            members.Remove(member);
            bodies[member] = new FixpointForm(selves, equations, index);
        }
    }

    private static SetForm Tag(string tag, SetForm body) =>
        body is ExactForm exact ? new ExactForm(Values.Tag(tag, exact.Value)) : new TagForm(tag, body);

    private static SetForm Pair(SetForm left, SetForm right) => (left, right) is (ExactForm first, ExactForm second)
        ? new ExactForm(new PairValue(first.Value, second.Value))
        : new PairForm(left, right);

    private AliasForm CompileInstance(CoreType.Instance instance)
    {
        var alias = instance.Alias;
        var (self, parameters, equals) = alias.Equation;
        if (alias.Group is [var first, ..])
        {
            parameters = first.Equation.Parameters;
            if (!bodies.ContainsKey(alias))
            {
                CompileGroup(alias.Group);
            }
        }

        if (!bodies.TryGetValue(alias, out var body))
        {
            body = Compile(equals);
            bodies[alias] = body = body.Free.Contains(self) ? new FixpointForm(self, body) : body;
        }

        var mention = new AliasForm(parameters, body, [.. instance.Arguments.Select(Compile)]);
        var key = (alias, mention.Arguments.ElementAtOrDefault(0), mention.Arguments.ElementAtOrDefault(1));
        return parameters.Length > 2 || mentions.TryAdd(key, mention) ? mention : mentions[key];
    }

    /// <summary>
    /// The input ranges over the relation's domain: <c>ALL[X W ; (X, W) &lt;: R] X -&gt; EXI[Y ; …] Y</c>.
    /// </summary>
    private QuantifiedForm CompileRelationalArrow(CoreType.RelationalArrow type)
    {
        var relation = Compile(type.Relation);
        var input = new TypeVariable(type.InputName, VariableSort.Value);
        var (witness, output) = (new TypeVariable("", VariableSort.Value), new TypeVariable("", VariableSort.Value));
        FormBound RelatedTo(TypeVariable other) =>
            new(new PairForm(new VariableForm(input), new VariableForm(other)), relation);

        var result = new QuantifiedForm(false, [output], [RelatedTo(output)], new VariableForm(output))
        {
            Written = type.WrittenResult,
        };
        var arrow = new ArrowForm(new VariableForm(input), result) { Written = type.Written };
        return new QuantifiedForm(true, [input, witness], [RelatedTo(witness)], arrow);
    }
}
