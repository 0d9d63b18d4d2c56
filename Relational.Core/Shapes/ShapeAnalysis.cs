using Relational.Inference;
using Relational.Subtyping;
using Relational.Types;

namespace Relational.Shapes;

/// <summary>
/// The shape analysis as one part: sound, quick and blind to relations. Past its allowance it knows nothing.
/// </summary>
internal sealed class ShapeAnalysis
{
    private readonly Meter meter;
    private readonly Dictionary<Term, Shape> shapes = [];
    private readonly Dictionary<(Shape, Shape), Summary> calls = [];
    private readonly Dictionary<(Shape, Term), bool> memberships = [];

    public ShapeAnalysis(Terms terms, RegularTypes regular, Recursion recursion, Meter meter)
    {
        this.meter = meter;
        Store = new ShapeStore(meter);
        Lattice = new ShapeLattice(Store, meter);
        Types = new ShapeTypes(terms, Store, Lattice, regular, meter);
        Interpreter = new ShapeInterpreter(terms, Store, Lattice, Types, regular, recursion, meter);
    }

    public ShapeStore Store { get; }

    public ShapeLattice Lattice { get; }

    public ShapeTypes Types { get; }

    public ShapeInterpreter Interpreter { get; }

    public Datatypes Datatypes => Interpreter.Datatypes;

    public Shape ShapeOf(Term type) =>
        shapes.TryGetValue(type, out var shape)
            ? shape
            : shapes[type] = meter.Within(Cutoffs.ShapeSteps, () => Types.ShapeOf(type), Store.Any);

    public Summary Call(Shape callee, Shape argument) =>
        calls.TryGetValue((callee, argument), out var summary)
            ? summary
            : calls[(callee, argument)] = meter.Within(
                Cutoffs.ShapeSteps,
                () => Interpreter.Call(callee, argument),
                Interpreter.Anything
            );

    /// <summary>It is proved that every value of the shape is in the type.</summary>
    public bool IsIn(Shape shape, Term type) =>
        memberships.TryGetValue((shape, type), out var holds)
            ? holds
            : memberships[(shape, type)] = meter.Within(
                Cutoffs.ShapeSteps,
                () => Interpreter.Checker.IsIn(shape, type),
                false
            );

    /// <summary>The shape of a value, given that all of its calls return.</summary>
    /// <param name="known">Shapes found so far, which this adds to.</param>
    /// <param name="boundOf">A shape that a variable or a call is known to be in, if any.</param>
    public Shape ShapeOfValue(Term value, Dictionary<Term, Shape> known, Func<Term, Shape?>? boundOf = null)
    {
        if (known.TryGetValue(value, out var shape))
        {
            return shape;
        }

        var parts = Array.ConvertAll(value.Arguments, part => ShapeOfValue(part, known, boundOf));
        shape = value.Head switch
        {
            OpaqueSymbol opaque => ShapeOf(opaque.Type),
            Numbered => Store.Any,
            { Kind: Kind.Call } => Call(parts[0], parts[1]).Result,
            _ => Interpreter.Construct(value.Head, parts),
        };
        return known[value] = boundOf?.Invoke(value) is { } bound ? Types.Meet(shape, bound) : shape;
    }
}
