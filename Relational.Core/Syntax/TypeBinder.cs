using System.Collections.Immutable;
using Relational.Diagnostics;

namespace Relational.Syntax;

/// <summary>
/// Checks that types are well formed: names, arities, the positions of recursion variables, and what a difference
/// subtracts. Each alias is summed up once, so an application is checked without expanding it.
/// </summary>
internal sealed class TypeBinder(BindingContext context)
{
    private readonly LocalNames<Variable> _variables = new();

    /// <summary>Counts the uses of variables, to tell which were used inside a given body.</summary>
    private int _clock;

    /// <summary>Counts the arrows and <c>ALL</c>s met, to tell whether a given body holds one.</summary>
    private int _functionsSeen;

    private enum Role
    {
        Value,
        Type,
        Parameter,
        Recursion,
    }

    public void Bind(TypeExpr type) => Visit(type, default);

    /// <summary>Binds a side of a query, in which the unknowns are in scope.</summary>
    public void Bind(TypeExpr type, IEnumerable<QueryUnknown> unknowns)
    {
        foreach (var (name, isValue) in unknowns)
        {
            _variables.Add(name, new Variable(name, isValue ? Role.Value : Role.Type, default), 0);
        }

        Bind(type);
        _variables.Truncate(0);
    }

    public Alias Bind(TypeDeclaration declaration)
    {
        var (name, functionsBefore) = (declaration.Name.Text, _functionsSeen);
        var parameters =
            ImmutableArray.CreateRange(declaration.Parameters, p => new Variable(p.Text, Role.Parameter, default));
        var self = new Variable(name, Role.Recursion, default) { Parameters = parameters };
        _variables.Add(name, self, 0);
        foreach (var (parameter, variable) in declaration.Parameters.Zip(parameters))
        {
            Declare(parameter, variable, mark: 1);
        }

        VisitRecursive(self, declaration.Body);
        _variables.Truncate(0);
        return new Alias(declaration, context.Scope, context.Source)
        {
            IsInvalid = context.IsInvalid,
            HoldsFunctions = _functionsSeen > functionsBefore,
            ParameterUses = [.. parameters.Select(parameter => parameter.Use)],
        };
    }

    private void Visit(TypeExpr type, Position position)
    {
        switch (type)
        {
            case NamedType named when _variables.Find(named.Name) is { } variable:
                VisitVariable(named, variable, position);
                break;
            case NamedType named:
                VisitAlias(named, position);
                break;
            case ArrowType arrow:
                position = MeetFunction("an arrow", arrow.Span, position) with { Arrows = position.Arrows + 1 };
                Visit(arrow.Domain, position);
                Visit(arrow.Result, position);
                break;
            case DifferenceType difference:
                Visit(difference.Kept, position);
                foreach (var removed in difference.Removed)
                {
                    Visit(removed, position.Negated().Subtracted());
                }

                break;
            case QuantifiedType quantified:
                VisitQuantifier(quantified, position);
                break;
            case FixpointType fixpoint:
                VisitFixpoint(fixpoint, position);
                break;
            case RecordType record:
                context.CheckLabels(record.Fields);
                goto default;
            default:
                VisitChildren(type, position);
                break;
        }
    }

    private void VisitChildren(TypeExpr type, Position position)
    {
        foreach (var child in type.Children())
        {
            Visit((TypeExpr)child, position);
        }
    }

    private void VisitQuantifier(QuantifiedType type, Position position)
    {
        var isAll = type.Quantifier == Quantifier.All;
        position = isAll ? MeetFunction("an `ALL`", type.Span, position) : position;
        var mark = _variables.Count;
        var values = isAll ? new Lazy<HashSet<string>>(() => TypeForms.ValueVariables(type)) : null;
        foreach (var name in type.Variables)
        {
            Declare(name, new Variable(name.Text, isAll ? Role.Type : Role.Value, position) { Values = values }, mark);
        }

        // A weaker constraint makes an EXI larger and an ALL smaller.
        var upper = isAll ? position.Negated() : position;
        foreach (var constraint in type.Constraints)
        {
            Visit(constraint.Lower, upper.Negated());
            Visit(constraint.Upper, upper);
        }

        Visit(type.Body, position);
        _variables.Truncate(mark);
    }

    private void VisitFixpoint(FixpointType type, Position position)
    {
        if (TypeForms.RewriteGreatestFixpoint(type) is { } arrow)
        {
            Visit(arrow, position);
            return;
        }

        var mark = _variables.Count;
        var self = new Variable(type.Variable.Text, Role.Recursion, position) { IsGreatest = type.IsGreatest };
        Declare(type.Variable, self, mark);
        VisitRecursive(self, type.Body);
        _variables.Truncate(mark);
    }

    /// <summary>
    /// To subtract a recursion variable is to subtract its whole body, which is known only at the end.
    /// </summary>
    private void VisitRecursive(Variable self, TypeExpr body)
    {
        var (start, functionsBefore) = (_clock, _functionsSeen);
        Visit(body, self.Binder);
        if (self.SubtractedAt is not { } span)
        {
            return;
        }

        if (_functionsSeen > functionsBefore)
        {
            ReportSubtracted($"`{self.Name}`, which holds an arrow or an `ALL`", span);
            return;
        }

        foreach (var outer in _variables.Values.Where(outer => outer != self && outer.LastUse > start))
        {
            Subtract(outer, span);
        }
    }

    private void VisitVariable(NamedType use, Variable variable, Position position)
    {
        variable.LastUse = ++_clock;
        CheckArguments(use, variable);
        var uses = position.RelativeTo(variable.Binder);
        variable.Use |= uses;
        if (variable.Role == Role.Recursion && !CheckRecursion(use, variable, uses))
        {
            return;
        }

        if (uses.HasFlag(ParameterUse.Subtracted) || (variable.Role == Role.Type && position.Subtractions > 0))
        {
            Subtract(variable, use.Span);
        }
    }

    private void CheckArguments(NamedType use, Variable variable)
    {
        if (use.Arguments.Length != variable.Parameters.Length)
        {
            ReportArity(use, variable.Parameters.Length);
        }
        else if (use.Arguments.Zip(variable.Parameters).Any(
            pair => pair.First is not NamedType(var name, []) || _variables.Find(name) != pair.Second))
        {
            var own = string.Join(", ", variable.Parameters.Select(parameter => parameter.Name));
            context.Report(
                DiagnosticCodes.IrregularRecursion,
                $"`{use.Name}` mentions itself with arguments other than its own parameters",
                use.Span,
                $"inside its definition it can only be `{use.Name}({own})`");
        }
    }

    private bool CheckRecursion(NamedType use, Variable variable, ParameterUse uses)
    {
        if (variable.IsGreatest && (uses & (ParameterUse.Positive | ParameterUse.Negative)) != 0)
        {
            context.Report(
                DiagnosticCodes.BadGreatestFixpoint,
                $"`{use.Name}` is not under an arrow, so this `GFP` has no meaning here",
                use.Span,
                "use `LFP` for data; the only other `GFP` is `GFP[R] (A -> B) & (ALL[N L ; R <: N -> L] C -> D)`");
            return false;
        }

        if (uses.HasFlag(ParameterUse.Negative))
        {
            context.Report(
                DiagnosticCodes.NegativeRecursion,
                $"`{use.Name}` occurs negatively in its own definition",
                use.Span,
                "outside an arrow it may not be subtracted, left of `<:` in an `EXI`, or right of `<:` in an `ALL`");
            return false;
        }

        return true;
    }

    private void Subtract(Variable variable, TextSpan span)
    {
        variable.Use |= ParameterUse.Subtracted;
        variable.SubtractedAt ??= span;
        if (variable.Role == Role.Type && variable.Values?.Value.Contains(variable.Name) != true)
        {
            ReportSubtracted($"`{variable.Name}`, which stands for a type", span);
        }
    }

    private void VisitAlias(NamedType use, Position position)
    {
        var alias = context.Scope.FindType(use.Name);
        if (alias is null)
        {
            var aliases = context.Scope.Types.Select(type => type.Declaration.Name.Text);
            context.ReportUnbound(
                use.Name, isType: true, use.Span, _variables.Names.Concat(aliases).Concat(["TOP", "BOT"]));
        }
        else if (alias.IsInvalid)
        {
            context.IsInvalid = true;
        }
        else if (alias.Declaration.Parameters.Length != use.Arguments.Length)
        {
            ReportArity(use, alias.Declaration.Parameters.Length);
        }
        else
        {
            if (alias.HoldsFunctions)
            {
                position = MeetFunction($"`{use.Name}`, which holds an arrow or an `ALL`", use.Span, position);
            }

            foreach (var (argument, uses) in use.Arguments.Zip(alias.ParameterUses))
            {
                Visit(argument, position.Through(uses));
            }

            return;
        }

        VisitChildren(use, position.Through(ParameterUse.None));
    }

    /// <summary>Returns the position for the parts, in which the same fault is not reported again.</summary>
    private Position MeetFunction(string what, TextSpan span, Position position)
    {
        _functionsSeen++;
        if (position.Subtractions > 0)
        {
            ReportSubtracted(what, span);
        }

        return position with { Subtractions = 0 };
    }

    private void Declare(Identifier name, Variable variable, int mark)
    {
        if (!_variables.Add(name.Text, variable, mark))
        {
            context.Report(
                DiagnosticCodes.DuplicateVariable, $"the variable `{name.Text}` is bound twice here", name.Span);
        }
    }

    private void ReportArity(NamedType use, int expected)
    {
        var takes = expected switch { 0 => "no arguments", 1 => "1 argument", _ => $"{expected} arguments" };
        var help = expected == 1 && use.Arguments.Length > 1 ? $"for a pair, write `{use.Name}((A, B))`" : null;
        context.Report(
            DiagnosticCodes.AliasArity,
            $"`{use.Name}` takes {takes}, but is given {use.Arguments.Length}",
            use.Span,
            help);
    }

    private void ReportSubtracted(string what, TextSpan span) => context.Report(
        DiagnosticCodes.BadDifference,
        $"a difference cannot subtract {what}",
        span,
        "what follows `\\`, directly or through an alias, holds no arrow, `ALL` or variable that stands for a type");

    /// <summary>
    /// What lies between the root of a type and a part of it. They are counts, so that what lies between a binder and
    /// a use is the difference of two positions.
    /// </summary>
    /// <param name="Mixtures">Alias parameters that are both positive and negative.</param>
    private readonly record struct Position(int Negations, int Mixtures, int Arrows, int Subtractions)
    {
        private const ParameterUse Both = ParameterUse.Positive | ParameterUse.Negative;

        public Position Negated() => this with { Negations = Negations + 1 };

        public Position Subtracted() => this with { Subtractions = Subtractions + 1 };

        public Position Through(ParameterUse uses)
        {
            var inner = (uses & Both) switch
            {
                ParameterUse.None => this with { Arrows = Arrows + 1 },
                ParameterUse.Negative => Negated(),
                Both => this with { Mixtures = Mixtures + 1 },
                _ => this,
            };
            return uses.HasFlag(ParameterUse.Subtracted) ? inner.Subtracted() : inner;
        }

        public ParameterUse RelativeTo(Position binder)
        {
            var polarity = Arrows > binder.Arrows ? ParameterUse.None
                : Mixtures > binder.Mixtures ? Both
                : (Negations - binder.Negations) % 2 == 0 ? ParameterUse.Positive
                : ParameterUse.Negative;
            return Subtractions > binder.Subtractions ? polarity | ParameterUse.Subtracted : polarity;
        }
    }

    private sealed class Variable(string name, Role role, Position binder)
    {
        public string Name { get; } = name;

        public Role Role { get; } = role;

        public Position Binder { get; } = binder;

        /// <summary>For an alias inside its own body, the only arguments that it may take.</summary>
        public ImmutableArray<Variable> Parameters { get; init; } = [];

        /// <summary>For a variable of an <c>ALL</c>, those of them that stand for values after all.</summary>
        public Lazy<HashSet<string>>? Values { get; init; }

        public bool IsGreatest { get; init; }

        public ParameterUse Use { get; set; }

        public int LastUse { get; set; }

        public TextSpan? SubtractedAt { get; set; }
    }
}
