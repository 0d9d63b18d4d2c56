using System.Globalization;
using System.Text.RegularExpressions;
using Relational.Diagnostics;
using Relational.Evaluation;
using Relational.Paths;
using Relational.Syntax;

namespace Relational.Refutation;

/// <summary>Says in which function, and on which line, a run is stuck.</summary>
internal static partial class FaultPlace
{
    /// <param name="origin">The definition that was run.</param>
    public static IEnumerable<string> Of(Stuck stuck, Definition origin)
    {
        if ((stuck.Paths ?? stuck.Place) is not { Source.Text: not "" } place)
        {
            yield break;
        }

        var what = stuck.Paths is null ? "it is stuck" : "the match that fails is";
        var caller =
            stuck.Paths is not null && stuck.Place is { Source.Text: not "" } call && !Overlap(call, place)
                ? $", called from {Where(call, origin)}"
                : "";
        yield return $"{what} in {Where(place, origin)}{caller}";
    }

    /// <summary>A phrase such as "up at line 6, column 10".</summary>
    public static string Where(Place place, Definition origin)
    {
        var position = place.Source.PositionOf(place.Span.Start);
        var at =
            place.Source == origin.Source
                ? DomainErrors.Word(position)
                : $"line {position.Line} of {place.Source.Path}";
        return $"{FunctionAt(place, origin)} at {at}";
    }

    /// <summary>
    /// The offsets that a diagnostic's notes name, which must follow their text when the file is edited.
    /// </summary>
    public static IEnumerable<int> NamedIn(Diagnostic diagnostic) =>
        diagnostic
            .Notes.SelectMany(note => LineAndColumn().Matches(note))
            .Select(match =>
                match
                    .Groups.Values.Skip(1)
                    .Select(group => int.Parse(group.Value, CultureInfo.InvariantCulture))
                    .ToList()
            )
            .Select(numbers => diagnostic.Source.OffsetOf(new LinePosition(numbers[0], numbers[1])));

    [GeneratedRegex(" at line ([0-9]{1,9}), column ([0-9]{1,9})")]
    private static partial Regex LineAndColumn();

    private static bool Overlap(Place first, Place second) =>
        first.Source == second.Source && first.Span.Start < second.Span.End && second.Span.Start < first.Span.End;

    private static string FunctionAt(Place place, Definition origin)
    {
        var names = Dependencies
            .Run(origin)
            .OfType<Definition>()
            .Where(definition => definition.Source == place.Source)
            .SelectMany(definition =>
                definition is { Recursion: not null, Value: LetRecExpr group }
                    ? group.Functions.Select(function => function.Name)
                    : [definition.Name]
            );
        var nearest = names.Where(name => name.Span.Start <= place.Span.Start).MaxBy(name => name.Span.Start);
        var isFinal = origin.DisplayName is "" && Overlap(place, new Place(origin.Source, origin.Value!.Span));
        return isFinal || nearest is null or { Text: "" } ? "the final expression" : nearest.Text;
    }
}
