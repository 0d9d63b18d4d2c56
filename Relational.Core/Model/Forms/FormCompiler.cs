using System.Collections.Immutable;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Relational.Evaluation;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Model;

/// <summary>Turns written types into <see cref="Form"/>s. Each alias is read once.</summary>
internal sealed class FormCompiler
{
    private readonly Dictionary<Alias, (ImmutableArray<Variable> Parameters, Form Body)> aliases = [];

    // Mentions of one alias with the same arguments share a form, which is how the model sees that they are equal.
    private readonly Dictionary<(Alias, Form?, Form?), AliasForm> mentions = [];

    public Meaning Compile(TypeExpr type, Scope scope) => new(Compile(type, new Names(scope, [])));

    private static Form Tag(string tag, Form body) =>
        body is ExactForm exact ? new ExactForm(new TagValue(tag, exact.Value)) : new TagForm(tag, body);

    private static Form Pair(Form left, Form right) => (left, right) is (ExactForm first, ExactForm second)
        ? new ExactForm(new PairValue(first.Value, second.Value))
        : new PairForm(left, right);

    private Form Compile(TypeExpr type, Names names)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        Form Inside(TypeExpr part) => Compile(part, names);

        var form = type switch
        {
            NamedType named => CompileName(named, names),
            UnitType => new ExactForm(UnitValue.Instance),
            TopType or RecordType { Fields.IsEmpty: true } => new TopForm(),
            BottomType => new BottomForm(),
            NumeralType numeral => new ExactForm(Values.Numeral(numeral.Value)),
            TagType tag => Tag(tag.Tag, Inside(tag.Body)),
            PairType pair => Pair(Inside(pair.Left), Inside(pair.Right)),
            ListType list => list.Items.Select(Inside).Reverse()
                .Aggregate((Form)new ExactForm(Values.Nil), (rest, item) => Tag(Notation.Cons, Pair(item, rest))),
            RecordType record => new FieldsForm(
                [.. record.Fields.Select(field => field.Label.Text)],
                [.. record.Fields.Select(field => Inside(field.Value))]),
            UnionType union => new UnionForm(union.Members.Select(Inside).Where(member => member is not BottomForm)),
            IntersectionType intersection => new IntersectionForm([.. intersection.Members.Select(Inside)]),
            DifferenceType difference =>
                new DifferenceForm(Inside(difference.Kept), new UnionForm(difference.Removed.Select(Inside))),
            ArrowType arrow => new ArrowForm(Inside(arrow.Domain), Inside(arrow.Result)),
            QuantifiedType quantified => TypeForms.RelationOfArrow(quantified) is { } relation
                ? CompileRelationalArrow(quantified, Inside(relation))
                : CompileQuantified(quantified, names),
            FixpointType fixpoint => TypeForms.RewriteGreatestFixpoint(fixpoint) is { } arrow
                ? Inside(arrow)
                : CompileFixpoint(fixpoint, names),
            _ => throw new UnreachableException(),
        };
        form.Syntax ??= type;
        return form;
    }

    private Form CompileName(NamedType named, Names names)
    {
        // In an alias's body its own name is its recursion variable, and the arguments there are just its parameters.
        if (names.Variables.TryGetValue(named.Name, out var variable)
            && (named.Arguments.IsEmpty || variable.Kind == VariableKind.Recursion))
        {
            return new VariableForm(variable);
        }

        if (names.Scope.FindType(named.Name) is not { IsInvalid: false } alias
            || alias.Declaration.Parameters.Length != named.Arguments.Length)
        {
            return new OpaqueForm();
        }

        var (parameters, body) = CompileAlias(alias);
        var mention =
            new AliasForm(parameters, body, [.. named.Arguments.Select(argument => Compile(argument, names))]);
        var key = (alias, mention.Arguments.ElementAtOrDefault(0), mention.Arguments.ElementAtOrDefault(1));
        return parameters.Length > 2 || mentions.TryAdd(key, mention) ? mention : mentions[key];
    }

    private (ImmutableArray<Variable> Parameters, Form Body) CompileAlias(Alias alias)
    {
        if (aliases.TryGetValue(alias, out var known))
        {
            return known;
        }

        var declaration = alias.Declaration;
        var self = new Variable(declaration.Name.Text, VariableKind.Recursion);
        ImmutableArray<Variable> parameters =
            [.. declaration.Parameters.Select(parameter => new Variable(parameter.Text, VariableKind.Parameter))];
        var body = Compile(declaration.Body, new Names(alias.Scope, []).With([self, .. parameters]));
        return aliases[alias] = (parameters, body.Free.Contains(self) ? new FixpointForm(self, body) : body);
    }

    private FixpointForm CompileFixpoint(FixpointType fixpoint, Names names)
    {
        var self = new Variable(fixpoint.Variable.Text, VariableKind.Recursion);
        return new FixpointForm(self, Compile(fixpoint.Body, names.With([self])));
    }

    private QuantifiedForm CompileQuantified(QuantifiedType type, Names names)
    {
        var values = TypeForms.ValueVariables(type);
        ImmutableArray<Variable> variables = [.. type.Variables.Select(variable =>
            new Variable(variable.Text, values.Contains(variable.Text) ? VariableKind.Value : VariableKind.Type))];
        var inner = names.With(variables);
        var bounds = type.Constraints
            .Select(bound => new Bound(Compile(bound.Lower, inner), Compile(bound.Upper, inner)));
        return new QuantifiedForm(type.Quantifier == Quantifier.All, variables, [.. bounds], Compile(type.Body, inner));
    }

    /// <summary>
    /// The input ranges over the relation's domain: <c>ALL[X W ; (X, W) &lt;: R] X -&gt; EXI[Y ; …] Y</c>.
    /// </summary>
    private static QuantifiedForm CompileRelationalArrow(QuantifiedType type, Form relation)
    {
        var input = new Variable(type.Variables[0].Text, VariableKind.Value);
        var (witness, output) = (new Variable("", VariableKind.Value), new Variable("", VariableKind.Value));
        Bound RelatedTo(Variable other) =>
            new(new PairForm(new VariableForm(input), new VariableForm(other)), relation);

        var result = new QuantifiedForm(false, [output], [RelatedTo(output)], new VariableForm(output))
        {
            Syntax = ((ArrowType)type.Body).Result,
        };
        var arrow = new ArrowForm(new VariableForm(input), result) { Syntax = type };
        return new QuantifiedForm(true, [input, witness], [RelatedTo(witness)], arrow);
    }

    private sealed record Names(Scope Scope, ImmutableDictionary<string, Variable> Variables)
    {
        public Names With(ImmutableArray<Variable> variables) =>
            this with { Variables = Variables.SetItems(variables.Select(it => KeyValuePair.Create(it.Name, it))) };
    }
}
