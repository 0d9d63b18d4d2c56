using Relational.Kernel;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Describing;

/// <summary>The names in a printed type: the file's own where they fit, and otherwise new declarations.</summary>
internal sealed partial class TypePrinter
{
    private readonly List<TypeDeclaration> declarations = [];
    private readonly Dictionary<TypeDefinition, string> declared = [];
    private readonly Dictionary<TypeDefinition, string> suggestions = [];
    private readonly Dictionary<Term, Term> parts = [];
    private readonly HashSet<Symbol> unfinished = [];
    private readonly TypeIdentity identity = new();
    private Dictionary<int, string>? namesByIdentity;

    private Dictionary<int, string> NamesByIdentity => namesByIdentity ??= scope.Types
        .Where(alias => !alias.IsInvalid)
        .Select(alias => (Key: IdentityOf(types.DefinitionOf(alias)), Name: alias.Declaration.Name.Text))
        .DistinctBy(each => each.Key)
        .ToDictionary();

    private int IdentityOf(TypeDefinition definition) =>
        identity.Of(terms.Make(definition, [.. Enumerable.Range(0, definition.Arity).Select(terms.Slot)]));

    private bool IsVisible(TypeDefinition definition) =>
        definition.Alias is { } written
        && scope.FindType(written.Name) is { IsInvalid: false } alias
        && types.DefinitionOf(alias) == definition;

    // A union that is spelled out, such as that of the two truth values, may have a name in the file.
    private NamedType? NameOfEqualAlias(Term type) =>
        type is { Kind: Kind.Union, IsRegular: true } && unfinished.Count == 0
        && NamesByIdentity.TryGetValue(identity.Of(type), out var name)
            ? new NamedType(name)
            : null;

    private NamedType WriteNamed(Term type, int depth) =>
        new(NameOf((TypeDefinition)type.Head), WriteAll(type.Arguments, depth));

    private string NameOf(TypeDefinition definition)
    {
        if (IsVisible(definition))
        {
            return definition.Alias!.Name;
        }

        if (declared.TryGetValue(definition, out var name))
        {
            return name;
        }

        // The alias of a function stands for that function alone, so it is never exchanged for an equal one.
        if (hints.Of(definition) is { } hint)
        {
            return Declare(definition, hint);
        }

        var key = IdentityOf(definition);
        if (definition.IsRecursive && !definition.Contents.HasFlag(Contents.Arrow)
            && NamesByIdentity.TryGetValue(key, out name))
        {
            return declared[definition] = name;
        }

        name = Declare(definition, definition.Alias is { } hidden
            ? new NameHint(hidden.Name, hidden.Parameters)
            : new NameHint(
                suggestions.GetValueOrDefault(definition, "Rec"), [.. Enumerable.Repeat("T", definition.Arity)]));
        NamesByIdentity.TryAdd(key, name);
        return name;
    }

    private string Declare(TypeDefinition definition, NameHint hint)
    {
        var name = declared[definition] = names.NewAlias(hint.Name);
        Term[] variables = [.. hint.Parameters.Select(_ => terms.Temporary(Kind.TypeVariable))];
        unfinished.Add(definition);
        names.EnterDeclaration();
        var parameters = variables.Zip(hint.Parameters, (variable, wish) => Identifier(names.Declare(variable, wish)))
            .ToList();
        var body = WriteInFull(terms.Fill(definition.Body, variables), 0);
        names.LeaveDeclaration();
        unfinished.Remove(definition);
        declarations.Add(new TypeDeclaration(Identifier(name), [.. parameters], body));
        return name;
    }

    // A part that is long and shared, or lies too deep, gets an alias, unless it mentions one that is not declared yet.
    private NamedType? WriteAsPart(Term type, int depth)
    {
        if (!parts.TryGetValue(type, out var named))
        {
            var isTooDeep = depth > Budgets.PrintedDepth && type.Arguments.Length > 0
                && shared.NumeralOf(type) is null;
            if (!(isTooDeep || shared.IsShared(type)) || (unfinished.Count > 0 && MentionsUnfinished(type, [])))
            {
                return null;
            }

            parts[type] = named = hints.Alias(
                "Part", [.. Terms.FreeVariables(type).Select(each => (each, names.Of(each)))], type);
        }

        // A recursive type that the part mentions is declared first, and may hold the part in turn.
        return unfinished.Contains(named.Head) ? null : WriteNamed(named, depth);
    }

    private bool MentionsUnfinished(Term type, HashSet<Term> seen) =>
        type.Has(Contents.Recursion) && seen.Add(type)
        && (unfinished.Contains(type.Head)
            || type.Arguments.Concat((type.Head as Quantification)?.Parts() ?? [])
                .Any(part => MentionsUnfinished(part, seen)));
}
