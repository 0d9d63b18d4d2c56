using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Paths;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>Makes the places in a kept verdict follow the text.</summary>
internal sealed class MovingPlaces(SourceText source, TokenText text, DeclarationKeys declarations)
{
    /// <summary>Null if the verdict refers to a place that is in no token of what the definition reaches.</summary>
    public ImmutableArray<KeptPlace>? Tie(Definition definition, Verdict verdict)
    {
        if (verdict.Diagnostics.Any(each => each.Source != source))
        {
            return null;
        }

        var spans = verdict.Diagnostics.SelectMany(each => each.Edits.Select(edit => edit.Span).Append(each.Span));
        List<KeptPlace> places = [];
        foreach (var offset in spans.SelectMany(span => new[] { span.Start, span.End - 1 }).Union(verdict.Places))
        {
            if (Tie(definition, offset) is not { } place)
            {
                return null;
            }

            places.Add(place);
        }

        return [.. places];
    }

    public Verdict Follow(Definition definition, KeptVerdict kept)
    {
        if (kept.Places.IsEmpty)
        {
            return kept.Verdict;
        }

        var reached =
            declarations.ReachedFrom(definition).Take(kept.Places.Max(place => place.Declaration) + 1).ToList();
        var offsets = kept.Places.ToDictionary(
            place => place.Offset,
            place => text.OffsetOf(declarations.SpanOf(reached[place.Declaration]), place.Token, place.Within));
        var wordings = kept.Places
            .Where(place => kept.Verdict.Places.Contains(place.Offset))
            .Select(place =>
                (DomainErrors.Word(place.Position), DomainErrors.Word(source.PositionOf(offsets[place.Offset]))))
            .ToList();
        return kept.Verdict with
        {
            Diagnostics = [.. kept.Verdict.Diagnostics.Select(MoveDiagnostic)],
            Places = [.. kept.Verdict.Places.Select(offset => offsets[offset])],
        };

        TextSpan Move(TextSpan span) => new(offsets[span.Start], offsets[span.End - 1] + 1);

        Diagnostic MoveDiagnostic(Diagnostic diagnostic) => diagnostic with
        {
            Span = Move(diagnostic.Span),
            Notes = [.. diagnostic.Notes.Select(note => Reword(note, wordings))],
            Edits = [.. diagnostic.Edits.Select(edit => edit with { Span = Move(edit.Span) })],
        };
    }

    // A note names one place at most. Of two wordings that it holds, as with columns 1 and 12, the longer is meant.
    private static string Reword(string note, List<(string Old, string New)> wordings)
    {
        var found = wordings.FindAll(wording => note.Contains(wording.Old, StringComparison.Ordinal));
        if (found.Count == 0)
        {
            return note;
        }

        var (old, current) = found.MaxBy(wording => wording.Old.Length);
        return note.Replace(old, current, StringComparison.Ordinal);
    }

    private KeptPlace? Tie(Definition definition, int offset)
    {
        foreach (var (index, span) in declarations.ReachedFrom(definition).Select(declarations.SpanOf).Index())
        {
            if (span.Start <= offset && offset < span.End && text.Locate(span, offset) is var (token, within))
            {
                return new KeptPlace(offset, source.PositionOf(offset), index, token, within);
            }
        }

        return null;
    }
}
