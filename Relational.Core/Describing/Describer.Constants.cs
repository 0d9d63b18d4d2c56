using Relational.Describing.Worlds;
using Relational.Kernel;
using Relational.Language;
using Relational.Reading;

namespace Relational.Describing;

/// <summary>
/// The values that no type can name: opaque ones, calls that could not be worked out, and the empty record. Each gets
/// a variable, bound around the whole type and passed to the aliases that need it, so that its uses stay one value.
/// </summary>
internal sealed partial class Describer
{
    private readonly Dictionary<Term, Term> variableOfConstant = [];
    private readonly Dictionary<Term, Term> constantOfVariable = [];
    private readonly Dictionary<Function, List<Term>> constantsOfFunction = [];
    private readonly Dictionary<Term, int> callCounts = [];
    private readonly Dictionary<Term, Term> summaries = [];

    private static bool IsConstant(Term value) =>
        value is { Kind: Kind.Opaque, Head: not PrimitiveSymbol } or { Kind: Kind.Record, Arguments: [] }
        || (value.Kind == Kind.Call && value.Operator?.Kind != PrimitiveKind.SetField);

    private static string NameOf(Term constant) => constant.Head switch
    {
        OpaqueSymbol { IsAnnotation: true } => "Annotated",
        OpaqueSymbol opaque => opaque.Name,
        Function function => function.Name,
        RecordSymbol => "Empty",
        _ => "Y",
    };

    private Term VariableFor(Term constant)
    {
        if (!variableOfConstant.TryGetValue(constant, out var variable))
        {
            variableOfConstant[constant] = variable = terms.Temporary(Kind.TypeVariable);
            constantOfVariable[variable] = constant;
        }

        return variable;
    }

    private List<Term> ConstantsIn(Term type) => [.. Terms.FreeVariables(type).Where(constantOfVariable.ContainsKey)];

    private IEnumerable<(Term, string)> Named(IEnumerable<Term> variables) =>
        variables.Select(variable => (variable, NameOf(constantOfVariable[variable])));

    private List<Term> ConstantsOf(Function function) => constantsOfFunction.TryGetValue(function, out var known)
        ? known
        : constantsOfFunction[function] = LoopOf(function) is { } loop && loop.Heads.Contains(function)
            ? loop.Constants
            : ConstantsIn(TemplateOf(function).Type);

    // Such a function is itself a constant to its users. Otherwise a chain of functions would pass on ever more.
    private bool HasTooManyConstants(Function function) =>
        function.CaptureSlots.IsEmpty && LoopOf(function) is not { IsComplete: false }
        && ConstantsOf(function).Count > Budgets.NamedConstants;

    // The calls that spelling out a value takes. One that takes too many is known by its type alone, and takes none.
    private int CallsIn(Term value)
    {
        if (!value.Has(Contents.Call))
        {
            return 0;
        }

        if (!callCounts.TryGetValue(value, out var count))
        {
            var inside = value.Arguments.Sum(part => IsSummarised(part) ? 0 : CallsIn(part));
            count = Math.Min(Budgets.NamedConstants + 1, inside + (value.Kind == Kind.Call ? 1 : 0));
            callCounts[value] = count;
        }

        return count;
    }

    private bool IsSummarised(Term value) => value.Kind == Kind.Call && CallsIn(value) > Budgets.NamedConstants;

    private Term BoundOf(Term constant) =>
        constant.Head is OpaqueSymbol opaque ? writable(opaque.Type)
        : constant.Kind == Kind.Record ? terms.Top
        : summaries.TryGetValue(constant, out var summary) ? summary
        : summaries[constant] = hints.Alias(NameOf(constant), [], Describe(constant));

    // An annotation was proved as it stands. One that looks like a printed function must not be read as that function.
    private bool IsMisleading(Term constant) =>
        constant.Head is OpaqueSymbol { Type: var type }
            && ExactTypeReader.ReadsMoreThanItSays(type, terms, types, recursion);

    // An opaque value exists, so EXI binds it. A call's result is in every type that its constraint allows, so
    // ALL binds that.
    private Term BindConstants(Term type, Term value)
    {
        var (seen, opaques, calls) = (new HashSet<Term>(), new List<Term>(), new ClauseParts(terms, []));
        Require(type);
        type = calls.Bind(Kind.All, type);

        var uses = TermCounts.InData([type], Contents.Variable);
        var usedOnce = opaques.FindAll(variable => uses[variable] == 1);
        var guarded = usedOnce.FindAll(variable => IsMisleading(constantOfVariable[variable]));
        var lone = usedOnce.Except(guarded).ToDictionary(variable => variable, BoundOfVariable);
        var outer = new ClauseParts(
            terms, guarded is [var whole] && whole == type ? [(whole, "F")] : [.. Named(opaques.Except(lone.Keys))]);
        foreach (var variable in opaques.Except(lone.Keys).Where(variable => BoundOfVariable(variable) != terms.Top))
        {
            outer.Add(new Bound(variable, BoundOfVariable(variable)));
        }

        // The second constraint keeps the variable from being simplified away when the type is read.
        guarded.ForEach(variable => outer.Add(new Bound(variable, variable)));
        return outer.Bind(Kind.Exists, terms.Replace(type, lone));

        Term BoundOfVariable(Term variable) => BoundOf(constantOfVariable[variable]);

        void Require(Term part)
        {
            foreach (var variable in ConstantsIn(part).Where(seen.Add))
            {
                var constant = constantOfVariable[variable];
                if (constant.Kind != Kind.Call || (constant != value && IsSummarised(constant)))
                {
                    opaques.Add(variable);
                    continue;
                }

                Require(terms.Pair(TypeOf(constant[0], byName), TypeOf(constant[1], byName)));
                calls.Declare(variable, NameOf(constant));
                AddStep(calls, new WorldStep(constant[0], constant[1], variable), byName);
            }
        }
    }
}
