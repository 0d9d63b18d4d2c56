using CsCheck;
using Relational.Calculi.Intersection;

namespace Relational.Tests.Calculi;

/// <summary>Random types of one system, and chains of types that the papers' axioms put in order.</summary>
internal sealed class TypeGenerators
{
    private readonly Constructor[] atoms;
    private readonly Constructor[] compounds;

    public TypeGenerators(ConstructorTable signature, params Constructor[] compounds)
    {
        Signature = signature;
        atoms = [signature.Named("a"), signature.Named("b"), signature.Named("c")];
        this.compounds = compounds;
    }

    public ConstructorTable Signature { get; }

    private bool HasMeets => Signature.System != TypeSystem.Simple;

    /// <summary>Arrows and products.</summary>
    public static TypeGenerators Plain(TypeSystem system) =>
        new(new ConstructorTable(system), Constructor.Arrow, Constructor.Product);

    /// <summary>Arrows, products, ordered base types and, where the system allows, both values of epsilon.</summary>
    public static TypeGenerators Ordered(TypeSystem system)
    {
        var signature = new ConstructorTable(system);
        Constructor lower = new("K", 1, 2, 1), upper = new("L", 1, 2, system == TypeSystem.Simple ? 1 : 0);
        signature.TryDeclare(lower);
        signature.TryDeclare(upper);
        signature.Order(lower, upper);
        signature.Order(signature.Named("a"), signature.Named("b"));
        return new TypeGenerators(signature, Constructor.Arrow, Constructor.Product, lower, upper);
    }

    public static Gen<T[]> Each<T>(IEnumerable<Gen<T>> generators) => generators.Aggregate(
        Gen.Const(Array.Empty<T>()), (earlier, next) => earlier.Select(next, (found, last) => (T[])[.. found, last]));

    public Gen<IscType> Type(int depth) => Gen.Int[0, depth == 0 ? 4 : 13].SelectMany(kind => kind switch
    {
        0 when HasMeets => Gen.Const<IscType>(IscType.Top),
        < 5 => Gen.OneOf(atoms).Select(IscType (atom) => new Constructed(atom)),
        < 8 when HasMeets => Type(depth - 1).Array[2, 3].Select(IscType.MeetOf),
        _ => Gen.OneOf(compounds).SelectMany(
            head => Type(depth - 1).Array[head.Arity].Select(IscType (parts) => new Constructed(head, parts))),
    });

    /// <summary>Two types in order by construction.</summary>
    public Gen<(IscType Lower, IscType Upper)> Inclusion(int depth) =>
        Type(depth).SelectMany(middle => Move(middle, up: false).Select(Move(middle, up: true)));

    /// <summary>A mix of inclusions, their converses and unrelated pairs.</summary>
    public Gen<(IscType Lower, IscType Upper)> Query(int depth) =>
        Gen.OneOf(
            Inclusion(depth),
            Inclusion(depth).Select(pair => (pair.Upper, pair.Lower)),
            Type(depth).Select(Type(depth)));

    /// <summary>
    /// A supertype or a subtype, by the Hilbert-style axioms of BCD and of eta, not by the sequent rules.
    /// </summary>
    public Gen<IscType> Move(IscType type, bool up) => Gen.Int[0, 7].SelectMany(kind => (kind, type) switch
    {
        (0, _) when HasMeets && !up => Type(1).Select(other => IscType.MeetOf([other, type])),
        (0 or 1, Meet meet) when up => Gen.OneOf(meet.Members),
        (1, Constructed { Head.IsAtom: true }) when Signature.System == TypeSystem.BcdEta =>
            (up ? Type(1) : Gen.Const<IscType>(IscType.Top)).Select(IscType (domain) => IscType.Arrow(domain, type)),
        (1, Constructed top) when top.Head == Constructor.Top && compounds.Contains(Constructor.Arrow) =>
            Type(1).Select(IscType (domain) => IscType.Arrow(domain, top)),
        (2 or 3 or 4, Constructed { Arguments: [.., Meet last] } whole) => Gen.Const(IscType.MeetOf(
            last.Members.Select(member => new Constructed(whole.Head, [.. whole.Arguments[..^1], member])))),
        (_, Meet meet) => Each(meet.Members.Reverse().Select(member => Move(member, up))).Select(IscType.MeetOf),
        _ => MoveInside((Constructed)type, up),
    });

    private Gen<IscType> MoveInside(Constructed type, bool up)
    {
        var heads = Signature.Relatives(type.Head)
            .FindAll(head => up ? Signature.IsBelow(type.Head, head) : Signature.IsBelow(head, type.Head));
        var arguments =
            Each(type.Arguments.Select((argument, i) => Move(argument, up != (i < type.Head.ContravariantArity))));
        return Gen.OneOf(heads.ToArray()).Select(arguments, IscType (head, moved) => new Constructed(head, moved));
    }
}
