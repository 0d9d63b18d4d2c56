using System.Collections.Immutable;
using Relational.Syntax;

namespace Relational.Cli.Formatting;

// The rules for the forms that only types have.
internal sealed partial class FormatStyle
{
    /// <summary>A union that does not fit becomes a column, with a bar before each member.</summary>
    private ImmutableArray<TypeExpr> Alias(TypeDeclaration alias)
    {
        var first = row.First(alias);
        row.IsTight[row.First(alias.Name) + 1] = !alias.Parameters.IsEmpty;
        if (alias.Body is not UnionType union || row.IsParenthesised(union))
        {
            _place.Body(first, alias.Body);
            return [alias.Body];
        }

        var column = new SoftBreak(first, 1, row.Before(union), row.Last(union));
        row.Breaks[row.First(union)] = column with { Prefix = "| " };
        foreach (var member in union.Members.SkipLast(1))
        {
            row.Breaks[row.After(member)] = column;
        }

        return union.Members;
    }

    private List<SyntaxNode> Arrows(ArrowType whole)
    {
        var parts = _place.RightOperands(whole, result => result is ArrowType);
        foreach (var (part, next) in parts.Zip(parts.Skip(1)))
        {
            _place.Fill(row.First(whole), row.After(part), next);
        }

        return parts;
    }

    private ImmutableArray<TypeExpr> Applied(NamedType named)
    {
        if (!named.Arguments.IsEmpty)
        {
            var parenthesis = row.First(named) + 1;
            row.IsTight[parenthesis] = true;
            _place.Items(parenthesis, named.Arguments, row.Last(named));
        }

        return named.Arguments;
    }

    private IEnumerable<SyntaxNode> Quantified(QuantifiedType quantified)
    {
        foreach (var constraint in quantified.Constraints)
        {
            _place.Fill(row.First(quantified), row.Before(constraint), constraint);
        }

        foreach (var condition in quantified.Conditions)
        {
            _place.Fill(row.First(quantified), row.Before(condition) - 1, condition);
        }

        return Binder(quantified, quantified.Body);
    }

    private IEnumerable<SyntaxNode> Binder(TypeExpr binder, TypeExpr body)
    {
        row.IsTight[row.First(binder) + 1] = true;
        _place.Body(row.First(binder), body);
        return binder.Children();
    }

    private IEnumerable<SyntaxNode> NamedParts(NamedPartsType named)
    {
        var (first, last) = (row.First(named), row.Last(named));
        _place.Items(first, named.Parts, last);
        if (named.Condition is { } condition)
        {
            row.Breaks[row.Before(condition)] = new SoftBreak(first, 1, first + 1, last);
        }

        return named.Children();
    }
}
