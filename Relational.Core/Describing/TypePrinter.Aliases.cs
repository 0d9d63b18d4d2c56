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
    private readonly Dictionary<TypeDefinition, int[]> testedParameters = [];
    private readonly List<TypeDefinition> unfinished = [];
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

    // A union that is spelled out, such as that of the two truth values, may have a name.
    private NamedType? NameOfEqualAlias(Term type)
    {
        if (type is not { Kind: Kind.Union, IsRegular: true })
        {
            return null;
        }

        if (unfinished.Count == 0 && NamesByIdentity.TryGetValue(identity.Of(type), out var name))
        {
            return new NamedType(name);
        }

        var isBool = type.Arguments.Length == 2 && type.Arguments.Contains(terms.True)
            && type.Arguments.Contains(terms.False);
        return isBool ? IfPredeclared("Bool") : null;
    }

    private TypeExpr WriteNamed(Term type, int depth)
    {
        var definition = (TypeDefinition)type.Head;
        var name = NameOf(definition);
        foreach (var argument in testedParameters.GetValueOrDefault(definition, []).Select(index => type[index]))
        {
            // A condition would speak of every value of a wider argument. So this says nothing of the function.
            if (!argument.IsOneValue())
            {
                var isRelation = definition.Body.Kind is Kind.Union or Kind.Exists;
                return Write(isRelation ? terms.Bottom : terms.Functions, depth);
            }

            tested.UnionWith(Terms.FreeVariables(argument));
        }

        return new NamedType(name, WriteAll(type.Arguments, depth));
    }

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

        if (EqualAlias(definition) is { } equal)
        {
            return declared[definition] = equal;
        }

        name = Declare(definition, definition.Alias is { } hidden
            ? new NameHint(hidden.Name, hidden.Parameters)
            : new NameHint(
                suggestions.GetValueOrDefault(definition, "Rec"), [.. Enumerable.Repeat("T", definition.Arity)]));
        NamesByIdentity.TryAdd(IdentityOf(definition), name);
        return name;
    }

    private string? EqualAlias(TypeDefinition definition) =>
        definition.IsRecursive && !definition.Contents.HasFlag(Contents.Arrow)
            ? NamesByIdentity.GetValueOrDefault(IdentityOf(definition))
            : null;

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
        unfinished.RemoveAt(unfinished.Count - 1);
        testedParameters[definition] =
            [.. Enumerable.Range(0, variables.Length).Where(at => tested.Contains(variables[at]))];
        declarations.Add(new TypeDeclaration(Identifier(name), [.. parameters], body));
        return name;
    }

    // A part that is long and shared, or lies too deep, gets an alias, unless it mentions one that is not declared yet.
    private TypeExpr? WriteAsPart(Term type, int depth)
    {
        if (!parts.TryGetValue(type, out var named))
        {
            var isTooDeep = depth > Budgets.PrintedDepth && type.Number is null && type.Arguments.Length > 0;
            if (!(isTooDeep || shared.IsShared(type))
                || (unfinished.Count > 0 && MentionsGroup(type, IsUnfinished, [])))
            {
                return null;
            }

            parts[type] = named = hints.Alias(
                "Part", [.. Terms.FreeVariables(type).Select(each => (each, names.Of(each)))], type);
        }

        // A recursive type that the part mentions is declared first, and may hold the part in turn.
        return unfinished.Contains(named.Head) ? null : WriteNamed(named, depth);
    }

    private bool IsUnfinished(TypeDefinition group) => unfinished.Exists(open => open.Group == group);

    private static bool MentionsGroup(Term type, Func<TypeDefinition, bool> isWanted, HashSet<Term> seen) =>
        type.Has(Contents.Recursion) && seen.Add(type)
        && ((type.Head is TypeDefinition definition && isWanted(definition.Group))
            || type.Arguments.Concat((type.Head as Quantification)?.Parts() ?? [])
                .Any(part => MentionsGroup(part, isWanted, seen)));
}
