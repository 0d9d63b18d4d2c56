using Relational.Evaluation;
using Relational.Syntax;

namespace Relational.Refutation;

/// <summary>Says in which function, and on which line, a run is stuck.</summary>
internal static class FaultPlace
{
    /// <param name="origin">The definition that was run.</param>
    public static IEnumerable<string> Of(Stuck stuck, Definition origin)
    {
        if ((stuck.Paths ?? stuck.Place) is not { Source.Text: not "" } place)
        {
            yield break;
        }

        var what = stuck.Paths is null ? "it is stuck" : "the match that fails is";
        var caller = stuck.Paths is not null && stuck.Place is { Source.Text: not "" } call && !Overlap(call, place)
            ? $", called from {Where(call, origin)}"
            : "";
        yield return $"{what} in {Where(place, origin)}{caller}";
    }

    /// <summary>A phrase such as "up at line 6".</summary>
    public static string Where(Place place, Definition origin)
    {
        var line = place.Source.PositionOf(place.Span.Start).Line;
        var file = place.Source == origin.Source ? "" : $" of {place.Source.Path}";
        return $"{FunctionAt(place, origin)} at line {line}{file}";
    }

    private static bool Overlap(Place first, Place second) =>
        first.Source == second.Source && first.Span.Start < second.Span.End && second.Span.Start < first.Span.End;

    private static string FunctionAt(Place place, Definition origin)
    {
        var names = Dependencies.Run(origin)
            .OfType<Definition>()
            .Where(definition => definition.Source == place.Source)
            .SelectMany(definition => definition is { Recursion: not null, Value: LetRecExpr group }
                ? group.Functions.Select(function => function.Name)
                : [definition.Name]);
        var nearest = names.Where(name => name.Span.Start <= place.Span.Start).MaxBy(name => name.Span.Start);
        var isFinal = origin.DisplayName is "" && Overlap(place, new Place(origin.Source, origin.Value!.Span));
        return isFinal || nearest is null or { Text: "" } ? "the final expression" : nearest.Text;
    }
}
