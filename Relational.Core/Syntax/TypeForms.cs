using System.Collections.Immutable;

namespace Relational.Syntax;

/// <summary>The parts of a type's meaning that are read off its text. The engine and the model share them.</summary>
internal static class TypeForms
{
    /// <summary>
    /// The variables of a quantifier that stand for one value. That is all of an <c>EXI</c>'s, and those of an
    /// <c>ALL</c> that the left side of a constraint in their scope holds inside a tag, a pair or a field, or that a
    /// condition mentions. The others stand for types. Aliases are not expanded.
    /// </summary>
    public static HashSet<string> ValueVariables(QuantifiedType type)
    {
        HashSet<string> variables = [.. type.Variables.Select(variable => variable.Text)];
        if (type.Quantifier == Quantifier.All)
        {
            var search = new HeldNames();
            search.VisitChildren(type, Place.Elsewhere, []);

            variables.IntersectWith(search.Found);
        }

        return variables;
    }

    /// <summary>The free names that the left side of an inclusion holds inside a tag, a pair or a field.</summary>
    public static HashSet<string> NamesHeldAsValues(TypeExpr lower)
    {
        var search = new HeldNames();
        search.Visit(lower, Place.LeftSide);
        return search.Found;
    }

    /// <summary>
    /// Rewrites <c>(x : A if c)</c> to <c>EXI[x ; x &lt;: A ; if c] x</c>, and an arrow from it to an <c>ALL</c>. The
    /// variables stand for values, whatever <see cref="ValueVariables"/> says. Null for any other type.
    /// </summary>
    public static QuantifiedType? ExpandNamedParts(TypeExpr type)
    {
        var arrow = type as ArrowType;
        if ((arrow?.Domain ?? type) is not NamedPartsType(var parts, var condition))
        {
            return null;
        }

        var tuple = Standing(parts[^1]);
        for (var at = parts.Length - 2; at >= 0; at--)
        {
            tuple = new PairType(Standing(parts[at]), tuple) { Span = new(parts[at].Span.Start, tuple.Span.End) };
        }

        var named = parts.RemoveAll(part => part.Name is null);
        return new QuantifiedType(
            arrow is null ? Quantifier.Exists : Quantifier.All,
            [.. named.Select(part => part.Name!)],
            [.. named.Select(part => new Constraint(Standing(part), part.Type) { Span = part.Span })],
            arrow is null ? tuple : arrow with { Domain = tuple })
        {
            Conditions = condition is null ? [] : [condition],
            Span = type.Span,
        };

        static TypeExpr Standing(TypePart part) =>
            part.Name is { } name ? new NamedType(name.Text) { Span = name.Span } : part.Type;
    }

    /// <summary>
    /// The <c>R</c> of <c>ALL[X] X -&gt; EXI[Y ; (X, Y) &lt;: R] Y</c>, or null if the type is not exactly that. An
    /// <c>R</c> that mentions <c>X</c> or <c>Y</c> has no domain to range over, so it makes an ordinary <c>ALL</c>.
    /// </summary>
    public static TypeExpr? RelationOfArrow(TypeExpr type) =>
        type is QuantifiedType(Quantifier.All, [{ Text: var x }], [], ArrowType arrow) { Conditions: [] }
        && arrow.Result is QuantifiedType { Conditions: [] }
        && arrow.Result is QuantifiedType(Quantifier.Exists, [{ Text: var y }], [var constraint], var result)
        && constraint is (PairType pair, var relation)
        && x != y
        && IsName(arrow.Domain, x) && IsName(pair.Left, x) && IsName(pair.Right, y) && IsName(result, y)
        && !relation.Mentions(x) && !relation.Mentions(y)
            ? relation
            : null;

    /// <summary>The relational arrow over a relation, with variables that capture none of its names.</summary>
    public static QuantifiedType RelationalArrow(TypeExpr relation)
    {
        var (x, y) = (Unused("X", relation), Unused("Y", relation));
        var related = new Constraint(new PairType(new NamedType(x), new NamedType(y)), relation);
        var result = new QuantifiedType(Quantifier.Exists, [new Identifier(y)], [related], new NamedType(y));
        return new QuantifiedType(Quantifier.All, [new Identifier(x)], [], new ArrowType(new NamedType(x), result));
    }

    /// <summary>
    /// Rewrites the paper's <c>GFP[R] (A -&gt; B) &amp; (ALL[N L ; R &lt;: N -&gt; L] C -&gt; D)</c>, with any number
    /// of members of each kind, to the relational arrow over <c>LFP[R] (A, B) | (EXI[N L ; (N, L) &lt;: R] (C, D))</c>.
    /// Null for any other fixed point; once bound, such a <c>GFP</c> means the same as the <c>LFP</c>.
    /// </summary>
    public static QuantifiedType? RewriteGreatestFixpoint(FixpointType type)
    {
        if (!type.IsGreatest)
        {
            return null;
        }

        var self = type.Variable.Text;
        var members = Conjuncts(type.Body).ToList();
        if (!members.Any(member => member is QuantifiedType all && all.Constraints.Any(c => IsName(c.Lower, self))))
        {
            return null;
        }

        var cases = ImmutableArray.CreateBuilder<TypeExpr>();
        foreach (var member in members)
        {
            if (CaseOfRelation(member, self) is not { } rewritten)
            {
                return null;
            }

            cases.Add(rewritten);
        }

        var body = cases.Count == 1 ? cases[0] : new UnionType(cases.ToImmutable()) { Span = type.Body.Span };
        return RelationalArrow(type with { Body = body, IsGreatest = false }) with { Span = type.Span };
    }

    private static IEnumerable<TypeExpr> Conjuncts(TypeExpr type) => type switch
    {
        IntersectionType intersection => intersection.Members.SelectMany(Conjuncts),
        TopType => [],
        _ => [type],
    };

    private static TypeExpr? CaseOfRelation(TypeExpr member, string self)
    {
        if (member is not QuantifiedType(Quantifier.All, var variables, var constraints, var body) all)
        {
            return PairOfArrow(member, self);
        }

        if (variables.Any(variable => variable.Text == self) || PairOfArrow(body, self) is not { } pair)
        {
            return null;
        }

        var premises = ImmutableArray.CreateBuilder<Constraint>();
        foreach (var constraint in constraints)
        {
            if (IsName(constraint.Lower, self) && PairOfArrow(constraint.Upper, self) is { } call)
            {
                premises.Add(constraint with { Lower = call, Upper = constraint.Lower });
            }
            else if (constraint.Lower.Mentions(self) || constraint.Upper.Mentions(self))
            {
                return null;
            }
            else
            {
                premises.Add(constraint);
            }
        }

        return new QuantifiedType(Quantifier.Exists, variables, premises.ToImmutable(), pair)
        {
            Conditions = all.Conditions,
            Span = member.Span,
        };
    }

    private static PairType? PairOfArrow(TypeExpr type, string self) =>
        type is ArrowType { Domain: not NamedPartsType } arrow && !arrow.Mentions(self)
            ? new PairType(arrow.Domain, arrow.Result) { Span = arrow.Span }
            : null;

    private static bool IsName(TypeExpr type, string name) => type is NamedType(var written, []) && written == name;

    private static string Unused(string name, TypeExpr type) => type.Mentions(name) ? Unused(name + "'", type) : name;

    private enum Place
    {
        Elsewhere,
        LeftSide,
        InsideDataOnLeftSide,
    }

    private sealed class HeldNames
    {
        private readonly Dictionary<string, int> _binderCounts = [];

        public HashSet<string> Found { get; } = [];

        public void Visit(SyntaxNode node, Place place)
        {
            switch (node)
            {
                case NamedType(var name, []):
                    if (place == Place.InsideDataOnLeftSide)
                    {
                        Hold(name);
                    }

                    break;
                case Expr condition:
                    foreach (var use in Occurrences.In(condition).Where(use => use.Node is NameExpr))
                    {
                        Hold(use.Name);
                    }

                    break;
                case TypeExpr type when ExpandNamedParts(type) is { } expanded:
                    Visit(expanded, place);
                    break;
                case Constraint constraint:
                    Visit(constraint.Lower, Place.LeftSide);
                    Visit(constraint.Upper, Place.Elsewhere);
                    break;
                case FixpointType fixpoint when RewriteGreatestFixpoint(fixpoint) is { } arrow:
                    Visit(arrow, place);
                    break;
                case FixpointType fixpoint:
                    VisitChildren(node, place, [fixpoint.Variable]);
                    break;
                case QuantifiedType quantified:
                    VisitChildren(node, place, quantified.Variables);
                    break;
                case TagType or PairType or ListType or RecordType or ExactRecordType or UpdateType
                    when place == Place.LeftSide:
                    VisitChildren(node, Place.InsideDataOnLeftSide, []);
                    break;
                default:
                    VisitChildren(node, place, []);
                    break;
            }
        }

        public void VisitChildren(SyntaxNode node, Place place, ImmutableArray<Identifier> bound)
        {
            Count(bound, 1);
            foreach (var child in node.Children())
            {
                Visit(child, place);
            }

            Count(bound, -1);
        }

        private void Hold(string name)
        {
            if (_binderCounts.GetValueOrDefault(name) == 0)
            {
                Found.Add(name);
            }
        }

        private void Count(ImmutableArray<Identifier> bound, int change)
        {
            foreach (var variable in bound)
            {
                _binderCounts[variable.Text] = _binderCounts.GetValueOrDefault(variable.Text) + change;
            }
        }
    }
}
