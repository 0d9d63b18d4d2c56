using System.Numerics;
using Relational.Kernel;
using Relational.Language;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Describing;

/// <summary>The types that have a notation, or a name that every file knows unless it hides it.</summary>
internal sealed partial class TypePrinter
{
    private readonly Dictionary<Term, Term?> asRanges = [];

    // It has a meter of its own, so that printing spends nothing of a proof's budget.
    private Context Sets => field ??= new Context(terms, new Meter(CancellationToken.None));

    private NamedType? IfPredeclared(string name) =>
        scope.FindType(name) == Predeclared.Scope.FindType(name) ? new NamedType(name) : null;

    private bool IsText(TagType type) =>
        type is (Notation.Text, NamedType("List", [NamedType("Char", [])]))
        && IfPredeclared("List") is not null && IfPredeclared("Char") is not null && IfPredeclared("Text") is not null;

    // Data cannot be spelled out, since there are infinitely many tags. But just its values are equal to themselves.
    private TypeExpr WriteData()
    {
        var itself = new BinaryExpr(BinaryOperator.Equal, new NameExpr("x"), new NameExpr("x"));
        return IfPredeclared("Data") ?? (TypeExpr)new NamedPartsType([new(Identifier("x"), new TopType())], itself);
    }

    /// <summary>Null if the definition needs a name of its own.</summary>
    private TypeExpr? WritePredeclared(Term named, int depth)
    {
        var definition = (TypeDefinition)named.Head;
        if (definition is RangeDefinition range)
        {
            return WriteRange(range.Low, range.High);
        }

        if (IsVisible(definition) || hints.Of(definition) is not null)
        {
            return null;
        }

        // A predeclared name that is hidden, such as Nat, is short enough to spell out.
        if (definition is { IsRecursive: false, Alias: not null, Body.Head: RangeDefinition or { Kind: Kind.Data } })
        {
            return Write(definition.Body, depth);
        }

        var isRegular = definition.IsRecursive && (definition.Contents & Contents.Irregular) == 0;
        if (isRegular && EqualAlias(definition) is not null)
        {
            return null;
        }

        if (isRegular && definition.Arity == 0 && MayBeIntegers(definition.Body) && AsRanges(named) is { } ranges)
        {
            return WriteInFull(ranges, depth);
        }

        return IfPredeclared("List") is { } list && ItemOfList(named) is { } item
            ? list with { Arguments = WriteAll([item], depth) }
            : null;
    }

    private TypeExpr WriteRange(BigInteger? low, BigInteger? high)
    {
        var range = terms.Range(low, high);
        var name = Array.Find(["Int", "Nat", "Char"], each =>
            IfPredeclared(each) is not null && types.DefinitionOf(scope.FindType(each)!).Body == range);
        name ??= unfinished.Count == 0 ? NamesByIdentity.GetValueOrDefault(identity.Of(range)) : null;
        return name is null ? new RangeType(low, high) : new NamedType(name);
    }

    private bool MayBeIntegers(Term body) => body.Operands(Kind.Union).All(member =>
        member.Kind == Kind.Named || member.Head == terms.Zero || member.Head == terms.Succ
        || member.Head == terms.Negative);

    // Automata spell integers out as tags. Null if the type holds anything else, or has gaps without end.
    private Term? AsRanges(Term type)
    {
        if (!asRanges.TryGetValue(type, out var ranges))
        {
            asRanges[type] = ranges = Sets.Meter.Within(Budgets.IntegerNamingSteps, Find, null);
        }

        return ranges;

        Term? Find()
        {
            if (!Sets.Regular.IsSubtype(type, terms.Integers))
            {
                return null;
            }

            var pieces = Sets.Regular.Integers.AtMost(type).Pieces;
            return pieces.All(piece => piece.Period == 1)
                ? terms.Union(pieces.Select(piece => terms.Range(piece.Low, piece.High)))
                : null;
        }
    }

    private Term? ItemOfList(Term named)
    {
        var definition = (TypeDefinition)named.Head;
        if (!definition.IsRecursive || terms.Unfold(named) is not { Kind: Kind.Union, Arguments: [_, _] members }
            || !members.Contains(terms.List([]))
            || Array.Find(members, member => member.IsTag(Notation.Cons))?[0] is not { Kind: Kind.Pair } cell)
        {
            return null;
        }

        return cell[1] == named && !MentionsGroup(cell[0], group => group == definition.Group, []) ? cell[0] : null;
    }
}
