using System.Collections.Immutable;
using Relational.Automata;
using Relational.Kernel;
using Relational.Language;
using Relational.Types;

namespace Relational.Reading;

/// <summary>
/// Reads the type of an <c>assume</c> as the value that it describes, when it has one of the forms in which exact types
/// are printed. The reading is operational: a variable is one value, and a constraint on a function is a call. A type
/// in any other form gives an opaque value. It needs a large stack.
/// </summary>
internal sealed partial class ExactTypeReader : IValueReader
{
    private readonly Terms terms;
    private readonly TypeLifter types;
    private readonly CallGraph recursion;
    private readonly PatternReader patterns;
    private readonly ClauseReader clauses;

    // The aliases that stand for one value wherever they are: data anywhere, and anything else in a constraint.
    private readonly Dictionary<(Term Type, bool IsResult), (Term Value, int Inventions)> aliasValues = [];
    private readonly HashSet<Term> copiedAliases = [];
    private Allowance allowance = new();
    private string currentName = "";
    private int opaqueParts;

    public ExactTypeReader(Terms terms, TypeLifter types, CallGraph recursion)
    {
        (this.terms, this.types, this.recursion) = (terms, types, recursion);
        patterns = new PatternReader(terms);
        clauses = new ClauseReader(terms, patterns);
    }

    /// <summary>
    /// The value of a name that is assumed to have a closed type. It may hold calls that can be worked out.
    /// </summary>
    public Term Read(string name, Term type)
    {
        (allowance, currentName, opaqueParts) = (new Allowance(), name, 0);
        if (terms.SaysNothingOfResults(type))
        {
            return terms.Opaque(name, type);
        }

        try
        {
            // Data with inexact parts says no more than its type does, unless functions or calls are among the rest.
            var value = ValueOf(WithCalls(WithOpaques(type)), null, isResult: true);
            return opaqueParts == 0 || value.Has(Contents.Closure | Contents.Call) ? value : terms.Opaque(name, type);
        }
        catch (InexactTypeException)
        {
            return terms.Opaque(name, type);
        }
    }

    /// <summary>
    /// The type would be read as a function, and the reading would add to its literal meaning: the order of calls,
    /// that an alias is one function, or that an <c>ALL</c> is not vacuous.
    /// </summary>
    public static bool ReadsMoreThanItSays(Term type, Terms terms, TypeLifter types, CallGraph recursion) =>
        AliasUses.LeavesRoomForReading(type, terms)
        && new ExactTypeReader(terms, types, recursion).Read("value", type).Has(Contents.Closure | Contents.Call);

    Term IValueReader.ReadResult(Term type, Draft draft) => type == terms.Bottom
        ? draft.Call(terms.Predeclared(Prelude.Fail), terms.Unit)
        : Bounded(ValueOf(type, draft, isResult: true));

    Term IValueReader.ReadArgument(Term type, Draft draft) => Bounded(ValueOf(type, draft, isResult: false));

    Term IValueReader.ReadCall(Callable callee, Term argument, Draft draft) => CallOf(callee, argument, draft);

    private static bool IsClosed(Term type) =>
        !type.Has(Contents.Variable | Contents.Slot | Contents.Opaque | Contents.Call);

    private static Term Bounded(Term value)
    {
        InexactTypeException.ThrowUnless(value.Size <= Budgets.ReadSize || !value.Has(Contents.Slot));
        return value;
    }

    // EXI[F ; F <: T] around the whole names values of which only the type is known.
    private Term WithOpaques(Term type)
    {
        if (terms.Expand(type) is not { Head: Quantification { Kind: Kind.Exists } binder } quantified)
        {
            return type;
        }

        var opened = terms.Open(quantified);
        var bounds = opened.Constraints.Where(bound => bound.Lower != bound.Upper)
            .ToLookup(bound => bound.Lower, bound => bound.Upper);
        InexactTypeException.ThrowUnless(
            bounds.All(bound => opened.Variables.Contains(bound.Key) && bound.All(IsClosed)));
        var opaques = opened.Variables.Zip(binder.Variables).ToDictionary(
            each => each.First,
            each => terms.Opaque(
                each.First == opened.Body ? currentName : Lowered(each.Second.Name),
                terms.Intersection(bounds[each.First])));
        return terms.Replace(opened.Body, opaques);
    }

    // ALL[Y ; F <: A -> Y] around a value that is not a function's own arrow names the results of calls.
    private Term WithCalls(Term type)
    {
        if (terms.Expand(type) is not { Head: Quantification { Kind: Kind.All, IsRelationalArrow: false } } quantified
            || terms.Open(quantified) is var opened && HasArrows(opened.Body))
        {
            return type;
        }

        var names = opened.Variables.ToImmutableDictionary(variable => variable, _ => currentName);
        var clause = clauses.ClauseOf(terms.Top, opened.Constraints, opened.Body, names, allowance);
        var (results, operations) = (new Dictionary<Term, Term>(), new Queue<Test>(clause.Operations));
        foreach (var (callee, argument, result) in clause.Premises)
        {
            Calculate();
            InexactTypeException.ThrowUnless(callee is not null);
            Name(result, CallOf(callee.Value with { Type = Filled(callee.Value.Type) }, Filled(argument), null));
        }

        Calculate();
        InexactTypeException.ThrowUnless(operations.Count == 0);
        return Filled(clause.Result);

        void Calculate()
        {
            while (operations.TryPeek(out var next) && Terms.FreeVariables(next.Value).All(results.ContainsKey))
            {
                Name(operations.Dequeue().Pattern, Filled(next.Value));
            }
        }

        // A call on nothing opaque would have been worked out before it was printed, and may well be stuck.
        void Name(Term variable, Term call) => InexactTypeException.ThrowUnless(
            variable.Kind is Kind.Closed or Kind.TypeVariable && call.Has(Contents.Opaque)
            && results.TryAdd(variable, call));

        Term Filled(Term part)
        {
            part = terms.Replace(part, results);
            InexactTypeException.ThrowUnless(!part.Has(Contents.Variable));
            return part;
        }
    }

    private bool HasArrows(Term type) => terms.Expand(type) switch
    {
        { Kind: Kind.Intersection } all => HasArrows(all[0]),
        var one => one.Kind == Kind.Arrow || one.Head is Quantification { Kind: Kind.All, IsRelationalArrow: false },
    };

    /// <param name="draft">The function that it stands in; null outside of any.</param>
    /// <param name="isResult">It is handed out, rather than passed to a call inside a constraint.</param>
    private Term ValueOf(Term type, Draft? draft, bool isResult)
    {
        if (type.IsValue)
        {
            return type;
        }

        if (draft is not null || !isResult || type.IsConstructed || !IsClosed(type))
        {
            return ExactValueOf(type, draft, isResult);
        }

        try
        {
            return ExactValueOf(type, draft, isResult);
        }
        catch (InexactTypeException)
        {
            opaqueParts++;
            return terms.Opaque(currentName, type);
        }
    }

    private Term ExactValueOf(Term type, Draft? draft, bool isResult)
    {
        allowance.Spend();
        if (type.Kind is Kind.Tag or Kind.Pair or Kind.Record)
        {
            return terms.Map(type, part => ValueOf(part, draft, isResult));
        }

        if (type.AsUpdate() is var (label, record, field))
        {
            var update = terms.Operator(new Primitive(PrimitiveKind.SetField, label));
            var operands = terms.Pair(ExactPart(record), ValueOf(field, draft, isResult));
            return draft?.Call(update, operands) ?? terms.Call(update, operands);
        }

        if (type.Head is TypeDefinition { IsRecursive: false } && !HasOwnClauses(type))
        {
            return ValueOfAlias(type, draft, isResult);
        }

        var members = type.Kind == Kind.Intersection ? type.Arguments : [type];
        return Array.TrueForAll(members, member => member.Kind == Kind.Field)
            ? RecordOf(members, draft, isResult)
            : FunctionValueOf(type, draft, isResult);

        // An opaque subject would be taken to be a record.
        Term ExactPart(Term part) => part.IsValue ? part : ExactValueOf(part, draft, isResult);
    }

    private Term ValueOfAlias(Term type, Draft? draft, bool isResult)
    {
        if (aliasValues.TryGetValue((type, isResult), out var known))
        {
            allowance.Inventions += known.Inventions;
            return known.Value;
        }

        var isFixed = !isResult && !type.Has(Contents.Slot);
        if (!isFixed && copiedAliases.Contains(type))
        {
            allowance.SpendCopy();
        }

        allowance.Spend(type.Arguments.Length == 0 ? 0 : Budgets.ReadingStepsForAnInstance);
        var before = (allowance.Inventions, opaqueParts);
        var value = ValueOf(terms.Unfold(type), isFixed ? null : draft, isResult);
        if (isFixed || (allowance.Inventions, opaqueParts) == before)
        {
            aliasValues[(type, isResult)] = (value, Math.Sign(allowance.Inventions - before.Inventions));
        }
        else
        {
            copiedAliases.Add(type);
        }

        return value;
    }

    // A record type leaves the other fields open, so the record itself is an unknown function of all the inputs.
    private Term RecordOf(Term[] fields, Draft? draft, bool isResult)
    {
        InexactTypeException.ThrowUnless(fields.DistinctBy(field => field.Head).Count() == fields.Length);
        allowance.Inventions++;
        var values = fields.Select(field => ((Label)field.Head, ValueOf(field[0], draft, isResult))).ToList();
        var itself = draft?.Call(terms.Opaque(currentName, terms.Arrow(terms.Top, terms.Top)), draft.Inputs);
        return terms.Record(values, itself ?? terms.Opaque(currentName, terms.Top));
    }

    private static string Lowered(string name) => char.ToLowerInvariant(name[0]) + name[1..];
}
