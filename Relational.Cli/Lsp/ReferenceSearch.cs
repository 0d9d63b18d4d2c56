using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>The mentions of one thing in one file.</summary>
internal sealed record FileMentions(ViewedFile File, List<Mention> Mentions);

/// <summary>Finds where a name is used.</summary>
internal static class ReferenceSearch
{
    /// <summary>Each file that holds the name and could see what it denotes, even if no mention there does.</summary>
    /// <param name="origin">The file in which <paramref name="target"/> was found.</param>
    public static List<FileMentions> Find(ProjectView project, SourceText origin, Referent target)
    {
        var home = project.IdentityOf(target.Source);
        IEnumerable<SourceText> sources = target switch
        {
            LocalReferent or TypeVariableReferent => [origin],
            { IsPredeclared: true } => project.SourcesWith(target.Name, origin),
            _ => project.SourcesWith(target.Name, origin, target.Source),
        };
        return
        [
            .. from source in sources
               let file = project.Load(source)
               where target.IsBuiltIn || project.IdentityOf(source) == home || file.Imported.Contains(home)
               select new FileMentions(file, Referents.In(file.Loaded.Bound).FindAll(IsOfTarget)),
        ];

        bool IsOfTarget(Mention mention) =>
            mention.Referent.Introduction == target.Introduction && project.IdentityOf(mention.Referent.Source) == home;
    }
}
