using Relational.Kernel;
using Relational.Language;
using Relational.Types;

namespace Relational.Describing;

/// <summary>
/// The variables and constraints of one quantifier, as they are gathered. A condition is a constraint with the call of
/// an operator on its left. On its right is <c>&lt;true&gt; @</c>, or <c>TOP</c> if the call need only return.
/// </summary>
internal sealed class ClauseParts(Terms terms, List<(Term Variable, string Name)> variables)
{
    private readonly List<Bound> constraints = [];
    private readonly Dictionary<Term, Term> inlined = [];

    /// <summary>The variables whose operations may be written in their places.</summary>
    public HashSet<Term> Passing { get; init; } = [];

    public Term Inlined(Term type) => inlined.Count == 0 ? type : terms.Replace(type, inlined);

    public void Declare(Term variable, string name) => variables.Add((variable, name));

    public void Add(Bound constraint) => constraints.Add(constraint);

    /// <summary>Demands that a function type, or a relation, takes the argument to a result that matches.</summary>
    public void AddCall(Term callee, bool isRelation, Term argument, Term pattern)
    {
        var after = new List<Bound>();
        constraints.Add(terms.CallBound(callee, isRelation, argument, isRelation ? OneValue(pattern, after) : pattern));
        constraints.AddRange(after);
    }

    /// <summary>Demands that an operator takes a pair of operands to a result that matches.</summary>
    public void AddOperation(Primitive primitive, Term operands, Term pattern)
    {
        // No condition can say that functions are the same, so the type says nothing of them.
        primitive = primitive.Kind == PrimitiveKind.Same ? new Primitive(PrimitiveKind.Equal) : primitive;
        var isUpdate = primitive.Kind == PrimitiveKind.SetField;
        var result = terms.Make(isUpdate ? Symbol.Image : Symbol.Call, terms.Operator(primitive), operands);
        if (Passing.Contains(pattern) && result.Size <= Budgets.InlinedOperationSize)
        {
            inlined[pattern] = result;
        }
        else if (isUpdate)
        {
            constraints.AddRange(pattern == terms.Top ? [] : [new Bound(result, pattern)]);
        }
        else if (primitive.IsComparison && (pattern == terms.True || pattern == terms.False))
        {
            AddTest(pattern == terms.True ? primitive : primitive.Opposite(), operands[0], operands[1]);
        }
        else
        {
            AddEquation(result, pattern);
        }
    }

    public Term Bind(Kind quantifier, Term body) => terms.Quantify(
        quantifier, variables.FindAll(each => !inlined.ContainsKey(each.Variable)), constraints, Inlined(body));

    // `Y == N - 1` is kept for naming a result, so a test has its operation on the left.
    private void AddTest(Primitive comparison, Term left, Term right)
    {
        var isTurned = comparison.IsEquality && left.Kind != Kind.Call && right.Kind == Kind.Call;
        Add(new Bound(terms.Operation(comparison, isTurned ? right : left, isTurned ? left : right), terms.True));
    }

    private void AddEquation(Term operation, Term pattern)
    {
        var name = pattern;
        if (pattern.Kind != Kind.TypeVariable)
        {
            Declare(name = terms.Temporary(Kind.TypeVariable), "Y");
            constraints.AddRange(pattern == terms.Top ? [] : [new Bound(name, pattern)]);
        }

        Add(new Bound(terms.Operation(PrimitiveKind.Equal, name, operation), terms.True));
    }

    // On the left of <: a set would demand that all of its values are results. So wildcards become variables there,
    // and fields and differences move to constraints of their own.
    private Term OneValue(Term pattern, List<Bound> after)
    {
        if (pattern.IsConstructed || pattern.Kind == Kind.TypeVariable)
        {
            return pattern.IsValue ? pattern : terms.Map(pattern, part => OneValue(part, after));
        }

        var members = pattern.Kind == Kind.Intersection ? pattern.Arguments : [pattern];
        var form = Array.Find(members, member => member.IsConstructed || member.Kind == Kind.TypeVariable);
        var value = form is null ? terms.Temporary(Kind.TypeVariable) : OneValue(form, after);
        if (form is null)
        {
            Declare(value, "Z");
        }

        if (terms.Intersection(members.Where(member => member != form)) is { Kind: not Kind.Top } rest)
        {
            after.Add(new Bound(value, rest));
        }

        return value;
    }
}
