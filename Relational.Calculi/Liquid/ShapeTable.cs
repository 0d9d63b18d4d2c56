using Relational.Calculi.Logic;
using Relational.Syntax;

namespace Relational.Calculi.Liquid;

/// <summary>
/// What Algorithm W found in one definition. It stands for the paper's explicit type abstractions and instantiations.
/// </summary>
internal sealed class ShapeTable
{
    public static readonly Monotype Int = Monotype.Node("int");
    public static readonly Monotype Bool = Monotype.Node("bool");

    /// <summary>The shape of each term, definition and written type.</summary>
    public Dictionary<SyntaxNode, Monotype> Shapes { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>For each use of a name, what the variables of its scheme stand for there.</summary>
    public Dictionary<NameTerm, Dictionary<Monotype, Monotype>> Instances { get; } =
        new(ReferenceEqualityComparer.Instance);

    public static Monotype Of(Carrier sort) => sort == Carrier.Int ? Int : Bool;

    /// <summary>Operands of <c>=</c> that nothing else fixes are integers.</summary>
    public static Carrier SortOf(Monotype shape) => shape.Resolved switch
    {
        var resolved when resolved == Int || resolved is { Head: null, IsBaseOnly: true } => Carrier.Int,
        var resolved => resolved == Bool ? Carrier.Bool : Carrier.Opaque,
    };

    /// <summary>What an operator takes, or null for <c>=</c> and <c>!=</c>, which take integers or Booleans.</summary>
    public static Carrier? OperandSort(Operator op) => op switch
    {
        Operator.Equal or Operator.NotEqual => null,
        Operator.Not or Operator.And or Operator.Or or Operator.Implies => Carrier.Bool,
        _ => Carrier.Int,
    };
}
