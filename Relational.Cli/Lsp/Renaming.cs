using System.Text;
using Relational.Modules;
using Relational.Parsing;
using Relational.Syntax;
using StreamJsonRpc;

namespace Relational.Cli.Lsp;

/// <summary>
/// Gives something a new name in every file. It refuses, with the reason, unless each name in those files denotes
/// afterwards what it did before.
/// </summary>
internal sealed class Renaming(ProjectView project, Referent target, string newName)
{
    public static void RequireRenamable(Referent target)
    {
        if (target.IsBuiltIn)
        {
            throw Refusal($"`{target.Name}` is part of the language or its standard library");
        }
    }

    /// <summary>The mentions to replace, for each file that has any.</summary>
    public List<FileMentions> Plan(SourceText origin)
    {
        RequireRenamable(target);
        var tokens = Lexer.Tokenize(newName, Vocabulary.Relational);
        if (newName == "_" || tokens[0] != new Token(TokenKind.Name, 0, newName.Length))
        {
            throw Refusal($"`{newName}` is not a name");
        }

        var found = ReferenceSearch.Find(project, origin, target);
        if (target is ValueReferent or AliasReferent)
        {
            RequireAllInSight(found);
        }

        var changed = found.FindAll(each => each.Mentions.Count > 0);
        RequireSameMeaning(changed, origin);
        return changed;
    }

    private static LocalRpcException Refusal(string reason) => new(reason) { ErrorCode = (int)ErrorCode.RequestFailed };

    private static string PlaceOf(SourceText source, int offset) =>
        $"{Path.GetFileName(source.Path)}:{source.PositionOf(offset).Line}";

    /// <summary>A use goes unseen in text that does not parse, and where the import that brings it in fails.</summary>
    private void RequireAllInSight(List<FileMentions> found)
    {
        foreach (var (file, _) in found)
        {
            var isHome = project.IdentityOf(file.Source) == project.IdentityOf(target.Source);
            var broken = file.Loaded.Bound.Syntax.Declarations.OfType<BrokenDeclaration>()
                .FirstOrDefault(each => HoldsOldName(file.Source.Text[each.Span.Start..each.Span.End]));
            var fault = broken?.Span;
            if (isHome && found.Count > 1)
            {
                fault ??= file.Loaded.Diagnostics.Errors().FirstOrDefault(each => each.Source == file.Source)?.Span;
            }

            if (fault is { } span)
            {
                throw Refusal($"the error at {PlaceOf(file.Source, span.Start)} may hide a use of `{target.Name}`");
            }
        }
    }

    private bool HoldsOldName(string text) =>
        Lexer.Tokenize(text, Vocabulary.Relational).Exists(token => text[token.Start..token.End] == target.Name);

    private void RequireSameMeaning(List<FileMentions> changed, SourceText origin)
    {
        var edits = changed.ToDictionary(each => project.IdentityOf(each.File.Source), each => each.Mentions);
        List<SourceText> texts = [.. changed.Select(Renamed)];
        var after = project.With(texts);
        foreach (var (old, text) in changed.Zip(texts))
        {
            Compare(old.File, after.Load(text));
        }

        // A file that never used the old name may still get the new one through an import.
        var others = target is ValueReferent or AliasReferent
            ? project.SourcesWith(newName, origin, target.Source)
            : [];
        foreach (var source in others.Where(source => !edits.ContainsKey(project.IdentityOf(source))))
        {
            Compare(project.Load(source), after.Load(source));
        }

        void Compare(ViewedFile before, ViewedFile now)
        {
            var expected = Links(before, Moved).ToHashSet();
            expected.SymmetricExceptWith(Links(now, (_, offset) => offset));
            if (expected.Count > 0)
            {
                var place = PlaceOf(now.Source, expected.Min(link => link.Offset));
                throw Refusal($"`{newName}` would clash with another use of that name, at {place}");
            }

            if (now.Loaded.Diagnostics.Errors().Count() > before.Loaded.Diagnostics.Errors().Count())
            {
                throw Refusal($"`{newName}` would cause an error in {Path.GetFileName(now.Source.Path)}");
            }
        }

        int Moved(string file, int offset) => offset + ((newName.Length - target.Name.Length)
            * (edits.GetValueOrDefault(file)?.Count(mention => mention.Span.Start < offset) ?? 0));
    }

    /// <summary>Where each mention of either name stands, and where it leads.</summary>
    private IEnumerable<(int Offset, string Home, int Introduction)> Links(
        ViewedFile file, Func<string, int, int> move)
    {
        var own = project.IdentityOf(file.Source);
        return from mention in Referents.In(file.Loaded.Bound)
               where mention.Referent.Name == target.Name || mention.Referent.Name == newName
               let home = project.IdentityOf(mention.Referent.Source)
               select (move(own, mention.Span.Start), home, move(home, mention.Referent.Span.Start));
    }

    private SourceText Renamed(FileMentions found)
    {
        var old = found.File.Source;
        var text = new StringBuilder();
        var copied = 0;
        foreach (var (span, _) in found.Mentions)
        {
            text.Append(old.Text, copied, span.Start - copied).Append(newName);
            copied = span.End;
        }

        return new SourceText(old.Path, text.Append(old.Text.AsSpan(copied)).ToString());
    }
}
