using Relational.Kernel;
using Relational.Types;

namespace Relational.Describing;

/// <summary>The variables and constraints of one quantifier, as they are gathered.</summary>
internal sealed class ClauseParts(Terms terms, List<(Term Variable, string Name)> variables)
{
    private readonly List<Bound> constraints = [];

    public void Declare(Term variable, string name) => variables.Add((variable, name));

    public void Add(Bound constraint) => constraints.Add(constraint);

    /// <summary>Demands that a function type, or a relation, takes the argument to a result that matches.</summary>
    public void AddCall(Term callee, bool isRelation, Term argument, Term pattern)
    {
        var after = new List<Bound>();
        constraints.Add(terms.CallBound(callee, isRelation, argument, isRelation ? OneValue(pattern, after) : pattern));
        constraints.AddRange(after);
    }

    public Term Bind(Kind quantifier, Term body) => terms.Quantify(quantifier, variables, constraints, body);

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
