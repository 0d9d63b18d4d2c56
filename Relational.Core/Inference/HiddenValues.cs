using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Paths;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Inference;

/// <summary>The values in a goal of which only a declared type is known.</summary>
/// <param name="Annotated">The names of those that have code, which their annotations hide.</param>
/// <param name="Notes">One for each value.</param>
internal sealed record HiddenValues(ImmutableArray<string> Annotated, ImmutableArray<string> Notes)
{
    private const int MostNamed = 3;

    public static HiddenValues In(Goal goal, ProgramNames names, Definition user)
    {
        var (annotated, notes) = (new List<string>(), new List<string>());
        foreach (
            var symbol in OpaqueIn(goal, names)
                .Where(symbol => !symbol.IsMadeUp)
                .DistinctBy(each => each.Name)
                .Take(MostNamed)
        )
        {
            var declared = names.DefinitionOf(symbol);
            var place =
                declared?.Source == user.Source
                    ? $" at {DomainErrors.Word(user.Source.PositionOf(declared.NameSpan.Start))}"
                    : "";
            var type = declared?.Annotation is { } written ? $": {SyntaxPrinter.Print(written)}" : "";
            if (declared is { Runnable: null })
            {
                notes.Add($"{symbol.Name} is assumed{place}, so only its type is known{type}");
                continue;
            }

            annotated.Add(symbol.Name);
            notes.Add($"the annotation of {symbol.Name}{place} hides its code, so only that type is known{type}");
        }

        return new HiddenValues([.. annotated], [.. notes]);
    }

    // Those of the goal itself, and then those in the functions that it calls.
    private static IEnumerable<OpaqueSymbol> OpaqueIn(Goal goal, ProgramNames names)
    {
        var functions = goal.Subterms(Kind.Closure, Contents.Closure)
            .Select(closure => (Function)closure.Head)
            .Distinct()
            .ToList();
        var seen = functions.ToHashSet();
        for (var next = 0; next < functions.Count; next++)
        {
            functions.AddRange(names.Engine.CallGraph.Mentions(functions[next]).Where(seen.Add));
        }

        var inside = functions
            .SelectMany(function => function.Templates())
            .SelectMany(term => term.Subterms(Contents.Opaque));
        return goal.Subterms(Kind.Opaque, Contents.Opaque)
            .Concat(inside)
            .Select(term => term.Head)
            .OfType<OpaqueSymbol>();
    }
}
