using Relational.Automata;
using Relational.Describing.Worlds;
using Relational.Kernel;
using Relational.Types;

namespace Relational.Describing;

/// <summary>
/// Restates a value as a type of the contract, which holds the value and from which it can be read back. Each type is
/// true for one reason: whatever its variables stand for, every term in it holds the value that the term stands for at
/// run time. Its variables are all of the sort that stands for types; the printed text makes some of them values.
/// </summary>
/// <param name="writable">Widens a declared type to one that can be written at the end of the module.</param>
internal sealed partial class Describer(
    Terms terms, TypeLifter types, CallGraph recursion, NameHints hints, Func<Term, Term> writable)
{
    private readonly FirstOrder firstOrder = new(recursion);
    private readonly Dictionary<Term, Term> descriptions = [];
    private readonly Dictionary<Function, FunctionWorlds> worlds = [];
    private readonly Dictionary<Function, Template> templates = [];
    private readonly Dictionary<Function, Template> aliases = [];
    private readonly HashSet<Function> writtenOut = [];
    private readonly Place byName = new(new HashSet<Function>());

    /// <summary>The type of a value. Its only free variables are those of the value.</summary>
    public Term Describe(Term value)
    {
        if (!descriptions.TryGetValue(value, out var type))
        {
            IEnumerable<Function> lone = value.Size <= Budgets.PrintedValueSize
                ? TermCounts.OfFunctions([value]).Where(use => use.Value == 1).Select(use => use.Key)
                : value.Head is Function function ? [function] : [];
            var place = new Place(lone.Where(IsWorthWriting).ToHashSet()) { Root = value };
            descriptions[value] = type = BindConstants(TypeOf(value, place), value);
        }

        return type;
    }

    private bool IsWorthWriting(Function function) =>
        writtenOut.Add(function) || !function.Blocks().Skip(Budgets.RepeatedFunctionBlocks).Any();

    private Term TypeOf(Term value, Place place)
    {
        if (value.IsOwnType || IsConstant(value))
        {
            return value.IsOwnType ? value : VariableFor(value);
        }

        var known = (value.Has(Contents.Closure) ? place : byName).Types;
        return known.TryGetValue(value, out var type) ? type : known[value] = value.Head switch
        {
            RecordSymbol { IsOpen: true } record => terms.Intersection(
                record.Labels.Select((label, index) => terms.Make(label, TypeOf(value[index], place)))),
            Function function => TypeOfClosure(function, value, place),
            { Kind: Kind.Call } => terms.Make(Symbol.Image, value[0], TypeOf(value[1], place)),
            _ => terms.Map(value, part => TypeOf(part, place)),
        };
    }

    private Term[] TypesOf(Term[] values, Place place) => Array.ConvertAll(values, value => TypeOf(value, place));

    private Term TypeOfClosure(Function function, Term closure, Place place)
    {
        var isHere = place.InFull.Contains(function);
        if (closure != place.Root && !(isHere && place.IsOutermost) && HasTooManyConstants(function))
        {
            return VariableFor(closure);
        }

        var loop = LoopOf(function);
        if (loop?.Heads.Contains(function) == true)
        {
            return loop.TypeOf(function, TypesOf(closure.Arguments, place));
        }

        // With the real captures in place, the matches on them can be worked out.
        if (isHere && place.IsOutermost && closure.Arguments.Length > 0 && !function.IsAssumed && loop is null)
        {
            return Arrows(WorldFinder.Find(terms, hints, function, closure.Arguments));
        }

        var template = TemplateOf(function);
        var isInFull = loop is { IsComplete: false } || (isHere && (place.IsOutermost || template.CanStandAlone));
        return (isInFull ? template : AliasOf(function)).For(TypesOf(closure.Arguments, place), terms);
    }

    private FunctionWorlds WorldsOf(Function function) => worlds.TryGetValue(function, out var known)
        ? known
        : worlds[function] = WorldFinder.Find(terms, hints, function, NewCaptures(function));

    private Term[] NewCaptures(Function function) =>
        [.. function.CaptureSlots.Select(_ => terms.Temporary(Kind.TypeVariable))];

    private static IEnumerable<string> CaptureNames(Function function) =>
        function.CaptureSlots.Select(slot => function.SlotNames[slot] ?? "T");

    // The relational arrow has an X and a Y of its own.
    private static string BesideRelationalArrow(string name) =>
        name is "x" or "X" ? "T" : name is "y" or "Y" ? "U" : name;

    private Template TemplateOf(Function function)
    {
        if (!templates.TryGetValue(function, out var template))
        {
            var captures = function.IsAssumed ? NewCaptures(function) : WorldsOf(function).Captures;
            var type = function.Declared is { } declared ? terms.Fill(declared, captures) : Arrows(WorldsOf(function));
            templates[function] = template = new Template(captures, type);
        }

        return template;
    }

    private Template AliasOf(Function function)
    {
        if (!aliases.TryGetValue(function, out var alias))
        {
            var (captures, type) = alias = TemplateOf(function);
            if ((terms.RelationOf(type) ?? type).Kind != Kind.Named)
            {
                List<(Term, string)> parameters =
                    [.. captures.Zip(CaptureNames(function)), .. Named(ConstantsIn(type))];
                alias = new Template(captures, hints.Alias(function.Name, parameters, type));
            }

            aliases[function] = alias;
        }

        return alias;
    }

    // Rule 4.2.6: a function is in the intersection of one arrow for each of its worlds.
    private Term Arrows(FunctionWorlds function)
    {
        var place = PlaceIn(function);
        return Arrows(function.Worlds.Select(world => Clause(world, place, isRelation: false)));
    }

    private Term Arrows(IEnumerable<Term> arrows) =>
        terms.Intersection(arrows) is { Kind: not Kind.Top } all ? all : terms.Functions;

    // A function is written out where it stands in the source, unless that would repeat it.
    private static Place PlaceIn(FunctionWorlds function) => new(function.Uses()
        .Where(use => use.Value == 1 && use.Key.Outer is { } outer && function.Texts.Contains(outer))
        .Select(use => use.Key)
        .ToHashSet());

    /// <param name="wrapInput">Turns the pattern for the parameter into that for the whole input.</param>
    /// <param name="inputVariables">The variables that <paramref name="wrapInput"/> adds.</param>
    private Term Clause(
        FunctionWorld world,
        Place place,
        bool isRelation,
        Func<Term, Term>? wrapInput = null,
        IEnumerable<(Term, string)>? inputVariables = null)
    {
        var (input, result) = (wrapInput?.Invoke(world.Input) ?? world.Input, TypeOf(world.Result, place));
        var own = result.Has(Contents.Exists)
            ? world.Variables.Select(each => (each.Variable, BesideRelationalArrow(each.Name)))
            : world.Variables;
        var clause = new ClauseParts(terms, [.. inputVariables ?? [], .. own]) { Passing = world.PassingResults() };
        foreach (var step in world.Steps)
        {
            AddStep(clause, step, place);
        }

        return isRelation
            ? clause.Bind(Kind.Exists, terms.Pair(input, result))
            : clause.Bind(Kind.All, terms.Arrow(input, result));
    }

    private void AddStep(ClauseParts clause, WorldStep step, Place place)
    {
        var value = clause.Inlined(TypeOf(step.Value, place));
        if (step.Callee is null || step.IsRecordTest)
        {
            clause.Add(new Bound(step.Callee is null ? value : terms.Call(step.Callee, value), step.Pattern));
        }
        else if (step.Operator is { } primitive)
        {
            clause.AddOperation(primitive, value, step.Pattern);
        }
        else if (step.Callee.Head is Function function && !HasTooManyConstants(function)
            && CallOfLoop(function, step.Callee.Arguments, value, place) is var (callee, isRelation, input))
        {
            clause.AddCall(callee, isRelation, input, step.Pattern);
        }
        else
        {
            clause.AddCall(TypeOf(step.Callee, place), isRelation: false, value, step.Pattern);
        }
    }

    /// <summary>The type of a function's closures, over variables for its captures.</summary>
    private sealed record Template(Term[] Captures, Term Type)
    {
        /// <summary>
        /// It is short, and shows all the captures. Without one, closures that differ would get the same type and be
        /// read back as one value.
        /// </summary>
        public bool CanStandAlone =>
            Type.Size <= Budgets.PrintedValueSize && !Captures.Except(Terms.FreeVariables(Type)).Any();

        public Term For(Term[] captureTypes, Terms terms) =>
            Captures.Length == 0 ? Type : terms.Replace(Type, Captures.Zip(captureTypes).ToDictionary());
    }

    /// <param name="InFull">The functions that are written out here. The others are referred to by an alias.</param>
    private sealed record Place(IReadOnlySet<Function> InFull)
    {
        /// <summary>The value that is being described, unless the place is inside a function.</summary>
        public Term? Root { get; init; }

        public bool IsOutermost => Root is not null;

        public Dictionary<Term, Term> Types { get; } = [];
    }
}
