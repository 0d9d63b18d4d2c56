using CsCheck;
using Relational.Calculi.Intersection;
using Relational.Syntax;

namespace Relational.Tests.Calculi;

/// <summary>Random terms, as far as possible ones that have a given type.</summary>
internal static class TermGenerators
{
    private static readonly SimpleType Ground = SimpleType.Base;
    private static readonly SimpleType Unary = new(Ground, Ground);

    /// <summary>
    /// A term that has a type by construction, with redexes of every kind. Where no variable in scope fits, it uses a
    /// free one, named after the type that it needs; the context declares those.
    /// </summary>
    public static Gen<IscTyping> WellTyped(TypeGenerators types, int depth) =>
        types.Type(2).SelectMany(type => Inhabitant(types, type, [], depth).Select(term => Close(types, term, type)));

    /// <summary>Any term, under two declarations, with any type. Many have no normal form or get stuck.</summary>
    public static Gen<IscTyping> Arbitrary(TypeGenerators types) => Gen.Select(
        types.Type(2).Array[2], Untyped(0, 4), types.Type(1),
        (given, term, type) => new IscTyping(Basis.Empty.With("f", given[0]).With("g", given[1]), term, type));

    /// <summary>
    /// A simply typed term with Y, a context and a type that refine its simple types, over two names.
    /// </summary>
    public static Gen<IscTyping> LambdaY(ConstructorTable signature) =>
        Gen.OneOf(Ground, Ground, Unary, new SimpleType(Unary, Ground)).SelectMany(simple => Gen.Select(
            Refinement(signature, Ground),
            Refinement(signature, Unary),
            SimplyTyped(simple, [], 5),
            Refinement(signature, simple),
            (z, f, term, type) => new IscTyping(Basis.Empty.With("z", z).With("f", f), term, type)));

    private static IscTyping Close(TypeGenerators types, IscTerm term, IscType type)
    {
        var context = Basis.Empty;
        Declare(term);
        return new IscTyping(context, term, type);

        void Declare(IscTerm part)
        {
            if (part is Free { Name: var name } && !context.Declares(name))
            {
                var written = new SourceText("name", name[1..^1]);
                context = context.With(name, new IntersectionParser(written, types.Signature).ReadType());
            }

            Array.ForEach(Reducer.Children(part), Declare);
        }
    }

    private static Gen<IscTerm> Inhabitant(TypeGenerators types, IscType type, IscType[] scope, int depth)
    {
        var subtyper = new Subtyper(types.Signature);
        return Gen.Int[0, depth == 0 ? 0 : 7].SelectMany(kind => (kind, type) switch
        {
            (1 or 2, _) => types.Type(1).SelectMany(other =>
                Inner(IscType.Arrow(other, type)).Select(Inner(other), IscTerm (f, x) => new Applied(f, x))),
            (3, _) => types.Type(0).SelectMany(other =>
                Inner(IscType.Product(other, type)).Select(IscTerm (pair) => new Projection(1, pair))),
            ( > 3, Constructed { Arguments: [var domain, var result] } arrow) when arrow.Head == Constructor.Arrow =>
                Inhabitant(types, result, [domain, .. scope], depth - 1).Select(
                    IscTerm (body) => new Lambda("x", body)),
            ( > 3, Constructed { Arguments: [var left, var right] }) =>
                Inner(left).Select(Inner(right), IscTerm (first, second) => new Pair(first, second)),
            _ when Array.FindIndex(scope, known => subtyper.Holds(known, type)) is var index and >= 0 =>
                Gen.Const<IscTerm>(new Indexed(index)),
            _ => types.Move(type, up: false).Select(IscTerm (lower) => new Free($"[{lower}]")),
        });

        Gen<IscTerm> Inner(IscType wanted) => Inhabitant(types, wanted, scope, depth - 1);
    }

    private static Gen<IscTerm> Untyped(int binders, int depth) =>
        Gen.Int[0, depth == 0 ? 1 : 9].SelectMany(kind => kind switch
    {
        0 when binders > 0 => Gen.Int[0, binders - 1].Select(IscTerm (index) => new Indexed(index)),
        < 2 => Gen.OneOf<IscTerm>(new Free("f"), new Free("g")),
        < 5 => Untyped(binders + 1, depth - 1).Select(IscTerm (body) => new Lambda("x", body)),
        < 8 => Untyped(binders, depth - 1).Array[2].Select(IscTerm (parts) => new Applied(parts[0], parts[1])),
        8 => Untyped(binders, depth - 1).Array[2].Select(IscTerm (parts) => new Pair(parts[0], parts[1])),
        _ => Gen.Int[0, 1].Select(Untyped(binders, depth - 1), IscTerm (index, pair) => new Projection(index, pair)),
    });

    private static Gen<IscType> Refinement(ConstructorTable signature, SimpleType simple) =>
        (simple is { Domain: { } domain, Result: { } result }
            ? Refinement(signature, domain).Select(Refinement(signature, result), IscType.Arrow).Array[1, 3]
            : Gen.OneOf("p", "q").Select(name => new Constructed(signature.Named(name))).Array[0, 2])
        .Select(IscType.MeetOf);

    private static Gen<IscTerm> SimplyTyped(SimpleType type, SimpleType[] scope, int depth)
    {
        int[] fitting = [.. Enumerable.Range(0, scope.Length).Where(index => $"{scope[index]}" == $"{type}")];
        return Gen.Int[0, depth <= 0 ? 2 : 8].SelectMany(kind => kind switch
        {
            < 2 when fitting.Length > 0 => Gen.OneOf(fitting).Select(IscTerm (index) => new Indexed(index)),
            < 3 when type == Ground || type == Unary => Gen.Const<IscTerm>(new Free(type == Ground ? "z" : "f")),
            3 or 4 when type == Ground || type == Unary =>
                Function(type, type).Select(IscTerm (generator) => new Applied(new Fixpoint(type), generator)),
            > 4 when type.Domain is null || kind == 5 => Gen.OneOf(Ground, Ground, Unary).SelectMany(other =>
                SimplyTyped(type == Ground && other == Ground ? Unary : new SimpleType(other, type), scope, depth - 1)
                    .Select(SimplyTyped(other, scope, depth - 1), IscTerm (f, x) => new Applied(f, x))),
            _ => Function(type.Domain!, type.Result!),
        });

        Gen<IscTerm> Function(SimpleType domain, SimpleType result) =>
            SimplyTyped(result, [domain, .. scope], depth - 1)
            .Select(IscTerm (body) => new Lambda("x", body) { Annotation = domain });
    }
}
