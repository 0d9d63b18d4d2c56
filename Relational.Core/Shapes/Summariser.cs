using Relational.Evaluation;
using Relational.Kernel;
using Relational.Model;
using Relational.Subtyping;
using Relational.Syntax;

namespace Relational.Shapes;

/// <summary>How likely a guess is to be true, and so how hard to try to prove it.</summary>
internal enum Likelihood
{
    /// <summary>It is one of many.</summary>
    Low,

    /// <summary>It is the best guess.</summary>
    High,
}

/// <summary>
/// Finds the shape of a value: a true type of it with no relational constraint. No guess is returned before it has
/// been proved.
/// </summary>
internal sealed partial class Summariser
{
    private readonly Engine engine;
    private readonly Terms terms;
    private readonly Meter meter;
    private readonly Func<Term, Term, Likelihood, bool> proves;
    private readonly Heads heads;
    private readonly Descriptions descriptions;
    private readonly Schemes schemes;
    private readonly Templates templates;
    private readonly Outlines outlines;
    private readonly Specialiser specialiser;
    private readonly ShapeWriter writer;
    private readonly Presentation presentation;
    private readonly IntegerShapes integers;
    private readonly Dictionary<Term, Term> shapes = [];
    private readonly HashSet<(Term Value, Term Type)> proved = [];
    private readonly HashSet<(Term Value, Term Type, Likelihood)> tried = [];
    private long dataRead;

    /// <param name="scope">Where the shapes will be read; its aliases are used in them.</param>
    /// <param name="proves">Whether a value has been proved to be in a type.</param>
    /// <param name="suggestName">Told a good name for each recursive type that the file has no alias for.</param>
    public Summariser(
        Engine engine,
        TypeLifter types,
        Scope scope,
        Func<Term, Term, Likelihood, bool> proves,
        Action<TypeDefinition, string> suggestName)
    {
        (this.engine, terms, meter, this.proves) = (engine, engine.Terms, engine.Meter, proves);
        heads = new Heads(terms);
        descriptions = new Descriptions(heads, engine.Regular.Structure);
        var text = terms.Make(types.DefinitionOf(Predeclared.Scope.FindType("Text")!));
        schemes = new Schemes(heads, descriptions, engine.CallGraph, text);
        templates = new Templates(terms, types, descriptions, scope);
        outlines = new Outlines(descriptions);
        specialiser = new Specialiser(heads, templates, outlines, meter);
        integers = new IntegerShapes(engine.Context, types, descriptions, templates);
        writer = new ShapeWriter(terms, templates, integers, suggestName);
        presentation = new Presentation(terms, scope);
    }

    // While a shape is being found it is TOP, in case its proof comes round to the same value.
    public Term ShapeOf(Term value) => shapes.TryAdd(value, terms.Top) ? shapes[value] = Find(value) : shapes[value];

    /// <summary>
    /// A type on which a function is safe, with their bounds for its variables; null if its shape shows none.
    /// </summary>
    public Term? DomainOf(Term function)
    {
        var shape = terms.Expand(ShapeOf(function));
        while (shape.Kind == Kind.All && Weakening.InstanceAtBounds(terms, shape) is { } instance)
        {
            shape = terms.Expand(instance);
        }

        var arrows = shape.Kind == Kind.Intersection ? shape.Arguments : [shape];
        return Array.TrueForAll(arrows, arrow => arrow.Kind == Kind.Arrow)
            ? terms.Union(arrows.Select(arrow => arrow[0]))
            : null;
    }

    /// <summary>
    /// The values that a local name takes when its definition is used at <paramref name="shape"/>. Unless the name
    /// stands for a closed value, this is a guess that is not proved.
    /// </summary>
    /// <returns>A type in which the variables of the shape are free, and their names.</returns>
    public (Term Type, Dictionary<Term, string> Names)? ShapeOfLocal(Lifted lifted, TextSpan binder, Term shape)
    {
        if (lifted.Locals.FirstOrDefault(name => name.Binder == binder) is not { Owner: not null } local)
        {
            return null;
        }

        var names = new Dictionary<Term, string>();
        if (!local.Value.Has(Contents.Slot))
        {
            return (ShapeOf(local.Value), names);
        }

        while (terms.Expand(shape) is { Head: Quantification { Constraints: [] } all } quantified)
        {
            var opened = terms.Open(quantified);
            foreach (var (variable, bound) in opened.Variables.Zip(all.Variables))
            {
                names[variable] = bound.Name;
            }

            shape = opened.Body;
        }

        var flows = schemes.NewFlows(lifted.Functions);
        var graph = flows.Graph;
        graph.Connect(graph.Apply(flows.Curried(lifted.Thunk), graph.NewNode()),
            graph.Copy(descriptions.Of(shape), isOutput: false, []));
        var options = new CompactionOptions(Optimism.Mentioned) { MergesArrows = true };
        var root = heads.Compaction.Read(flows.Load(local.Value, local.Owner), options);
        if (writer.Write(specialiser.Specialise(root, options, widensAll: true)) is not { Kind: not Kind.Bottom } type)
        {
            return null;
        }

        var own = Terms.FreeVariables(type).Except(names.Keys).Zip(presentation.Names().Except(names.Values));
        return (terms.Quantify(Kind.All, [.. own], [], type), names);
    }

    private Term Find(Term value)
    {
        if (value.Head is OpaqueSymbol opaque && !Weakening.IsRelational(opaque.Type))
        {
            return opaque.Type;
        }

        if (value.IsRegular && value.Size <= Budgets.ShapeStates && Componentwise(value) is var exact
            && presentation.Fits(exact))
        {
            return exact;
        }

        // Each of a chain of ever larger values would be read whole, so they share an allowance.
        if (value.IsOwnType && dataRead + value.Size > Budgets.ShapeData)
        {
            return value;
        }

        dataRead += value.IsOwnType ? value.Size : 0;

        // One partial function in a record of them should not spoil the shapes of the others.
        if (value.Kind is Kind.Pair or Kind.Record && !value.IsRegular && value.Size <= Budgets.ShapeLeastStates)
        {
            return Componentwise(value);
        }

        var root = schemes.Of(value).Root;
        return meter.Within(Budgets.ShapeGuessSteps, () => Guess(value, root), null)
            ?? Enumerate(value, root) ?? LastResort(value);
    }

    private Term LastResort(Term value) =>
        value.Head is OpaqueSymbol opaque && new Weakening(terms).Above(opaque.Type) is { Kind: not Kind.Top } weaker
            && Holds(value, weaker, Likelihood.High)
            ? weaker
            : value.Kind == Kind.Closure || Holds(value, terms.Functions, Likelihood.Low) ? terms.Functions
            : value.IsConstructed && value.Size <= Budgets.ShapeStates ? Componentwise(value)
            : terms.Top;

    private Term Componentwise(Term value) =>
        value.IsOwnType ? value
        : value.Head is RecordSymbol record
            ? terms.Intersection(
                record.Labels.Zip(value.Arguments, (label, part) => terms.Make(label, Component(part))))
            : terms.Map(value, Component);

    private Term Component(Term part) => part.IsRegular ? Componentwise(part) : ShapeOf(part);

    private bool Holds(Term value, Term? type, Likelihood likelihood)
    {
        if (type is null || type == terms.Top || proved.Contains((value, type)))
        {
            return type is not null;
        }

        if (!tried.Add((value, type, likelihood)))
        {
            return false;
        }

        return proves(value, type, likelihood) && proved.Add((value, type));
    }
}
